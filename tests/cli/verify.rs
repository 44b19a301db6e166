use serde_json::{Value, json};

use crate::shell::{Shell, assert_says, assignments, inputs_csv, list, number};

fn verdicts(check: &Value) -> Vec<&str> {
    list(&check["properties"]).iter().map(|property| property["verdict"].as_str().unwrap()).collect()
}

/// Runs the lines as the one check on `file`.
fn check(shell: &Shell, file: &str, lines: &str, status: i32) -> Value {
    shell.write("check.hys", format!("CHECK only {{ {lines} }}"));
    shell.json(&format!("verify {file} check.hys"), status)["checks"][0].take()
}

/// Simulates from what the trace prints, and expects the trace again.
fn assert_replays(shell: &Shell, file: &str, trace: &Value) {
    let printed = trace.get("exact").unwrap_or(trace);
    let steps = list(&printed["steps"]);
    let mut command =
        format!("simulate {file} --init {} --steps {}", assignments(&steps[0]["states"]), steps.len() - 1);
    if printed["parameters"] != json!({}) {
        command += &format!(" --set {}", assignments(&printed["parameters"]));
    }
    if steps[0]["inputs"] != json!({}) {
        shell.write("inputs.csv", inputs_csv(steps));
        command += " --inputs inputs.csv";
    }
    assert_eq!(shell.json(&command, 0)["trace"]["steps"], trace["steps"]);
}

#[test]
fn the_evaporator_shuts_down_safely() {
    let report = Shell::new().json("verify evaporator.hys --check shutdown", 0);
    let [check] = list(&report["checks"]) else { panic!("{report}") };
    assert_eq!(check["name"], "shutdown");
    assert!(number(&check["seconds"]) > 0.0);
    assert_eq!(check.get("blocked"), Some(&Value::Null));
    assert_eq!(verdicts(check), ["holds", "holds"]);
    let spoiled = &check["properties"][0];
    assert_eq!([&spoiled["name"], &spoiled["kind"], &spoiled["condition"]], ["spoiled", "never", "lost"]);
    assert_eq!(spoiled.get("trace"), Some(&Value::Null));
}

#[test]
fn an_early_alarm_loses_the_batch_at_step_19() {
    let shell = Shell::new();
    let report = shell.json("verify evaporator.hys --check early_alarm", 1);
    let property = &report["checks"][0]["properties"][0];
    assert_eq!(property["verdict"], "violated");
    assert_says(&property["summary"], "violated at step 19, starting from T = 373, h1 = 0.2");
    let trace = &property["trace"];
    assert_eq!(trace["parameters"], json!({ "Ta": 388.0 }));
    let is_lost = |step: &&Value| step["states"]["p2"] == true && step["states"]["p3"] == true;
    let lost: Vec<&Value> = list(&trace["steps"]).iter().filter(is_lost).map(|step| &step["step"]).collect();
    assert_eq!(lost, [19]);
    assert_replays(&shell, "evaporator.hys", trace);
}

#[test]
fn the_least_safe_alarm_is_between_390_48_and_390_481() {
    let shell = Shell::new();
    for check in ["shutdown", "early_alarm", "safe_alarms"] {
        assert_eq!(shell.run(&format!("verify evaporator.hys --check {check} --set Ta=390.48")).status, 1);
        assert_eq!(shell.run(&format!("verify evaporator.hys --check {check} --set Ta=390.481")).status, 0);
    }
}

#[test]
fn a_varied_parameter_is_part_of_the_run() {
    let shell = Shell::new();
    let report = shell.json("verify evaporator.hys --check safe_alarms", 1);
    let property = &report["checks"][0]["properties"][0];
    assert!((383.0..390.480184).contains(&number(&property["trace"]["parameters"]["Ta"])));
    assert_says(&property["summary"], ", with Ta = 3");
    assert_replays(&shell, "evaporator.hys", &property["trace"]);
}

#[test]
fn text_is_the_default() {
    let output = Shell::new().run("verify evaporator.hys --check shutdown --check early_alarm");
    assert_eq!((output.status, output.stderr.as_str()), (1, ""));
    assert_says(&output.stdout, "check shutdown\n");
    assert_says(&output.stdout, "drained (EVENTUALLY won): holds: every run meets the condition by step 30");
    assert_says(&output.stdout, "spoiled (NEVER lost): violated at step 19");
    assert_says(&output.stdout, "2 hold, 1 violated in ");
    let rows: Vec<Vec<&str>> = output.stdout.lines().map(|line| line.split_whitespace().collect()).collect();
    assert!(rows.contains(&vec!["step", "T", "h1", "h2", "p1", "p2", "p3"]));
    assert!(rows.iter().any(|row| row.starts_with(&["19"]) && row.ends_with(&["0", "1", "1"])));
}

