//! The same assistance for an `AUTOMATON`. A `‸` marks the cursor.

use guardline::internal::editor;
use guardline::{ByName, File, Program, Source, Unlimited};

use crate::assistance::{assert_answers_when_cut, assert_snippets_parse, colours, edited_in, facts, labels};

const BALL: &str = "\
AUTOMATON ball {
  PARAMETER { REAL g = 9.81; }
  STATE { REAL h [0, 2 * g], v; }
  INPUT { REAL w [-1, 1]; }
  LOCATION air {
    FLOW { h' = v; v' = w - g; }
    INVARIANT v <= 9;
    WHEN h <= 0 GOTO air RESET { v = -v; }
    MAY h <= 1 GOTO held COST 2;
  }
  // In the hand.
  LOCATION held { }
}
CHECK c { INIT air; HORIZON 5; NEVER high: h > 9; ACTL ends: AF held; }
CONTROL k { SET g = 1; TARGET held & h < g; HORIZON 1; }
";

fn at(marked: &str) -> (String, usize) {
    edited_in(BALL, &marked.replace('‸', ""), marked)
}

#[test]
fn words_are_coloured_by_what_they_are_in_their_place() {
    assert_eq!(
        colours(&format!("{BALL}CONTROL h {{ }} CHECK d {{ ACTL v: A[air U AG TIME < abs(g) + STEP]; }}")),
        "CONTROL:keyword h:label CHECK:keyword d:label ACTL:keyword v:label A:keyword air:state U:keyword \
         AG:keyword TIME:keyword <:operator abs:function g:parameter +:operator STEP:undeclared"
    );
    assert_eq!(
        colours(
            "AUTOMATON a { INPUT { REAL step [0, 1]; } STATE { REAL MAY; }\nLOCATION l { FLOW { MAY' = step(step); }"
        ),
        "LOCATION:keyword l:state FLOW:keyword MAY:state ':operator =:operator step:function step:input"
    );
}

#[test]
fn completion_offers_what_fits_the_place() {
    const CONSTANTS: &str = "g pi exp log sqrt sin cos abs min max step";
    for (old, new, expected) in [
        ("CHECK c", "‸ CHECK c", "CHECK CONTROL"),
        ("INPUT {", "‸ INPUT {", "LOCATION STATE INPUT PARAMETER"),
        ("REAL w", "‸ REAL w", "REAL"),
        ("LOCATION held", "LOCATION ‸", ""),
        ("held { }", "CHECK { ‸ }", "FLOW INVARIANT WHEN MAY"),
        ("MAY h", "‸ MAY h", "FLOW INVARIANT WHEN MAY COST"),
        ("v' = w - g;", "‸", "v"),
        ("w - g", "‸", &format!("h v w {CONSTANTS}")),
        ("v <= 9", "v ‸", "IN"),
        ("WHEN h <= 0", "WHEN ‸", &format!("h v {CONSTANTS} TRUE FALSE")),
        ("MAY h <= 1", "MAY ‸", &format!("h v {CONSTANTS} TRUE FALSE GOTO")),
        ("GOTO held COST 2", "‸", "GOTO IN"),
        ("held COST 2", "‸", "air held"),
        ("COST 2", "‸", "RESET COST"),
        ("COST 2", "COST ‸", CONSTANTS),
        ("v = -v;", "v = -v; ‸", "h"),
        ("-v;", "‸", &format!("h v {CONSTANTS}")),
        ("INIT air", "‸INIT air", "SET VARY INIT INPUTS HORIZON NEVER ALWAYS EVENTUALLY POSSIBLY ACTL"),
        ("h > 9", "‸", &format!("air held h v w {CONSTANTS} TRUE FALSE TIME")),
        ("AF held", "‸", &format!("AF AG AX A air held h v {CONSTANTS} TRUE FALSE")),
        ("AF held", "A[air ‸", "U IN"),
        ("SET g", "‸SET g", "SET INIT TARGET HORIZON PATHS"),
        ("HORIZON 1", "HORIZON ‸", "g"),
    ] {
        assert_eq!(labels(edited_in(BALL, old, new)), expected, "{new}");
    }
}

#[test]
fn every_snippet_is_good_syntax_where_it_is_offered() {
    ["‸CHECK c", "‸INPUT {", "‸INVARIANT", "‸INIT air", "‸SET g"]
        .map(at)
        .into_iter()
        .for_each(assert_snippets_parse);
    assert_snippets_parse(edited_in(BALL, "v' = w - g;", "‸"));
}

#[test]
fn hover_and_definition_know_locations_and_flows() {
    let told = |marked| {
        let (text, position) = at(marked);
        facts(editor::hover(&text, position, &ByName::default()).unwrap())
    };
    assert_eq!(told("WHEN ‸h"), "real state|[0, 19.62]||air: h' = v;|");
    assert_eq!(told("AF ‸held"), "location||||In the hand.");
    assert_eq!(
        told("INIT ‸air"),
        "location|||h' = v;\nv' = w - g;\nINVARIANT v <= 9;\nWHEN h <= 0 GOTO air RESET { v = -v; }\n\
         MAY h <= 1 GOTO held COST 2;|"
    );
    assert_eq!(told("h < ‸g"), "real parameter||1|g = 9.81|");
    assert_eq!(told("‸NEVER"), "true on no run, at any time||||");
    assert_eq!(told("‸AF"), "on every run, at this entry or a later one||||");
    for (from, to) in [("GOTO ‸held", "LOCATION ‸held"), ("‸h' =", "REAL ‸h")] {
        assert_eq!(editor::definition(BALL, at(from).1).unwrap().from, at(to).1, "{from}");
    }
}

#[test]
fn half_typed_text_is_answered_at_any_position() {
    assert_answers_when_cut(BALL);
}

#[test]
fn there_is_no_plain_hysdel() {
    let refusal = editor::plain_hysdel(&File::new("", BALL)).unwrap_err();
    assert!(refusal.diagnostics[0].message.contains("continuous time, which HYSDEL cannot describe"));
}

/// Its lines, once it has been seen to compile.
fn starter(text: &str) -> String {
    let insertion = editor::starter_check(text, &Unlimited).unwrap();
    let whole = format!("{}{}", &text[..insertion.at], insertion.text);
    assert_eq!(Program::compile(&Source::new().with_file("", &whole)).unwrap().outline().checks.len(), 1);
    assert_eq!(editor::starter_check(&whole, &Unlimited), None);
    insertion.text.lines().filter_map(|line| line.strip_prefix("  ")).collect::<Vec<_>>().join(" ")
}

#[test]
fn a_first_check_starts_inside_the_first_invariant() {
    assert_eq!(
        starter(BALL.split("CHECK").next().unwrap()),
        "INIT air & h IN [10, 11] & v == 8; HORIZON 10; POSSIBLY reached: held;"
    );
    assert_eq!(
        starter(
            "AUTOMATON a { PARAMETER { REAL k; } STATE { REAL x; } LOCATION l { FLOW { x' = k / x; } } }"
        ),
        "SET k = 1; INIT l & x IN [1, 1.1]; HORIZON 10; NEVER large: x > 10;"
    );
    assert_eq!(
        starter("AUTOMATON a { STATE { REAL x, y; } LOCATION l { INVARIANT x + y == 7 & x - y == 1; } }"),
        "INIT l & x == 4 & y == 3; HORIZON 10; NEVER large: x > 40;"
    );
    assert_eq!(starter("AUTOMATON a { LOCATION l { } }"), "INIT l; HORIZON 10; ALWAYS trivial: TRUE;");
}
