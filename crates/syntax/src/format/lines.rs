//! Tokens to lines, with the spaces between them.

use super::{HANG, INDENT};
use crate::{FUNCTIONS, Token, TokenKind};

const TAB: usize = 4;

#[derive(Default)]
pub(super) struct Line {
    pub indent: usize,
    /// The indent of a line that carries on from this one.
    pub hang: usize,
    pub after_blank: bool,
    pub pieces: Vec<Piece>,
}

pub(super) struct Piece {
    /// The later lines of a comment are indented from its first.
    pub text: String,
    pub kind: TokenKind,
    /// Whether a space comes before it.
    pub spaced: bool,
    /// How many brackets of its item are open before it.
    pub depth: usize,
    /// Whether it is a `+` or a `-` with no operand before it.
    pub is_sign: bool,
}

impl Line {
    /// The pieces before the comments that end the line.
    pub fn code(&self) -> &[Piece] {
        let last = self.pieces.iter().rposition(|piece| piece.kind != TokenKind::Comment);
        &self.pieces[..last.map_or(0, |last| last + 1)]
    }

    pub fn has_remark(&self) -> bool {
        (1..self.pieces.len()).contains(&self.code().len())
    }

    pub fn code_width(&self) -> usize {
        let first = self.code().first().map_or(0, |piece| usize::from(piece.spaced));
        self.indent + self.code().iter().map(Piece::width).sum::<usize>() - first
    }
}

impl Piece {
    /// With the space before it.
    pub fn width(&self) -> usize {
        usize::from(self.spaced) + self.text.chars().count()
    }
}

/// The tokens are those of a text with no syntax error.
pub(super) fn split(text: &str, tokens: &[Token]) -> Vec<Line> {
    let mut splitter = Splitter { text, ..Splitter::default() };
    for (index, token) in tokens.iter().enumerate() {
        let gap =
            &text[splitter.previous.map_or(0, |before| before.span.end as usize)..token.span.start as usize];
        let breaks = gap.matches(['\n', '\r']).count() - gap.matches("\r\n").count();
        if token.kind == TokenKind::Comment {
            splitter.comment(token, breaks, &tokens[index + 1..]);
        } else {
            splitter.code(token, breaks, &tokens[index + 1..]);
        }
        splitter.previous = Some(token);
    }
    splitter.lines
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Reset {
    /// Its braces count as brackets of the transition.
    Inline,
    Block,
}

#[derive(Default)]
struct Splitter<'a> {
    text: &'a str,
    lines: Vec<Line>,
    previous: Option<&'a Token>,
    /// The last token that is not a comment.
    last_code: Option<&'a Token>,
    /// How many blocks are open.
    level: usize,
    /// How many brackets are open, the braces of an IF among them.
    depth: usize,
    /// Whether an item or the head of a block has begun and not ended.
    in_item: bool,
    /// Whether that item has an `=`, after which a `{` opens no block.
    assigns: bool,
    /// Whether the last code is a sign.
    after_sign: bool,
    /// Whether a top-level block has ended, and no line has begun since.
    after_block: bool,
    /// The RESET that is open.
    reset: Option<Reset>,
}

impl<'a> Splitter<'a> {
    fn comment(&mut self, token: &Token, breaks: usize, rest: &[Token]) {
        // After an item on the same line, a comment is about that item, even where another one follows.
        if breaks > 0 || self.lines.is_empty() {
            let opens_block =
                rest.first().is_some_and(|next| next.kind == TokenKind::Symbol("{")) && !self.assigns;
            self.start_line(self.in_item && !opens_block, breaks > 1 && !self.in_item);
        }
        self.push(comment_text(self.text, token), token.kind, true, false);
    }

