//! Follows the tutorial: its models are typed in, its edits made, and its commands print what it shows.

use crate::shell::Shell;

const TUTORIAL: &str = include_str!("../../docs/tutorial.md");
const FILE: &str = "cistern.hys";

#[test]
fn each_command_prints_what_the_tutorial_shows() {
    let (shell, mut commands) = (Shell::new().with(FILE, ""), 0);
    for block in TUTORIAL.replace("\r\n", "\n").split("```").skip(1).step_by(2) {
        match block.split_once('\n').unwrap() {
            ("hysdel", text) => shell.write(FILE, shell.read(FILE) + text),
            ("diff", change) => {
                let [old, new] =
                    ['-', '+'].map(|sign| change.lines().find_map(|line| line.strip_prefix(sign)));
                shell.write(FILE, shell.read(FILE).replace(old.unwrap(), new.unwrap()));
            }
            (_, session) => {
                for exchange in session.split("$ guardline ").skip(1) {
                    let (arguments, shown) = exchange.split_once('\n').unwrap();
                    assert_eq!(gist(&shell.run(arguments).stdout), gist(shown), "{arguments}");
                    commands += 1;
                }
            }
        }
    }
    assert_eq!(commands, TUTORIAL.matches("$ guardline ").count());
}

/// Leaves out times, the payload of a link, and the values along a run, where another would do as well.
fn gist(output: &str) -> Vec<&str> {
    let is_row = |line: &str| line.split_whitespace().all(|cell| cell.parse::<f64>().is_ok());
    let lines = output.lines().filter(|line| !is_row(line) && !line.trim_start().starts_with("step "));
    let lines = lines.map(|line| {
        line.strip_suffix(" s").and_then(|line| line.rsplit_once(" in ")).map_or(line, |(tally, _)| tally)
    });
    lines.filter_map(|line| line.split(", starting from").next()?.split("#v1.").next()).collect()
}
