use serde_json::{Value, json};

use crate::shell::{Shell, assert_says, list, number};

/// After two steps from 0, `x` is `2 a + b`.
const RAMP: &str =
    "SYSTEM ramp { INTERFACE { PARAMETER { REAL a = 1, b = 0; } STATE { REAL x; BOOL started; } }
  IMPLEMENTATION { AUX { REAL kick; } DA { kick = {IF ~started THEN b}; }
    CONTINUOUS { x = x + a + kick; } AUTOMATA { started = TRUE; } } }";

fn ramp(lines: &str) -> Shell {
    Shell::new().with("ramp.hys", format!("{RAMP} CHECK c {{ HORIZON 2; {lines} }}"))
}

fn contains(polytope: &Value, point: &[f64]) -> bool {
    let value = |row: &Value| list(row).iter().zip(point).map(|(h, x)| number(h) * x).sum::<f64>();
    list(&polytope["H"]).iter().zip(list(&polytope["K"])).all(|(row, k)| value(row) <= number(k) + 1e-9)
}

#[test]
fn one_parameter_gets_ranges_with_open_and_closed_ends() {
    let shell = ramp("VARY a IN [0, 3]; INIT x == 0 & ~started; NEVER high: x >= 3; POSSIBLY over: x > 3;");
    let report = shell.json("verify ramp.hys", 1);
    let [high, over] = list(&report["checks"][0]["properties"]) else { panic!("{report}") };
    let expected = json!({ "holds": [[0.0, 1.5]], "violated": [[1.5, 3.0]], "unknown": [],
        "open": { "holds": [[false, true]], "violated": [[false, false]], "unknown": [] } });
    assert_eq!(high["ranges"], json!({ "a": expected }));
    assert_eq!(over["ranges"]["a"]["open"]["holds"], json!([[true, false]]));
    assert_says(
        shell.run("verify ramp.hys").stdout,
        "high: holds for 0 <= a < 1.5; violated for 1.5 <= a <= 3",
    );
    assert_eq!(shell.json("verify ramp.hys --set a=2", 1)["checks"][0]["properties"][0].get("ranges"), None);
}

#[test]
fn two_parameters_get_a_region() {
    let shell = ramp("VARY a IN [0, 2]; VARY b IN [0, 1]; INIT x == 0 & ~started; NEVER high: x >= 2;");
    let property = shell.json("verify ramp.hys", 1)["checks"][0]["properties"][0].take();
    assert_eq!((property.get("ranges"), &property["region"]["parameters"]), (None, &json!(["a", "b"])));
    let [polygon] = list(&property["region"]["polygons"]) else { panic!("{property}") };
    let corners =
        list(polygon).iter().map(|corner| [0, 1].map(|at| (1e6 * number(&corner[at])).round() / 1e6));
    let mut corners: Vec<[f64; 2]> = corners.collect();
    corners.sort_by(|a, b| a.partial_cmp(b).unwrap());
    assert_eq!(corners, [[0.5, 1.0], [1.0, 0.0], [2.0, 0.0], [2.0, 1.0]]);
    assert_says(shell.run("verify ramp.hys").stdout, "violated for (a, b) in the polygons");
}

#[test]
fn origins_are_the_starts_that_fail() {
    let shell = ramp("INIT x IN [0, 1] & ~started; NEVER high: x >= 2.75; NEVER huge: x > 9;");
    let report = shell.json("verify ramp.hys --origins", 1);
    let [high, huge] = list(&report["checks"][0]["properties"]) else { panic!("{report}") };
    assert_eq!(high["origins"]["variables"], json!(["x", "started"]));
    let fails = |x| list(&high["origins"]["polytopes"]).iter().any(|polytope| contains(polytope, &[x, 0.0]));
    assert_eq!([0.0, 0.749, 0.751, 1.0, 1.01].map(fails), [false, false, true, true, false]);
    assert_eq!(huge["origins"]["polytopes"], json!([]));
    assert_says(
        shell.run("verify ramp.hys --origins").stdout,
        "at step 2, from all of x in [0.75, 1], started = 0",
    );
}

#[test]
fn the_mld_form_moves_the_least_safe_alarm_by_its_epsilon() {
    let shell = Shell::new();
    for (semantics, least, is_open) in [("exact", 390.480183, true), ("mld", 390.490183, false)] {
        let report =
            shell.json(&format!("verify evaporator.hys --check safe_alarms --semantics {semantics}"), 1);
        let ranges = &report["checks"][0]["properties"][1]["ranges"]["Ta"];
        let [range] = list(&ranges["holds"]) else { panic!("{ranges}") };
        assert!((number(&range[0]) - least).abs() < 1e-6 && range[1] == 393.0, "{ranges}");
        assert_eq!((&ranges["open"]["holds"][0][0], &ranges["unknown"]), (&json!(is_open), &json!([])));
    }
    let report = shell.json("verify evaporator.hys --check shutdown --set Ta=390.485 --semantics mld", 1);
    assert_says(&report["checks"][0]["blocked"]["block"]["reason"], "epsilon gap of `alarm = Ta - T <= 0");
}

#[test]
fn an_epsilon_of_zero_lets_a_run_on_the_guardline_go_either_way() {
    let model =
        "SYSTEM s { INTERFACE { STATE { REAL x [-9, 9]; } } IMPLEMENTATION { AUX { BOOL low; REAL z; }
        AD { low = x <= 0 [-9, 9, 0]; } DA { z = {IF low THEN -1 ELSE 1}; } CONTINUOUS { x = z; } } }
        CHECK c { INIT x == 0; HORIZON 1; NEVER up: x > 0; }";
    let shell = Shell::new().with("s.hys", model);
    assert_eq!(shell.run("verify s.hys").status, 0);
    assert_eq!(shell.run("verify s.hys --semantics mld").status, 1);
}
