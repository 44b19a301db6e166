//! Deep, huge and damaged text gives a model or an error, on a stack no larger than wasm's.

use std::fs;

use fastrand::Rng;
use guardline_model::{RunStep, Valuation, successor};

use crate::{compiled, system};

/// Less than the 1 MB that wasm has, since frames differ in size from one target to the next.
const STACK: usize = 768 << 10;

/// The first error, if there is one. Otherwise the model takes a step.
fn first_error(text: String) -> Option<String> {
    let work = move || {
        let compilation = compiled(&text);
        if let Some(model) = &compilation.system {
            successor(model, &RunStep::judge(model, &[], Valuation::zero(model)).values);
        }
        assert!(compilation.diagnostics.len() <= 300);
        compilation.diagnostics.into_iter().find(|found| found.is_error()).map(|error| error.message)
    };
    std::thread::Builder::new().stack_size(STACK).spawn(work).unwrap().join().unwrap()
}

fn with_items(items: &str) -> String {
    system("STATE { REAL x; BOOL b; } INPUT { BOOL c; }", items)
}

#[test]
fn nesting_works_up_to_its_limit_and_is_refused_beyond() {
    for (item, open, core, close) in [
        ("CONTINUOUS { x = @; }", "(", "x", ")"),
        ("CONTINUOUS { x = @; }", "(1 + 2 * ", "x", ")"),
        ("CONTINUOUS { x = @; }", "cos(", "1", ")"),
        ("CONTINUOUS { x = @; }", "1^(", "1", ")"),
        ("CONTINUOUS { x = @; }", "", "1", "^1"),
        ("AUTOMATA { b = @; }", "~", "b", ""),
        ("AUTOMATA { b = @; }", "(b | c & ", "b", ")"),
        ("AUTOMATA { b = @; }", "", "b", " -> c <-> b"),
    ] {
        let nested =
            |depth| with_items(&item.replace('@', &[open.repeat(depth), close.repeat(depth)].join(core)));
        assert_eq!(first_error(nested(99)), None, "{open}{core}{close}");
        assert_eq!(first_error(nested(20_000)).unwrap(), "this expression is nested too deeply");
    }
}

fn with_lines(location: &str, check: &str) -> String {
    format!(
        "AUTOMATON a {{ STATE {{ REAL x; }} LOCATION l {{ {location} }} }} CHECK c {{ HORIZON 1; {check} }}"
    )
}

#[test]
fn flows_guards_and_formulas_have_the_same_limits() {
    for (location, check, open, core, close) in [
        ("FLOW { x' = @; }", "", "(1 + x * ", "x", ")"),
        ("FLOW { x' = @; }", "", "max(x, 1 / ", "x", ")"),
        ("FLOW { x' = @; }", "", "x^(-", "x", ")"),
        ("FLOW { x' = @; }", "", "", "x", "^x^x^x"),
        ("WHEN @ GOTO l;", "", "(x < 1 & ", "x > 0", ")"),
        ("", "ACTL p: @;", "AG ", "l", ""),
        ("", "ACTL p: @;", "A[l U l & ", "l", "]"),
        ("", "ACTL p: @;", "(l -> ", "AF l", ")"),
    ] {
        let nested = |depth| {
            with_lines(location, check).replace('@', &[open.repeat(depth), close.repeat(depth)].join(core))
        };
        assert_eq!(first_error(nested(99)), None, "{open}{core}{close}");
        assert_eq!(first_error(nested(20_000)).unwrap(), "this expression is nested too deeply");
    }
    let long = |piece: &str| piece.repeat(20_000);
    let location = format!("FLOW {{ x' = min(x{}){}{}; }}", long(", x"), long(" / x"), long(" + sin(x)"));
    assert_eq!(first_error(with_lines(&location, &format!("ACTL p: l{};", long(" & AF l")))), None);
}

