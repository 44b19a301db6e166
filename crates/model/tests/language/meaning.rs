//! What accepted text means. Expected values are worked out by hand from HYSDEL's rules.

use guardline_model::number::{format_exact, parse_f64, parse_number, to_f64};
use guardline_model::{
    Block, BoolDefinition, BoolId, Horizon, Model, Override, Rational, RealId, Role, RunStep, Stage,
    Valuation, Variable, compile, successor,
};
use guardline_syntax::Sources;

use crate::{compiled, system};

#[track_caller]
fn model(interface: &str, implementation: &str) -> Model {
    let compilation = compiled(&system(interface, implementation));
    compilation.system.unwrap_or_else(|| panic!("{:?}", compilation.diagnostics))
}

#[track_caller]
fn constant(text: &str) -> Rational {
    model(&format!("PARAMETER {{ REAL p = {text}; }}"), "").parameters[0].value.clone()
}

/// Values from text such as `x=1/2 b=1`.
fn valuation(model: &Model, given: &str) -> Valuation {
    let mut values = Valuation::zero(model);
    for (name, value) in given.split_whitespace().map(|pair| pair.split_once('=').unwrap()) {
        match model.real_ids().find(|id| model[*id].name == name) {
            Some(id) => values[id] = parse_number(value).unwrap(),
            None => values[model.bool_ids().find(|id| model[*id].name == name).unwrap()] = value == "1",
        }
    }
    values
}

fn step(model: &Model, given: &str) -> RunStep {
    RunStep::judge(model, &[], valuation(model, given))
}

/// The next state, in the notation of [`valuation`].
fn next(model: &Model, given: &str) -> String {
    let values = successor(model, &step(model, given).values);
    let pair = |state| match state {
        Variable::Real(id) => format!("{}={}", model[id].name, format_exact(&values[id])),
        Variable::Bool(id) => format!("{}={}", model[id].name, u8::from(values[id])),
    };
    model.variables_with(Role::State).map(pair).collect::<Vec<_>>().join(" ")
}

#[test]
fn constants_are_exact_and_follow_hysdel_precedence() {
    #[rustfmt::skip]
    let cases = [
        ("0.1 + 0.2", "3/10"), ("1/3", "1/3"), ("007", "7"), ("1.", "1"), (".5", "1/2"), ("1.e2", "100"),
        ("1e+3", "1000"), ("1E-3", "1/1000"), ("1 + 2 * 3", "7"), ("1 - 2 - 3", "-4"), ("8 / 4 / 2", "1"),
        ("8 / 4 * 2", "4"), ("2^3^2", "64"), ("2 * 3^2", "18"), ("-2^2", "-4"), ("(-2)^3", "-8"), ("2^-1", "1/2"),
        ("2^-1^2", "1/4"), ("--1", "1"), ("2*-3", "-6"), ("+2", "2"), ("0^2", "0"), ("0.1^20", "1e-20"),
        ("4^0.5", "2"), ("sqrt(0) + log(1) + cos(0) + sin(0) + exp(0)", "2"), ("MLD_epsilon", "1e-6"),
        ("6//* a half */2", "3"), ("6 //* all of this is a comment\n", "6"), ("1./2", "1/2"),
        ("2 × 3 − 1e−1", "5.9"), ("1 /∗ from a PDF ∗/ + 2ˆ2", "5"), ("1 /* ∗/ + 1 */", "1"), ("（1）\u{a0}– 3", "-2"),
    ];
    for (text, value) in cases {
        assert_eq!(constant(text), parse_number(value).unwrap(), "{text}");
    }
    assert_eq!(to_f64(&constant("pi")), std::f64::consts::PI);
    assert_eq!(to_f64(&constant("sqrt(2)")), std::f64::consts::SQRT_2);
    assert!((to_f64(&constant("1.0001^10000")) - 2.718_145_926_825).abs() < 1e-10);
}

