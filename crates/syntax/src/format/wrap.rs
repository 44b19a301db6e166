//! Breaking a line that is too long, before its loosest operator.

use super::WIDTH;
use super::lines::{Line, Piece};
use crate::TokenKind;

/// Each part fits or has no place to break, so a second pass leaves it alone.
pub(super) fn wrap(mut line: Line) -> Vec<Line> {
    let mut breaks = Vec::new();
    let (mut start, mut indent) = (0, line.indent);
    while let Some(length) = first_break(&line.code()[start..], indent) {
        start += length;
        breaks.push(start);
        indent = line.hang;
    }
    let mut lines = Vec::new();
    for start in breaks.into_iter().rev() {
        let pieces = line.pieces.split_off(start);
        lines.push(Line { indent: line.hang, hang: line.hang, after_blank: false, pieces });
    }
    lines.push(line);
    lines.reverse();
    lines
}

/// How many pieces stay on the first line, unless all do.
fn first_break(code: &[Piece], indent: usize) -> Option<usize> {
    let mut end = indent + code.first()?.text.chars().count();
    let mut best = None;
    for (index, pair) in code.windows(2).enumerate() {
        if let Some(binding) = binding(&pair[0], &pair[1]) {
            // A break near the start would leave a stub of a line, so any later one is better.
            let cost = (end < WIDTH / 3, pair[1].depth, binding);
            if best.is_none_or(|(least, _)| cost <= least) {
                best = Some((cost, index + 1));
            }
        }
        end += pair[1].width();
        if let Some((_, length)) = best.filter(|_| end > WIDTH) {
            return Some(length);
        }
    }
    None
}

/// How tightly two pieces hold together, if a line may end between them.
fn binding(before: &Piece, after: &Piece) -> Option<u8> {
    Some(match (before.kind, after.kind) {
        (TokenKind::Comment, _) | (_, TokenKind::Comment) => return None,
        (TokenKind::Symbol(";"), TokenKind::Symbol("}")) => return None,
        (TokenKind::Symbol("," | ";"), _) => 0,
        (_, TokenKind::Keyword) if matches!(&*after.text, "GOTO" | "RESET" | "COST" | "U") => 0,
        (_, TokenKind::Keyword) if after.text == "ELSE" => 0,
        (_, TokenKind::Keyword) if after.text == "THEN" => 1,
        (_, TokenKind::Symbol("|")) => 2,
        (_, TokenKind::Symbol("->" | "<-" | "<->")) => 3,
        (_, TokenKind::Symbol("&")) => 4,
        (_, TokenKind::Symbol("<=" | ">=" | "<" | ">" | "==" | "!=")) => 5,
        (_, TokenKind::Symbol("+" | "-")) if !after.is_sign => 6,
        (_, TokenKind::Symbol("*" | "/")) => 7,
        _ => return None,
    })
}
