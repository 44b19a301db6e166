//! `SYSTEM`, its two halves and their sections.

use super::Parser;
use crate::tree::{Kind, Name, Section, System};
use crate::{TokenKind, closest};

const HALVES: [&str; 2] = ["INTERFACE", "IMPLEMENTATION"];

#[derive(Clone, Copy)]
enum Content {
    Declarations(Kind),
    Items(Section),
}

/// Each section with the half that it belongs in.
const SECTIONS: [(&str, &str, Content); 13] = [
    ("STATE", "INTERFACE", Content::Declarations(Kind::State)),
    ("INPUT", "INTERFACE", Content::Declarations(Kind::Input)),
    ("OUTPUT", "INTERFACE", Content::Declarations(Kind::Output)),
    ("PARAMETER", "INTERFACE", Content::Declarations(Kind::Parameter)),
    ("AUX", "IMPLEMENTATION", Content::Declarations(Kind::Aux)),
    ("AD", "IMPLEMENTATION", Content::Items(Section::Ad)),
    ("DA", "IMPLEMENTATION", Content::Items(Section::Da)),
    ("LOGIC", "IMPLEMENTATION", Content::Items(Section::Logic)),
    ("LINEAR", "IMPLEMENTATION", Content::Items(Section::Linear)),
    ("CONTINUOUS", "IMPLEMENTATION", Content::Items(Section::Continuous)),
    ("AUTOMATA", "IMPLEMENTATION", Content::Items(Section::Automata)),
    ("OUTPUT", "IMPLEMENTATION", Content::Items(Section::Output)),
    ("MUST", "IMPLEMENTATION", Content::Items(Section::Must)),
];

fn headings() -> impl Iterator<Item = &'static str> {
    SECTIONS.iter().map(|(keyword, ..)| *keyword).chain(HALVES)
}

impl Parser<'_> {
    pub(super) fn system(&mut self) {
        let start = self.word().span;
        self.take_as("SYSTEM");
        let mut system = System { name: self.header("SYSTEM"), ..System::default() };
        let errors = self.diagnostics.len();
        let halves = self.sections(&mut system, "SYSTEM");
        // A section that comes next is reported as standing outside, which says more.
        if halves != HALVES
            && !self.at_section()
            && self.diagnostics[errors..].iter().all(|found| !found.is_error())
        {
            let message = "a SYSTEM has one INTERFACE and then one IMPLEMENTATION".to_owned();
            self.misplaced(system.name.span, message, "write both, even if one is empty");
        }
        self.keep(system, start);
    }

    /// The name and the `{` after the keyword of a named block.
    pub(super) fn header(&mut self, keyword: &str) -> Name {
        let unnamed = Name { text: String::new(), span: self.previous().span };
        let name = self.name();
        let faulty = name.is_err() || !self.at("{");
        if faulty && name.is_ok() {
            self.unexpected(&format!("`{{` after the name of the {keyword}"));
        }
        while faulty && !self.at("{") && !self.on_new_line() && !self.at_boundary() {
            self.skip();
        }
        self.eat("{");
        name.unwrap_or(unnamed)
    }

    /// Reads the sections of `owner` and its `}`. Returns the halves that were among them.
    fn sections(&mut self, system: &mut System, owner: &str) -> Vec<&'static str> {
        let mut halves = Vec::new();
        while !self.at("}") && !self.at_top_level() {
            match self.heading() {
                Some(half) if HALVES.contains(&half) && owner != "SYSTEM" => break,
                Some(half) if HALVES.contains(&half) => {
                    halves.push(half);
                    self.open(half);
                    self.sections(system, half);
                }
                Some(keyword) => self.section(system, keyword, owner),
                None => self.stray_in(owner),
            }
        }
        self.close(owner);
        halves
    }

    /// The keyword that the token at hand is, or is a slip for.
    fn heading(&self) -> Option<&'static str> {
        let word = self.word();
        let exact = headings().find(|keyword| *keyword == word.text);
        exact.or_else(|| (self.peek(1).text == "{").then(|| closest(word.text, headings()))?)
    }

    pub(super) fn at_section(&self) -> bool {
        self.peek(1).text == "{" && headings().any(|keyword| keyword.eq_ignore_ascii_case(self.word().text))
    }

    pub(super) fn open(&mut self, keyword: &str) {
        self.take_as(keyword);
        if !self.eat("{") {
            self.unexpected(&format!("`{{` after {keyword}"));
            self.unbalanced = true;
        }
    }

    fn section(&mut self, system: &mut System, keyword: &'static str, owner: &str) {
        let declares = matches!(self.peek(2).text, "REAL" | "BOOL")
            || (owner == "INTERFACE" && self.peek(3).text != "=");
        let output_half = HALVES[usize::from(!declares)];
        let found = SECTIONS.iter().find(|s| s.0 == keyword && (keyword != "OUTPUT" || s.1 == output_half));
        let Some(&(_, half, content)) = found else { return self.skip() };
        if owner == "SYSTEM" {
            let message = format!("{keyword} stands outside {half}");
            self.misplaced(self.word().span, message, "move it inside, or look for one `}` too many above");
        } else if owner != half && !self.unbalanced {
            self.fail(self.word().span, format!("this {keyword} section belongs in {half}"), "move it there");
        }
        self.open(keyword);
        self.items(keyword, |parser| match content {
            Content::Declarations(kind) => parser.declarations(kind, &mut system.declarations),
            Content::Items(section) => parser.item(section).map(|item| system.items.push(item)),
        });
    }

    fn stray_in(&mut self, owner: &str) {
        if self.at("MODULE") {
            self.refuse_hysdel3("modules are", "write the subsystems out in one SYSTEM");
        } else if !self.unbalanced {
            let mut known: Vec<&str> = SECTIONS.iter().filter(|s| s.1 == owner).map(|s| s.0).collect();
            if known.is_empty() {
                known.extend(HALVES);
            }
            self.unexpected(&format!("a section of {owner} ({})", known.join(", ")));
        }
        self.skip_stray();
    }

    /// Passes over text that is no section, up to the next one or the end of the block.
    pub(super) fn skip_stray(&mut self) {
        self.unbalanced = true;
        let mut open = 0;
        loop {
            match self.word().kind {
                TokenKind::Symbol("{") => open += 1,
                TokenKind::Symbol("}") => open -= 1,
                _ => {}
            }
            self.skip();
            if self.at_boundary() || (open == 0 && self.at("}")) {
                return;
            }
        }
    }
}
