use std::fs;

use serde_json::{Value, json};

use crate::shell::{Shell, TANK, assert_says, assignments, inputs_csv, list, number, project};

const FROM_EMPTY: &str = "simulate tank.hys --init h=0,was_high=false";

fn recurrence(declarations: &str, sections: &str) -> Shell {
    let model = format!(
        "SYSTEM s {{ INTERFACE {{ STATE {{ REAL x; }} }} IMPLEMENTATION {{ {declarations} {sections} }} }}"
    );
    Shell::new().with("s.hys", model)
}

#[test]
fn a_run_is_csv_that_reads_back_as_its_inputs() {
    let shell = Shell::new().with("taps.csv", "\u{feff}tap\r\n1\r\n 1 \r\n1/4\r\n\r\n");
    let expected =
        "step,h,was_high,tap,litres,flow\n0,0,0,1,0,2\n1,1,0,1,1000,2\n2,1.5,0,0.25,1500,0.5\n3,1,1,,1000,\n";
    let output = shell.run(&format!("{FROM_EMPTY} --inputs taps.csv"));
    assert_eq!((output.status, output.stdout.as_str(), output.stderr.as_str()), (0, expected, ""));
    assert_eq!(shell.pipe(expected, &format!("{FROM_EMPTY} --inputs -")).stdout, expected);
}

#[test]
fn n_steps_give_n_plus_one_entries() {
    let shell = Shell::new().with("taps.csv", "tap\n1\n0.5\n1\n");
    let report = shell.json(&format!("{FROM_EMPTY} --inputs taps.csv --steps 1 --set keep=0.25"), 0);
    let entry = |step: usize, h: f64, tap: f64| {
        json!({ "step": step, "states": { "h": h, "was_high": false }, "inputs": { "tap": tap },
                "outputs": { "litres": 1000.0 * h, "flow": 2.0 * tap } })
    };
    assert_eq!(
        report["trace"],
        json!({ "parameters": { "keep": 0.25 }, "steps": [entry(0, 0.0, 1.0), entry(1, 1.0, 0.5)] })
    );
    assert_eq!(report.get("blocked"), Some(&Value::Null));
}

#[test]
fn a_blocked_run_ends_early_and_says_why() {
    let shell = Shell::new().with("taps.csv", "tap\n1\n7\n1\n");
    let report = shell.json(&format!("{FROM_EMPTY} --inputs taps.csv"), 0);
    assert_says(&report["blocked"], "`tap` = 7 is outside its bounds [0, 1] (tank.hys:5:");
    assert_eq!(list(&report["trace"]["steps"]).len(), 2);
    assert_eq!(report["trace"]["steps"][1]["outputs"], json!({ "litres": 1000.0 }));
    assert_says(shell.run("simulate timer.hys --init t=1.9").stderr, "blocked at step 2");
    assert_eq!(shell.json("simulate timer.hys --init t=1.9 --steps 2", 0)["blocked"], Value::Null);
}

#[test]
fn the_fractions_of_an_exact_trace_replay_it() {
    let check = "CHECK c { VARY keep IN [0, 1]; INIT 3 * h == 1; INPUTS 7 * tap == keep; HORIZON 1; \
                 NEVER p: STEP == 1 & 9 * h == 1; }";
    let model = TANK.replace("keep * h + tap", "h / 7 + tap");
    let shell = Shell::new().with("m.hys", model).with("c.hys", check);
    let exact = &shell.json("verify m.hys c.hys", 1)["checks"][0]["properties"][0]["trace"]["exact"];
    // 1/21 + keep/7 = 1/9.
    assert_eq!(exact["parameters"]["keep"], "4/9");
    shell.write("in.csv", inputs_csv(list(&exact["steps"])));
    let [set, init] = [&exact["parameters"], &exact["steps"][0]["states"]].map(assignments);
    let report =
        shell.json(&format!("simulate m.hys --set {set} --init {init} --inputs in.csv --steps 1"), 0);
    assert_eq!(report["trace"]["exact"], *exact);
    assert_eq!(exact["steps"][1]["states"]["h"], "1/9");
}

#[test]
fn a_loop_of_definitions_is_solved() {
    // z = x + z / 2 has the one solution 2 x.
    let shell = recurrence(
        "AUX { REAL z, w; }",
        "LINEAR { z = x + w; w = z / 2; } CONTINUOUS { x = z; } MUST { z <= 9; }",
    );
    let report = shell.json("simulate s.hys --init x=1", 0);
    let xs: Vec<f64> =
        list(&report["trace"]["steps"]).iter().map(|step| number(&step["states"]["x"])).collect();
    assert_eq!(xs, [1.0, 2.0, 4.0, 8.0]);
    assert_says(&report["blocked"], "MUST `z <= 9` is not met");
}

#[test]
fn a_long_run_is_rounded_and_says_so() {
    let report = recurrence("", "CONTINUOUS { x = exp(-0.001) * x; }")
        .json("simulate s.hys --init x=1 --steps 3000", 0);
    assert!((number(&report["trace"]["steps"][3000]["states"]["x"]) - (-3f64).exp()).abs() < 1e-12);
    assert_says(&report["diagnostics"], "states are rounded");
}

#[test]
fn a_run_that_overflows_ends_as_unknown() {
    let report =
        recurrence("", "CONTINUOUS { x = 2 * x; }").json("simulate s.hys --init x=1 --steps 2000", 3);
    assert_eq!(list(&report["trace"]["steps"]).len(), 1024);
    assert_says(&report["unknown"]["limit"], "`x` grows past the range");
}

#[test]
fn the_two_tanks_of_mpt_step_as_the_reference_compiler_says() {
    let folder = project().join("../shared/hysdel");
    let Ok(table) = fs::read_to_string(folder.join("mpt2_two_tanks.steps.json")) else {
        return eprintln!("skipped: {} is missing", folder.display());
    };
    let shell = Shell::new().with("tanks.hys", fs::read(folder.join("mpt2_two_tanks.hys")).unwrap());
    assert_eq!(shell.json("compile tanks.hys", 0)["system"], "twotanks");
    let table: Value = serde_json::from_str(&table).unwrap();
    assert!(!list(&table["steps"]).is_empty());
    for row in list(&table["steps"]) {
        shell.write("inputs.csv", inputs_csv(std::slice::from_ref(row)));
        let report = shell.json(
            &format!("simulate tanks.hys --inputs inputs.csv --init {}", assignments(&row["states"])),
            0,
        );
        if row["next"].is_null() {
            assert_says(&report["blocked"], "MUST");
            continue;
        }
        let steps = &report["trace"]["steps"];
        for (expected, found) in
            [(&row["next"], &steps[1]["states"]), (&row["outputs"], &steps[0]["outputs"])]
        {
            for (name, value) in expected.as_object().unwrap() {
                assert!((number(value) - number(&found[name])).abs() < 1e-6, "{name} in {row}");
            }
        }
    }
}
