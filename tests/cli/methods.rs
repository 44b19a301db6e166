use serde_json::{Value, json};

use crate::shell::{Shell, assert_says, list, number, project};

fn with_example(name: &str) -> Shell {
    Shell::new().with(name, std::fs::read(project().join("public/examples").join(name)).unwrap())
}

#[test]
fn a_method_can_be_forced() {
    let shell = Shell::new();
    for (method, shutdown) in [("auto", 0), ("boxes", 0), ("cells", 0), ("simulation", 3)] {
        assert_eq!(
            shell.run(&format!("verify evaporator.hys --check shutdown --method {method}")).status,
            shutdown
        );
        assert_eq!(
            shell.run(&format!("verify evaporator.hys --check early_alarm --method {method}")).status,
            1
        );
    }
    let exact = |method| {
        shell.json(&format!("reach evaporator.hys --method {method}"), 0)["checks"][0]["exact"].take()
    };
    assert_eq!(["cells", "boxes"].map(exact), [true, false]);
}

#[test]
fn a_proof_for_ever_shows_its_invariant() {
    let shell = with_example("thermostat.hys");
    let command = "verify thermostat.hys --check comfort_for_good";
    let report = shell.json(command, 0);
    let boxes = list(&report["checks"][0]["properties"][0]["invariant"]["boxes"]);
    let ends = || boxes.iter().flat_map(|sides| list(&sides["T"])).map(number);
    assert!((17.7..=17.7325).contains(&ends().fold(f64::MAX, f64::min)), "{report}");
    assert!((22.2675..=22.3).contains(&ends().fold(f64::MIN, f64::max)), "{report}");
    assert_says(
        shell.run(command).stdout,
        "the invariant that proves mild: after step 0, every run keeps T in [17.7",
    );
}

#[test]
fn the_number_of_threads_changes_no_report() {
    let shell = with_example("rooms2.hys");
    let reports = |threads: u32| {
        let mut report = shell.json(&format!("verify rooms2.hys --threads {threads}"), 1);
        report["checks"].as_array_mut().unwrap().iter_mut().for_each(|check| check["seconds"] = Value::Null);
        let text = shell.run(&format!("verify rooms2.hys --threads {threads}")).stdout;
        (report, text.rsplit_once(" in ").unwrap().0.to_owned())
    };
    assert_eq!(reports(1), reports(5));
}

#[test]
fn the_graph_is_written_as_json_dot_or_a_drawing() {
    // From 0, x climbs by 1 for five steps and then by 2, so it first exceeds 10 three steps after the switch.
    let model = "SYSTEM s { INTERFACE { STATE { REAL x; } } IMPLEMENTATION { AUX { BOOL d; REAL z; }
        AD { d = x >= 5; } DA { z = {IF d THEN 2 ELSE 1}; } CONTINUOUS { x = x + z; } } }
        CHECK c { INIT x IN [0, 0.5]; HORIZON 20; NEVER far: x > 10; }";
    let shell = Shell::new().with("s.hys", model);
    assert_eq!(shell.run("reach s.hys --graph g.json").status, 0);
    let graph: Value = serde_json::from_str(&shell.read("g.json")).unwrap();
    assert_eq!(graph["arcs"], json!([{ "from": 0, "to": 1, "steps": 5 }]));
    assert_eq!(graph["targets"], json!([{ "from": 1, "property": "far", "steps": 3 }]));
    let dot = shell.run("reach s.hys --graph -").stdout;
    assert_says(&dot, "n1 [label=\"step 5\\nx in [5, 5.5]\"];");
    assert_says(&dot, "n0 -> n1 [label=\"5\"];");
    assert_eq!(shell.run("reach s.hys --graph g.svg").status, 0);
    assert!(shell.read("g.svg").lines().any(|line| line == "x in [5, 5.5]"));
    assert_says(shell.run("reach s.hys --graph g.png").stderr, "end the name in .svg, .dot or .json");
}
