//! Loops of definitions and free auxiliaries.

use serde_json::{Value, json};

use crate::shell::{Shell, assert_says, list, number};

/// `z` is x where that is negative, and `x + jump` where that is not.
const LOOP: &str = "\
SYSTEM relay {
  INTERFACE { PARAMETER { REAL jump; } STATE { REAL x [-4, 4]; } }
  IMPLEMENTATION {
    AUX { REAL z; BOOL d; }
    AD { d = z >= 0; }
    DA { z = {IF d THEN x + jump ELSE x}; }
    CONTINUOUS { x = z; }
  }
}
";

/// `w` is pinned to `x + u`, and `spare` is free to add 1.
const FREE: &str = "\
SYSTEM slack {
  INTERFACE { PARAMETER { REAL gain = 0; } STATE { REAL x [0, 9]; } INPUT { REAL u [0, 2]; } }
  IMPLEMENTATION {
    AUX { REAL w [0, 5]; BOOL spare; }
    CONTINUOUS { x = w + gain * (REAL spare); }
    MUST { w <= x + u; w >= x + u; }
  }
}
";

fn shell() -> Shell {
    Shell::new().with("loop.hys", LOOP).with("free.hys", FREE).with("u.csv", "u\n1\n2\n2\n")
}

fn states(report: &Value) -> Vec<f64> {
    list(&report["trace"]["steps"]).iter().map(|step| number(&step["states"]["x"])).collect()
}

#[test]
fn a_loop_with_no_solution_blocks_the_run() {
    let report = shell().json("simulate loop.hys --set jump=-2 --init x=3", 0);
    assert_eq!(states(&report), [3.0, 1.0]);
    assert_says(&report["blocked"], "has no solution");
    assert_says(shell().run("compile loop.hys --set jump=-2").stderr, "has no solution at x = ");
}

#[test]
fn a_second_solution_is_said() {
    let shell = shell();
    let two = shell.run("simulate loop.hys --set jump=2 --init x=-1 --steps 1").stderr;
    assert_says(
        two,
        "at step 0 the next value of `x` is not unique: the run takes -1, and 1 is possible too",
    );
    assert_eq!(shell.run("simulate loop.hys --set jump=2 --init x=-3 --steps 1").stderr, "");
}

#[test]
fn well_posedness_comes_with_a_point_and_two_outcomes() {
    let shell = shell();
    assert_eq!(shell.json("compile loop.hys --set jump=0", 0)["well_posedness"]["verdict"], "holds");
    assert_says(shell.run("compile loop.hys --set jump=2").stdout, "not well posed");
    let report = shell.json("compile loop.hys --set jump=2", 0);
    let [first, second] = list(&report["well_posedness"]["outcomes"]) else { panic!("{report}") };
    let x = number(&first["states"]["x"]);
    assert!((-2.0..0.0).contains(&x) && first["states"] == second["states"]);
    assert_eq!([&first["next"], &second["next"]], [&json!({ "x": x }), &json!({ "x": x + 2.0 })]);
    assert_eq!(shell.run("compile loop.hys --set jump=2 --to pwa").status, 2);
}

#[test]
fn a_free_auxiliary_with_no_column_is_solved_for() {
    let shell = shell();
    let report = shell.json("simulate free.hys --init x=0 --inputs u.csv", 0);
    assert_eq!(states(&report), [0.0, 1.0, 3.0, 5.0]);
    assert_eq!(report["trace"]["steps"][1]["inputs"]["w"], 3.0);
    assert!(!report["diagnostics"].to_string().contains("not unique"));
    assert_says(&shell.json("simulate free.hys --init x=1 --inputs u.csv", 0)["blocked"], "MUST");
    assert_says(shell.run("simulate free.hys --set gain=1 --init x=0 --inputs u.csv").stderr, "not unique");
}

#[test]
fn a_free_auxiliary_with_a_column_takes_its_values() {
    let shell = shell().with("both.csv", "u,spare\n1,1\n1,0\n");
    let report = shell.json("simulate free.hys --set gain=1 --init x=0 --inputs both.csv", 0);
    assert_eq!(states(&report), [0.0, 2.0, 3.0]);
    assert!(!report["diagnostics"].to_string().contains("not unique"));
}

#[test]
fn a_loop_that_had_no_time_is_not_called_unsolvable() {
    let report = shell().json("simulate loop.hys --set jump=0 --init x=3 --timeout 0", 3);
    assert_eq!((states(&report), &report["blocked"]), (vec![3.0], &Value::Null));
}
