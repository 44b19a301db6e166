//! Seeded random checks, which use every kind of line.

use fastrand::Rng;

use crate::{RandomModel, Shape};

/// A model with at least one input, and a check `c` on it. The last property is `EVENTUALLY ends: FALSE`,
/// whose shortest run is a blocked one if there is any.
pub fn random_check(seed: u64) -> String {
    let mut rng = Rng::with_seed(seed);
    let mut shape = Shape { implicit: rng.u8(..6) == 0, ..Shape::random(&mut rng) };
    shape.real_inputs = shape.real_inputs.max(usize::from(shape.bool_inputs == 0));
    let model = RandomModel::new(&mut rng, shape);
    let (mut source, mut lines) = (model.source.clone(), Vec::new());
    if rng.u8(..4) == 0 {
        source = source.replacen("PARAMETER {", "PARAMETER { REAL drift;", 1).replacen(
            "{ x0 = ",
            "{ x0 = drift + ",
            1,
        );
        lines.push("VARY drift IN [-0.2, 0.3]".to_owned());
    }
    let mut writer = Writer { rng, model: &model };
    lines.push(format!("INIT {}", writer.init()));
    if writer.rng.u8(..3) == 0 {
        lines.push(format!("INPUTS {}", writer.inputs()));
    }
    lines.push(format!("HORIZON {}", writer.rng.usize(2..=5)));
    lines.push(format!("NEVER a: {}", writer.rare()));
    let other = if writer.rng.bool() { "POSSIBLY b: " } else { "ALWAYS b: ~" };
    lines.push(format!("{other}({})", writer.rare()));
    lines.push(format!(
        "EVENTUALLY c: ~({}){}",
        writer.rare(),
        writer.pick(&["", " & STEP >= 1", " & STEP > 1"])
    ));
    lines.push("EVENTUALLY ends: FALSE".to_owned());
    format!("{source}CHECK c {{\n  {};\n}}\n", lines.join(";\n  "))
}

struct Writer<'a> {
    rng: Rng,
    model: &'a RandomModel,
}

impl Writer<'_> {
    /// It has the origin, so it is never empty.
    fn init(&mut self) -> String {
        let mut parts = Vec::new();
        for name in self.model.real_states.iter().map(|state| &state.name) {
            parts.push(match self.rng.u8(..8) {
                0 => format!("{name} == 0"),
                1 => format!("{name} > -0.5 & {name} < 0.5"),
                2 => format!("({name} IN [-0.2, 0] | {name} IN [0.3, 0.5])"),
                _ => format!("{name} IN [-0.5, 0.5]"),
            });
        }
        parts
            .extend(self.model.bool_states.iter().filter(|_| self.rng.bool()).map(|name| format!("~{name}")));
        parts.join(" & ")
    }

    fn inputs(&mut self) -> String {
        let (input, state, level) = (self.on_input(), self.state(), self.tenths(2, 9));
        match (self.rng.u8(..5), self.model.real_inputs.first()) {
            (0 | 1, Some(real)) => format!("{} + 3 * {state} {} {level}", real.name, self.pick(&["<=", "<"])),
            (2, _) => format!("{state} >= {level} -> {input}"),
            (3, _) => format!("STEP != 1 | {input}"),
            _ => format!("{input} & {state} > -{level}"),
        }
    }

    /// A condition that many runs do not meet.
    fn rare(&mut self) -> String {
        let name = if self.rng.u8(..4) == 0 { "y".to_owned() } else { self.state() };
        let far = format!("{name} {}{}", self.pick(&["> ", ">= ", "< -", "<= -", "== "]), self.tenths(4, 16));
        match self.rng.u8(..9) {
            0 => format!("{far} & flag"),
            1 => format!("{far} & STEP >= 2"),
            2 => format!("{far} & {}", self.on_input()),
            3 => format!("{far} | {} + (REAL flag) > {}", self.state(), self.tenths(15, 30)),
            _ => far,
        }
    }

    fn on_input(&mut self) -> String {
        match self.model.real_inputs.first() {
            Some(real) => {
                format!("{} {} {}", real.name, self.pick(&["<", "<=", ">", ">="]), self.tenths(-9, 9))
            }
            None => format!("{}{}", self.pick(&["", "~"]), self.model.bool_inputs[0]),
        }
    }

    fn state(&mut self) -> String {
        self.model.real_states[self.rng.usize(..self.model.real_states.len())].name.clone()
    }

    fn tenths(&mut self, least: i32, most: i32) -> f64 {
        f64::from(self.rng.i32(least..=most)) / 10.0
    }

    fn pick(&mut self, options: &[&'static str]) -> &'static str {
        options[self.rng.usize(..options.len())]
    }
}