#[test]
fn logic_follows_hysdel_precedence() {
    type Table = fn(bool, bool, bool) -> bool;
    let cases: [(&str, Table); 12] = [
        ("a | b & c", |a, b, c| a || (b && c)),
        ("~a & b", |a, b, _| !a && b),
        ("!a || !!b && c", |a, b, c| !a || (b && c)),
        ("a & b -> c", |a, b, c| !(a && b) || c),
        ("a -> b | c", |a, b, c| !a || b || c),
        ("a | b -> c", |a, b, c| a || !b || c),
        ("a | b <-> c", |a, b, c| a || b == c),
        ("a -> b -> c", |a, b, c| (a && !b) || c),
        ("a <- b", |a, b, _| a || !b),
        ("a<-b<->c", |a, b, c| (a || !b) == c),
        ("a | ~a", |_, _, _| true),
        ("∼a ∧ ˜b ∨ (a → c) & FALSE", |a, b, _| !a && !b),
    ];
    for (text, table) in cases {
        let model = model(
            "STATE { BOOL s; } INPUT { BOOL a, b, c; }",
            &format!("AUX {{ BOOL d; }} LOGIC {{ d = {text}; }} AUTOMATA {{ s = d; }}"),
        );
        for [a, b, c] in (0..8).map(|bits| [bits & 1, bits >> 1 & 1, bits >> 2]) {
            let expected = format!("s={}", u8::from(table(a == 1, b == 1, c == 1)));
            assert_eq!(next(&model, &format!("a={a} b={b} c={c}")), expected, "{text} at {a}{b}{c}");
        }
    }
}

#[test]
fn conditions_of_checks_at_and_around_their_boundaries() {
    // Each is judged at x = -2, -1 and 0, with b false.
    #[rustfmt::skip]
    let cases = [
        ("x<-1", "TFF"), ("x <- 1", "TFF"), ("(x)<-1", "TFF"), ("2*x<-2", "TFF"), ("-2<-x-2", "TTF"),
        ("x<=-1", "TTF"), ("x > -1", "FFT"), ("x == -1", "FTF"), ("x != -1", "TFT"), ("x IN [-1, 0]", "FTT"),
        ("b <- x >= -1", "TFF"), ("x >= 0 <- ~b", "FFT"), ("~x < 0", "FFT"), ("x < 0 & x > -2 | b", "FTF"),
        ("x ≤ −1", "TTF"), ("x ⩾ –1", "FTT"), ("x ≠ 0", "TTF"), ("x<−1", "TFF"),
    ];
    for (text, expected) in cases {
        let source =
            system("STATE { REAL x; BOOL b; }", "") + &format!("CHECK c {{ HORIZON 0; NEVER p: {text}; }}");
        let checks = compiled(&source).checks;
        let check = checks.first().unwrap_or_else(|| panic!("{text}"));
        let holds = |x| valuation(&check.model, x).satisfies(&check.properties[0].condition);
        let found: String =
            ["x=-2", "x=-1", "x=0"].map(|x| if holds(x) { 'T' } else { 'F' }).iter().collect();
        assert_eq!(found, expected, "{text}");
    }
}

#[test]
fn added_keywords_are_ordinary_names() {
    let names = "CHECK SET VARY INIT INPUTS HORIZON NEVER ALWAYS EVENTUALLY POSSIBLY FOREVER IN STEP AUTOMATON \
                 CONTROL FOR INDEX MODULE real If then SIN tan e E pi MLD_epsilon system state check and not s";
    for name in names.split_whitespace() {
        let source = system(
            "STATE { REAL @ [0, 9]; }",
            "AUX { REAL z; BOOL d; } AD { d = @ <= 1; } DA { z = {IF d THEN @ [0, 9, 0] ELSE 0}; } \
             CONTINUOUS { @ = @ + z; } MUST { @ <= 5; }",
        ) + "CHECK @ { INIT @ IN [0, 1]; HORIZON 2; NEVER @: @ > 1; }";
        let compilation = compiled(&source.replace('@', name));
        assert_eq!(compilation.diagnostics, [], "{name}");
        let check = &compilation.checks[0];
        assert_eq!(next(&check.model, &format!("{name}=1")), format!("{name}=2"));
        assert!(valuation(&check.model, &format!("{name}=2")).satisfies(&check.properties[0].condition));
    }
    let source = system("PARAMETER { REAL FOREVER = 3; }", "") + "CHECK c { HORIZON FOREVER; }";
    assert_eq!(compiled(&source).checks[0].horizon, Horizon::Steps(3));
}

