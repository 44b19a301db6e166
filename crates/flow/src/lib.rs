//! Continuous time: a simulator, flow pipes that are proved to enclose every run, and verdicts from the
//! approximating automata that they make. It knows nothing of text, reports or drawings.
//!
//! Internal to Guardline: only the `guardline` crate has a stable interface.

mod analysis;
mod conditions;
mod decision;
mod exponential;
mod field;
mod interval;
mod piece;
mod pipe;
mod planes;
mod plant;
mod proof;
mod question;
mod simulate;
mod space;
mod starts;
mod unknown;
mod witness;
mod zonotope;

pub use analysis::{
    Analysis, Approximation, Options, PatchOutline, PipeSegment, Pipes, Ranges, Standing, Verdict,
    always_arrives,
};
pub use field::{Fault, FaultKind};
pub use simulate::{End, Run, Sample, Scenario, simulate};
pub use unknown::Unknown;

/// A number to six significant digits.
pub fn brief(value: f64) -> String {
    use guardline_model::number::{format_f64, parse_f64};
    format_f64(parse_f64(&format!("{value:.5e}")).unwrap_or(value))
}
