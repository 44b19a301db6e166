//! The commands on automata. The case studies' answers come from closed forms and from another integrator.

use std::fs;

use serde_json::{Value, json};

use crate::shell::{Shell, assert_says, assignments, list, number, project};

/// Its speed is the input. It may stop anywhere from 1 to 2, and is blocked at 3.
const SLED: &str = "AUTOMATON sled {
  STATE { REAL x; }
  INPUT { REAL push [0, 2]; }
  LOCATION moving { FLOW { x' = push; } INVARIANT x <= 3; MAY x IN [1, 2] GOTO resting; }
  LOCATION resting { }
}
CHECK trip { INIT moving & x == 0; HORIZON 4; NEVER far: x > 3; NEVER late: resting & x > 1.9; }
";

fn shell() -> Shell {
    let example = |name: &str| fs::read(project().join("public/examples").join(name)).unwrap();
    let shell = Shell::new().with("sled.ha", SLED).with("evaporator.ha", example("evaporator_flows.ha"));
    shell.with("ball.ha", example("ball_flows.ha")).with("vanderpol.ha", example("vanderpol.ha"))
}

fn verdicts(report: &Value) -> Vec<String> {
    let of_check =
        |check: &Value| list(&check["properties"]).iter().map(|p| p["verdict"].clone()).collect::<Vec<_>>();
    list(&report["checks"]).iter().flat_map(of_check).map(|word| word.as_str().unwrap().to_owned()).collect()
}

fn last_step(trace: &Value) -> &Value {
    list(&trace["steps"]).last().unwrap()
}

#[track_caller]
fn assert_near(found: &Value, expected: f64) {
    assert!((number(found) - expected).abs() < 1e-6, "{found} is not {expected}");
}

#[test]
fn the_case_studies_have_their_known_answers() {
    let shell = shell();
    let evaporator = shell.json("verify evaporator.ha", 1);
    assert_eq!(verdicts(&evaporator), ["holds", "holds", "holds", "violated"]);
    let trace = &evaporator["checks"][2]["properties"][0]["trace"];
    assert_eq!(trace["parameters"], json!({ "Talarm": 380.5 }));
    let states = json!({ "H1": 0.2, "H2": 0.3, "T": 373.0 });
    let start = json!({ "time": 0.0, "location": "heating", "states": states, "inputs": {}, "outputs": {} });
    assert_eq!((&trace["steps"][0], &last_step(trace)["location"]), (&start, &json!("failure")));
    assert_eq!(verdicts(&shell.json("verify ball.ha", 1)), ["holds", "violated"]);
    assert_eq!(verdicts(&shell.json("verify vanderpol.ha", 0)), ["holds"]);
}

#[test]
fn the_least_safe_alarm_is_in_a_narrow_band() {
    let check = "CHECK alarms { VARY Talarm IN [375, 395]; HORIZON 1000; NEVER spoiled: failure;
        INIT heating & H1 IN [0.2, 0.22] & H2 IN [0.28, 0.3] & T == 373; }";
    let report = shell().with("alarms.ha", check).json("verify evaporator.ha alarms.ha --check alarms", 1);
    let ranges = &report["checks"][0]["properties"][0]["ranges"]["Talarm"];
    let [band] = list(&ranges["unknown"]) else { panic!("{ranges}") };
    let [low, high] = [&band[0], &band[1]].map(number);
    assert!(low <= 381.39 && 381.38 <= high && high - low < 0.5, "{band}");
    assert_eq!([&ranges["violated"], &ranges["holds"]], [&json!([[375.0, low]]), &json!([[high, 395.0]])]);
}

#[test]
fn a_report_shows_the_events_of_a_run_and_a_blocked_one() {
    let output = shell().run("verify sled.ha --origins");
    assert_eq!(output.status, 1);
    for part in [
        "far (NEVER x > 3): holds: no run meets the condition up to time 4",
        " in resting, starting from x = 0\n",
        "warning on far: some runs are cut short",
        "it would break the invariant of `moving` on `x`, and no transition can be taken (sled.ha:4:12)",
        "from x = 0, moving = 1, resting = 0",
    ] {
        assert_says(&output.stdout, part);
    }
    assert!(output.stdout.lines().count() < 100, "{}", output.stdout);
}