    fn code(&mut self, token: &'a Token, breaks: usize, rest: &[Token]) {
        let symbol = if let TokenKind::Symbol(symbol) = token.kind { symbol } else { "" };
        let next = rest.iter().find(|next| next.kind != TokenKind::Comment);
        if symbol == "{" && self.is_keyword(self.last_code, "RESET") {
            let gap = &self.text
                [token.span.end as usize..next.map_or(self.text.len(), |next| next.span.start as usize)];
            self.reset = Some(if gap.contains(['\n', '\r']) { Reset::Block } else { Reset::Inline });
        }
        let is_inline = self.reset == Some(Reset::Inline);
        let opens_block = symbol == "{" && !self.assigns && !is_inline;
        let closes_block = symbol == "}" && self.depth == 0;
        let borders_reset = is_inline
            && (symbol == "}" || self.last_code.is_some_and(|before| before.kind == TokenKind::Symbol("{")));
        let after_comment = self.previous.is_some_and(|before| before.kind == TokenKind::Comment);
        self.level -= usize::from(closes_block);
        if !self.in_item {
            let is_empty =
                closes_block && self.previous.is_some_and(|before| before.kind == TokenKind::Symbol("{"));
            if !is_empty {
                self.start_line(false, breaks > 1 && !closes_block);
            }
        } else if breaks > 0 && (after_comment || (self.level > 0 && self.may_start_line(symbol))) {
            self.start_line(symbol != "{" || self.assigns, false);
        }
        let is_sign = matches!(symbol, "+" | "-") && !self.last_code.is_some_and(Token::ends_operand);
        let spaced =
            after_comment || opens_block || closes_block || borders_reset || self.is_spaced(token, symbol);
        self.push(token.spelling(self.text), token.kind, spaced, is_sign);
        match symbol {
            "{" if opens_block => self.level += 1,
            "}" if closes_block => self.after_block = self.level == 0,
            "(" | "[" | "{" => self.depth += 1,
            ")" | "]" | "}" => self.depth -= 1,
            _ => {}
        }
        self.in_item = if symbol == "}" && self.reset.take().is_some() {
            // The transition ends here, unless it has a COST or the optional `;`.
            next.is_some_and(|next| next.kind == TokenKind::Symbol(";")) || self.is_keyword(next, "COST")
        } else {
            is_inline || !(opens_block || closes_block || symbol == ";")
        };
        self.assigns = self.in_item && (self.assigns || symbol == "=");
        (self.last_code, self.after_sign) = (Some(token), is_sign);
    }

    fn is_keyword(&self, token: Option<&Token>, word: &str) -> bool {
        token.is_some_and(|token| token.kind == TokenKind::Keyword && &self.text[token.span.range()] == word)
    }

    /// Whether the author's line break before this symbol of an item is kept.
    fn may_start_line(&self, symbol: &str) -> bool {
        !matches!(symbol, ";" | "," | ":" | "=" | "'") && (symbol != "{" || self.assigns)
    }

    fn is_spaced(&self, token: &Token, symbol: &str) -> bool {
        let Some(before) = self.last_code else { return false };
        let is_callee =
            before.kind == TokenKind::Name || FUNCTIONS.contains(&&self.text[before.span.range()]);
        let clings = matches!(before.kind, TokenKind::Symbol("(" | "[" | "{" | "~" | "^")) || self.after_sign;
        let follows = matches!(token.kind, TokenKind::Symbol(")" | "]" | "}" | "," | ";" | ":" | "^" | "'"));
        let opens_until = symbol == "[" && self.is_keyword(Some(before), "A");
        // Without the system, `x<-1` may be a comparison or an arrow, and must not be made to look like the arrow.
        let may_be_minus = before.kind == TokenKind::Symbol("<-")
            && before.span.end == token.span.start
            && token.kind == TokenKind::Number;
        !(may_be_minus || clings || follows || opens_until || (symbol == "(" && is_callee))
    }

    fn start_line(&mut self, hangs: bool, after_blank: bool) {
        let hang = self.level * INDENT + HANG;
        let is_first_inside = self.previous.is_none_or(|before| before.kind == TokenKind::Symbol("{"));
        self.lines.push(Line {
            indent: if hangs { hang } else { hang - HANG },
            hang,
            after_blank: std::mem::take(&mut self.after_block) || (after_blank && !is_first_inside),
            pieces: Vec::new(),
        });
    }

    fn push(&mut self, text: String, kind: TokenKind, spaced: bool, is_sign: bool) {
        let line = self.lines.last_mut().expect("the first token starts a line");
        line.pieces.push(Piece { text, kind, spaced, depth: self.depth, is_sign });
    }
}

/// A comment with LF for its line ends and no blanks before them, less the indent that its lines share with its start.
fn comment_text(text: &str, token: &Token) -> String {
    let is_blank = |c| c == ' ' || c == '\t';
    let comment = text[token.span.range()].replace("\r\n", "\n").replace('\r', "\n");
    let comment = comment.trim_end_matches(|c| is_blank(c) || c == '\n');
    let Some((first, rest)) = comment.split_once('\n') else { return comment.to_owned() };
    let rest: Vec<(usize, &str)> = (rest.split('\n'))
        .map(|line| {
            (
                columns(&line[..line.len() - line.trim_start_matches(is_blank).len()]),
                line.trim_matches(is_blank),
            )
        })
        .collect();
    let start = columns(text[..token.span.start as usize].rsplit(['\n', '\r']).next().unwrap_or_default());
    let shared =
        rest.iter().filter(|(_, line)| !line.is_empty()).fold(start, |least, (indent, _)| least.min(*indent));
    let later = rest.iter().map(|(indent, line)| match *line {
        "" => "\n".to_owned(),
        _ => format!("\n{}{line}", " ".repeat(indent - shared)),
    });
    first.trim_end_matches(is_blank).to_owned() + &later.collect::<String>()
}

fn columns(text: &str) -> usize {
    text.chars().fold(0, |at, c| if c == '\t' { at + TAB - at % TAB } else { at + 1 })
}
