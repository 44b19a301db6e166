use std::fs;
use std::io::Write;

use crate::shell::{Shell, TANK, assert_says};

const VIOLATED: &str = "CHECK fill { INIT h == 0; HORIZON 5; NEVER high: h > 1; }";

#[test]
fn a_dash_is_standard_input() {
    let output = Shell::new().pipe(VIOLATED, "verify tank.hys -");
    assert_eq!(output.status, 1);
    assert_says(output.stdout, "violated at step 2");
}

#[test]
fn a_closed_pipe_changes_nothing() {
    for options in ["", "--json"] {
        let shell = Shell::new();
        let mut child = shell.command(&format!("verify tank.hys - {options}")).spawn().unwrap();
        drop(child.stdout.take());
        child.stdin.take().unwrap().write_all(VIOLATED.as_bytes()).unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), output.stderr), (Some(1), Vec::new()));
    }
}

#[test]
fn a_failure_leaves_the_files_as_they_were() {
    let shell = Shell::new().with("old.json", "old").with("bad.hys", "SYSTEM");
    fs::create_dir(shell.path("folder")).unwrap();
    let count = || fs::read_dir(shell.path("")).unwrap().count();
    let before = count();
    for arguments in [
        "bad.hys -o old.json",
        "tank.hys -o folder",
        "tank.hys -o nowhere/out.json",
        "tank.hys -o ./tank.hys",
    ] {
        assert_eq!(shell.run(&format!("compile {arguments}")).status, 2, "{arguments}");
    }
    assert_eq!(
        (shell.read("old.json").as_str(), shell.read("tank.hys").as_str(), count()),
        ("old", TANK, before)
    );
}
