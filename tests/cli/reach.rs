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
