//! Where a place in the text lies. It goes by tokens, since the item being typed is in no tree yet.

use guardline_syntax::TokenKind;

use super::document::Document;
use super::glossary;

#[derive(Default)]
pub struct Context<'a> {
    /// The keywords of the open blocks, outermost first.
    blocks: Vec<&'a str>,
    /// The words of the item so far, or of the head of a block.
    pub item: Vec<&'a str>,
    /// Whether the last of them ends an operand.
    pub after_operand: bool,
    /// Whether the last word closed a RESET, so that its transition may go on.
    pub after_reset: bool,
    in_switch: bool,
}

impl<'a> Context<'a> {
    /// After the tokens that end by `offset`.
    pub fn at(document: &Document<'a>, offset: u32) -> Self {
        let mut context = Self::default();
        let before = document.reading.tokens.iter().take_while(|token| token.span.end <= offset);
        for token in before.filter(|token| token.kind != TokenKind::Comment) {
            let word = document.word(token);
            context.after_reset = word == "}" && context.block() == "RESET";
            context.take(word);
            context.after_operand = token.ends_operand() || matches!(word, "]" | "TRUE" | "FALSE");
        }
        context
    }

    /// The keyword of the innermost block, which is empty at the top level.
    pub fn block(&self) -> &'a str {
        self.blocks.last().copied().unwrap_or_default()
    }

    pub fn is_within(&self, block: &str) -> bool {
        self.blocks.contains(&block)
    }

    /// The last word of the item that is one of `words`.
    pub fn last_of(&self, words: &[&str]) -> Option<&'a str> {
        self.item.iter().rev().find(|word| words.contains(word)).copied()
    }

    /// Whether the place is inside a `(REAL ...)`.
    pub fn in_cast(&self) -> bool {
        let mut open = Vec::new();
        for (index, word) in self.item.iter().enumerate() {
            match *word {
                "(" => open.push(self.item.get(index + 1) == Some(&"REAL")),
                ")" => drop(open.pop()),
                _ => {}
            }
        }
        open.contains(&true)
    }

    fn take(&mut self, word: &'a str) {
        match word {
            "{" if self.item.last() == Some(&"=") => self.in_switch = true,
            "}" if self.in_switch => self.in_switch = false,
            "{" => return self.open(),
            "}" | ";" => {
                self.blocks.pop_if(|_| word == "}");
                return self.end_item();
            }
            _ => {}
        }
        self.item.push(word);
    }

    /// A heading closes the blocks that cannot hold it, so a missing `}` misleads no further than the next one.
    fn open(&mut self) {
        let is_top = |word: &str| glossary::homes(word).any(str::is_empty);
        let heading = match self.item[..] {
            [.., "GOTO", _, "RESET"] => "RESET",
            [.., keyword, _] if keyword == "LOCATION" || is_top(keyword) => keyword,
            [.., last] => last,
            [] => "?",
        };
        let holds = |block: &&str| glossary::homes(heading).any(|home| home == *block);
        match self.blocks.iter().rposition(holds) {
            Some(parent) => self.blocks.truncate(parent + 1),
            None if is_top(heading) => self.blocks.clear(),
            // Nothing is nested deeper, and a flood of braces must not make each search longer.
            None => self.blocks.truncate(3),
        }
        self.blocks.push(heading);
        self.end_item();
    }

    fn end_item(&mut self) {
        self.item.clear();
        self.in_switch = false;
    }
}
