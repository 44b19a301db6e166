//! The MLD form as a MATLAB script that fills the struct `S`, with the fields that HYSDEL 2.0.5 gives it.

mod rowinfo;
pub(super) mod script;
mod structure;
mod symtable;

use guardline_model::Model;
use guardline_syntax::Sources;
use nalgebra::DMatrix;

use super::provenance;
use crate::{Mld, Signal};
use script::{Script, column, string};
use structure::Structure;

const LEGEND: [&str; 7] = [
    "",
    "  x+ = A x + B1 u + B2 d + B3 z + B5",
    "  y  = C x + D1 u + D2 d + D3 z + D5",
    "  E2 d + E3 z <= E1 u + E4 x + E5",
    "",
    "The inequalities describe the system for x and u within xl, xu, ul and uu, which make no rows.",
    "",
];

pub fn matlab(model: &Model, sources: &Sources, mld: &Mld) -> String {
    let vectors = [("x", &mld.states), ("u", &mld.inputs), ("y", &mld.outputs), ("d", &mld.d), ("z", &mld.z)];
    let mut header = vec![provenance(model, sources)];
    header.extend(LEGEND.map(String::from));
    header.extend(vectors.map(|(letter, signals)| {
        let names: Vec<&str> = signals.iter().map(|signal| signal.name.as_str()).collect();
        format!("{letter} = [{}]", names.join(", "))
    }));
    let mut script = Script::new("S", &header);
    script.set("name", string(&model.name));
    for (flag, value) in [("MLDisvalid", 1), ("MLDstructver", 2), ("MLDsymtable", 1), ("MLDrowinfo", 1)] {
        script.set(flag, value);
    }
    sizes(&mut script, mld);
    matrices(&mut script, mld);

    let structure = Structure::new(model, sources, mld);
    script.gap();
    for (letter, signals) in vectors {
        let ranges: Vec<_> = signals.iter().map(|signal| structure.bounds(signal)).collect();
        script.bounds([&format!("{letter}l"), &format!("{letter}u")], &ranges);
    }
    symtable::write(&mut script, &structure);
    rowinfo::write(&mut script, &structure);
    script.finish()
}

fn reals(signals: &[Signal]) -> usize {
    signals.iter().filter(|signal| !signal.is_bool).count()
}

fn sizes(script: &mut Script, mld: &Mld) {
    script.gap();
    for (letter, signals) in [("x", &mld.states), ("u", &mld.inputs), ("y", &mld.outputs)] {
        script.set(&format!("n{letter}r"), reals(signals));
        script.set(&format!("n{letter}b"), signals.len() - reals(signals));
        script.set(&format!("n{letter}"), signals.len());
    }
    for (field, size) in [("nd", mld.d.len()), ("nz", mld.z.len()), ("ne", mld.e5.len())] {
        script.set(field, size);
    }
}

fn matrices(script: &mut Script, mld: &Mld) {
    let (b5, d5) = (column(mld.b5.as_slice()), column(mld.d5.as_slice()));
    let updates = [("A", &mld.a), ("B1", &mld.b1), ("B2", &mld.b2), ("B3", &mld.b3), ("B5", &b5)];
    let outputs = [("C", &mld.c), ("D1", &mld.d1), ("D2", &mld.d2), ("D3", &mld.d3), ("D5", &d5)];
    let (x, u) = (reals(&mld.states), reals(&mld.inputs));
    // For each kind of column: its letter, its first position and how many there are.
    let columns: [&[(&str, usize, usize)]; 5] = [
        &[("r", 0, x), ("b", x, mld.states.len() - x)],
        &[("r", 0, u), ("b", u, mld.inputs.len() - u)],
        &[("b", 0, mld.d.len())],
        &[("r", 0, mld.z.len())],
        &[("", 0, 1)],
    ];
    for (equation, real_rows) in [(updates, x), (outputs, reals(&mld.outputs))] {
        for ((name, matrix), columns) in equation.into_iter().zip(columns) {
            script.gap();
            script.matrix(name, matrix);
            blocks(script, name, matrix, real_rows, columns);
        }
    }
    let e5 = column(mld.e5.as_slice());
    for (name, matrix) in [("E1", &mld.e1), ("E2", &mld.e2), ("E3", &mld.e3), ("E4", &mld.e4), ("E5", &e5)] {
        script.gap();
        script.matrix(name, matrix);
    }
}

fn blocks(
    script: &mut Script,
    name: &str,
    matrix: &DMatrix<f64>,
    real_rows: usize,
    columns: &[(&str, usize, usize)],
) {
    for (row_kind, top, height) in [("r", 0, real_rows), ("b", real_rows, matrix.nrows() - real_rows)] {
        for (column_kind, left, width) in columns {
            let part = format!("S.{name}({}:{}, {}:{})", top + 1, top + height, left + 1, left + width);
            script.set(&format!("{name}{row_kind}{column_kind}"), part);
        }
    }
}