#[test]
fn updates_are_simultaneous_and_a_missing_one_gives_zero() {
    let model = model(
        "STATE { REAL x, y, lost; BOOL a, b, gone; }",
        "CONTINUOUS { x = y; } AUTOMATA { a = b; b = a; } MUST { } CONTINUOUS { y = x + 1; }",
    );
    assert_eq!(next(&model, "x=1 y=5 lost=7 a=1 gone=1"), "x=5 y=2 lost=0 a=0 b=1 gone=0");
}

#[test]
fn items_may_read_later_ones_and_casts_count_as_one_or_zero() {
    let model = model(
        "STATE { REAL x; } INPUT { BOOL a, b; } PARAMETER { BOOL on = TRUE, off = FALSE; }",
        "AUX { REAL z, w; BOOL d; } CONTINUOUS { x = z + 10 * (REAL a & ~b) + 100 * on + 1000 * (REAL off | b); } \
         DA { z = {IF d & on THEN w}; } LINEAR { w = -(x - 1) / 2; } AD { d = 2 * x >= x + 3; }",
    );
    assert_eq!(next(&model, "x=3 a=1"), "x=109");
    assert_eq!(next(&model, "x=2.9999999 a=1 b=1"), "x=1100");
}

#[test]
fn hand_written_bounds_change_nothing_in_either_order() {
    for hint in ["[-1, 2, 0.5]", "[2, -1, 0]", "[-1, 2, -1]"] {
        let model = model(
            "STATE { REAL x; }",
            &format!(
                "AUX {{ REAL z [0, 1]; BOOL d; }} AD {{ d = x <= 0 {hint}; }} \
                 DA {{ z = {{IF d THEN x {hint} ELSE 2 * x {hint}}}; }} CONTINUOUS {{ x = z; }}"
            ),
        );
        assert_eq!(["x=-7", "x=0.1", "x=50"].map(|x| next(&model, x)), ["x=-7", "x=0.2", "x=100"]);
        assert_eq!(step(&model, "x=50").block(), None);
        let Some(BoolDefinition::Threshold { hint: Some(hint), .. }) = &model[BoolId(0)].definition else {
            panic!()
        };
        assert_eq!([&hint.bounds.low, &hint.bounds.high].map(to_f64), [-1.0, 2.0]);
    }
}

#[test]
fn bounds_belong_to_one_name_and_may_be_reversed_equal_or_read_later_parameters() {
    let model = model("STATE { REAL x, w [top, -1], v [2, 2]; } PARAMETER { REAL top = 3; }", "");
    let bounds = |id: RealId| model[id].bounds.as_ref().map(|b| [&b.low, &b.high].map(to_f64));
    assert_eq!(model.real_ids().map(bounds).collect::<Vec<_>>(), [None, Some([-1.0, 3.0]), Some([2.0, 2.0])]);
    assert_eq!(step(&model, "x=1e9 w=3 v=2").block(), None);
    assert_eq!(step(&model, "w=3.1 v=2").block(), Some(Block::Bounds(RealId(1))));
}

#[test]
fn redeclared_constants_apply_to_earlier_uses() {
    let model = model(
        "STATE { REAL x; } PARAMETER { REAL p = pi, pi = 3, MLD_epsilon = 0.25; }",
        "AUX { BOOL d; } AD { d = x <= 0; } CONTINUOUS { x = p + (REAL d); }",
    );
    assert_eq!(next(&model, "x=0.1"), "x=3");
    let Some(BoolDefinition::Threshold { epsilon, .. }) = &model[BoolId(0)].definition else { panic!() };
    assert_eq!(to_f64(epsilon), 0.25);
}