#[test]
fn a_counterexample_replays_with_its_inputs_and_switches() {
    let shell = shell();
    let report = shell.json("verify sled.ha", 1);
    let trace = &report["checks"][0]["properties"][1]["trace"];
    let row = |step: &Value| format!("{},{},{}\n", step["time"], step["location"], step["inputs"]["push"]);
    shell.write(
        "run.csv",
        "time,location,push\n".to_owned() + &String::from_iter(list(&trace["steps"]).iter().map(row)),
    );
    let init = assignments(&trace["steps"][0]["states"]);
    let replay = shell.json(&format!("simulate sled.ha --init moving,{init} --inputs run.csv"), 0);
    let end = last_step(&replay["trace"]);
    assert!(end["location"] == "resting" && number(&end["states"]["x"]) > 1.9, "{end}");
}

#[test]
fn pipes_hold_the_closed_form_and_tighten_with_the_precision() {
    let shell = shell();
    let excess = ["0.25", "1", "4"].map(|precision| {
        let report = shell.json(&format!("reach ball.ha --precision {precision}"), 0);
        let (check, mut peak) = (&report["checks"][0], 0.0f64);
        assert_eq!((&check["exact"], check["steps"][0].get("step")), (&json!(false), None));
        let has = |side: &Value, value: f64| number(&side[0]) <= value && value <= number(&side[1]);
        for time in (0..14).map(|tenths| f64::from(tenths) / 10.0) {
            let holds = |step: &Value| {
                has(&step["time"], time) && has(&step["bounds"]["h"], 10.1 - 4.905 * time * time)
            };
            assert!(list(&check["steps"]).iter().any(|step| step["location"] == "falling" && holds(step)));
        }
        let rebound = list(&check["steps"]).iter().filter(|step| number(&step["time"][0]) > 2.0);
        rebound.for_each(|step| peak = peak.max(number(&step["bounds"]["h"][1])));
        peak - 0.8 * 0.8 * 10.2
    });
    assert!(excess[0] > excess[1] && excess[1] > excess[2] && excess[2] >= 0.0, "{excess:?}");
    assert_says(shell.run("reach evaporator.ha --check shutdown").stdout, "[950, 1000]   success");
    for bad in ["0", "-1", "nan", "1e9", "fine"] {
        assert_says(shell.run(&format!("reach ball.ha --precision {bad}")).stderr, "from 0.01 to 100");
    }
}

#[test]
fn the_graph_is_the_approximating_automaton() {
    let shell = shell();
    assert_eq!(shell.run("reach evaporator.ha --check shutdown --graph graph.json").status, 0);
    let graph: Value = serde_json::from_str(&shell.read("graph.json")).unwrap();
    let mode = |end: &Value| graph["nodes"][number(end) as usize]["mode"].as_str().unwrap();
    let mut arcs: Vec<_> =
        list(&graph["arcs"]).iter().map(|arc| [mode(&arc["from"]), mode(&arc["to"])]).collect();
    arcs.dedup();
    assert_eq!(arcs, [["heating", "cooling"], ["cooling", "draining"], ["draining", "success"]]);
}

