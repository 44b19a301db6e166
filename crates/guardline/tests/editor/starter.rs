//! The first check of a model that has none.

use fastrand::Rng;
use guardline::internal::editor::{plain_hysdel, starter_check};
use guardline::{File, Options, Program, Source, Unlimited, Verdict};
use guardline_random::{RandomModel, Shape};

use crate::{models_in, system};

/// The starter check of an ASCII text, once it has been seen to give a verdict.
#[track_caller]
fn verified_starter(text: &str) -> String {
    let insertion = starter_check(text, &Unlimited).unwrap_or_else(|| panic!("{text}"));
    let mut whole = text.to_owned();
    whole.insert_str(insertion.at, &insertion.text);
    let program = Program::compile(&Source::new().with_file("m.hys", &whole))
        .unwrap_or_else(|bad| panic!("{bad}\n{whole}"));
    let check = program.check("first", &Unlimited).unwrap_or_else(|bad| panic!("{bad}\n{whole}"));
    let report = check.verify(&Options::default(), &Unlimited, |_| {});
    assert_ne!(report.properties[0].verdict, Verdict::Unknown, "{whole}");
    assert_eq!(starter_check(&whole, &Unlimited), None);
    insertion.text
}

#[test]
fn it_fills_in_what_the_model_leaves_open() {
    let text = system(
        "PARAMETER { REAL k; BOOL on; } STATE { REAL x [2 * pi, 0], v; BOOL a, b; } INPUT { REAL u; }",
        "CONTINUOUS { x = x / (k - 1) + on; v = u; } AUTOMATA { a = a; b = b; } MUST { b; u >= 5; u <= 5; }",
    );
    assert_eq!(
        verified_starter(&text),
        "

/* A first check. Change the start and the property to your own. */
CHECK first {
  SET k = 2;
  SET on = TRUE;
  INIT x IN [3.1, 3.2] & v == 0 & ~a & b;
  INPUTS u IN [4, 6];
  HORIZON 10;
  ALWAYS in_bounds: x IN [0, 2 * pi];
}"
    );
}

#[test]
fn odd_models_get_one() {
    for text in [
        system("", ""),
        system("STATE { BOOL b; }", "") + "/* open",
        system("STATE { REAL IN, STEP [1/3, 1/3]; }", "AUX { REAL free; } CONTINUOUS { IN = free; }")
            + "// end",
        system("STATE { REAL x [1e-30, 2e-30], y [-1e300, 1e300]; }", "MUST { FALSE; }"),
    ] {
        verified_starter(&text);
    }
    assert_eq!(starter_check(&system("", "CONTINUOUS { x = 1; }"), &Unlimited), None);
}

#[test]
fn real_models_get_one() {
    let examples =
        models_in("public/examples").into_iter().map(|text| plain_hysdel(&File::new("", text)).unwrap().text);
    for text in examples.filter(|text| text.is_ascii()).chain(models_in("../shared/hysdel")) {
        verified_starter(&text);
    }
}

#[test]
fn random_models_get_one() {
    let mut rng = Rng::with_seed(5);
    for _ in 0..20 {
        let shape = Shape::random(&mut rng);
        verified_starter(&RandomModel::new(&mut rng, shape).source);
    }
}
