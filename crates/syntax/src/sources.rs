//! Several named files, read as one source.

use crate::{FileId, Span, TokenKind, lex};

/// A file or a span that is not among these reads as empty text.
#[derive(Clone, Debug, Default)]
pub struct Sources {
    files: Vec<File>,
}

#[derive(Clone, Debug)]
struct File {
    name: String,
    text: String,
    line_starts: Vec<usize>,
}

/// A place as a person counts it: from 1, and in characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Location {
    pub line: usize,
    pub column: usize,
}

impl Sources {
    pub fn new() -> Self {
        Self::default()
    }

    pub fn single(name: impl Into<String>, text: impl Into<String>) -> Self {
        let mut sources = Self::new();
        sources.add(name, text);
        sources
    }

    pub fn add(&mut self, name: impl Into<String>, text: impl Into<String>) -> FileId {
        let text = text.into();
        let ends = text.match_indices(['\n', '\r']).filter(|(at, _)| !text[*at..].starts_with("\r\n"));
        let line_starts = std::iter::once(0).chain(ends.map(|(at, _)| at + 1)).collect();
        self.files.push(File { name: name.into(), text, line_starts });
        FileId(self.files.len() as u32 - 1)
    }

    pub fn files(&self) -> impl Iterator<Item = FileId> + use<> {
        (0..self.files.len() as u32).map(FileId)
    }

    pub fn name(&self, file: FileId) -> &str {
        self.file(file).map_or("", |file| &file.name)
    }

    pub fn text(&self, file: FileId) -> &str {
        self.file(file).map_or("", |file| &file.text)
    }

    pub fn slice(&self, span: Span) -> &str {
        self.text(span.file).get(span.start as usize..span.end as usize).unwrap_or("")
    }

    /// The text at `span` on one line, cut to a length that suits a message.
    pub fn excerpt(&self, span: Span) -> String {
        const LONGEST: usize = 60;
        let words: Vec<&str> = self.slice(span).split_whitespace().take(LONGEST).collect();
        let line = words.join(" ").replace(char::is_control, " ");
        match line.char_indices().nth(LONGEST) {
            Some((at, _)) => format!("{}...", &line[..at]),
            None => line,
        }
    }

    /// The item at `span` on one line, less its comments, its semicolon and its first `skipped` tokens.
    pub fn quote(&self, span: Span, skipped: usize) -> String {
        let text = self.slice(span);
        let tokens = lex(span.file, text).into_iter();
        let mut line = String::new();
        let mut end = 0;
        for token in
            tokens.filter(|t| !matches!(t.kind, TokenKind::Comment | TokenKind::Symbol(";"))).skip(skipped)
        {
            if !line.is_empty() && token.span.start > end {
                line.push(' ');
            }
            line += &text[token.span.start as usize..token.span.end as usize];
            end = token.span.end;
        }
        line
    }

    /// Where `span` starts. LF, CRLF and CR each end a line, and a byte-order mark takes no column.
    pub fn locate(&self, span: Span) -> Location {
        let Some(file) = self.file(span.file) else { return Location { line: 1, column: 1 } };
        let offset = span.start as usize;
        let line = file.line_starts.partition_point(|start| *start <= offset);
        let before = file.text.get(file.line_starts[line - 1]..offset).unwrap_or("");
        Location { line, column: before.trim_start_matches('\u{feff}').chars().count() + 1 }
    }

    fn file(&self, file: FileId) -> Option<&File> {
        self.files.get(file.0 as usize)
    }
}
