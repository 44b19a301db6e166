//! The forms of a system, and checks unrolled to their horizon, as files for other tools.
//!
//! Whatever a user wrote reaches a file only through that format's escaping.

mod comment;
mod enabled;
mod interval;
mod latex;
mod lp;
mod matlab;
mod milp;
mod mps;
mod smtlib;
mod sys_struct;
mod unrolling;

pub use latex::{mld_latex, pwa_latex};
pub use lp::lp;
pub use matlab::matlab;
pub use milp::Milp;
pub use mps::mps;
pub use smtlib::smtlib;
pub use sys_struct::sys_struct;
pub use unrolling::Unrolling;

use guardline_model::{Model, Variable};
use guardline_syntax::{Sources, Span};

use crate::{Mld, Signal};

/// The line that says where a file comes from.
fn provenance(model: &Model, sources: &Sources) -> String {
    let files: Vec<&str> = sources.files().map(|file| sources.name(file)).collect();
    let version = env!("CARGO_PKG_VERSION");
    format!("Written by Guardline {version} from system {} in {}.", model.name, files.join(", "))
}

/// The entries of the stacked vector `[x; u; d; z]`, which `Mld::exact` is over.
fn stacked(mld: &Mld) -> Vec<&Signal> {
    [&mld.states, &mld.inputs, &mld.d, &mld.z].into_iter().flatten().collect()
}

/// Where a variable is declared, and the item that defines it.
fn spans(model: &Model, variable: Variable) -> (Span, Option<Span>) {
    match variable {
        Variable::Real(id) => (model[id].span, model[id].item),
        Variable::Bool(id) => (model[id].span, model[id].item),
    }
}

/// A sum as people write it, `2 x - y + 1`, from its coefficients and names. A constant has an empty name.
fn sum<'a>(
    terms: impl IntoIterator<Item = (f64, &'a str)>,
    number: fn(f64) -> String,
    times: &str,
) -> String {
    let mut text = String::new();
    for (factor, name) in terms.into_iter().filter(|(factor, _)| *factor != 0.0) {
        let signs = if text.is_empty() { ["", "-"] } else { [" + ", " - "] };
        text += signs[usize::from(factor < 0.0)];
        text += &match (factor.abs(), name) {
            (size, "") => number(size),
            (1.0, _) => name.to_owned(),
            (size, _) => format!("{}{times}{name}", number(size)),
        };
    }
    if text.is_empty() { "0".to_owned() } else { text }
}

/// The terms of one row of a matrix whose columns have these names.
fn terms<'a>(
    matrix: &'a nalgebra::DMatrix<f64>,
    row: usize,
    names: &'a [String],
) -> impl Iterator<Item = (f64, &'a str)> {
    names.iter().enumerate().map(move |(column, name)| (matrix[(row, column)], name.as_str()))
}
