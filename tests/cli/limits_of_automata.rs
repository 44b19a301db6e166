//! Automata past each stated limit, and work on them that is stopped.

use crate::limits::repeated;
use crate::shell::{Shell, assert_says, list};

/// `x` follows `y` ten million times faster than `y` moves, so that no analysis of `on` gets far.
const STIFF: &str = "
AUTOMATON stiff {
  STATE { REAL x, y; }
  LOCATION on { FLOW { x' = -1e7 * (x - y); y' = 1 - y; } MAY y >= 0.5 GOTO off; }
  LOCATION off { }
}
CHECK quick { INIT off & x == 0 & y == 0; HORIZON 1; NEVER low: x < 1; }
CHECK slow { INIT on & x == 0 & y == 0; HORIZON 1000; EVENTUALLY far: y >= 0.9 | off; }
CONTROL quick { INIT off & x == 0 & y == 0; TARGET off; HORIZON 1; }
CONTROL slow { INIT on & x == 0 & y == 0; TARGET off & x IN [0.6, 0.9]; HORIZON 1000; }";

/// States that decay at this rate.
fn wide(count: usize, rate: &str) -> String {
    let (states, init) = (repeated(count, "REAL x@;"), repeated(count, " & x@ == 1"));
    format!(
        "AUTOMATON a {{ STATE {{ {states} }} LOCATION on {{ FLOW {{ {} }} }} }}
         CHECK c {{ INIT on{init}; HORIZON 1; NEVER high: x0 > 2; }}
         CONTROL k {{ INIT on{init}; TARGET x0 >= 2; HORIZON 1; }}",
        repeated(count, &format!("x@' = -{rate} * x@;"))
    )
}

/// Locations in a ring, each with a guard of its own. The first is the start, and the last the target.
fn ring(count: usize) -> String {
    format!(
        "AUTOMATON a {{ STATE {{ REAL x; }} {} }}
         CHECK c {{ INIT l0 & x == 0; HORIZON 1; NEVER high: x > 2; }}
         CONTROL k {{ INIT l0 & x == 0; TARGET l{}; HORIZON 1; PATHS 1; }}",
        repeated(count, "LOCATION l@ { INVARIANT x <= 0; WHEN x >= 1 + @ GOTO l$; }"),
        count - 1
    )
}

#[test]
fn an_automaton_too_large_for_pipes_is_unknown() {
    let invariant = format!("INVARIANT {}TRUE; FLOW", repeated(5000, "x0 <= 2 + @ & "));
    for (text, reason) in [
        (wide(301, "0"), "too many states"),
        (ring(1500), "too many different comparisons"),
        (wide(1, "0").replace("FLOW", &invariant), "too many different comparisons"),
    ] {
        let shell = Shell::new().with("large.ha", text);
        assert_says(&shell.json("verify large.ha", 3)["checks"][0]["properties"][0]["unknown"], reason);
        assert_says(&shell.json("reach large.ha", 3)["checks"][0]["unknown"], reason);
    }
    Shell::new().with("within.ha", wide(300, "0")).json("verify within.ha", 0);
}

#[test]
fn pipes_that_would_fill_the_memory_are_given_up() {
    // Every segment of an endless rotation is kept once for each open transition.
    let exits = repeated(100, "MAY GOTO off;");
    let (states, init) = (repeated(60, "REAL x@;"), repeated(60, " & x@ IN [0, 1]"));
    let text = format!(
        "AUTOMATON a {{ STATE {{ {states} }} LOCATION on {{ FLOW {{ x0' = x1; x1' = -x0; }} {exits} }} LOCATION off {{ }} }}
         CHECK c {{ INIT on{init}; HORIZON 1e6; NEVER late: off & TIME > 1e7; }}"
    );
    let report = Shell::new().with("open.ha", text).json("verify open.ha --timeout 600", 3);
    assert_says(&report["checks"][0]["properties"][0]["unknown"], "do not fit in memory");
}

#[test]
fn synthesis_refuses_an_automaton_past_its_limits() {
    let walled = |rows| wide(1, "0").replace("FLOW", &(repeated(rows, "INVARIANT x0 <= 1 + @;") + "FLOW"));
    for (within, past) in [(wide(50, "0"), wide(51, "0")), (walled(300), walled(301))] {
        let shell = Shell::new().with("within.ha", within).with("past.ha", past);
        shell.json("synthesize within.ha --timeout 0", 3);
        assert_says(shell.json("synthesize past.ha", 2), "at most 50 states, and 300 comparisons");
    }
}

#[test]
fn a_path_that_is_too_long_is_not_said_to_be_missing() {
    let control =
        |count| Shell::new().with("ring.ha", ring(count)).json("synthesize ring.ha", 3)["controls"][0].take();
    assert_eq!(list(&control(201)["paths"][0]["transitions"]).len(), 200);
    assert_says(&control(202)["summary"], "the paths from l0 are too long or too many");
}

#[test]
fn a_run_of_many_states_ends_before_it_fills_the_memory() {
    // It would take 30,000 steps or more, which a run of few states may.
    let run = |count, status| {
        let command = format!("simulate wide.ha --steps 1 --init {}on", repeated(count, "x@=1,"));
        Shell::new().with("wide.ha", wide(count, "1e5")).json(&command, status)
    };
    run(2, 0);
    assert_says(&run(1000, 3)["unknown"], "too many steps");
}

#[test]
fn the_time_limit_ends_each_command_on_a_stiff_flow() {
    let shell = Shell::new().with("stiff.ha", STIFF);
    for (command, unknown) in [
        ("verify --check slow", "/checks/0/properties/0/unknown"),
        ("reach --check slow", "/checks/0/unknown"),
        ("simulate --init on,x=0,y=0 --until 1000 --steps 1", "/unknown"),
        ("synthesize", "/controls/1/unknown"),
    ] {
        let report = shell.json(&format!("{command} stiff.ha --timeout 0.02"), 3);
        assert_says(report.pointer(unknown).unwrap(), "the time limit was reached");
    }
}

#[cfg(unix)]
#[test]
fn ctrl_c_keeps_what_was_found() {
    let shell = Shell::new().with("stiff.ha", STIFF);
    for (command, cue, status, tally) in [
        ("verify stiff.ha --timeout 600", "violated at time 0", 1, "1 violated, 1 unknown"),
        ("synthesize stiff.ha", "with no switch", 3, "1 of 2 controllers"),
    ] {
        let (found, text) = shell.interrupt(command, cue);
        assert_eq!(found, status, "{text}");
        assert_says(&text, "was stopped");
        assert_says(&text, tally);
    }
}
