//! Seeded random HYSDEL models, as source text, for tests. It knows nothing of the code that it tests.

mod awkward;
mod check;

use fastrand::Rng;

pub use awkward::awkward_check;
pub use check::random_check;

/// How many variables of each kind a model has, and what its constants look like.
#[derive(Clone, Copy, Debug)]
pub struct Shape {
    /// At least one.
    pub real_states: usize,
    pub bool_states: usize,
    pub real_inputs: usize,
    pub bool_inputs: usize,
    /// Whether constants are tenths, so that round points land on guardlines. Otherwise they have six places.
    pub round: bool,
    /// Whether there are also a free Boolean and a loop of two Booleans, named in [`RandomModel::guessed`].
    pub implicit: bool,
}

impl Shape {
    /// A small shape of any kind but an implicit one.
    pub fn random(rng: &mut Rng) -> Self {
        Self {
            real_states: rng.usize(1..=3),
            bool_states: rng.usize(..=2),
            real_inputs: rng.usize(..=1),
            bool_inputs: rng.usize(..=1),
            round: rng.bool(),
            implicit: false,
        }
    }
}

/// A real state or input, with its declared bounds.
#[derive(Clone, Debug)]
pub struct Real {
    pub name: String,
    pub low: i32,
    pub high: i32,
}

/// A `SYSTEM` that uses every section. It has a parameter `gain`, a real output `y` and a Boolean one `flag`.
#[derive(Clone, Debug)]
pub struct RandomModel {
    pub source: String,
    pub real_states: Vec<Real>,
    pub bool_states: Vec<String>,
    pub real_inputs: Vec<Real>,
    pub bool_inputs: Vec<String>,
    /// The Boolean auxiliaries that a simulator must be given.
    pub guessed: Vec<String>,
}

impl RandomModel {
    pub fn new(rng: &mut Rng, shape: Shape) -> Self {
        let mut reals = |prefix, count| {
            let real = |name| Real { name, low: -rng.i32(1..=4), high: rng.i32(1..=4) };
            names(prefix, count).into_iter().map(real).collect()
        };
        let mut model = Self {
            source: String::new(),
            real_states: reals("x", shape.real_states),
            real_inputs: reals("u", shape.real_inputs),
            bool_states: names("p", shape.bool_states),
            bool_inputs: names("s", shape.bool_inputs),
            guessed: names("g", if shape.implicit { 3 } else { 0 }),
        };
        let mut writer = Writer {
            rng,
            round: shape.round,
            reals: model.real_states.iter().chain(&model.real_inputs).map(|real| real.name.clone()).collect(),
            bools: [&model.bool_states[..], &model.bool_inputs].concat(),
            declarations: String::new(),
            items: String::new(),
        };
        let gain = writer.number(9);
        writer.auxiliaries(&model.guessed);
        writer.updates(&model);
        model.source = format!(
            "SYSTEM random {{\n  INTERFACE {{\n    PARAMETER {{ REAL gain = {gain}; }}\n{}{}    \
             OUTPUT {{ REAL y; BOOL flag; }}\n  }}\n  IMPLEMENTATION {{\n    AUX {{{} }}\n{}  }}\n}}\n",
            declare("STATE", &model.real_states, &model.bool_states),
            declare("INPUT", &model.real_inputs, &model.bool_inputs),
            writer.declarations,
            writer.items,
        );
        model
    }
}

fn names(prefix: &str, count: usize) -> Vec<String> {
    (0..count).map(|at| format!("{prefix}{at}")).collect()
}

fn declare(section: &str, reals: &[Real], bools: &[String]) -> String {
    let reals = reals.iter().map(|Real { name, low, high }| format!(" REAL {name} [{low}, {high}];"));
    let all: String = reals.chain(bools.iter().map(|name| format!(" BOOL {name};"))).collect();
    if all.is_empty() { all } else { format!("    {section} {{{all} }}\n") }
}

/// Writes items over the variables defined so far, so that there is no loop but the one asked for.
struct Writer<'a> {
    rng: &'a mut Rng,
    round: bool,
    reals: Vec<String>,
    bools: Vec<String>,
    declarations: String,
    items: String,
}