#[test]
fn long_lists_and_chains_have_no_limit() {
    let long = |piece: &str| piece.repeat(20_000);
    let items = format!(
        "CONTINUOUS {{ x = {}x{}{}; }} AUTOMATA {{ b = b{}{}; }}",
        long("-"),
        long(" * 1"),
        long(" + x"),
        long(" & c"),
        long(" | c")
    );
    assert_eq!(first_error(with_items(&items)), None);
    let names: String = (0..20_000).map(|n| format!("REAL z{n}; BOOL spare{n}; ")).collect();
    let chain: String = (0..20_000).map(|n| format!("z{n} = z{} + 1;", n + 1)).collect();
    assert_eq!(
        first_error(with_items(&format!("AUX {{ {names} REAL z20000; }} LINEAR {{ {chain} }}"))),
        None
    );
}

#[test]
fn constants_cannot_grow_without_bound() {
    let squares = |first: &str| {
        let chain: String = (0..60).map(|n| format!(", p{} = p{n} * p{n}", n + 1)).collect();
        first_error(system(&format!("PARAMETER {{ REAL p0 = {first}{chain}; }}"), ""))
    };
    assert_eq!(squares("0.999"), None);
    assert_eq!(squares("2").unwrap(), "`p9 * p9` is out of range");
    for number in ["9^9^9^9^9", "2^1e300", "1e99999999999999999999", &"9".repeat(200_000)] {
        assert!(first_error(with_items(&format!("CONTINUOUS {{ x = {number}; }}"))).is_some());
    }
}

#[test]
fn floods_of_one_token_are_errors() {
    for piece in
        ["{", "}", "(", "[", ";", "x ", "x = q;", "x = [", "SYSTEM ", "INTERFACE {", "CHECK c {", "\0", "%\n"]
    {
        let flood = piece.repeat(10_000);
        assert!(first_error(with_items(&format!("CONTINUOUS {{ {flood} }}"))).is_some(), "{piece}");
        assert!(first_error(flood).is_some(), "{piece}");
    }
    for piece in
        ["{", "}", "x' ", "FLOW { ", "LOCATION l { ", "WHEN ", "MAY GOTO q;", "RESET { ", "AUTOMATON a { "]
    {
        assert!(first_error(with_lines(&piece.repeat(10_000), "")).is_some(), "{piece}");
    }
}

#[test]
fn damaged_text_gives_a_model_or_an_error_with_a_place() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../public/examples/evaporator.hys");
    damage(&fs::read_to_string(path).unwrap(), 600);
    damage(crate::automata::OVEN, 3000);
}

fn damage(original: &str, rounds: usize) {
    let tokens = guardline_syntax::lex(Default::default(), original);
    let words: Vec<&str> =
        tokens.iter().map(|t| &original[t.span.start as usize..t.span.end as usize]).collect();
    let mut rng = Rng::with_seed(2);
    for _ in 0..rounds {
        let mut damaged = words.clone();
        for _ in 0..rng.usize(1..4) {
            let at = rng.usize(..damaged.len());
            match rng.u8(..8) {
                0 => damaged.truncate(at + 2),
                1..3 if damaged.len() > 1 => drop(damaged.remove(at)),
                3 => damaged.insert(at, rng.choice(["≤", "←", "<-", "é", "/∗", "%", "0,5"]).unwrap()),
                _ => damaged[at] = words[rng.usize(..words.len())],
            }
        }
        let text = damaged.join(" ");
        let compilation = compiled(&text);
        let blocks = compilation.checks.len() + compilation.timed_checks.len() + compilation.controls.len();
        let complete = blocks == compilation.tree.blocks().count()
            && (compilation.system.is_some()
                || compilation.automaton.is_some()
                || !compilation.unset.is_empty());
        let keeps_model = !text.starts_with("AUTOMATON oven {") || compilation.tree.is_automaton();
        assert!(keeps_model, "{text}");
        assert!(complete || compilation.has_errors(), "{text}");
        for found in compilation.diagnostics {
            assert!(text.get(found.span.start as usize..found.span.end as usize).is_some(), "{found:?}");
        }
    }
}
