use crate::shell::{Shell, TANK, assert_says};

/// Expects status 2, and a first diagnostic at `place` that says `part`, both as JSON and as text.
#[track_caller]
fn assert_refused(shell: &Shell, arguments: &str, place: &str, part: &str) {
    let report = shell.json(arguments, 2);
    let first = &report["diagnostics"][0];
    let [severity, message, file, line, column, hint] =
        ["severity", "message", "file", "line", "column", "hint"].map(|key| first.get(key).unwrap());
    assert_eq!(severity, "error");
    assert_says(format!("{message} {hint}"), part);
    assert_eq!(
        file.as_str().map(|file| format!("{file}:{line}:{column}")).unwrap_or_default(),
        place,
        "{first}"
    );

    let output = shell.run(arguments);
    assert_eq!((output.status, output.stdout.as_str()), (2, ""));
    assert_says(&output.stderr, place);
    assert_says(&output.stderr, part);
}

#[test]
fn an_error_in_the_source_is_quoted() {
    let shell = Shell::new().with("bad.hys", TANK.replace("+ tap;", "+ /* é */ tpa;"));
    for command in ["verify", "reach", "simulate", "compile"] {
        assert_refused(&shell, &format!("{command} bad.hys"), "bad.hys:11:41", "`tpa`");
    }
    let stderr = shell.run("compile bad.hys").stderr;
    assert_says(&stderr, "11 |     CONTINUOUS { h = keep * h + /* é */ tpa; }");
    assert_says(&stderr, "^^^");
    assert_says(&stderr, "= hint: did you mean `tap`?");
}

#[test]
fn any_bytes_get_a_diagnostic() {
    let shell = Shell::new();
    for bytes in
        [&b""[..], b"\xff\xfe\0\x1b[2J\r", b"\xef\xbb\xbfSYSTEM", b"SYSTEM a {\r/* open\r\n\n", b"\n\n"]
    {
        shell.write("odd.hys", bytes);
        assert_eq!(shell.json("verify odd.hys", 2)["diagnostics"][0]["file"], "odd.hys");
        assert!(!shell.run("verify odd.hys").stderr.contains('\x1b'));
    }
}

#[test]
fn usage() {
    let shell = Shell::new();
    for (arguments, part) in [
        ("verify", "<FILE>"),
        ("verfy tank.hys", "verify"),
        ("verify tank.hys --chek a", "--check"),
        ("verify missing.hys", "cannot read missing.hys"),
        ("verify tank.hys tank.hys", "given twice"),
        ("verify tank.hys --timeout -1", "a number of seconds"),
        ("verify tank.hys --timeout nan", "a number of seconds"),
        ("verify tank.hys --set keep", "NAME=VALUE"),
        ("verify tank.hys --set keep=0,5", "with a point"),
        ("verify tank.hys --set keep=half", "cannot set `keep`: `half` is not a number"),
        ("compile tank.hys --to spice", "spice"),
        ("reach evaporator.hys --axes T", "--plot"),
        ("reach evaporator.hys --plot out.svg --axes T,p1", "no real state named `p1`"),
        ("reach evaporator.hys --plot out.svg --axes T,h1,h2", "two axes"),
        ("simulate timer.hys --init t=0,t=1", "`t` twice"),
        ("simulate timer.hys --init t=0 --steps 999999999", "at most"),
    ] {
        assert_refused(&shell, arguments, "", part);
    }
    assert!(!shell.path("out.svg").exists());
}

#[test]
fn checks_and_parameters_that_are_not_there() {
    let shell = Shell::new();
    assert_refused(&shell, "verify tank.hys", "tank.hys:1:8", "has no CHECK");
    assert_refused(&shell, "verify tank.hys --set kep=1", "tank.hys:1:8", "did you mean `keep`?");
    shell.write("checks.hys", "CHECK good { HORIZON 1; NEVER over: h > 11; }\nCHECK empty { INIT h > 11; HORIZON 1; NEVER over: h > 11; }");
    assert_refused(
        &shell,
        "verify tank.hys checks.hys --check emty",
        "checks.hys:2:7",
        "did you mean `empty`?",
    );
    assert_refused(&shell, "reach tank.hys checks.hys --check other", "checks.hys:1:7", "`good` and `empty`");
    assert_refused(&shell, "verify tank.hys checks.hys", "checks.hys:2:15", "INIT");
    assert_eq!(shell.run("verify tank.hys checks.hys --check good").status, 0);
}

#[test]
fn starting_values() {
    let shell = Shell::new();
    for (init, place, part) in [
        ("h=0", "tank.hys:4:34", "no starting value is given for `was_high`"),
        ("h=1/0,was_high=0", "tank.hys:4:18", "divides by zero"),
        ("h=0,was_high=2", "tank.hys:4:34", "`2` is not a Boolean"),
        ("H=0,was_high=0", "tank.hys:1:8", "did you mean `h`?"),
        ("h=0,was_high=0", "tank.hys:5:18", "input `tap` has no values"),
    ] {
        assert_refused(&shell, &format!("simulate tank.hys --init {init}"), place, part);
    }
}

#[test]
fn tables_of_inputs() {
    let shell = Shell::new();
    for (csv, place, part) in [
        ("", "1:1", "is empty"),
        ("step,tpa\n0,1\n", "1:6", "did you mean `tap`?"),
        ("step\n0\n", "1:1", "no column for `tap`"),
        ("tap,tap\n1,1\n", "1:5", "two columns"),
        ("step,tap\r\n0,1\r\n\r\n\"1,0\",  lots\r\n", "4:9", "`lots` is not a number"),
        ("step,tap\n0\n1,1\n", "2:2", "`tap` is given no value"),
        ("step,tap\n0,0,5\n1,1\n", "2:5", "with a point"),
        ("tap\n1\n", "2:2", "the inputs end before step 1"),
    ] {
        shell.write("in.csv", csv);
        let arguments = "simulate tank.hys --init h=0,was_high=0 --inputs in.csv --steps 2";
        assert_refused(&shell, arguments, &format!("in.csv:{place}"), part);
    }
}
