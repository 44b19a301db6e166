//! The MLD and PWA forms as equations, with each row of their matrices written out by name.

use crate::{Declaration, MldReport, PwaReport, Value};

const DIGITS: usize = 6;

/// Some columns of a system of rows: their matrix, and the variables that it multiplies.
pub(crate) type Columns<'a> = (&'a [Vec<f64>], &'a [Declaration]);

pub fn mld(mld: &MldReport) -> String {
    let (x, u, d, z) = (&mld.states[..], &mld.inputs[..], &mld.d[..], &mld.z[..]);
    let mut lines = vec![format!(
        "MLD form: {} Boolean and {} real auxiliaries, {} inequalities",
        d.len(),
        z.len(),
        mld.e5.len()
    )];
    lines.extend(equations(x, "+", &[(&mld.a, x), (&mld.b1, u), (&mld.b2, d), (&mld.b3, z)], &mld.b5));
    lines.extend(equations(
        &mld.outputs,
        "",
        &[(&mld.c, x), (&mld.d1, u), (&mld.d2, d), (&mld.d3, z)],
        &mld.d5,
    ));
    lines.push("subject to".to_owned());
    lines.extend((0..mld.e5.len()).map(|row| format!("  {}", inequality(mld, row))));
    lines.join("\n")
}

pub(crate) fn inequality(mld: &MldReport, row: usize) -> String {
    let left = sum(&[(&mld.e2, &mld.d), (&mld.e3, &mld.z)], row, 0.0);
    format!("{left} <= {}", sum(&[(&mld.e1, &mld.inputs), (&mld.e4, &mld.states)], row, mld.e5[row]))
}

pub fn pwa(pwa: &PwaReport) -> String {
    let (x, u) = (&pwa.states[..], &pwa.inputs[..]);
    let count = pwa.regions.len();
    let mut lines = vec![format!("PWA form: {count} {}", if count == 1 { "region" } else { "regions" })];
    for (index, region) in pwa.regions.iter().enumerate() {
        lines.push(format!("\nregion {}, where", index + 1));
        lines.extend(region.k.iter().zip(&region.strict).enumerate().map(|(row, (bound, strict))| {
            let left = sum(&[(&region.hx, x), (&region.hu, u)], row, 0.0);
            format!("  {left} {} {}", if *strict { "<" } else { "<=" }, number(*bound))
        }));
        lines.push("has".to_owned());
        lines.extend(equations(x, "+", &[(&region.a, x), (&region.b, u)], &region.f));
        lines.extend(equations(&pwa.outputs, "", &[(&region.c, x), (&region.d, u)], &region.g));
    }
    lines.join("\n")
}

fn equations(defined: &[Declaration], suffix: &str, columns: &[Columns], constants: &[f64]) -> Vec<String> {
    let equation = |(row, variable): (usize, &Declaration)| {
        format!("  {}{suffix} = {}", variable.name, sum(columns, row, constants[row]))
    };
    defined.iter().enumerate().map(equation).collect()
}

pub(crate) fn sum(columns: &[Columns], row: usize, constant: f64) -> String {
    let entries = columns.iter().flat_map(|(matrix, variables)| matrix[row].iter().zip(*variables));
    terms(entries.map(|(factor, variable)| (*factor, variable.name.as_str())), constant)
}

pub(crate) fn terms<'a>(named: impl Iterator<Item = (f64, &'a str)>, constant: f64) -> String {
    let mut text = String::new();
    for (factor, name) in named.chain([(constant, "")]).filter(|(factor, _)| *factor != 0.0) {
        text += match (text.is_empty(), factor < 0.0) {
            (true, true) => "-",
            (true, false) => "",
            (false, true) => " - ",
            (false, false) => " + ",
        };
        text += &match (factor.abs(), name) {
            (size, "") => number(size),
            (1.0, _) => name.to_owned(),
            (size, _) => format!("{} {name}", number(size)),
        };
    }
    if text.is_empty() { "0".to_owned() } else { text }
}

pub fn number(value: f64) -> String {
    format!("{:.DIGITS$}", Value::Real(value))
}
