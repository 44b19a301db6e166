use std::fs;

use serde_json::{Value, json};

use crate::shell::{Shell, assert_says, list, project};

/// Each property as `check.property outcome`.
fn outcomes(document: &Value) -> Vec<String> {
    let text = |found: &Value, key: &str| found[key].as_str().unwrap().to_owned();
    let line =
        |found| format!("{}.{} {}", text(found, "check"), text(found, "property"), text(found, "outcome"));
    list(&document["proofs"]).iter().map(line).filter(|line| !line.ends_with("absent")).collect()
}

fn example(name: &str) -> String {
    fs::read_to_string(project().join(format!("public/examples/{name}.hys"))).unwrap()
}

#[test]
fn the_case_studies_that_hold_are_accepted() {
    for (name, proved) in [
        ("evaporator", &["shutdown.spoiled", "shutdown.drained"][..]),
        ("thermostat", &["comfort.mild", "comfort_for_good.mild"]),
        ("rooms2", &["comfort.mild"]),
        ("rooms4", &["comfort.mild"]),
    ] {
        let shell = Shell::new().with("m.hys", example(name));
        shell.json("verify m.hys --certificate proof.json", 1);
        let expected: Vec<String> = proved.iter().map(|name| format!("{name} accepted")).collect();
        assert_eq!(outcomes(&shell.json("certify m.hys --certificate proof.json", 0)), expected);
    }
}

#[test]
fn a_version_1_certificate_is_accepted() {
    let shell = Shell::new()
        .with("m.hys", include_str!("frozen/certificate-1.hys"))
        .with("proof.json", include_str!("frozen/certificate-1.json"));
    let output = shell.run("certify m.hys --certificate proof.json");
    assert_eq!(output.status, 0, "{}", output.stdout);
    assert_says(output.stdout, "5 accepted, 0 rejected");
}

#[test]
fn a_proof_is_for_one_model_and_its_values() {
    let shell = Shell::new().with("other.hys", example("thermostat"));
    let meant = "evaporator.hys --set Ta=392 --semantics mld --certificate proof.json";
    assert_eq!(shell.run(&format!("verify {meant} --check shutdown")).status, 0);
    let output = shell.run(&format!("certify {meant}"));
    assert_eq!(output.status, 0);
    assert_says(output.stdout, "early_alarm.spoiled: no proof in this certificate");
    for (arguments, reason) in [
        ("evaporator.hys --set Ta=392", "another model"),
        ("evaporator.hys --set Ta=388 --semantics mld", "another model"),
        ("other.hys", "no such property"),
    ] {
        let output = shell.run(&format!("certify {arguments} --certificate proof.json"));
        assert_eq!(output.status, 1, "{arguments}");
        assert_says(output.stdout, reason);
    }
    shell.write("evaporator.hys", example("evaporator").replace("  ", "\t").replace("holds", "is proved"));
    assert_eq!(shell.run(&format!("certify {meant}")).status, 0);
}

#[test]
fn a_tampered_proof_is_rejected() {
    let shell = Shell::new().with("m.hys", example("thermostat"));
    shell.json("verify m.hys --check comfort_for_good --certificate proof.json", 0);
    let proof: Value = serde_json::from_str(&shell.read("proof.json")).unwrap();
    // The room gets as cold as 17.7325 and as warm as 22.2675, and is claimed to stay from 17.7 to 22.3.
    for (place, value) in [
        ("frame/sets/0/reals/T/1", json!("22.26")),
        ("frame/sets/1/reals/T/0", json!("17.74")),
        ("frame/sets/1/reals/T/0", json!("10")),
        ("frame/sets/1/reals/T/0", json!("cold")),
        ("frame/sets/1/bools/on", json!(false)),
        ("frame/states", json!(["on"])),
        ("frame/constraints", json!([7])),
        ("frame/depth", json!(0)),
        ("frame/sets", json!([])),
        ("moves/1", json!([])),
        ("moves/1", json!([{ "empty": [] }])),
        ("moves", json!([])),
    ] {
        let mut tampered = proof.clone();
        *tampered.pointer_mut(&format!("/proofs/0/evidence/cases/{place}")).unwrap() = value;
        shell.write("tampered.json", tampered.to_string());
        let found = shell.json("certify m.hys --certificate tampered.json", 1);
        assert_eq!(outcomes(&found), ["comfort_for_good.mild rejected"], "{place}");
    }
}

#[test]
fn what_is_no_certificate_is_bad_input() {
    let whole = include_str!("frozen/certificate-1.json");
    for (text, cause) in [
        ("", "cannot be read"),
        (&whole[..whole.len() / 2], "cannot be read"),
        (&"[".repeat(100_000), "cannot be read"),
        (r#"{"format": 1, "checks": []}"#, "missing field `proofs`"),
        (r#"{"format": 2, "proofs": 0}"#, "in format 2"),
    ] {
        let output = Shell::new().with("proof.json", text).run("certify tank.hys --certificate proof.json");
        assert_eq!(output.status, 2);
        assert_says(output.stderr, cause);
    }
}

#[test]
fn a_holds_with_no_proof_says_so() {
    let automaton = "AUTOMATON a { STATE { REAL x; } LOCATION l { FLOW { x' = 1; } } }
                     CHECK c { INIT l & x == 0; HORIZON 1; NEVER far: x > 2; }";
    let shell = Shell::new().with("a.ha", automaton);
    let output = shell.run("verify a.ha --certificate proof.json");
    assert_eq!(output.status, 3);
    assert_says(output.stderr, "`c.far` holds, but the certificate has no proof of it: only discrete time");
    let output = shell.run("certify a.ha --certificate proof.json");
    assert_eq!(output.status, 3);
    assert_says(output.stderr, "has no proofs");
}
