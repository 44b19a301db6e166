//! Runs every example, lesson and manual snippet against the verdicts that it states.
//!
//! The reason for each verdict stands beside it: in the comment above the check, or in the lesson's solution. Those
//! of the evaporator, the thermostat, the rooms and the cruise control come from other solvers.

use std::fs;
use std::path::Path;

use guardline::{CheckReport, File, Options, Program, Severity, Source, Unlimited, Verdict};
use guardline_guide::{EXAMPLES, Example, LESSONS, Lesson};

fn source(text: &str) -> Source {
    Source::new().with_file("model.hys", text)
}

fn verify(source: &Source) -> Vec<CheckReport> {
    let mut options = Options::default();
    options.unlimited_work = true;
    let program = Program::compile(source).unwrap();
    let checks =
        if program.outline().checks.is_empty() { Vec::new() } else { program.checks(&Unlimited).unwrap() };
    checks.iter().map(|check| check.verify(&options, &Unlimited, |_| {})).collect()
}

/// For each `CONTROL` block, whether it has a controller.
fn controllers(source: &Source) -> Vec<bool> {
    let controls = Program::compile(source).unwrap().controls().unwrap_or_default();
    controls.iter().map(|control| control.synthesize(&Unlimited).found).collect()
}

fn assert_tidy(text: &str) {
    assert_eq!(File::new("", text).formatted().unwrap(), text);
}

fn warnings(text: &str) -> Vec<String> {
    let program = Program::compile(&source(text)).unwrap();
    let is_system = program.outline().locations.is_empty();
    let sanity = if is_system { program.lint(&Unlimited).unwrap().diagnostics } else { Vec::new() };
    let all = program.warnings().iter().chain(&sanity);
    all.filter(|found| found.severity != Severity::Note).map(|found| found.message.clone()).collect()
}

/// Each property's line ends in a comment with its verdict, and each `CONTROL` has a controller.
fn assert_commented_verdicts(text: &str) -> Vec<CheckReport> {
    let checks = verify(&source(text));
    let controllers = controllers(&source(text));
    assert!(checks.len() + controllers.len() > 0 && !controllers.contains(&false), "{text}");
    for report in checks.iter().flat_map(|check| &check.properties) {
        let line = text.lines().nth(report.property.place.line - 1).unwrap();
        let stated = line.rsplit_once(';').unwrap().1.trim_matches([' ', '/', '*']);
        assert_eq!(report.verdict.to_string(), stated, "{line}");
    }
    checks
}

fn obstacle(lesson: &Lesson, source: &Source) -> Option<String> {
    let checks = verify(source);
    let goal = checks.iter().find(|check| check.name == lesson.goal());
    let verdict = |name: &str| Some(goal?.properties.iter().find(|p| p.property.name == name)?.verdict);
    let obstacle = lesson.obstacle(source, verdict, goal.is_some_and(|goal| goal.blocked.is_some()));
    obstacle.or_else(|| lesson.control_obstacle(controllers(source) == [true]))
}

/// The obstacle in a lesson's start or solution, after one replacement.
fn obstacle_after(name: &str, is_solved: bool, [old, new]: [&str; 2]) -> Option<String> {
    let lesson = Lesson::named(name).unwrap();
    let text = if is_solved { lesson.solution() } else { lesson.start.to_owned() };
    assert!(text.contains(old), "{old}");
    obstacle(lesson, &source(&text.replace(old, new)))
}

#[test]
fn each_example_has_its_stated_verdicts_and_no_blocked_run() {
    for Example { name, source, .. } in EXAMPLES.iter() {
        assert_tidy(source);
        assert!(assert_commented_verdicts(source).iter().all(|check| check.blocked.is_none()), "{name}");
    }
}

#[test]
fn only_the_charger_has_a_warning() {
    for Example { name, source, .. } in EXAMPLES.iter() {
        let gap = "none of `fast` and `gentle` fires where 70 < charge < 80";
        assert_eq!(warnings(source), Vec::from_iter((*name == "charger").then_some(gap)), "{name}");
    }
}

#[test]
fn the_advice_in_an_example_mends_it() {
    // The crossing needs 6 * 40 m.
    let mends = [
        ("crossing", "sensor = 200", "sensor = 240", 0),
        ("crossing", "sensor = 200", "sensor = 239.9", 1),
        ("bridge", "waitB = rampB & onA;", "waitB = rampB & (onA | rampA);", 0),
        // The tram needs 1.5 * 14 + 14^2 / 3.6 = 75.44 m.
        ("tram", "sign = 65", "sign = 76", 0),
        ("tram", "sign = 65", "sign = 75", 1),
        ("charger", "charge >= 80", "charge > 70", 0),
    ];
    for (name, old, new, violations) in mends {
        let checks = verify(&source(&Example::named(name).unwrap().source.replace(old, new)));
        let failing =
            checks.iter().flat_map(|check| &check.properties).filter(|p| p.verdict != Verdict::Holds);
        assert_eq!(failing.count(), violations, "{name}: {new}");
    }
}

