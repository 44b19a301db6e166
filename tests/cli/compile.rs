use serde_json::{Value, json};

use crate::shell::{Shell, TANK, assert_says, list, number};

fn dot(row: &Value, vector: &[f64]) -> f64 {
    assert_eq!(list(row).len(), vector.len());
    list(row).iter().zip(vector).map(|(entry, value)| number(entry) * value).sum()
}

#[test]
fn alone_it_gives_the_sizes() {
    let shell = Shell::new();
    let output = shell.run("compile evaporator.hys");
    assert_eq!(output.status, 0);
    assert_says(&output.stdout, "states   3 real, 3 Boolean");
    assert_says(&output.stdout, "checks   shutdown, early_alarm, safe_alarms");
    let report = shell.json("compile tank.hys", 0);
    assert_eq!(report["states"][0], json!({ "name": "h", "type": "real", "bounds": [0.0, 10.0] }));
    assert_eq!(report["diagnostics"], json!([]));
    assert!(number(&report["mld"]["rows"]) >= 2.0);
}

#[test]
fn sanity_warnings_come_with_compile_and_not_with_verify() {
    let check = "CHECK c { INIT h == 0 & ~was_high; HORIZON 1; NEVER up: was_high; }";
    let shell = Shell::new().with("slip.hys", TANK.replace("h >= 1.5", "h >= 15") + check);
    for arguments in ["compile slip.hys", "compile slip.hys --to mld"] {
        assert_says(shell.run(arguments).stderr, "warning: `high` is never true");
        let report = shell.json(arguments, 0);
        let found = list(&report["diagnostics"]).last().unwrap();
        assert_eq!((&found["severity"], &found["line"]), (&json!("warning"), &json!(10)));
    }
    assert!(!shell.run("verify slip.hys").stderr.contains("never true"));
}

#[test]
fn warnings_that_had_no_time_are_named() {
    let shell = Shell::new();
    assert_eq!(shell.json("compile tank.hys", 0)["warnings_finished"], true);
    let report = shell.json("compile tank.hys --timeout 0", 0);
    assert_eq!(report["warnings_finished"], false);
    assert_says(&report["diagnostics"], "`high` and `was_high` whether a condition is constant");
}

#[test]
fn the_mld_matrices_fit_their_vectors() {
    let mld = Shell::new().json("compile evaporator.hys --to mld", 0);
    let size = |key: &str| list(&mld[key]).len();
    for (rows, matrices) in [
        ("states", ["A", "B1", "B2", "B3"]),
        ("outputs", ["C", "D1", "D2", "D3"]),
        ("E5", ["E4", "E1", "E2", "E3"]),
    ] {
        for (matrix, columns) in matrices.into_iter().zip(["states", "inputs", "d", "z"]) {
            let widths: Vec<usize> = list(&mld[matrix]).iter().map(|row| list(row).len()).collect();
            assert_eq!(widths, vec![size(columns); size(rows)], "{matrix}");
        }
    }
    assert_eq!([size("B5"), size("D5")], [6, 0]);
    assert_eq!(mld["d"][0]["type"], "bool");
}

#[test]
fn each_inequality_names_its_item() {
    let mld = Shell::new().json("compile tank.hys --to mld", 0);
    assert_eq!(list(&mld["origins"]).len(), list(&mld["E5"]).len());
    assert_eq!(mld["origins"][0]["place"]["line"], 10);
    assert_eq!(mld["origins"][1]["description"], "where `high` is false, its comparison fails");
}

#[test]
fn the_pwa_form_steps_the_tank() {
    let pwa = Shell::new().json("compile tank.hys --to pwa", 0);
    for (h, was_high) in [(1.0, 0.0), (1.5, 1.0), (4.0, 1.0)] {
        let (x, u) = ([h, 0.0], [0.25]);
        let contains = |region: &&Value| {
            list(&region["K"]).iter().enumerate().all(|(row, bound)| {
                let value = dot(&region["Hx"][row], &x) + dot(&region["Hu"][row], &u);
                if region["strict"][row] == true { value < number(bound) } else { value <= number(bound) }
            })
        };
        let [region] = list(&pwa["regions"]).iter().filter(contains).collect::<Vec<_>>()[..] else {
            panic!("{pwa}")
        };
        let apply = |[a, b, c]: [&str; 3]| {
            [0, 1].map(|row| dot(&region[a][row], &x) + dot(&region[b][row], &u) + number(&region[c][row]))
        };
        assert_eq!(apply(["A", "B", "f"]), [0.5 * h + 0.25, was_high]);
        assert_eq!(apply(["C", "D", "g"]), [1000.0 * h, 0.5]);
    }
}

#[test]
fn a_form_is_text_on_the_screen_and_json_in_a_file() {
    let shell = Shell::new();
    for form in ["mld", "pwa"] {
        assert_says(shell.run(&format!("compile tank.hys --to {form}")).stdout, "  h+ = 0.5 h + tap\n");
        assert_eq!(shell.run(&format!("compile tank.hys --to {form} -o out.json")).stdout, "");
        let written: Value = serde_json::from_str(&shell.read("out.json")).unwrap();
        assert_eq!((&written["format"], &written["inputs"][0]["name"]), (&json!(1), &json!("tap")));
    }
}

#[test]
fn an_automaton_has_sizes_and_no_discrete_form() {
    let text = "AUTOMATON cart { PARAMETER { REAL drag; } STATE { REAL x, v; } INPUT { REAL w [-1, 1]; }
        LOCATION on { FLOW { x' = v; v' = 1 - drag * v^2; } MAY GOTO off; } LOCATION off { WHEN x < 0 GOTO on; } }
        CHECK c { SET drag = 0.1; INIT on & x == 0 & v == 0; HORIZON 2.5; ACTL stops: AF off; }
        CONTROL park { SET drag = 0; INIT on & x == 1 & v == 0; TARGET off; HORIZON 1; }";
    let shell = Shell::new().with("cart.ha", text).with("slip.ha", text.replace("GOTO off", "GOTO offf"));
    let output = shell.run("compile cart.ha");
    assert_eq!(output.status, 0);
    assert_says(&output.stderr, "`w` is never used");
    for line in ["states      2 real", "transitions 1 WHEN, 1 MAY", "nonlinear in on", "controls    park"] {
        assert_says(&output.stdout, line);
    }
    let report = shell.json("compile cart.ha --set drag=0", 0);
    assert_eq!([&report["locations"], &report["nonlinear"]], [&json!(["on", "off"]), &json!([])]);
    assert_eq!(report["checks"][0]["duration"], 2.5);
    let property = &report["checks"][0]["properties"][0];
    assert_eq!([&property["kind"], &property["condition"]], ["actl", "AF off"]);
    assert_eq!(shell.json("compile slip.ha", 2)["diagnostics"][0]["hint"], "did you mean `off`?");
    shell.write("open.ha", text.replace("& x == 0 ", ""));
    assert_says(shell.run("compile open.ha").stderr, "the state `x` is unbounded at the start of `c`");
    for export in ["--to mld", "--to pwa", "--format smtlib", "-o out.m"] {
        let output = shell.run(&format!("compile cart.ha {export}"));
        assert_eq!((output.status, &*output.stdout), (2, ""));
        assert_says(output.stderr, "an AUTOMATON has no MLD or PWA form");
    }
    assert!(!shell.path("out.m").exists());
}
