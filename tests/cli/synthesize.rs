use std::fs;

use serde_json::{Value, json};

use crate::shell::{Shell, assert_says, list, number, project};

/// Switching off is safe exactly where `T` is from `low` to 90.
const KETTLE: &str = "AUTOMATON kettle { PARAMETER { REAL low = 80; } STATE { REAL T; }
  LOCATION heating { FLOW { T' = 2; } INVARIANT T <= 100; MAY T >= 20 GOTO off COST 2.5; }
  LOCATION off { } }
";
const TEA: &str =
    "CONTROL tea { INIT heating & T IN [10, 20]; TARGET off & T >= low & T <= 90; HORIZON 60; }";

fn kettle(blocks: &str) -> Shell {
    Shell::new().with("kettle.ha", format!("{KETTLE}{blocks}"))
}

fn example(name: &str) -> Shell {
    Shell::new().with(name, fs::read(project().join("public/examples").join(name)).unwrap())
}

fn contains(guard: &Value, point: &[f64]) -> bool {
    let value = |row: &Value| list(row).iter().zip(point).map(|(h, x)| number(h) * x).sum::<f64>();
    let holds =
        |part: &Value| list(&part["H"]).iter().zip(list(&part["K"])).all(|(h, k)| value(h) <= number(k));
    list(&guard["polytopes"]).iter().any(holds)
}

#[test]
fn the_cart_rejects_coasting_and_brakes() {
    let shell = example("cart.ha");
    let control = shell.json("synthesize cart.ha", 0)["controls"][0].take();
    for (key, expected) in [
        ("name", json!("park")),
        ("found", json!(true)),
        ("path", json!(["driving", "braking", "parked"])),
        ("states", json!(["x", "v"])),
    ] {
        assert_eq!(control[key], expected);
    }
    let ([coasting, braking], [guard]) = (list(&control["paths"]), list(&control["guards"])) else {
        panic!("{control}")
    };
    assert_eq!([&control["cost"], &coasting["cost"]].map(number), [4.0, 2.0]);
    assert_eq!([&coasting["outcome"], &braking["outcome"]], ["rejected", "accepted"]);
    assert_eq!([&guard["from"], &guard["to"]], ["driving", "braking"]);
    // Braking at v = 3 is safe for x from 4.594 to 5.413.
    assert_eq!([4.55, 5.0, 5.45].map(|x| contains(guard, &[x, 3.0])), [false, true, false]);

    let text = shell.run("synthesize cart.ha").stdout;
    assert_says(&text, "driving -> coasting -> parked (cost 2): rejected");
    assert_says(&text, "breaks the invariant x <= 10 of coasting");
    assert_says(&text, "not covered: all of INIT");
    assert_says(&text, "driving -> braking -> parked (cost 4): accepted");
    assert_says(&text, "switch to braking with v between 3.0");
}

#[test]
fn the_reactor_gets_its_switching_temperatures() {
    let control = example("reactor.ha").json("synthesize reactor.ha", 0)["controls"][0].take();
    assert_eq!(control["path"], json!(["feeding", "warming", "cooling"]));
    assert_eq!(control["summary"], "switch to cooling with T between 300 and 310");
}

#[test]
fn a_printed_guard_is_a_condition_of_the_language() {
    let control = kettle(TEA).json("synthesize kettle.ha", 0)["controls"][0].take();
    let [condition] = list(&control["guards"][0]["conditions"]) else { panic!("{control}") };
    let check = format!(
        "CHECK c {{ INIT off & {}; HORIZON 1; ALWAYS safe: T IN [80, 90]; POSSIBLY wide: T <= 81; }}",
        condition.as_str().unwrap()
    );
    assert_eq!(kettle(&check).run("verify kettle.ha").status, 0);
}

#[test]
fn set_wins_over_the_block_and_files_are_one_source() {
    let shell = kettle("").with("tea.ha", TEA.replace("INIT", "SET low = 50; INIT"));
    let low = |options: &str| {
        let report = shell.json(&format!("synthesize kettle.ha tea.ha {options}"), 0);
        number(&report["controls"][0]["guards"][0]["polytopes"][0]["outer"][0][0])
    };
    assert!((50.0..51.0).contains(&low("")) && (70.0..71.0).contains(&low("--set low=70")));
}

#[test]
fn no_controller_is_no_proof_and_keeps_the_other_blocks() {
    let shell = kettle(&format!("{TEA} {}", TEA.replace("tea", "late").replace("[10, 20]", "[10, 95]")));
    let report = shell.json("synthesize kettle.ha", 3);
    let [tea, late] = list(&report["controls"]) else { panic!("{report}") };
    assert_eq!([&tea["found"], &late["found"]], [true, false]);
    assert_eq!([&late["path"], &late["guards"], &late["cost"]], [&json!([]), &json!([]), &json!(null)]);
    let [part] = list(&late["paths"][0]["uncovered"]) else { panic!("{late}") };
    assert!((89.0..=90.0).contains(&number(&part["outer"][0][0])) && number(&part["outer"][0][1]) == 95.0);

    let output = shell.run("synthesize kettle.ha");
    assert_says(&output.stdout, "not covered: starts within T in [");
    assert_says(&output.stdout, "on the one path tried, which does not prove that none exists");
    assert_says(&output.stdout, "1 of 2 controllers found");
}

#[test]
fn a_nonlinear_flow_is_refused_with_its_line() {
    let shell = Shell::new().with("kettle.ha", KETTLE.replace("T' = 2", "T' = sqrt(T)") + TEA);
    let output = shell.run("synthesize kettle.ha");
    assert_eq!(output.status, 3);
    assert_says(
        output.stdout,
        "the flow of T in heating is not affine, and synthesis needs affine flows (line 2)",
    );
}

#[test]
fn a_time_limit_gives_no_controller() {
    let control = kettle(TEA).json("synthesize kettle.ha --timeout 0", 3)["controls"][0].take();
    assert_eq!(control["found"], false);
    assert_says(&control["unknown"], "the time limit was reached");
}

#[test]
fn bad_input_names_its_place() {
    for (blocks, file, message) in [
        (String::new(), "kettle.ha", "`kettle` has no CONTROL"),
        (String::new(), "tank.hys", "`tank` has no CONTROL"),
        (TEA.replace("T IN [10, 20]", "T <= 20"), "kettle.ha", "INIT leaves `T` unbounded"),
        (TEA.replace("T IN [10, 20]", "off"), "kettle.ha", "no state meets INIT"),
    ] {
        let error = kettle(&blocks).json(&format!("synthesize {file}"), 2)["diagnostics"][0].take();
        assert_says(&error["message"], message);
        assert_eq!(error["file"], file);
    }
}
