//! `AUTOMATON`, its declarations and its locations.

use super::{Parsed, Parser, Within};
use crate::closest;
use crate::tree::{Declaration, Equation, Expr, Kind, Location, System, Transition};

const SECTIONS: [&str; 4] = ["PARAMETER", "STATE", "INPUT", "LOCATION"];
const LINES: [&str; 4] = ["FLOW", "INVARIANT", "WHEN", "MAY"];
const FLOW: &str = "a flow gives the rate of a state: `FLOW { x' = -x; }`";
const RESET: &str = "a reset gives the value after the jump: `RESET { v = -v; }`";

impl Parser<'_> {
    pub(super) fn automaton(&mut self) {
        let start = self.word().span;
        self.take_as("AUTOMATON");
        self.within = Within::Automaton;
        let errors = self.diagnostics.len();
        let mut system = System { name: self.header("AUTOMATON"), is_automaton: true, ..System::default() };
        while !self.at("}") && !self.at_top_level() {
            self.automaton_section(&mut system);
        }
        self.close("AUTOMATON");
        self.within = Within::Source;
        if system.locations.is_empty() && self.diagnostics[errors..].iter().all(|found| !found.is_error()) {
            let hint = "add one, as in `LOCATION running { FLOW { x' = -x; } }`";
            self.fail(system.name.span, "this AUTOMATON has no LOCATION", hint);
        }
        self.keep(system, start);
    }

    fn automaton_section(&mut self, system: &mut System) {
        let opens = self.peek(1).text == "{" || self.peek(2).text == "{";
        let word = self.word().text;
        let (keyword, kind) = match closest(word, SECTIONS).filter(|keyword| opens || *keyword == word) {
            Some("LOCATION") => return self.location(system),
            Some("PARAMETER") => ("PARAMETER", Kind::Parameter),
            Some("STATE") if self.peek(2).text != "{" => ("STATE", Kind::State),
            Some("INPUT") if !self.at_check_line() || opens => ("INPUT", Kind::Input),
            _ => return self.stray_in_automaton(),
        };
        self.open(keyword);
        self.items(keyword, |parser| parser.automaton_declarations(kind, &mut system.declarations));
    }

    fn stray_in_automaton(&mut self) {
        let word = self.word();
        if self.at_location_line() {
            let message = format!("{} stands outside every LOCATION", word.text);
            self.misplaced(word.span, message, "move it inside one, or look for one `}` too many above");
        } else if self.at_section() {
            let message = format!("{} belongs to a SYSTEM, not to an AUTOMATON", word.text);
            let hint = "an AUTOMATON holds PARAMETER, STATE, INPUT and LOCATION sections directly";
            self.misplaced(word.span, message, hint);
        } else if !self.unbalanced {
            self.unexpected(&format!("a section of AUTOMATON ({})", SECTIONS.join(", ")));
        }
        self.skip_stray();
    }

    fn automaton_declarations(&mut self, kind: Kind, all: &mut Vec<Declaration>) -> Parsed<()> {
        let first = all.len();
        self.declarations(kind, all)?;
        for Declaration { name, is_bool, bounds, .. } in &all[first..] {
            if *is_bool && kind != Kind::Parameter {
                let hint = "use a LOCATION for each case, and a MAY transition for a switch from outside";
                self.fail(name.span, format!("an AUTOMATON has no {}", kind.describe(true)), hint);
            } else if kind == Kind::Input && bounds.is_none() {
                let hint = format!("an input is any signal inside its bounds: `REAL {} [-1, 1];`", name.text);
                self.fail(name.span, format!("the input `{}` has no bounds", name.text), hint);
            }
        }
        Ok(())
    }

    fn location(&mut self, system: &mut System) {
        let start = self.word().span;
        self.take_as("LOCATION");
        let mut location = Location { name: self.header("LOCATION"), ..Location::default() };
        self.takes_conditions = true;
        self.items("LOCATION", |parser| parser.location_line(&mut location));
        self.takes_conditions = false;
        location.span = self.since(start);
        if !location.name.text.is_empty() {
            self.require_valid(&location.name);
            let (kind, name) = (Kind::Location, location.name.clone());
            system.declarations.push(Declaration { kind, is_bool: true, name, bounds: None, value: None });
        }
        system.locations.push(location);
    }

    pub(super) fn at_location(&self) -> bool {
        self.word().text.eq_ignore_ascii_case("LOCATION") && self.peek(2).text == "{"
    }

    pub(super) fn at_location_line(&self) -> bool {
        let word = self.word().text;
        self.within != Within::Source && LINES.contains(&word) && !self.reals.contains(word)
    }

    fn location_line(&mut self, location: &mut Location) -> Parsed<()> {
        let word = self.word();
        if self.at_prime(1) {
            return Err(self.fail(word.span, "this equation stands outside FLOW", FLOW));
        }
        let Some(keyword) = closest(word.text, LINES) else {
            return Err(self.unexpected(&format!("a line of a location ({})", LINES.join(", "))));
        };
        match keyword {
            "FLOW" => self.equations(keyword, &mut location.flows),
            "INVARIANT" => {
                self.take_as(keyword);
                location.invariants.push(self.expression()?);
                self.end_of_line()?;
            }
            _ => location.transitions.push(self.transition(keyword)?),
        }
        Ok(())
    }

    fn transition(&mut self, keyword: &str) -> Parsed<Transition> {
        let start = self.word().span;
        self.take_as(keyword);
        let is_urgent = keyword == "WHEN";
        let guard = self.guard(is_urgent)?;
        self.expect("GOTO")?;
        let target = self.name()?;
        let (mut resets, mut cost) = (None, None);
        loop {
            let word = self.word();
            match closest(word.text, ["RESET", "COST"]) {
                Some("RESET") if resets.is_none() => self.equations("RESET", resets.insert(Vec::new())),
                Some("COST") if cost.is_none() => {
                    self.take_as("COST");
                    cost = Some(self.expression()?);
                }
                Some(part) => {
                    return Err(self.fail(
                        word.span,
                        format!("this transition already has a {part}"),
                        "keep one",
                    ));
                }
                None => break,
            }
        }
        if self.previous().text == "}" {
            self.eat(";");
        } else if !self.unbalanced || !self.at_location_line() {
            self.semicolon()?;
        }
        let resets = resets.unwrap_or_default();
        Ok(Transition { span: self.since(start), is_urgent, guard, target, resets, cost })
    }

    fn guard(&mut self, is_urgent: bool) -> Parsed<Option<Expr>> {
        // A variable may be called GOTO too.
        let ends = matches!(self.peek(2).text, ";" | "RESET" | "COST");
        let is_variable = self.peek(2).text == "[" || (self.peek(1).text == "GOTO" && !ends);
        if !self.at("GOTO") || !self.peek(1).is_name() || is_variable {
            return self.expression().map(Some);
        }
        if is_urgent {
            let hint = "write `WHEN TRUE GOTO` to leave at once, or `MAY GOTO` to leave at any moment";
            self.fail(self.previous().span, "this WHEN has no guard", hint);
        }
        Ok(None)
    }

    /// A FLOW or a RESET, from its keyword to its `}`.
    fn equations(&mut self, keyword: &str, all: &mut Vec<Equation>) {
        self.open(keyword);
        self.within = Within::Equations;
        self.items(keyword, |parser| parser.equation(keyword == "FLOW").map(|equation| all.push(equation)));
        self.within = Within::Automaton;
    }

    fn equation(&mut self, is_flow: bool) -> Parsed<Equation> {
        let state = self.name()?;
        match (is_flow, self.at_prime(0)) {
            (true, true) if self.at_prime(1) => {
                let hint = format!("give the first derivative a state: `{}' = v; v' = ...;`", state.text);
                return Err(self.fail(self.peek(1).span, "a flow gives only a first derivative", hint));
            }
            (true, true) => {
                let prime = self.bump().span;
                self.primes.push(prime);
            }
            (true, false) => {
                return Err(self.fail(state.span, format!("expected `'` after `{}`", state.text), FLOW));
            }
            (false, true) => return Err(self.fail(self.word().span, "a reset takes no `'`", RESET)),
            (false, false) => {}
        }
        self.expect("=")?;
        let value = self.expression()?;
        self.semicolon()?;
        Ok(Equation { span: self.since(state.span), state, value })
    }

    /// A word processor or a PDF has other signs for it.
    pub(super) fn at_prime(&self, ahead: usize) -> bool {
        matches!(self.peek(ahead).text, "'" | "\u{2019}" | "\u{2032}")
    }

    /// Passes over the rest of the line that began at token `start`, where `open` braces are open.
    pub(super) fn skip_automaton_line(&mut self, start: usize, mut open: usize) {
        while self.at == start || !(self.at_boundary() || self.at_location_line()) {
            match self.word().text {
                "{" => open += 1,
                "}" if open == 0 => return,
                "}" if open == 1 && !matches!(self.peek(1).text, ";" | "COST") => return self.skip(),
                "}" => open -= 1,
                ";" if open == 0 => return self.skip(),
                _ => {}
            }
            self.skip();
        }
    }
}
