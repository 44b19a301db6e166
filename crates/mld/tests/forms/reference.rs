//! Other people's models, against the steps and sizes that the reference compiler gives.

use std::fs::{read, read_dir};
use std::path::Path;

use fastrand::Rng;
use guardline_model::{Model, Override, Rational, Valuation, Variable};
use serde_json::Value;

use crate::agreement::Forms;
use crate::model_with;

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap_or_else(|| u8::from(value.as_bool().unwrap()).into())
}

fn decimal(value: &Value) -> Rational {
    Rational::simplest_from_f64(number(value)).unwrap()
}

/// Each model with its step table.
pub fn files() -> Vec<(Model, Value)> {
    let Ok(folder) = read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared/hysdel")) else {
        eprintln!("skipped: ../shared/hysdel is missing");
        return Vec::new();
    };
    let paths = folder.map(|entry| entry.unwrap().path());
    let paths = paths.filter(|path| path.extension().is_some_and(|extension| extension == "hys"));
    let files = paths.map(|path| {
        let table: Value = serde_json::from_slice(&read(path.with_extension("steps.json")).unwrap()).unwrap();
        let set = table["set"].as_object().unwrap().iter();
        let overrides: Vec<_> =
            set.map(|(name, value)| Override { name: name.clone(), value: decimal(value) }).collect();
        (model_with(&String::from_utf8_lossy(&read(&path).unwrap()), &overrides), table)
    });
    let files: Vec<_> = files.collect();
    assert!(!files.is_empty());
    files
}

#[test]
fn every_step_table_agrees() {
    for (model, table) in files() {
        let forms = Forms::new(&model);
        let (mld, regions) = (&forms.mld, forms.pwa.as_ref().map(|pwa| pwa.regions.len()));
        println!(
            "{}: d {}, z {}, rows {}, regions {regions:?}; reference {}",
            model.name,
            mld.d.len(),
            mld.z.len(),
            mld.e5.len(),
            table["sizes"]
        );
        assert!(mld.d.len() as f64 <= number(&table["sizes"]["d"]));
        for step in table["steps"].as_array().unwrap() {
            assert!(regions.is_some());
            assert_step(&forms, step);
        }
        let mut rng = Rng::with_seed(0);
        for _ in 0..10 {
            forms.step(&forms.sample(&mut rng, 1_000_000));
        }
    }
}

fn assert_step(forms: &Forms, step: &Value) {
    let mut values = Valuation::zero(forms.model);
    for (signals, key) in [(&forms.mld.states, "states"), (&forms.mld.inputs, "inputs")] {
        for signal in signals {
            match signal.variable.unwrap() {
                Variable::Real(id) => values[id] = decimal(&step[key][&signal.name]),
                Variable::Bool(id) => values[id] = step[key][&signal.name] == true,
            }
        }
    }
    let outcomes = forms.step(&values);
    assert_eq!(outcomes.len(), usize::from(!step["next"].is_null()), "{step}");
    let next = forms.mld.states.iter().map(|signal| &step["next"][&signal.name]);
    let expected = next.chain(forms.mld.outputs.iter().map(|signal| &step["outputs"][&signal.name]));
    for (found, expected) in outcomes.iter().flatten().zip(expected.map(number)) {
        assert!((found.to_f64().value() - expected).abs() <= 1e-5 * expected.abs().max(1.0), "{step}");
    }
}
