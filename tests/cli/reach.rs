use crate::shell::{Shell, assert_says, list, number};

#[test]
fn bounds_are_tight() {
    let shell = Shell::new()
        .with("check.hys", "CHECK fill { INIT h == 0 & ~was_high; HORIZON 6; NEVER full: h >= 2; }");
    let report = shell.json("reach tank.hys check.hys", 0);
    let check = &report["checks"][0];
    assert_eq!((check["name"].as_str(), check["exact"].as_bool()), (Some("fill"), Some(true)));
    assert_eq!(list(&check["steps"]).len(), 7);
    for (k, step) in list(&check["steps"]).iter().enumerate() {
        assert_eq!(step["step"], k);
        let [low, high] = [0, 1].map(|end| number(&step["bounds"]["h"][end]));
        assert!((-1e-9..=0.0).contains(&low), "{step}");
        assert!((0.0..1e-9).contains(&(high - (2.0 - 2.0 * 0.5f64.powi(k as i32)))), "{step}");
        assert_eq!(number(&step["bounds"]["was_high"][1]), f64::from(k >= 3));
    }
    let text = shell.run("reach tank.hys check.hys").stdout;
    assert_says(text.split_whitespace().collect::<Vec<_>>().join(" "), "2 [0, 1.5] 0 3 [0, 1.75] [0, 1]");
}

#[test]
fn axes_choose_the_plot() {
    let shell = Shell::new();
    for (axes, expected) in [
        ("--axes h1,T", &["T", "h1"][..]),
        ("--axes h2", &["h2", "step"]),
        ("--axes STEP,T", &["T", "step"]),
        ("", &["T", "h1", "h2", "step"]),
    ] {
        let output = shell.run(&format!("reach evaporator.hys --check shutdown --plot out.svg {axes}"));
        assert_eq!((output.status, output.stderr.as_str()), (0, ""));
        let svg = shell.read("out.svg");
        let shown = |words: &[&'static str]| -> Vec<&str> {
            words.iter().copied().filter(|word| svg.lines().any(|line| line == *word)).collect()
        };
        assert_eq!(shown(&["T", "h1", "h2", "step"]), expected);
        assert_eq!(
            shown(&["heating", "cooling", "draining", "won", "lost"]),
            ["heating", "cooling", "draining", "won"]
        );
    }
}

#[test]
fn with_several_checks_the_plot_says_which_it_shows() {
    let output = Shell::new().run("reach evaporator.hys --plot -");
    assert!(output.stdout.starts_with("<svg ") && output.stdout.ends_with("</svg>\n"));
    assert_says(output.stderr, "the plot shows check `shutdown`");
}

#[test]
fn a_time_limit_gives_unknown() {
    let report = Shell::new().json("reach evaporator.hys --check shutdown --timeout 0", 3);
    assert_says(&report["checks"][0]["unknown"]["limit"], "time limit");
}

#[test]
fn a_plot_that_is_cut_short_is_not_written() {
    let shell = Shell::new().with("corner.ha", CORNER).with("out.svg", "older");
    for model in ["evaporator.hys --check shutdown", "corner.ha"] {
        let output = shell.run(&format!("reach {model} --timeout 0 --plot out.svg"));
        assert_says(&output.stderr, "the plot is not written");
        assert_eq!((output.status, shell.read("out.svg").as_str()), (3, "older"));
    }
}

/// The unit square moves by (4, 0) and then by (0, 2).
const CORNER: &str = "AUTOMATON corner {
  STATE { REAL x, y, clock; }
  LOCATION across { FLOW { x' = 1; clock' = 1; } WHEN clock >= 4 GOTO up; }
  LOCATION up { FLOW { y' = 1; } WHEN y >= 9 GOTO unused; }
  LOCATION unused { }
}
CHECK go { INIT across & x IN [0, 1] & y IN [0, 1] & clock == 0; HORIZON 6; NEVER far: x > 9; }";

#[test]
fn axes_choose_the_plot_of_pipes() {
    let shell = Shell::new().with("corner.ha", CORNER);
    for (axes, expected) in [
        ("--axes x,y", &["x", "y"][..]),
        ("--axes TIME,y", &["y", "time"]),
        ("--axes x,y,TIME", &["x", "y", "time"]),
        ("--axes clock", &["clock", "time", "to up"]),
        ("", &["x", "y", "clock", "time", "to up"]),
    ] {
        let output = shell.run(&format!("reach corner.ha --plot - {axes}"));
        assert_eq!((output.status, output.stderr.as_str()), (0, ""));
        let shown = |words: &[&'static str]| -> Vec<&str> {
            words.iter().copied().filter(|word| output.stdout.lines().any(|line| line == *word)).collect()
        };
        assert_eq!(shown(&["x", "y", "clock", "time", "to up"]), expected);
        assert_eq!(shown(&["across", "up", "unused", "initial set"]), ["across", "up", "initial set"]);
    }
    let output = shell.run("reach corner.ha --plot - --axes x,z");
    assert_eq!(output.status, 2);
    assert_says(output.stderr, "`z`");
}

#[test]
fn pipes_are_drawn_where_the_runs_go() {
    let svg = Shell::new().with("corner.ha", CORNER).run("reach corner.ha --plot - --axes x,y").stdout;
    // The left, right, top and bottom of the sets of a colour. The legend's swatch is drawn last.
    let extent = |colour: &str| {
        let mut sets: Vec<&str> =
            svg.lines().filter(|l| l.starts_with("<polyline") && l.contains(colour)).collect();
        sets.pop();
        let points = sets.iter().flat_map(|line| line.rsplit('"').nth(1).unwrap().split_whitespace());
        let points: Vec<[f64; 2]> = points
            .map(|point| <[&str; 2]>::from(point.split_once(',').unwrap()).map(|v| v.parse().unwrap()))
            .collect();
        [0, 1]
            .map(|axis| [f64::min, f64::max].map(|pick| points.iter().map(|p| p[axis]).reduce(pick).unwrap()))
    };
    let ([[zero, five], [one, floor]], [[left, right], [top, bottom]]) =
        (extent("#0072B2"), extent("#E69F00"));
    let [x, y] = [
        [left, right].map(|at| 5.0 * (at - zero) / (five - zero)),
        [bottom, top].map(|at| (floor - at) / (floor - one)),
    ];
    for (found, expected) in x.into_iter().chain(y).zip([4.0, 5.0, 0.0, 3.0]) {
        assert!((found - expected).abs() < 0.05, "{x:?} {y:?}");
    }
}

#[test]
fn the_thin_segments_of_a_nonlinear_pipe_are_drawn_in_space() {
    let shell = Shell::new().with("cycle.ha", include_str!("../../public/examples/vanderpol.ha"));
    let svg = shell.run("reach cycle.ha --plot - --axes x,y,TIME").stdout;
    assert!(svg.lines().any(|line| line == "running") && svg.len() < 2_000_000, "{}", svg.len());
}
