//! Snippets with their diagnostics beside them.
//!
//! A file in `snippets` starts with a frame, and each further paragraph is a case that takes the place of the
//! frame's `@`. Its lines that start with `>` are all the errors, and the other diagnostics that point into the
//! case. `UPDATE_SNIPPETS=1` rewrites those lines, to be read in the diff.

use std::fs;
use std::path::Path;

use guardline_model::compile;
use guardline_syntax::Sources;

fn answer(frame: &str, case: &str) -> String {
    let text = case.lines().filter(|line| !line.starts_with('>')).collect::<Vec<_>>().join("\n");
    let start = frame.find('@').unwrap();
    let sources = Sources::single("test.hys", frame.replace('@', &text));
    let mut lines = vec![text.clone()];
    for found in compile(&sources, &[]).diagnostics {
        if found.is_error() || (start..start + text.len()).contains(&(found.span.start as usize)) {
            let severity = format!("{:?}", found.severity).to_lowercase();
            lines.push(format!("> {severity} at «{}»: {}", sources.excerpt(found.span), found.message));
            lines.extend(found.hint.map(|hint| format!(">   {hint}")));
        }
    }
    lines.join("\n")
}

fn check(name: &str) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/language/snippets/{name}.txt"));
    let file = fs::read_to_string(&path).unwrap().replace("\r\n", "\n");
    let (frame, cases) = file.trim_end().split_once("\n\n").unwrap();
    let answers: Vec<String> = cases.split("\n\n").map(|case| answer(frame, case)).collect();
    if std::env::var_os("UPDATE_SNIPPETS").is_some() {
        return fs::write(path, format!("{frame}\n\n{}\n", answers.join("\n\n"))).unwrap();
    }
    for (expected, found) in cases.split("\n\n").zip(answers) {
        assert!(expected == found, "{name}.txt has\n{expected}\nbut the compiler says\n{found}");
    }
}

#[test]
fn structure() {
    check("structure");
}

#[test]
fn declarations() {
    check("declarations");
}

#[test]
fn items() {
    check("items");
}

#[test]
fn checks() {
    check("checks");
}

#[test]
fn varied_parameters() {
    check("varied");
}

#[test]
fn automata() {
    ["automata", "locations", "timed"].into_iter().for_each(check);
}
