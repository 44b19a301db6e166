//! What the reach view draws in among the sets.

use guardline::internal::chart::{Chart, Marking, Marks, Starts, choose_axes};
use guardline::{Budget, Check, Options, Program, Source, Stop, Unlimited};

/// x starts in [0, 1] and gains `rate` at each step, twice that from step 2 on.
fn check(property: &str) -> Check {
    let text = format!(
        "SYSTEM s {{
          INTERFACE {{ PARAMETER {{ REAL rate = 1; }} STATE {{ REAL x [0, 99], t [0, 99]; BOOL fast; }} }}
          IMPLEMENTATION {{
            AUX {{ REAL gain, speed; BOOL late, quick; }}
            AD {{ late = t >= 1; quick = speed >= 9; }}
            DA {{ gain = {{IF fast THEN 2 * rate ELSE rate}}; speed = {{IF fast THEN 2 * x ELSE x}}; }}
            CONTINUOUS {{ x = x + gain; t = t + 1; }}
            AUTOMATA {{ fast = late; }}
          }}
        }}
        CHECK c {{ VARY rate IN [1, 2]; INIT x IN [0, 1] & t == 0 & ~fast; HORIZON 3; {property}; }}"
    );
    let source = Source::new().with_file("s.hys", text);
    Program::compile(&source).unwrap().check("c", &Unlimited).unwrap()
}

fn marks(property: &str, axes: &[&str]) -> (Marks, String) {
    let reach = check(property).reach(&Options::default(), &Unlimited);
    let axes: Vec<String> = axes.iter().map(|name| (*name).to_owned()).collect();
    let marking = Marking { property: Some("p"), is_reached: true, run: None };
    let (marks, remarks) = Chart::of_sets(&reach, &axes, &Unlimited).marks(&reach, &marking, &Unlimited);
    (marks, remarks.join(" "))
}

/// The step of each hit, and its range on the second axis.
fn hits(marks: &Marks) -> Vec<(usize, [f64; 2])> {
    marks.hits.iter().map(|hit| (hit.step, hit.range(1).map(|end| (end * 1e6).round() / 1e6))).collect()
}

#[test]
fn a_target_with_a_hidden_variable_is_marked_where_it_is_reached() {
    // At step 3, x = x0 + 4 rate.
    let (marks, _) = marks("NEVER p: x > 4 * rate + 0.5", &["x"]);
    assert_eq!((hits(&marks), marks.target.len()), (vec![(3, [4.5, 9.0])], 0));
}

#[test]
fn a_set_that_only_touches_a_strict_target_is_not_marked() {
    assert_eq!(hits(&marks("ALWAYS p: t <= 2", &["t"]).0), [(3, [3.0, 3.0])]);
    assert_eq!(hits(&marks("NEVER p: STEP >= 2 & fast & x <= 3", &["x"]).0), [(2, [2.0, 3.0])]);
}

#[test]
fn a_guardline_that_moves_with_the_mode_is_drawn_where_it_divides_that_mode() {
    let (marks, remarks) = marks("NEVER p: x > 50", &["x"]);
    let lines =
        marks.guardlines.iter().map(|line| (&*line.name, line.mode, line.side.bound / line.side.normal[1]));
    assert_eq!(lines.collect::<Vec<_>>(), [("quick", Some(1), 4.5)]);
    assert_eq!(remarks, "Guardlines not drawn on these axes: `late`.");
}

#[test]
fn no_start_is_called_safe_after_a_search_that_ended_early() {
    struct Spent;
    impl Budget for Spent {
        fn stop(&self) -> Option<Stop> {
            Some(Stop::Timeout)
        }
    }
    let legend = |budget: &dyn Budget| {
        let starts = Starts::new(&check("NEVER p: x > 8"), "p", &Options::default(), budget).unwrap();
        format!("{:?}", starts.chart(&starts.axis_names()).space.colours)
    };
    assert!(legend(&Unlimited).contains("no run violates p"));
    assert!(!legend(&Spent).contains("no run"));
}

#[test]
fn axes_are_always_different() {
    let offered = ["a", "b", "c"].map(str::to_owned);
    let choose =
        |wanted: [Option<&str>; 3]| choose_axes(&offered, &wanted.map(|name| name.map(str::to_owned)));
    assert_eq!(choose([None, Some("a"), Some("nobody")]), ["b", "a", "c"]);
    assert_eq!(choose([Some("c"), Some("c"), None]), ["c", "a", "b"]);
}
