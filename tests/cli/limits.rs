//! Input past each stated limit, and work that is stopped.

use crate::shell::{Shell, TANK, assert_says};

/// It holds, but only a billion steps show it.
const ENDLESS: &str = "
SYSTEM clock { INTERFACE { STATE { REAL t; } } IMPLEMENTATION { CONTINUOUS { t = t + 1; } } }
CHECK c { INIT t == 0; HORIZON 1000000000; NEVER quick: t >= 3; EVENTUALLY slow: t >= 1000000000; }";

/// Writes a source of some size.
type Writer<'a> = &'a dyn Fn(usize) -> String;

/// In each copy, `@` is its number and `$` that of the next, round in a ring.
pub fn repeated(count: usize, piece: &str) -> String {
    (0..count)
        .map(|at| piece.replace('@', &at.to_string()).replace('$', &((at + 1) % count).to_string()))
        .collect()
}

fn system(declarations: &str, items: &str) -> String {
    format!(
        "SYSTEM s {{ INTERFACE {{ STATE {{ REAL x [0, 1]; }} {declarations} }}
                     IMPLEMENTATION {{ {items} CONTINUOUS {{ x = x / 2; }} }} }}
         CHECK c {{ HORIZON 0; NEVER a: x > 1; }}"
    )
}

#[test]
fn a_source_is_verified_up_to_each_limit_and_refused_past_it() {
    let reals =
        |count, items: &str| format!("AUX {{ {} }} LINEAR {{ {items} }}", repeated(count, "REAL z@;"));
    let long = format!("0.{}", "7".repeat(2000));
    let cases: [(usize, Writer, &str); 7] = [
        (4 << 20, &|size| system("", "") + &" ".repeat(size - system("", "").len()), "at most 4 MB"),
        (
            1000,
            &|count| system(&format!("INPUT {{ {} }}", repeated(count - 1, "REAL u@ [0, 1];")), ""),
            "at most 1000 real",
        ),
        (100, &|count| system("", &reals(count, &repeated(count, "z@ = z$ / 2 + x;"))), "at most 100 reals"),
        (
            1000,
            &|count| system("", "") + &repeated(count - 1, "CHECK c@ { HORIZON 0; NEVER a: x > 1; }"),
            "at most 1000 blocks",
        ),
        (
            15,
            &|count| {
                system("", &" ".repeat(1 << 20))
                    + &repeated(count - 1, "CHECK c@ { HORIZON 0; NEVER a: x > 1; }")
            },
            "at most 15 blocks",
        ),
        (
            1000,
            &|count| {
                system("", "") + &format!("CHECK d {{ HORIZON 0; {} }}", repeated(count, "NEVER a@: x > 1;"))
            },
            "at most 1000 properties",
        ),
        // Each link adds 13,288 bits.
        (
            10,
            &|count| {
                system(
                    "",
                    &reals(
                        count,
                        &repeated(count, &format!("z@ = {long} * z$;"))
                            .replace(&format!("{long} * z0;"), "x;"),
                    ),
                )
            },
            "too long to write out",
        ),
    ];
    for (most, text, refusal) in cases {
        let shell = Shell::new().with("within.hys", text(most)).with("past.hys", text(most + 1));
        assert_eq!(shell.run("verify within.hys").status, 0, "{refusal}");
        let output = shell.run("verify past.hys");
        assert_eq!(output.status, 2, "{refusal}");
        assert_says(output.stderr, refusal);
    }
}

#[test]
fn an_endless_line_is_not_quoted() {
    let output = Shell::new().with("line.hys", " ".repeat(100_000) + "model").run("verify line.hys");
    assert_eq!(output.status, 2);
    assert_says(output.stderr, "at: line.hys:1:100001");
}

#[test]
fn a_table_past_its_limits_is_refused() {
    for (table, refusal) in [
        (format!("tap\n{}", "0\n".repeat(1_000_000)), "at most 1000000 lines"),
        (format!("tap{}\n0\n", ",".repeat(5_000_000)), "5000000 cells"),
    ] {
        let shell = Shell::new().with("tank.hys", TANK).with("inputs.csv", table);
        let output = shell.run("simulate tank.hys --init h=0,was_high=0 --inputs inputs.csv --steps 1");
        assert_eq!(output.status, 2);
        assert_says(output.stderr, refusal);
    }
}

#[test]
fn a_run_of_many_variables_ends_before_it_fills_the_memory() {
    let items =
        format!("AUX {{ {} }} LOGIC {{ {} }}", repeated(1999, "BOOL d@;"), repeated(1999, "d@ = TRUE;"));
    let shell = Shell::new().with("wide.hys", system("", &items));
    let report = shell.json("simulate wide.hys --init x=0 --steps 100000", 3);
    assert_says(&report["unknown"]["limit"], "does not fit in memory");
    assert_eq!(report["unknown"]["proved_to"], 2000);
}

#[cfg(unix)]
#[test]
fn ctrl_c_keeps_the_verdicts_so_far() {
    let shell = Shell::new().with("clock.hys", ENDLESS);
    let (status, text) = shell.interrupt("verify clock.hys --timeout 600", "violated at step 3");
    assert_eq!(status, 1);
    assert_says(&text, "unknown: the check was stopped");
    assert_says(&text, "1 violated, 1 unknown");
}

#[test]
fn a_certificate_that_the_time_limit_cuts_short_is_whole() {
    let shell = Shell::new().with("clock.hys", ENDLESS);
    assert_eq!(shell.run("verify clock.hys --timeout 0 --certificate proof.json").status, 3);
    assert_eq!(shell.json("certify clock.hys --certificate proof.json", 3)["proofs"][1]["outcome"], "absent");
}
