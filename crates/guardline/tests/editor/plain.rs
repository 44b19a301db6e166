//! The model alone, as plain HYSDEL.

use guardline::internal::editor::{Plain, plain_hysdel};
use guardline::{File, Program, Simulation, Source, Unlimited};

use crate::{models_in, system};

fn plain(text: &str) -> Plain {
    plain_hysdel(&File::new("m.hys", text)).unwrap()
}

fn words(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// Some steps from each of a few values of `x`.
fn runs(text: &str) -> [String; 4] {
    let program = Program::compile(&Source::new().with_file("m.hys", text)).unwrap();
    ["-2", "-1", "0", "1"].map(|x| {
        let mut simulation = Simulation::default();
        simulation.init.insert("x", x.to_owned());
        simulation.steps = Some(2);
        program.simulate(&simulation, &Unlimited).unwrap().trace.to_csv()
    })
}

#[test]
fn plain_files_stay_as_they_are() {
    for text in models_in("../shared/hysdel") {
        assert_eq!(plain(&text), Plain { text: text.trim().to_owned() + "\n", caveats: Vec::new() });
    }
}

#[test]
fn checks_go_with_their_comments_even_if_broken() {
    let text = "\u{feff}// top */\r\nSYSTEM s {\u{a0}INTERFACE { } IMPLEMENTATION { } }\r\n\r\n\
                /* about c */\r\nCHECK c { INIT ; } // after\r\nCHECK d { HORIZON";
    assert_eq!(plain(text).text, "/* top * / */\nSYSTEM s { INTERFACE { } IMPLEMENTATION { } }\n");
    let error = plain_hysdel(&File::new("m.hys", system("STATE { REAL x }", ""))).unwrap_err();
    assert_eq!(error.diagnostics[0].place.as_ref().unwrap().column, 37);
}

#[test]
fn extensions_are_rewritten_and_mean_the_same() {
    const INTERFACE: &str = "PARAMETER { REAL a = -2; BOOL on = TRUE; } STATE { REAL x; }";
    let switched = |aux: &str, item: &str, more: &str| {
        format!("AUX {{ BOOL d;{aux} }} AD {{ {item}; }} CONTINUOUS {{ x = x + (REAL d); }}{more}")
    };
    let updated = |value: &str| format!("CONTINUOUS {{ x = {value}; }}");
    let chosen = |branch: &str| {
        format!(
            "AUX {{ REAL z; BOOL d; }} AD {{ d = x <= 0; }} DA {{ z = {{IF d {branch}}}; }} {}",
            updated("z")
        )
    };
    let complemented = |item| switched(" BOOL not_d;", item, " LOGIC { d = ~not_d; }");
    for (ours, theirs) in [
        (updated("+1E-1 × x − +2"), updated("1e-1 * x - 2")),
        (chosen("THEN+x"), chosen("THEN x")),
        (updated("-3^2 * x"), updated("-(3^2) * x")),
        (updated("a^2 + a^3 + 0^2"), updated("(-(a))^2 + (-((-(a))^3)) + (0)")),
        (updated("on + (REAL on)"), updated("on + (REAL TRUE)")),
        (updated("x") + " MUST { (x ≤ 0); }", updated("x") + " MUST { x <= 0; }"),
        (switched("", "d = (x <= 0)", ""), switched("", "d = x <= 0", "")),
        (switched("", "d = x<-1", ""), complemented("not_d = x >= -1")),
        (
            switched("", "d = x > 0 [-5, 5, 0.1]", ""),
            complemented("not_d = x - (0) <= 0 [-5 - (0), 5 - (0), 0.1]"),
        ),
        (
            switched("", "d = x >= 1 [-5, 5, 0.1]", ""),
            switched("", "d = 1 - (x) <= 0 [1 - (5), 1 - (-5), 0.1]", ""),
        ),
    ] {
        let (ours, theirs) = (system(INTERFACE, &ours), system(INTERFACE, &theirs));
        let found = plain(&ours);
        assert_eq!((words(&found.text), found.caveats.len()), (words(&theirs), 0));
        assert_eq!(runs(&found.text), runs(&ours), "{ours}");
    }
}

#[test]
fn sections_are_put_in_the_order_that_hysdel_wants() {
    let ours = system(
        "STATE { REAL x [-9, top]; } INPUT { } PARAMETER { REAL top = 9; /* m */ }",
        "LINEAR { z = x; } AUX { REAL z; } AUX { } AUX { REAL w; } LINEAR { w = 1; } CONTINUOUS { x = z + w; }",
    );
    let theirs = system(
        "PARAMETER { REAL top = 9; /* m */ } STATE { REAL x [-9, top]; }",
        "AUX { REAL z; REAL w; } LINEAR { z = x; } LINEAR { w = 1; } CONTINUOUS { x = z + w; }",
    );
    assert_eq!(words(&plain(&ours).text), words(&theirs));
}

#[test]
fn what_has_no_plain_form_is_said() {
    let caveats =
        plain(&system("PARAMETER { BOOL on = 1, open; }", "AUX { BOOL d; } LOGIC { d = on; }")).caveats;
    assert!(
        matches!(&caveats[..], [first, second] if first.contains("`open`") && second.contains("`d`")),
        "{caveats:?}"
    );
}
