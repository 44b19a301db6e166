//! What a new install has, with no files of its own.

use std::fs;

use crate::shell::{Shell, assert_says, project};

#[test]
fn every_example_is_printed_as_it_is() {
    let (shell, folder) = (Shell::new(), project().join("public/examples"));
    let mut files: Vec<String> = fs::read_dir(folder)
        .unwrap()
        .map(|entry| fs::read_to_string(entry.unwrap().path()).unwrap())
        .collect();
    let mut printed: Vec<String> = shell
        .run("example")
        .stdout
        .lines()
        .map(|name| shell.run(&format!("example {name}")).stdout)
        .collect();
    files.sort();
    printed.sort();
    assert_eq!(printed, files);

    let output = shell.pipe(&shell.run("example Thermostat.hys").stdout, "verify - --check comfort");
    assert_eq!(output.status, 0);
    let output = shell.run("example termostat");
    assert_eq!(output.status, 2);
    assert_says(output.stderr, "a similar value exists: 'thermostat'");
}

#[test]
fn completions_know_the_commands_and_their_options() {
    for name in ["bash", "zsh", "fish", "powershell", "elvish"] {
        let output = Shell::new().run(&format!("completions {name}"));
        assert_eq!(output.status, 0);
        ["certify", "timeout"].iter().for_each(|word| assert_says(&output.stdout, word));
    }
}
