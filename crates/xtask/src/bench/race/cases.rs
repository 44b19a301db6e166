//! The properties that are raced, each as a source of its own.

use anyhow::{Context, Result};

use crate::bench::{example, rooms};

/// A time-out counts as this many seconds on the case studies, and as that many on the larger models.
const LIMIT: f64 = 60.0;
const LIMIT_OF_LARGER: f64 = 20.0;

/// A model, a check, a property, and the lead over the faster peer that is the target.
const STUDIES: [(&str, &str, &str, u32); 15] = [
    ("evaporator", "shutdown", "spoiled", 100),
    ("evaporator", "shutdown", "drained", 100),
    ("evaporator", "early_alarm", "spoiled", 1),
    ("evaporator", "safe_alarms", "spoiled", 1),
    ("evaporator", "safe_alarms", "drained", 1),
    ("thermostat", "comfort", "mild", 10),
    ("thermostat", "tight_comfort", "chilly", 1),
    ("rooms2", "comfort", "mild", 10),
    ("rooms2", "balance", "uneven", 1),
    ("rooms4", "comfort", "mild", 10),
    ("rooms4", "balance", "uneven", 1),
    ("cruise", "town", "speeding", 1),
    ("cruise", "town", "late", 60),
    ("cruise", "above_35", "speeding", 60),
    ("cruise", "motorway", "late", 1),
];
/// These checks are also run to ten times their horizon.
const LONGER: [&str; 4] =
    ["evaporator shutdown.spoiled", "thermostat comfort", "rooms2 comfort", "cruise above_35"];
/// A growing horizon takes a file for each step, so it is tried only up to here.
const MOST_GROWN: usize = 100;
const ROOMS: [usize; 5] = [2, 4, 6, 8, 10];

#[derive(Clone)]
pub struct Case {
    pub name: String,
    pub target: Option<u32>,
    pub limit: f64,
    pub horizon: usize,
    /// The source up to the number after `HORIZON`, and from there on.
    around: [String; 2],
}

impl Case {
    pub fn source(&self, horizon: usize) -> String {
        format!("{}{horizon}{}", self.around[0], self.around[1])
    }

    /// An `EVENTUALLY` says something else at each horizon, so that cannot grow.
    pub fn may_grow(&self) -> bool {
        self.horizon <= MOST_GROWN && !self.around[1].contains("EVENTUALLY")
    }

    /// The one property of a source in which each is on a line of its own.
    fn new(model: &str, text: &str, check: &str, property: &str) -> Result<Self> {
        let name = format!("{model} {check}.{property}");
        let missing = || format!("there is no {name}");
        let (system, _) = text.split_once("CHECK ").with_context(missing)?;
        let (_, block) = text.split_once(&format!("CHECK {check} {{")).with_context(missing)?;
        let (setting, rest) = block.split_once("HORIZON ").with_context(missing)?;
        let (horizon, rest) = rest.split_once(';').with_context(missing)?;
        let line = rest.lines().find(|line| line.contains(&format!(" {property}:"))).with_context(missing)?;
        Ok(Self {
            name,
            target: None,
            limit: LIMIT_OF_LARGER,
            horizon: horizon.parse()?,
            around: [format!("{system}CHECK {check} {{{setting}HORIZON "), format!(";\n{line}\n}}\n")],
        })
    }
}

/// Series of cases that grow harder: the case studies, which have targets, and then the rooms.
pub fn all() -> Result<Vec<Vec<Case>>> {
    let mut series = Vec::new();
    for (model, check, property, target) in STUDIES {
        let text = std::fs::read_to_string(example(&format!("{model}.hys")))?;
        let case = Case::new(model, &text, check, property)?;
        let horizon = 10 * case.horizon;
        let longer = Case { name: format!("{}, to {horizon}", case.name), horizon, ..case.clone() };
        let longer = LONGER.iter().any(|start| case.name.starts_with(start)).then_some(longer);
        series
            .push([Case { target: Some(target), limit: LIMIT, ..case }].into_iter().chain(longer).collect());
    }
    for (check, property) in [("comfort", "mild"), ("balance", "uneven")] {
        let case = |count| Case::new(&format!("{count} rooms"), &rooms::source(count), check, property);
        series.push(ROOMS.into_iter().map(case).collect::<Result<_>>()?);
    }
    Ok(series)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_case_keeps_one_property_of_one_check() {
        let text = "SYSTEM s {}\nCHECK a { HORIZON 1;\n NEVER p: x;\n}\nCHECK b { INIT i; HORIZON 2;\n NEVER q: y;\n NEVER p: z;\n}";
        let case = Case::new("s", text, "b", "p").unwrap();
        assert_eq!(case.horizon, 2);
        assert_eq!(case.source(7), "SYSTEM s {}\nCHECK b { INIT i; HORIZON 7;\n NEVER p: z;\n}\n");
    }
}
