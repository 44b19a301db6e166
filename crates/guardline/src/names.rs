//! Names in messages.

use guardline_syntax::did_you_mean;

use crate::Diagnostic;

/// A message lists no more names than this.
const MOST_LISTED: usize = 12;
/// Nor does it quote more of the user's characters than this.
const MOST_QUOTED: usize = 60;

/// The error for a name that is not among the `known` ones of its kind.
pub fn unknown<'a>(kind: &str, name: &str, known: impl Iterator<Item = &'a str>) -> Diagnostic {
    let known: Vec<&str> = known.collect();
    let hint = did_you_mean(name, known.iter().copied()).unwrap_or_else(|| match known[..] {
        [] => format!("the source has no {kind} at all"),
        _ => format!("the source has {}", list(known.into_iter())),
    });
    Diagnostic::error(format!("there is no {kind} named {}", quoted(name))).with_hint(hint)
}

/// The names as "`a`, `b` and `c`".
pub fn list<'a>(names: impl Iterator<Item = &'a str>) -> String {
    let mut names: Vec<String> = names.map(quoted).collect();
    if names.len() > MOST_LISTED {
        let more = format!("{} more", names.len() - MOST_LISTED + 1);
        names.splice(MOST_LISTED - 1.., [more]);
    }
    match names.split_last() {
        Some((last, others)) if !others.is_empty() => format!("{} and {last}", others.join(", ")),
        _ => names.concat(),
    }
}

pub fn quoted(text: &str) -> String {
    let shown: String =
        text.chars().take(MOST_QUOTED).map(|c| if c.is_control() { ' ' } else { c }).collect();
    format!("`{shown}{}`", if text.chars().nth(MOST_QUOTED).is_some() { "..." } else { "" })
}
