//! Text to tokens. Every character but white space is in exactly one token, so nothing is lost.

use crate::{FileId, Span};

/// HYSDEL's reserved words, beside the [`FUNCTIONS`].
#[rustfmt::skip]
pub const KEYWORDS: [&str; 22] = [
    "SYSTEM", "INTERFACE", "IMPLEMENTATION", "STATE", "INPUT", "OUTPUT", "PARAMETER", "AUX", "AD", "DA", "LOGIC",
    "LINEAR", "CONTINUOUS", "AUTOMATA", "MUST", "IF", "THEN", "ELSE", "REAL", "BOOL", "TRUE", "FALSE",
];

pub const FUNCTIONS: [&str; 5] = ["exp", "log", "sqrt", "sin", "cos"];

/// What an automaton adds to the [`FUNCTIONS`]. They are lexed as names.
pub const AUTOMATON_FUNCTIONS: [&str; 4] = ["abs", "min", "max", "step"];

/// The words of a check. They are lexed as names, since a model may use them as such.
#[rustfmt::skip]
pub const CHECK_KEYWORDS: [&str; 13] = [
    "CHECK", "SET", "VARY", "INIT", "INPUTS", "HORIZON", "NEVER", "ALWAYS", "EVENTUALLY", "POSSIBLY", "FOREVER",
    "IN", "STEP",
];

/// The words that continuous time adds, lexed as names too. The `A` and `U` of `A[p U q]` are known only by place.
#[rustfmt::skip]
pub(crate) const AUTOMATON_KEYWORDS: [&str; 17] = [
    "AUTOMATON", "LOCATION", "FLOW", "INVARIANT", "WHEN", "MAY", "GOTO", "RESET", "COST", "TIME", "ACTL", "AX", "AF",
    "AG", "CONTROL", "TARGET", "PATHS",
];

/// Each spelling with the symbol that it stands for, longest first.
#[rustfmt::skip]
const SYMBOLS: [(&str, &str); 47] = [
    ("<->", "<->"), ("<=", "<="), (">=", ">="), ("<-", "<-"), ("->", "->"), ("||", "|"), ("&&", "&"),
    ("==", "=="), ("!=", "!="), ("~=", "!="), ("|", "|"), ("&", "&"), ("!", "~"), ("~", "~"), ("=", "="),
    ("<", "<"), (">", ">"), ("+", "+"), ("-", "-"), ("*", "*"), ("/", "/"), ("^", "^"), ("(", "("), (")", ")"),
    ("[", "["), ("]", "]"), ("{", "{"), ("}", "}"), (",", ","), (";", ";"), (":", ":"), ("≤", "<="), ("⩽", "<="),
    ("≦", "<="), ("≥", ">="), ("⩾", ">="), ("≧", ">="), ("≠", "!="), ("→", "->"), ("←", "<-"), ("↔", "<->"),
    ("⇒", "->"), ("⇐", "<-"), ("⇔", "<->"), ("⟶", "->"), ("⟵", "<-"), ("⟷", "<->"),
];

/// Operators of other languages, kept whole so that an error can name them.
const FOREIGN: [&str; 7] = ["=>", "=<", "<>", "**", ".*", "./", ".^"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    pub kind: TokenKind,
    pub span: Span,
}

impl Token {
    /// The token in ASCII, where it has a typeset sign. `&&` and `!` stay as they are, and so does a comment.
    pub fn spelling(&self, text: &str) -> String {
        let written = &text[self.span.range()];
        match self.kind {
            TokenKind::Symbol(symbol) if !written.is_ascii() => symbol.to_owned(),
            TokenKind::Number => written.chars().map(plain).collect(),
            _ => written.to_owned(),
        }
    }

