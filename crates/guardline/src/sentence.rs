//! Verdicts in plain words. Each sentence starts with its verdict.

use std::fmt;

use guardline_model::{Model, Role};

use crate::{PropertyKind, Trace, Unknown, Value};

/// A sentence names no more of the starting values than this.
const MOST_VALUES: usize = 6;

/// How far a run goes. It displays as "step 3" or "time 0.25".
#[derive(Clone, Copy)]
pub enum Until {
    /// In discrete time.
    Step(usize),
    /// In continuous time.
    Time(f64),
}

impl Until {
    /// Where a run ends.
    pub fn end_of(trace: &Trace) -> Self {
        let last = &trace.steps[trace.steps.len() - 1];
        last.time.map_or(Self::Step(last.step), Self::Time)
    }
}

impl fmt::Display for Until {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Step(step) => write!(f, "step {step}"),
            Self::Time(time) => write!(f, "time {:.6}", Value::Real(*time)),
        }
    }
}

/// For a verdict that is proved for every run.
pub fn proved(kind: PropertyKind, horizon: Option<Until>) -> String {
    let limit = |words| horizon.map_or_else(String::new, |last| format!(" {words} {last}"));
    let ever = if horizon.is_none() { ", however long it goes on" } else { "" };
    match kind {
        PropertyKind::Never => format!("holds: no run meets the condition{}{ever}", limit("up to")),
        PropertyKind::Always => {
            format!("holds: every run keeps to the condition{}{ever}", limit("up to"))
        }
        PropertyKind::Eventually => format!("holds: every run meets the condition{}", limit("by")),
        PropertyKind::Actl => "holds: the formula is true of every run".to_owned(),
        PropertyKind::Possibly => {
            format!("violated: no run meets the condition{}{ever}", limit("up to"))
        }
    }
}

/// For a verdict that a run shows.
pub fn shown(kind: PropertyKind, model: &Model, trace: &Trace, is_shortest: bool) -> String {
    let last = trace.steps.len() - 1;
    let what = match (kind, &trace.block, trace.repeats_from) {
        (PropertyKind::Never | PropertyKind::Always, ..) => format!("violated at step {last}"),
        (PropertyKind::Possibly, ..) => format!("holds: a run meets the condition at step {last}"),
        (_, Some(_), _) => format!("violated: a run is blocked at step {last} before it meets the condition"),
        (_, None, None) => format!("violated: a run has not met the condition by step {last}"),
        (_, None, Some(first)) => format!(
            "violated: a run goes round steps {first} to {last} for ever and never meets the condition"
        ),
    };
    let why = trace.block.as_ref().filter(|_| kind == PropertyKind::Eventually);
    let why = why.map_or_else(String::new, |block| format!("; {block}"));
    let doubt = if is_shortest || kind == PropertyKind::Eventually && trace.block.is_none() {
        ""
    } else {
        "; there may be a shorter run"
    };
    format!("{what}{}{why}{doubt}", start(model, trace))
}

pub fn unknown(kind: PropertyKind, unknown: &Unknown) -> String {
    let known = unknown.proved_to.map_or_else(String::new, |step| match kind {
        PropertyKind::Never | PropertyKind::Always => format!("; it is proved up to step {step}"),
        PropertyKind::Eventually => format!("; no run has failed it by step {step}"),
        PropertyKind::Possibly => format!("; no run meets the condition up to step {step}"),
        PropertyKind::Actl => String::new(),
    });
    format!("unknown: {}{known}; {}", unknown.limit, unknown.advice)
}

/// For a `NEVER` or an `ALWAYS` that holds, perhaps only because runs end early.
pub fn warning(blocked: Option<&Trace>, doubt: Option<&Unknown>) -> Option<String> {
    if let Some(run) = blocked {
        let why = run.block.as_ref().map_or_else(String::new, |block| format!(": {block}"));
        let end = Until::end_of(run);
        return Some(format!("some runs are cut short and judged no further; one is blocked at {end}{why}"));
    }
    doubt.map(|doubt| format!("some runs may be cut short; that was not settled, as {}", doubt.limit))
}

/// The real states and the varied parameters at step 0, or the Boolean states where there are no others.
pub fn start(model: &Model, trace: &Trace) -> String {
    let states = &trace.steps[0].states;
    let has_reals = model.reals_with(Role::State).next().is_some();
    let states = states.iter().filter(|(_, value)| matches!(value, Value::Real(_)) == has_reals);
    let varied = model.reals_with(Role::Varied).map(|id| model[id].name.as_str());
    let varied = varied.map(|name| (name, &trace.parameters[name]));
    values(", starting from ", states) + &values(", with ", varied)
}

fn values<'a>(lead: &str, values: impl Iterator<Item = (&'a str, &'a Value)>) -> String {
    let mut parts: Vec<String> = values.map(|(name, value)| format!("{name} = {value:.10}")).collect();
    if parts.len() > MOST_VALUES {
        parts.splice(MOST_VALUES.., ["...".to_owned()]);
    }
    if parts.is_empty() { String::new() } else { format!("{lead}{}", parts.join(", ")) }
}
