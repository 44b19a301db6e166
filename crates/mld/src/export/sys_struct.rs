//! The PWA form as a MATLAB script that fills the `sysStruct` of the Multi-Parametric Toolbox, version 2.

use guardline_model::number::to_f64;
use guardline_model::{Comparison, Model};
use guardline_syntax::Sources;

use super::matlab::script::{Script, column, strings};
use super::provenance;
use crate::{Pwa, Region, Signal};

const LEGEND: [&str; 7] = [
    "",
    "Where guardX{i} x + guardU{i} u <= guardC{i}:",
    "  x+ = A{i} x + B{i} u + f{i}",
    "  y  = C{i} x + D{i} u + g{i}",
    "",
    "Booleans count as 0 or 1, and guards tell them apart at 0.5. MPT's regions are closed, so neighbours \
     share their boundary.",
    "data.strict{i} marks the rows that have < in place of <=, which puts each point in one region only.",
];

pub fn sys_struct(model: &Model, sources: &Sources, pwa: &Pwa) -> String {
    let mut header = vec![provenance(model, sources)];
    header.extend(LEGEND.map(String::from));
    let mut script = Script::new("sysStruct", &header);
    for (field, signals) in
        [("StateName", &pwa.states), ("InputName", &pwa.inputs), ("OutputName", &pwa.outputs)]
    {
        script.set(field, strings(signals.iter().map(|signal| signal.name.as_str())));
    }
    for (fields, signals) in [(["xmin", "xmax"], &pwa.states), (["umin", "umax"], &pwa.inputs)] {
        script.bounds(fields, &signals.iter().map(|signal| signal.bounds).collect::<Vec<_>>());
    }
    // MPT takes the presence of these fields to mean that there are such variables.
    let booleans: Vec<String> =
        (0..pwa.states.len()).filter(|at| pwa.states[*at].is_bool).map(|at| (at + 1).to_string()).collect();
    if !booleans.is_empty() {
        script.set("xbool", format!("[{}]", booleans.join(", ")));
    }
    if pwa.inputs.iter().any(|input| input.is_bool) {
        let values = |input: &Signal| if input.is_bool { "[0, 1]" } else { "[-Inf, Inf]" };
        script.set("Uset", format!("{{{}}}", pwa.inputs.iter().map(values).collect::<Vec<_>>().join(", ")));
    }
    script.gap();
    for field in ["A", "B", "f", "C", "D", "g", "guardX", "guardU", "guardC", "data.strict"] {
        script.set(field, format!("cell(1, {})", pwa.regions.len()));
    }
    for (at, region) in pwa.regions.iter().enumerate() {
        script.gap();
        write_region(&mut script, pwa, region, at + 1);
    }
    script.finish()
}

fn write_region(script: &mut Script, pwa: &Pwa, region: &Region, number: usize) {
    let strict: Vec<f64> = region.strict.iter().map(|strict| f64::from(*strict)).collect();
    let matrices = [
        ("A", &region.a),
        ("B", &region.b),
        ("f", &column(region.f.as_slice())),
        ("C", &region.c),
        ("D", &region.d),
        ("g", &column(region.g.as_slice())),
        ("guardX", &region.hx),
        ("guardU", &region.hu),
        ("guardC", &column(&guard_bounds(pwa, region))),
        ("data.strict", &column(&strict)),
    ];
    for (field, matrix) in matrices {
        script.matrix(&format!("{field}{{{number}}}"), matrix);
    }
}

/// A row that fixes a Boolean is moved out by a half, because MPT drops a region that has no interior.
fn guard_bounds(pwa: &Pwa, region: &Region) -> Vec<f64> {
    let signals: Vec<&Signal> = pwa.states.iter().chain(&pwa.inputs).collect();
    let bound = |(row, bound): (&Comparison, &f64)| match row.expression.terms() {
        [(id, factor)] if signals[id.0].is_bool => bound + 0.5 * to_f64(factor).abs(),
        _ => *bound,
    };
    region.exact.rows.iter().zip(region.k.iter()).map(bound).collect()
}
