//! The examples, and other people's HYSDEL files against what the reference compiler's matrices give.

use std::fs;
use std::path::{Path, PathBuf};

use guardline_model::number::{parse_number, to_f64};
use guardline_model::{Block, Model, Override, Role, RunStep, Valuation, Variable, compile, successor};
use guardline_syntax::Sources;
use serde_json::Value;

fn models_in(folder: &str) -> Vec<PathBuf> {
    files_in(folder, "hys")
}

fn files_in(folder: &str, extension: &str) -> Vec<PathBuf> {
    let Ok(entries) = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(folder)) else {
        eprintln!("skipped: {folder} is missing");
        return Vec::new();
    };
    entries
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.extension().is_some_and(|e| e == extension))
        .collect()
}

fn read(path: &Path) -> Sources {
    Sources::single(path.display().to_string(), fs::read_to_string(path).unwrap())
}

#[test]
fn case_studies_compile_without_a_remark() {
    for path in models_in("../shared/models") {
        let compilation = compile(&read(&path), &[]);
        assert_eq!(compilation.diagnostics, [], "{path:?}");
        assert!(compilation.system.is_some() && !compilation.checks.is_empty(), "{path:?}");
    }
}

#[test]
fn automata_compile_without_a_remark() {
    for path in files_in("../shared/models", "ha") {
        let found = compile(&read(&path), &[]);
        assert_eq!(found.diagnostics, [], "{path:?}");
        assert!(found.automaton.is_some() && found.system.is_none() && found.checks.is_empty(), "{path:?}");
        assert_eq!(found.timed_checks.len() + found.controls.len(), found.tree.blocks().count(), "{path:?}");
    }
}

#[test]
fn step_tables_agree_with_the_simulator() {
    for path in models_in("../shared/hysdel") {
        let table = fs::read_to_string(path.with_extension("steps.json")).unwrap();
        let table: Value = serde_json::from_str(&table).unwrap();
        let overrides: Vec<Override> = (table["set"].as_object().unwrap().iter())
            .map(|(name, value)| Override {
                name: name.clone(),
                value: parse_number(&value.to_string()).unwrap(),
            })
            .collect();
        let compilation = compile(&read(&path), &overrides);
        let model = compilation.system.unwrap_or_else(|| panic!("{path:?}: {:?}", compilation.diagnostics));
        for row in table["steps"].as_array().unwrap() {
            check_row(&model, row);
        }
    }
}

fn check_row(model: &Model, row: &Value) {
    let mut values = Valuation::zero(model);
    for (role, key) in [(Role::State, "states"), (Role::Input, "inputs")] {
        for variable in model.variables_with(role) {
            let given = &row[key][model.name_of(variable)];
            match variable {
                Variable::Real(id) => values[id] = parse_number(&given.to_string()).unwrap(),
                Variable::Bool(id) => values[id] = given.as_bool().unwrap(),
            }
        }
    }
    let step = RunStep::judge(model, &[], values);
    if row["next"].is_null() {
        return assert!(matches!(step.refusal, Some(Block::Must(_))), "{}: {row}", model.name);
    }
    assert_eq!(step.block(), None, "{}: {row}", model.name);
    let next = successor(model, &step.values);
    for (role, key, values) in [(Role::State, "next", &next), (Role::Output, "outputs", &step.values)] {
        for variable in model.variables_with(role) {
            let expected = &row[key][model.name_of(variable)];
            let agrees = match variable {
                Variable::Bool(id) => expected.as_bool() == Some(values[id]),
                Variable::Real(id) => {
                    let expected = expected.as_f64().unwrap();
                    (to_f64(&values[id]) - expected).abs() <= 1e-6 * expected.abs().max(1.0)
                }
            };
            assert!(agrees, "{}, {}: {row}", model.name, model.name_of(variable));
        }
    }
}