#[test]
fn a_simulation_has_its_steps_and_both_sides_of_each_transition() {
    let shell = shell().with("push.csv", "Time;push\n0;2\n0,25;0\n1;1\n");
    let command =
        "simulate sled.ha --init location=moving,x=0 --inputs push.csv --switch resting@1.75 --until 3";
    let output = shell.run(&format!("{command} --steps 3"));
    let rounded =
        |cell: &str| cell.parse().map_or(cell.to_owned(), |x: f64| ((x * 1e9).round() / 1e9).to_string());
    let rows: Vec<_> =
        output.stdout.lines().map(|row| row.split(',').map(rounded).collect::<Vec<_>>().join(" ")).collect();
    let expected = "time location x push|0 moving 0 2|0.25 moving 0.5 0|1 moving 0.5 1|1.75 moving 1.25 1|\
        1.75 resting 1.25 1|2 resting 1.25 1|3 resting 1.25 1";
    assert_eq!((rows.join("|").as_str(), output.stderr.as_str()), (expected, ""));

    shell.write("printed.csv", shell.run(command).stdout);
    let again = shell.json("simulate sled.ha --init moving=1,x=0 --inputs printed.csv", 0);
    assert_near(&last_step(&again["trace"])["states"]["x"], 1.25);
    assert_near(&last_step(&again["trace"])["time"], 3.0);
}

#[test]
fn a_run_that_ends_early_says_when_and_where() {
    let shell = shell().with("root.ha", SLED.replace("= push", "= push * sqrt(1 - x) + 1"));
    let blocked = shell.json("simulate sled.ha --init x=0", 0);
    assert_says(&blocked["blocked"], "the invariant of `moving`");
    assert_near(&last_step(&blocked["trace"])["time"], 3.0);
    assert_says(&blocked["diagnostics"][0]["message"], "the run starts in `moving`");

    let zeno = shell.json("simulate ball.ha --init h=10,v=0 --until 20", 3);
    assert_near(&last_step(&zeno["trace"])["time"], 9.0 * (20.0f64 / 9.81).sqrt());
    assert_says(&zeno["unknown"]["limit"], "at time 12.8506: it takes transitions ever faster in `falling`");

    // The integral of 1 / (1 + sqrt(1 - x)) up to 1 is 2 - 2 ln 2.
    let root = shell.run("simulate root.ha --init moving,x=0");
    assert_eq!(root.status, 3);
    assert_says(&root.stderr, "at time 0.613706: the flow of `moving` takes a root of a negative number");
    assert_says(&root.stderr, "root.ha:4:40");
}

#[test]
fn a_bad_simulation_names_the_cause() {
    let shell = shell();
    for (options, table, message) in [
        ("--init moving", "", "no starting value is given for `x`"),
        ("--init x", "", "--init gives `x` no value"),
        ("--init x=0,moving,resting", "", "starts in one location, not in 2"),
        ("--init x=0,location=restin", "", "did you mean `resting`?"),
        ("--init x=0 --until -1", "", "a finite time of 0 or more"),
        ("--init x=0 --until nan", "", "a finite time of 0 or more"),
        ("--init x=0 --steps 0", "", "1 to 100000 steps"),
        ("--init x=0 --switch resting@0.5", "", "no MAY to `resting` is open at time 0.5"),
        ("--init x=0 --switch resting@9", "", "outside the run"),
        ("--init x=0 --switch resting", "", "expected LOCATION@TIME"),
        ("--init x=0 --inputs t.csv", "push\n1\n2\n", "no column for `time`"),
        ("--init x=0 --inputs t.csv", "time,push\n", "no row of values"),
        ("--init x=0 --inputs t.csv", "time,push\n1,1\n", "has to be for time 0"),
        ("--init x=0 --inputs t.csv", "time,push\n0,1\n2,1\n1,1\n", "t.csv:4:1"),
        ("--init x=0 --inputs t.csv", "time,push\n0,3\n", "`push` = 3 is outside its bounds [0, 2]"),
    ] {
        shell.write("t.csv", table);
        let output = shell.run(&format!("simulate sled.ha {options}"));
        assert_eq!((output.status, &*output.stdout), (2, ""), "{options}");
        assert_says(output.stderr, message);
    }
    assert_says(shell.run("simulate timer.hys --init t=0 --until 1").stderr, "a SYSTEM runs in steps");
}

#[test]
fn no_time_gives_no_verdict() {
    let report = shell().json("verify evaporator.ha --timeout 0", 3);
    assert_eq!(verdicts(&report), ["unknown"; 4]);
    assert_says(&report["checks"][0]["properties"][0]["summary"], "the time limit was reached");
}
