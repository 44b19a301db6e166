//! The items of the implementation.

use super::{Parsed, Parser};
use crate::tree::{Branch, Hint, Item, Name, Range, Section};

const SWITCH: &str = "a DA item is `z = {IF d THEN a ELSE b};`";

impl Parser<'_> {
    pub(super) fn item(&mut self, section: Section) -> Parsed<Item> {
        let start = self.word().span;
        if self.at("FOR") && self.peek(1).text == "(" {
            return Err(self.refuse_hysdel3("`FOR` loops are", "write each item of the loop out"));
        }
        if self.at("REAL") || self.at("BOOL") {
            let message = format!("a declaration cannot stand in {}", section.keyword());
            return Err(self.fail(start, message, "declare auxiliaries in `AUX { ... }`"));
        }
        let target = if section == Section::Must { None } else { Some(self.target()?) };
        let (condition, value, otherwise) = if section == Section::Da {
            self.open_switch()?;
            let condition = self.expression()?;
            self.expect("THEN")?;
            let then = self.switch_branch()?;
            let otherwise = if self.eat_keyword("ELSE") { Some(self.switch_branch()?) } else { None };
            self.expect("}")?;
            (Some(condition), then, otherwise)
        } else {
            (None, self.branch(section)?, None)
        };
        self.semicolon()?;
        Ok(Item { section, span: self.since(start), target, value, condition, otherwise })
    }

    fn target(&mut self) -> Parsed<Name> {
        if self.at("IF") {
            return Err(self.fail(self.word().span, "an item starts with the name that it defines", SWITCH));
        }
        let name = self.name()?;
        if self.at("(") || self.at("[") {
            let hint = "the name alone on the left stands for the next value; indexing is HYSDEL 3";
            return Err(self.fail(self.word().span, format!("`{}` takes no index", name.text), hint));
        }
        self.expect("=")?;
        Ok(name)
    }

    fn open_switch(&mut self) -> Parsed<()> {
        if !self.eat("{") {
            let hint = format!("{SWITCH}; a value with no condition belongs in LINEAR");
            return Err(self.fail(self.word().span, "expected `{IF`", hint));
        }
        self.expect("IF")
    }

    fn switch_branch(&mut self) -> Parsed<Branch> {
        if self.at("IF") || (matches!(self.word().text, "{" | "(") && self.peek(1).text == "IF") {
            let hint = "give the inner choice an auxiliary of its own: \
                        `w = {IF b THEN x ELSE y}; z = {IF a THEN v ELSE w};`";
            return Err(self.fail(self.word().span, "an IF cannot stand inside another", hint));
        }
        self.branch(Section::Da)
    }

    fn branch(&mut self, section: Section) -> Parsed<Branch> {
        let expr = self.expression()?;
        let start = self.word().span;
        if !self.at("[") {
            return Ok(Branch { expr, hint: None });
        }
        if !matches!(section, Section::Ad | Section::Da) {
            let hint = "only AD and DA items take `[min, max, epsilon]`, and variables take no index";
            return Err(self.fail(start, format!("a {} item takes no bounds", section.keyword()), hint));
        }
        let [low, high, epsilon] =
            self.list("an item's bounds are `[min, max, epsilon]`, and may be left out")?;
        let range = Range { low, high, span: self.since(start) };
        Ok(Branch { expr, hint: Some(Box::new(Hint { range, epsilon })) })
    }
}