impl Writer<'_> {
    fn auxiliaries(&mut self, guessed: &[String]) {
        self.threshold();
        if let [free, first, second] = guessed {
            self.declarations += &format!(" BOOL {free}, {first}, {second};");
            self.bools.push(free.clone());
            for (name, other, operator) in [(first, second, "&"), (second, first, "|")] {
                let (operand, sign) = (self.logic(1), self.pick(&["", "~"]));
                self.item("LOGIC", format!("{name} = {sign}{other} {operator} {operand}"));
            }
            self.bools.extend([first.clone(), second.clone()]);
        }
        for _ in 0..self.rng.usize(1..=3) {
            if self.rng.bool() {
                let value = self.logic(2);
                self.define("LOGIC", value);
            }
            if self.rng.u8(..3) == 0 {
                let value = self.affine();
                self.define("LINEAR", value);
            }
            let (condition, then) = (self.logic(1), self.affine());
            let otherwise = if self.rng.bool() { format!(" ELSE {}", self.affine()) } else { String::new() };
            self.define("DA", format!("{{IF {condition} THEN {then}{otherwise}}}"));
            if self.rng.bool() {
                self.threshold();
            }
        }
    }

    fn updates(&mut self, model: &RandomModel) {
        let switched: Vec<String> = self.reals.iter().filter(|name| name.starts_with('z')).cloned().collect();
        for Real { name, .. } in &model.real_states {
            let own = self.pick(&["", "0.5 * ", "gain * ", "-0.5 * "]);
            let (share, other, rest) = (self.number(9), self.pick(&switched), self.affine());
            self.item("CONTINUOUS", format!("{name} = {own}{name} + {share} * {other} + 0.5 * ({rest})"));
        }
        for name in &model.bool_states {
            let value = self.logic(2);
            self.item("AUTOMATA", format!("{name} = {value}"));
        }
        let (real, flag) = (self.affine(), self.logic(1));
        self.item("OUTPUT", format!("y = {real}; flag = {flag}"));
        // Loose enough that most points meet them.
        if self.rng.u8(..3) == 0 {
            let (value, limit) = (self.affine(), self.rng.u8(1..=2));
            self.item("MUST", format!("{value} <= {limit}"));
        }
        if self.rng.u8(..4) == 0 {
            let options = [self.logic(1), self.logic(0), self.logic(0)];
            self.item("MUST", options.join(" | "));
        }
    }

    fn threshold(&mut self) {
        let left = if self.rng.bool() { self.real() } else { self.affine() };
        let (relation, right) = (self.pick(&["<=", ">=", "<", ">"]), self.number(10));
        self.define("AD", format!("{left} {relation} {right}"));
    }

    fn define(&mut self, section: &str, value: String) {
        let (kind, prefix, known) = match section {
            "AD" | "LOGIC" => ("BOOL", "d", &mut self.bools),
            _ => ("REAL", "z", &mut self.reals),
        };
        let name = format!("{prefix}{}", known.len());
        known.push(name.clone());
        self.declarations += &format!(" {kind} {name};");
        self.item(section, format!("{name} = {value}"));
    }

    fn item(&mut self, section: &str, text: String) {
        self.items += &format!("    {section} {{ {text}; }}\n");
    }

    fn affine(&mut self) -> String {
        let mut terms: Vec<String> =
            (0..self.rng.usize(1..=2)).map(|_| format!("{} * {}", self.number(10), self.real())).collect();
        if self.rng.u8(..6) == 0 {
            terms.push(format!("{} * (REAL {})", self.number(10), self.logic(1)));
        }
        if self.rng.bool() {
            terms.push(self.number(10));
        }
        terms.join(" + ")
    }

    fn logic(&mut self, depth: usize) -> String {
        let sign = self.pick(&["", "", "~"]);
        if self.bools.is_empty() {
            return format!("{sign}TRUE");
        }
        if depth == 0 || self.rng.u8(..3) == 0 {
            return format!("{sign}{}", self.bools[self.rng.usize(..self.bools.len())]);
        }
        let operator = self.pick(&["&", "&", "|", "|", "->", "<-", "<->"]);
        format!("{sign}({} {operator} {})", self.logic(depth - 1), self.logic(depth - 1))
    }

    fn real(&mut self) -> String {
        self.reals[self.rng.usize(..self.reals.len())].clone()
    }

    /// A number no larger than this many tenths.
    fn number(&mut self, tenths: i32) -> String {
        let scale = if self.round { 1 } else { 100_000 };
        (f64::from(self.rng.i32(-tenths * scale..=tenths * scale)) / f64::from(10 * scale)).to_string()
    }

    fn pick<T: Clone>(&mut self, options: &[T]) -> T {
        options[self.rng.usize(..options.len())].clone()
    }
}