fn snippets(fence: &str) -> Vec<String> {
    let manual = concat!(include_str!("../../../docs/language.md"), include_str!("../../../docs/control.md"))
        .replace("\r\n", "\n");
    let body = |rest: &str| rest.split("```").next().unwrap().to_owned();
    let snippets: Vec<String> = manual.split(&format!("```{fence}\n")).skip(1).map(body).collect();
    assert!(!snippets.is_empty());
    snippets
}

#[test]
fn each_automaton_of_the_manual_has_its_stated_verdicts_and_no_remark() {
    for text in &snippets("automaton") {
        assert_tidy(text);
        assert_eq!(Program::compile(&source(text)).unwrap().warnings(), []);
        assert_commented_verdicts(text);
    }
}

#[test]
fn each_snippet_of_the_manual_has_its_stated_verdicts() {
    for text in &snippets("hysdel") {
        assert_tidy(text);
        assert_commented_verdicts(text);
    }
}

#[test]
fn each_lesson_has_its_stated_verdicts_and_only_its_solution_passes() {
    for lesson in LESSONS.iter() {
        let solution = lesson.solution();
        for (text, key) in [(lesson.start, "violated at first"), (&solution, "violated when solved")] {
            assert_tidy(text);
            assert_eq!(warnings(text), [""; 0], "{}", lesson.name);
            for check in verify(&source(text)) {
                for report in check.properties {
                    let name = format!("{}.{}", check.name, report.property.name);
                    let is_listed = lesson.field(key).any(|listed| listed == name);
                    let stated = if is_listed { Verdict::Violated } else { Verdict::Holds };
                    assert_eq!(report.verdict, stated, "{}, {key}: {name}", lesson.name);
                }
            }
        }
        assert!(obstacle(lesson, &source(lesson.start)).is_some(), "{}", lesson.name);
        assert_eq!(obstacle(lesson, &source(&solution)), None, "{}", lesson.name);
    }
}

#[test]
fn weakening_the_question_does_not_pass() {
    let cheats = [
        ("thermostat", ["NEVER chilly: T < 18;", ""], "The task needs `NEVER chilly: T < 18;`"),
        ("thermostat", ["T < 18;", "T < 10;"], "The task needs `NEVER chilly: T < 18;`"),
        ("thermostat", ["HORIZON 20;", "HORIZON 0;"], "The task needs `HORIZON 20;`"),
        ("thermostat", ["0.9 * T + 1", "T"], "The task needs `T = 0.9 * T + 1 + heat;`"),
        ("thermostat", ["CHECK comfort", "CHECK other"], "The task needs `INIT T IN [19, 21];`"),
        (
            "inputs",
            ["HORIZON", "INPUTS draught == 0; HORIZON"],
            "The task does without `INPUTS draught == 0;`",
        ),
        ("inputs", ["floor = 19", "floor = 0"], "In `coldest`, `close` is violated."),
        ("controller", ["[92, 96]", "[0, 200]"], "The task needs `TARGET ready & T IN [92, 96];`"),
        ("controller", ["earliest = 92", "earliest = 86"], "`tea` has no controller yet."),
        ("assumptions", ["TRUE", "~kettle"], "In `breakfast`, `tea` is violated."),
        ("assumptions", ["TRUE", "wire <= 5"], "A run is blocked before the horizon."),
    ];
    for (name, change, expected) in cheats {
        assert_eq!(obstacle_after(name, false, change).as_deref(), Some(expected), "{change:?}");
    }
    let ranges = Lesson::named("ranges").unwrap();
    let pinned = obstacle(ranges, &source(ranges.start).with_parameter("setting", "20"));
    assert_eq!(pinned.as_deref(), Some("The task needs the slider of `setting` reset."));
}

#[test]
fn other_right_answers_pass() {
    let changes = [
        ("thermostat", ["setting = 20", "setting = 22.2"]),
        ("thermostat", ["HORIZON 20;", "HORIZON /* steps */\n20 ; NEVER mine: T > 0;"]),
        ("thermostat", ["CHECK", "CHECK mine { HORIZON 1; NEVER low: T < 5; } CHECK"]),
        ("memory", ["cold | (on & ~hot)", "~hot & (on | cold)"]),
        ("assumptions", ["~(kettle & toaster)", "kettle -> ~toaster"]),
    ];
    for (name, change) in changes {
        assert_eq!(obstacle_after(name, true, change), None, "{change:?}");
    }
    let first = &LESSONS[0];
    assert_eq!(obstacle(first, &source(first.start).with_parameter("setting", "19")), None);
}

#[test]
fn every_file_is_listed_and_every_example_has_a_thumbnail() {
    let examples = || EXAMPLES.iter().map(|example| example.name);
    let lessons = LESSONS.iter().flat_map(|lesson| [lesson.name; 2]);
    let folders: [(_, Vec<_>); 3] = [
        ("examples", examples().collect()),
        ("thumbnails", examples().collect()),
        ("lessons", lessons.collect()),
    ];
    for (folder, mut listed) in folders {
        let files = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("../../public").join(folder));
        let stem = |file: fs::DirEntry| file.path().file_stem().unwrap().to_str().unwrap().to_owned();
        let mut found: Vec<String> = files.unwrap().map(|file| stem(file.unwrap())).collect();
        found.sort();
        listed.sort();
        assert_eq!(found, listed, "{folder}");
    }
}
