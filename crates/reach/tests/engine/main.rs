//! The engine, from source text to verdicts, ranges and sets.

mod boundaries;
mod case_studies;
mod certificates;
mod consistency;
mod for_ever;
mod meaning;
mod neighbourhoods;
mod parameters;
mod random;
mod sets;

use guardline_model::{Check, Rational, RealId, compile, number};
use guardline_reach::{Analysis, Blocking, Method, Options, Verdict, Verification, Witness};
use guardline_solve::Unlimited;
use guardline_syntax::{Severity, Sources};

const PROVING_METHODS: [Method; 3] = [Method::Automatic, Method::Cells, Method::Boxes];

fn checks(source: &str) -> Vec<Check> {
    let mut sources = Sources::default();
    sources.add("test.hys", source);
    let compilation = compile(&sources, &[]);
    let errors: Vec<_> = compilation.diagnostics.iter().filter(|d| d.severity == Severity::Error).collect();
    assert!(errors.is_empty(), "{errors:?} in\n{source}");
    compilation.checks
}

fn analysis(source: &str, name: &str) -> Analysis {
    let check = checks(source).into_iter().find(|check| check.name == name).unwrap();
    Analysis::new(check, &Unlimited).unwrap()
}

/// A system from its interface and implementation, with one check named `c`.
fn source(interface: &str, implementation: &str, check: &str) -> String {
    format!(
        "SYSTEM s {{ INTERFACE {{ {interface} }} IMPLEMENTATION {{ {implementation} }} }} CHECK c {{ {check} }}"
    )
}

fn verify(analysis: &Analysis, method: Method) -> Verification {
    analysis.verify(
        &Options { method, effort: 3_000_000_000, ..Options::default() },
        &Unlimited,
        &mut |_, _| {},
    )
}

/// For instance `holds, violated at 3; blocked at 5`. A run not known to be shortest has `by` for `at`.
fn summary(verification: &Verification) -> String {
    let when = |witness: &Witness| {
        format!("{} {}", if witness.is_shortest() { "at" } else { "by" }, witness.run().steps().len() - 1)
    };
    let verdict = |verdict: &Verdict| match verdict {
        Verdict::Holds(None) => "holds".to_owned(),
        Verdict::Holds(Some(witness)) => format!("holds {}", when(witness)),
        Verdict::Violated(None) => "violated".to_owned(),
        Verdict::Violated(Some(witness)) => format!("violated {}", when(witness)),
        Verdict::Unknown(unknown) => format!("unknown {:?}", unknown.limit),
    };
    let verdicts = verification.verdicts.iter().map(verdict).collect::<Vec<_>>().join(", ");
    match &verification.blocked {
        Blocking::None => verdicts,
        Blocking::Run(witness) => format!("{verdicts}; blocked {}", when(witness)),
        Blocking::Unknown(_) => format!("{verdicts}; blocking unknown"),
    }
}

/// What holds must also have a proof that the checker accepts.
#[track_caller]
fn assert_by(methods: &[Method], source: &str, expected: &str) {
    let analysis = analysis(source, "c");
    for method in methods {
        let verification = verify(&analysis, *method);
        assert_eq!(summary(&verification), expected, "by {method:?}");
        if *method == Method::Automatic {
            certificates::proofs(&analysis, &verification, source);
        }
    }
}

#[track_caller]
fn assert_verdicts(source: &str, expected: &str) {
    assert_by(&PROVING_METHODS, source, expected);
}

fn real(analysis: &Analysis, name: &str) -> RealId {
    let model = &analysis.check().model;
    model.real_ids().find(|id| model[*id].name == name).unwrap()
}

fn exact(text: &str) -> Rational {
    number::parse_number(text).unwrap()
}

fn witness(verdict: &Verdict) -> &Witness {
    match verdict {
        Verdict::Holds(Some(witness)) | Verdict::Violated(Some(witness)) => witness,
        other => panic!("{other:?} has no run"),
    }
}
