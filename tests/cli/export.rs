//! The exports, as far as they can be tested with no other tool. `cargo xtask peers` does the rest.

#[path = "../../crates/solve/tests/sparse/mps.rs"]
mod mps;

use std::fs;

use guardline::{Budget, ExportOptions, Format, Program, Source, Stop, Unlimited};
use guardline_solve::sparse::Status;

use crate::shell::{Shell, TANK, assert_says, project};

fn program(text: &str) -> Program {
    Program::compile(&Source::new().with_file("model.hys", text)).unwrap()
}

fn export(program: &Program, format: Format, check: &str, property: &str) -> String {
    let mut options = ExportOptions::default();
    (options.check, options.property) = (Some(check.to_owned()), Some(property.to_owned()));
    program.export(format, &options, &Unlimited).unwrap().unwrap().text
}

fn tank(check: &str) -> String {
    format!("{TANK} CHECK c {{ INIT h == 0; {check} }}")
}

/// The name of each property in these models ends in its verdict and the last step of its shortest run.
#[test]
fn an_mps_file_is_feasible_exactly_when_the_run_exists() {
    let mut count = 0;
    for name in ["climb", "counter", "keywords", "loops"] {
        let program =
            program(&fs::read_to_string(project().join(format!("tests/peers/models/{name}.hys"))).unwrap());
        for check in &program.outline().checks {
            for property in &check.properties {
                let text = export(&program, Format::Mps, &check.name, &property.name);
                let solution = mps::read(&text).minimise(&guardline_solve::Unlimited);
                let stated =
                    |outcome: &str| text.split(outcome).nth(1).unwrap().split([',', '\n']).next().unwrap();
                let answer = match solution.status {
                    Status::Optimal => {
                        format!("{}_{}", stated(" feasible means "), solution.bound.round().abs())
                    }
                    Status::Infeasible => stated(" infeasible means ").to_owned(),
                    other => format!("{other:?}"),
                };
                assert_eq!(answer, property.name[2..], "{name}: {}.{}", check.name, property.name);
                count += 1;
            }
        }
    }
    assert!(count > 40);
}

#[test]
fn a_run_through_an_epsilon_gap_is_left_out_of_an_mps_file() {
    let status = |level: &str| {
        let text = format!(
            "{TANK} CHECK c {{ SET MLD_epsilon = 0.1; INIT h == {level}; HORIZON 1; POSSIBLY a: STEP == 1; }}"
        );
        let text = text.replacen("REAL keep", "REAL MLD_epsilon = 1, keep", 1);
        mps::read(&export(&program(&text), Format::Mps, "c", "a"))
            .minimise(&guardline_solve::Unlimited)
            .status
    };
    assert_eq!(["1.4", "1.45", "1.5"].map(status), [Status::Optimal, Status::Infeasible, Status::Optimal]);
}

#[test]
fn smtlib_has_exact_numbers_and_says_what_its_answers_mean() {
    let check = "HORIZON 1; NEVER a: h > 1/3; POSSIBLY b: tap <= -1e-9 | tap >= 0.1;";
    let text = Shell::new().with("c.hys", tank(check)).run("compile c.hys --format smt2").stdout;
    for part in ["(> h@1 (/ 1 3))", "(<= tap@0 (/ (- 1) 1000000000))", "(>= tap@1 0.1)", "(reset)"] {
        assert_says(&text, part);
    }
    assert_says(&text, "(echo \"c.a: sat means violated, unsat means holds\")\n(check-sat)");
    assert_says(&text, "(echo \"c.b: sat means holds, unsat means violated\")\n(check-sat)");
}

#[test]
fn smtlib_has_a_quantifier_only_where_blocking_takes_many_cases() {
    let is_quantified = |source: &str, property: &str| {
        let text = export(&program(source), Format::SmtLib, "c", property);
        assert_eq!(text.contains("(forall"), text.contains("(set-logic LRA)"));
        text.contains("(forall")
    };
    let parity = include_str!("../peers/models/parity.hys");
    assert!(is_quantified(parity, "a_holds"));
    assert!(!is_quantified(parity, "e_holds"));
    for inputs in ["TRUE", "h + tap <= 1", "h <= 1", "high -> tap == 0", "tap > 2"] {
        let source = tank(&format!("INPUTS {inputs}; HORIZON 2; EVENTUALLY a: h > 1;"));
        assert!(!is_quantified(&source, "a"), "{inputs}");
    }
}

#[test]
fn the_struct_has_the_matrices_and_the_origin_of_each_row() {
    let text = Shell::new().run("compile tank.hys --format matlab").stdout;
    for part in [
        "S.A = [0.5, 0; 0, 0];",
        "S.B1 = [1; 0];",
        "S.Abr = S.A(2:2, 1:1);",
        "S.yu = [10000; 2];",
        "S.symtable{1}.name = 'MLD_epsilon';",
        "S.symtable{3}.name = 'h';",
        "S.symtable{3}.line_of_declaration = 4;\nS.symtable{3}.line_of_first_use = 10;",
        "S.symtable{4}.computable_order = 2;",
        "S.rowinfo.ineq{2}.defines = 'high';\nS.rowinfo.ineq{2}.depends = {'h'};",
        "S.rowinfo.ineq{2}.subindex = 2;\nS.rowinfo.ineq{2}.source = 'high = h >= 1.5';",
        "S.rowinfo.ineq{2}.aff_min = -8.5;",
    ] {
        assert_says(&text, part);
    }
}