#[test]
fn symbolic_parameters_get_values_from_set_and_the_caller_wins() {
    let text = system(
        "STATE { REAL x; } PARAMETER { REAL k, spare, root = sqrt(k); }",
        "CONTINUOUS { x = root * x; }",
    );
    let bare = compiled(&text);
    let unset: Vec<&str> = bare.unset.iter().map(|error| error.message.as_str()).collect();
    assert_eq!((bare.system.is_none(), unset), (true, vec!["the parameter `k` has no value"]));
    assert!(compiled(&format!("{text} CHECK c {{ HORIZON 1; }}")).has_errors());

    let text = text + "CHECK c { SET k = 4; HORIZON 1; }";
    assert_eq!(next(&compiled(&text).checks[0].model, "x=1"), "x=2");
    let text = text + "CHECK pinned { VARY k IN [1, 2]; HORIZON 1; }";
    let set = compile(&Sources::single("", text), &[Override { name: "k".into(), value: 9.into() }]);
    for model in [&set.system.unwrap(), &set.checks[0].model, &set.checks[1].model] {
        assert_eq!(next(model, "x=1"), "x=3");
    }
}

#[test]
fn a_varied_parameter_moves_what_is_derived_from_it() {
    let text = system(
        "STATE { REAL x; } PARAMETER { REAL k = 0, half = (k + 1) / 2; }",
        "CONTINUOUS { x = x + half; }",
    );
    let check = &compiled(&(text + "CHECK c { VARY k IN [0, 9]; HORIZON 1; }")).checks[0];
    assert_eq!(next(&check.model, "x=1 k=5"), "x=4");
}

#[test]
fn undefined_auxiliaries_are_free_and_loops_allow_each_solution() {
    let model = model(
        "STATE { REAL x; }",
        "AUX { REAL free [0, 1]; BOOL a, b; } LOGIC { a = ~b; b = ~a; } CONTINUOUS { x = free + (REAL a); }",
    );
    assert!(model.order.iter().any(|stage| matches!(stage, Stage::Loop(members) if members.len() == 2)));
    assert_eq!(["free=0.5 a=1", "free=1 b=1"].map(|given| next(&model, given)), ["x=1.5", "x=1"]);
    assert_eq!(["a=1", "b=1"].map(|given| step(&model, given).block()), [None, None]);
    assert!(matches!(step(&model, "a=1 b=1").block(), Some(Block::Loop(_))));
    assert_eq!(step(&model, "free=2 a=1").block(), Some(Block::Bounds(RealId(1))));
}

#[test]
fn constant_conditions_bind() {
    let model = model(
        "STATE { BOOL s; }",
        "AUX { BOOL d, t; } AD { t = 1 <= 2; } LOGIC { d = FALSE; } AUTOMATA { s = t & ~d; } MUST { FALSE; }",
    );
    assert_eq!(next(&model, "d=1"), "s=1");
    assert!(matches!(step(&model, "").block(), Some(Block::Must(_))));
}

#[test]
fn a_decimal_reads_as_the_double_that_the_standard_library_gives() {
    let mut random = fastrand::Rng::with_seed(1);
    let edges = [
        "-0",
        "1e309",
        "-2.4703282292062327e-324",
        "2.4703282292062328e-324",
        "9007199254740993",
        ".5",
        "+5.",
    ];
    let drawn =
        (0..2000).map(|_| format!("{}e{}", random.i64(..) >> random.u32(..64), random.i32(-340..320)));
    for text in edges.map(String::from).into_iter().chain(drawn) {
        assert_eq!(parse_f64(&text).map(f64::to_bits), text.parse().ok().map(f64::to_bits), "{text}");
    }
    assert_eq!(["", "1/2", "NaN", "inf", "1e"].map(parse_f64), [None; 5]);
}