    /// What a comment says, without its marks.
    pub fn comment_body<'a>(&self, text: &'a str) -> &'a str {
        let comment = &text[self.span.range()];
        let mut signs = comment.chars();
        signs.nth(1);
        if closed_comment(comment).is_some() {
            signs.nth_back(1);
        }
        signs.as_str()
    }

    /// Whether a `+` or a `-` after this token is an operator rather than a sign.
    pub fn ends_operand(&self) -> bool {
        matches!(self.kind, TokenKind::Name | TokenKind::Number | TokenKind::Symbol(")"))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    Name,
    /// One of [`KEYWORDS`] or [`FUNCTIONS`].
    Keyword,
    Number,
    /// Punctuation or an operator, in its plain spelling: `&&` is `&`, `!` is `~` and `≤` is `<=`.
    Symbol(&'static str),
    /// `/* ... */`, which runs to the end of the file if it is not closed, or `// ...` without its line end.
    Comment,
    /// Text that means nothing in the language. From `%` or `#` it runs to the end of the line.
    Unknown,
}

/// The tokens of one file, comments included.
pub fn lex(file: FileId, text: &str) -> Vec<Token> {
    let mut tokens = Vec::new();
    let mut rest = text.trim_start_matches(is_blank);
    while let Some(first) = rest.chars().next() {
        let divides = tokens.last().is_some_and(Token::ends_operand) && divides_across_comment(rest);
        let (kind, length) = if divides { (TokenKind::Symbol("/"), 1) } else { next_token(first, rest) };
        let start = text.len() - rest.len();
        tokens.push(Token { kind, span: Span { file, start: start as u32, end: (start + length) as u32 } });
        rest = rest[length..].trim_start_matches(is_blank);
    }
    tokens
}

/// HYSDEL has no `//` comments, and reads `a//* note */b` as a quotient.
fn divides_across_comment(text: &str) -> bool {
    let Some(body) = text.strip_prefix("//*") else { return false };
    body[..line(body)].split_once("*/").is_some_and(|(_, after)| !after.trim().is_empty())
}

fn line(text: &str) -> usize {
    run(text, |c| c != '\n' && c != '\r')
}

/// The length of the `/* ... */` at the start of `text`, if it is closed.
///
/// A PDF has other stars. They close only a comment that one of them opened, since HYSDEL reads past them.
pub(crate) fn closed_comment(text: &str) -> Option<usize> {
    let opening = prefix(text, "/*")?;
    let body = &text[opening..];
    let end = if text.starts_with("/*") {
        body.find("*/")? + 2
    } else {
        body.char_indices().find_map(|(at, _)| Some(at + prefix(&body[at..], "*/")?))?
    };
    Some(opening + end)
}

fn next_token(first: char, text: &str) -> (TokenKind, usize) {
    if prefix(text, "/*").is_some() {
        (TokenKind::Comment, closed_comment(text).unwrap_or(text.len()))
    } else if text.starts_with("//") {
        (TokenKind::Comment, line(text))
    } else if first == '%' || first == '#' {
        (TokenKind::Unknown, line(text))
    } else if plain(first).is_alphabetic() || first == '_' {
        let word = &text[..run(text, |c| plain(c).is_alphanumeric() || c == '_')];
        let reserved = KEYWORDS.contains(&word) || FUNCTIONS.contains(&word);
        (if reserved { TokenKind::Keyword } else { TokenKind::Name }, word.len())
    } else if let Some(length) = number(text) {
        (TokenKind::Number, length)
    } else if let Some(operator) = FOREIGN.iter().find(|operator| text.starts_with(**operator)) {
        (TokenKind::Unknown, operator.len())
    } else {
        let symbol = |(spelling, symbol)| Some((TokenKind::Symbol(symbol), prefix(text, spelling)?));
        SYMBOLS.into_iter().find_map(symbol).unwrap_or((TokenKind::Unknown, first.len_utf8()))
    }
}

fn number(text: &str) -> Option<usize> {
    let digits = |from: usize| run(&text[from..], |c| c.is_ascii_digit());
    let mut end = digits(0);
    if text[end..].starts_with('.') && end + digits(end + 1) > 0 {
        end += 1 + digits(end + 1);
    }
    if end > 0 && text[end..].starts_with(['e', 'E']) {
        let after = &text[end + 1..];
        let exponent = end + 1 + prefix(after, "-").or(prefix(after, "+")).unwrap_or(0);
        if digits(exponent) > 0 {
            end = exponent + digits(exponent);
        }
    }
    (end > 0).then_some(end)
}

fn run(text: &str, belongs: impl Fn(char) -> bool) -> usize {
    text.find(|c| !belongs(c)).unwrap_or(text.len())
}

/// The length of the start of `text` that reads as `spelling`.
fn prefix(text: &str, spelling: &str) -> Option<usize> {
    let mut found = text.chars();
    spelling.chars().map(|wanted| found.next().filter(|c| plain(*c) == wanted).map(char::len_utf8)).sum()
}

/// The ASCII sign that a typeset one stands for, as in text pasted from a PDF.
pub fn plain(sign: char) -> char {
    match sign {
        '\u{2010}'..='\u{2015}' | '\u{2212}' | '\u{fe63}' => '-',
        '\u{223c}' | '\u{2dc}' | '\u{303}' | '\u{2053}' | '\u{301c}' | '¬' => '~',
        '\u{2217}' | '\u{204e}' | '\u{22c5}' | '×' | '·' => '*',
        '\u{2215}' | '\u{2044}' | '÷' => '/',
        '\u{2c6}' | '\u{302}' => '^',
        '∧' => '&',
        '∨' | '\u{2223}' => '|',
        // The full-width punctuation of East Asian keyboards.
        '！'..='／' | '：'..='＞' | '［'..='＾' | '｛'..='～' => {
            char::from((u32::from(sign) - 0xfee0) as u8)
        }
        other => other,
    }
}

/// White space, with the byte-order mark, the invisible marks of word processors and the end-of-file mark of DOS.
fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{1a}')
}