#[test]
fn a_files_name_stays_text() {
    let name = "a'b\"\nquit\r%{ \\input{x} $_^~#&\u{2028}é字.hys";
    let source = Source::new().with_file(name, tank("HORIZON 1; NEVER a: h > 1;"));
    let program = Program::compile(&source).unwrap();
    let text = |format| program.export(format, &ExportOptions::default(), &Unlimited).unwrap().unwrap().text;
    for (format, marker) in [
        (Format::Matlab, "% "),
        (Format::Mpt, "% "),
        (Format::SmtLib, "; "),
        (Format::Mps, "* "),
        (Format::Lp, "\\ "),
    ] {
        let text = text(format);
        assert!(!text.contains(['\r', '\u{2028}']));
        assert!(text.lines().find(|line| line.contains("quit")).unwrap().starts_with(marker), "{format:?}");
    }
    let latex = text(Format::Latex);
    assert_says(&latex, r"\symbol{92}input\symbol{123}x\symbol{125}");
    assert_says(&latex, "é<U+5B57>.hys");
    assert!(!latex.contains(['%', '~', '字']));
}

#[test]
fn latex_cuts_wide_and_tall_matrices_into_pieces() {
    let text = Shell::new().run("compile evaporator.hys --format latex").stdout;
    assert_says(&text, r"\piece{E_2[1{:}25,\,1{:}");
    assert_says(&text, r"\piece{E_2[26{:}50,\,1{:}");
    assert!(text.lines().all(|line| line.matches(" & ").count() <= 16));
    assert_eq!(text.matches('{').count(), text.matches('}').count());
    assert_says(
        Shell::new().run("compile tank.hys --to pwa --format tex").stdout,
        r"\mathit{was\_high}^{+} = 1}",
    );
}

#[test]
fn the_extension_picks_the_format_unless_one_is_given() {
    let shell = Shell::new().with("c.hys", tank("HORIZON 1; NEVER a: h > 1;"));
    for (options, file, part) in [
        ("", "out.m", "S.MLDstructver = 2;"),
        ("--to pwa", "out.m", "sysStruct.guardC{2}"),
        ("--format sysStruct", "out.m", "sysStruct.xbool = [2];"),
        ("", "out.TEX", r"\documentclass"),
        ("", "out.smt2", "(check-sat)"),
        ("--to mld", "out.mps", "\nENDATA\n"),
        ("--check c --property a", "out.lp", "\nSubject To\n"),
        ("", "out.txt", "MLD form:"),
        ("--format SMT-LIB", "out.lp", "(check-sat)"),
    ] {
        shell.json(&format!("compile c.hys {options} -o {file}"), 0);
        assert_says(shell.read(file), part);
    }
    assert_says(shell.run("compile c.hys -o out.mat").stderr, "no format has the extension `.mat`");
}

#[test]
fn what_makes_no_sense_is_refused_and_leaves_the_file_alone() {
    let shell = (Shell::new().with("out", "kept"))
        .with("forever.hys", tank("HORIZON FOREVER; NEVER a: h > 1;"))
        .with("long.hys", tank("HORIZON 1e9; NEVER a: h > 1;"))
        .with("bare.hys", tank("HORIZON 1;"))
        .with("empty.hys", tank("INIT h > 1; HORIZON 1; NEVER a: h > 1;"))
        .with(
            "wild.hys",
            tank("HORIZON 99; NEVER a: h > 1;").replace("h [0, 10]", "h").replace("= 0.5", "= 9"),
        );
    for (arguments, message) in [
        ("tank.hys --format mpt --to mld", "MPT sysStruct cannot hold the MLD form"),
        ("tank.hys --format mps --to pwa", "MPS cannot hold the PWA form"),
        ("tank.hys --format smt2 --to mld", "SMT-LIB cannot hold the MLD form"),
        ("tank.hys --format lp", "has no CHECK"),
        ("evaporator.hys --format matlab --check shutdown", "MATLAB holds the system, not a check"),
        ("evaporator.hys --check shutdown", "need a format that holds a check"),
        ("evaporator.hys --format smt2", "as in `--check shutdown`"),
        ("evaporator.hys --format smt2 --check shutdwn", "did you mean `shutdown`?"),
        ("evaporator.hys --format mps --check shutdown", "an MPS file holds one property"),
        ("evaporator.hys --format mps --check shutdown --property spoilt", "no property named `spoilt`"),
        ("forever.hys --format smt2", "HORIZON FOREVER, which cannot be unrolled"),
        ("forever.hys --format lp", "HORIZON FOREVER, which cannot be unrolled"),
        ("long.hys --format smt2", "too large to unroll"),
        ("bare.hys --format smt2", "no property to export"),
        ("empty.hys --format smt2", "INIT of `c` is empty"),
        ("wild.hys --format mps", "MPS and LP need bounds on `h`"),
    ] {
        let output = shell.run(&format!("compile {arguments} -o out"));
        assert_says(&output.stderr, message);
        assert_eq!((output.status, shell.read("out").as_str()), (2, "kept"), "{arguments}");
    }
    assert_says(
        &shell.json("compile tank.hys --format latex", 2)["diagnostics"][0],
        "both need standard output",
    );
}

#[test]
fn every_format_has_a_file_name_and_stops_with_the_budget() {
    struct Spent;
    impl Budget for Spent {
        fn stop(&self) -> Option<Stop> {
            Some(Stop::Timeout)
        }
    }
    let (program, options) = (program(&tank("HORIZON 1; NEVER a: h > 1;")), ExportOptions::default());
    let name = |format: &Format| program.export(*format, &options, &Unlimited).unwrap().unwrap().file_name;
    assert_eq!(
        Format::ALL.iter().map(name).collect::<Vec<_>>().join(" "),
        "tank_mld.json tank_mld.m tank_pwa.m tank_mld.tex tank_c_a.smt2 tank_c_a.mps tank_c_a.lp"
    );
    assert!(Format::ALL.iter().all(|format| program.export(*format, &options, &Spent).unwrap().is_err()));
}