#[test]
fn possibly_carries_its_run_when_it_holds() {
    let shell = Shell::new();
    let lines =
        "INIT h == 0 & ~was_high; HORIZON 9; POSSIBLY near: h > /* most */\n 1.6; POSSIBLY full: h >= 2;";
    let report = check(&shell, "tank.hys", lines, 1);
    assert_eq!(verdicts(&report), ["holds", "violated"]);
    let [near, full] = list(&report["properties"]) else { panic!("{report}") };
    assert_eq!(near["condition"], "h > 1.6");
    assert_says(&near["summary"], "holds: a run meets the condition at step 3");
    assert_replays(&shell, "tank.hys", &near["trace"]);
    assert_eq!(full["summary"], "violated: no run meets the condition up to step 9");
    assert_eq!(full["trace"], Value::Null);
}

#[test]
fn a_blocked_run_is_shown_with_its_cause() {
    let shell = Shell::new();
    let report =
        check(&shell, "timer.hys", "INIT t == 0; HORIZON 40; NEVER late: t > 3; EVENTUALLY done: t > 3;", 1);
    assert_eq!(verdicts(&report), ["holds", "violated"]);
    assert_eq!(list(&report["blocked"]["steps"]).len(), 22);
    let block = &report["blocked"]["block"];
    assert_eq!(block["reason"], "`t` = 2.1 is outside its bounds [0, 2]");
    assert_eq!((&block["place"]["file"], &block["place"]["line"]), (&json!("timer.hys"), &json!(2)));
    assert_says(&report["properties"][0]["warning"], "cut short");
    assert_says(&report["properties"][1]["summary"], "blocked at step 21");
    assert_says(shell.run("verify timer.hys check.hys").stdout, "warning on late: some runs are cut short");
}

#[test]
fn a_run_has_fractions_only_where_doubles_would_not_replay_it() {
    let shell = Shell::new();
    for (lines, start) in [
        ("INIT t == 0; NEVER late: t >= 0.95;", None),
        // Ten tenths add up to just under 1 in doubles.
        ("INIT t == 0; NEVER late: t >= 1;", Some("0/1")),
        ("INIT 3 * t == 1; NEVER late: t >= 0.95;", Some("1/3")),
    ] {
        let report = check(&shell, "timer.hys", &format!("HORIZON 15; {lines}"), 1);
        let trace = &report["properties"][0]["trace"];
        assert_eq!(trace["exact"]["steps"][0]["states"]["t"].as_str(), start, "{lines}");
        assert_replays(&shell, "timer.hys", trace);
    }
}

#[test]
fn a_free_auxiliary_is_an_input_of_the_run() {
    let model = "SYSTEM drift { INTERFACE { STATE { REAL x [-9, 9]; } } IMPLEMENTATION {
        AUX { BOOL up; REAL rise; } DA { rise = {IF up THEN 1}; } CONTINUOUS { x = x + rise; } } }";
    let shell = Shell::new().with("drift.hys", model);
    let report = check(&shell, "drift.hys", "INIT x == 0; HORIZON 5; NEVER far: x >= 2;", 1);
    let trace = &report["properties"][0]["trace"];
    assert_eq!(trace["steps"][1]["inputs"], json!({ "up": true }));
    assert_replays(&shell, "drift.hys", trace);
}

#[test]
fn a_time_limit_gives_unknown_with_advice() {
    let report = Shell::new().json("verify evaporator.hys --check shutdown --timeout 0", 3);
    assert_eq!(verdicts(&report["checks"][0]), ["unknown", "unknown"]);
    let property = &report["checks"][0]["properties"][0];
    assert_says(&property["summary"], "unknown: the time limit was reached");
    assert_says(&property["unknown"]["advice"], "more time");
}

#[test]
fn a_symbolic_parameter_needs_a_value_only_where_it_is_used() {
    let shell = Shell::new().with("open.hys", crate::shell::TANK.replace("keep = 0.5", "keep"));
    let report = check(&shell, "open.hys", "SET keep = 0.5; INIT h == 0; HORIZON 9; NEVER full: h >= 2;", 0);
    assert_eq!(verdicts(&report), ["holds"]);
    let simulate = "simulate open.hys check.hys --init h=0,was_high=0 --steps 0";
    assert_says(&shell.json(simulate, 2)["diagnostics"][0]["message"], "`keep`");
    assert_eq!(shell.json(&format!("{simulate} --set keep=1/4"), 0)["trace"]["parameters"]["keep"], 0.25);
}
