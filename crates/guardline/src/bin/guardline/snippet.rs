//! A diagnostic as text, with the line that it is about.

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use guardline::{Diagnostic, File, Severity};

/// The renderer goes through the whole of a line, however little of it is shown.
const LONGEST_QUOTED: usize = 20_000;

/// `file` is the one that the diagnostic's place is in.
pub fn render(diagnostic: &Diagnostic, file: Option<&File>) -> String {
    let level = match diagnostic.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        _ => Level::NOTE,
    };
    let mut group = Group::with_title(level.primary_title(&diagnostic.message));
    let text = file.map(|file| with_line_feeds(&file.text));
    if let (Some(place), Some(text)) = (&diagnostic.place, &text)
        && let Some(marked) = text.get(place.bytes[0]..place.bytes[1])
    {
        // The first line is enough to find a block by.
        let length = marked.lines().next().map_or(0, str::len);
        let mark = AnnotationKind::Primary.span(place.bytes[0]..place.bytes[0] + length);
        let rest = text[place.bytes[0]..].find('\n').unwrap_or(text.len() - place.bytes[0]);
        group = match place.column + rest > LONGEST_QUOTED {
            true => group.element(Level::NOTE.with_name("at").message(place.to_string())),
            false => group.element(Snippet::source(text).path(&place.file).annotation(mark)),
        };
    }
    if let Some(hint) = &diagnostic.hint {
        group = group.element(Level::HELP.with_name("hint").message(hint));
    }
    Renderer::styled().render(&[group])
}

/// The text with a line feed for each lone carriage return, which the renderer does not take for a line end.
fn with_line_feeds(text: &str) -> String {
    text.split("\r\n").map(|part| part.replace('\r', "\n")).collect::<Vec<_>>().join("\r\n")
}
