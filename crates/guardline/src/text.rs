//! From the inner crates' spans to the places and quotations of reports.

use std::ops::Range;

use guardline_syntax::{self as syntax, FileId, Sources, Span};

use crate::{BadInput, Diagnostic, File, Place, Severity};

pub struct Text(pub Sources);

impl Text {
    pub fn new(files: &[File]) -> Self {
        let mut sources = Sources::new();
        for file in files {
            sources.add(&file.name, &file.text);
        }
        Self(sources)
    }

    pub fn place(&self, span: Span) -> Place {
        let [start, end] = [span, Span { start: span.end, ..span }].map(|span| self.0.locate(span));
        Place {
            file: self.0.name(span.file).to_owned(),
            line: start.line,
            column: start.column,
            end_line: end.line,
            end_column: end.column,
            bytes: [span.start as usize, span.end as usize],
        }
    }

    /// The errors come first, and otherwise the order is kept.
    pub fn bad_input(&self, diagnostics: &[syntax::Diagnostic]) -> BadInput {
        let mut diagnostics = self.diagnostics(diagnostics);
        diagnostics.sort_by_key(|diagnostic| diagnostic.severity != Severity::Error);
        BadInput { diagnostics }
    }

    pub fn diagnostics(&self, diagnostics: &[syntax::Diagnostic]) -> Vec<Diagnostic> {
        let convert = |diagnostic: &syntax::Diagnostic| Diagnostic {
            severity: match diagnostic.severity {
                syntax::Severity::Error => Severity::Error,
                syntax::Severity::Warning => Severity::Warning,
                syntax::Severity::Note => Severity::Note,
            },
            message: diagnostic.message.clone(),
            place: Some(self.place(diagnostic.span)),
            hint: diagnostic.hint.clone(),
        };
        diagnostics.iter().map(convert).collect()
    }

    pub fn quote(&self, span: Span, skipped: usize) -> String {
        self.0.quote(span, skipped)
    }
}

impl Place {
    /// Some bytes of a file that is no part of the source.
    pub(crate) fn within(file: &File, bytes: Range<usize>) -> Self {
        let span = Span { file: FileId(0), start: bytes.start as u32, end: bytes.end as u32 };
        Text::new(std::slice::from_ref(file)).place(span)
    }
}
