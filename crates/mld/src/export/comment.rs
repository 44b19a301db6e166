//! Text in line comments.

/// Some readers of MPS and LP refuse a line of more than 255 bytes, so lines are cut at this many.
const WIDTH: usize = 100;

/// The paragraphs as lines that each start with `marker`. No text can end the comment early.
pub(super) fn comment(marker: &str, paragraphs: &[impl AsRef<str>]) -> String {
    let mut text = String::new();
    for paragraph in paragraphs {
        let paragraph = one_line(paragraph.as_ref());
        let mut rest = paragraph.as_str();
        loop {
            let end = line_end(rest);
            text += format!("{marker} {}", &rest[..end]).trim_end();
            text.push('\n');
            rest = rest[end..].trim_start();
            if rest.is_empty() {
                break;
            }
        }
    }
    text
}

/// The text with a space for each character that some reader takes to end a line or a file.
pub(super) fn one_line(text: &str) -> String {
    text.replace(|c: char| c.is_control() || c.is_whitespace(), " ")
}

fn line_end(text: &str) -> usize {
    if text.len() <= WIDTH {
        return text.len();
    }
    let limit = (0..=WIDTH).rfind(|at| text.is_char_boundary(*at)).unwrap_or_default();
    text[..limit].rfind(' ').filter(|space| *space > 0).unwrap_or(limit)
}
