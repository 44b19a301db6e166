//! What an automaton and its blocks compile to.

use guardline_model::automaton::{Claim, Formula, Function, Term, TermKind, TimedCheck, Trigger};
use guardline_model::number::format_exact;
use guardline_model::{Affine, Comparison, Compilation, Logic, Model, Override, Role, compile};
use guardline_syntax::Sources;

use crate::compiled;

pub const OVEN: &str = "AUTOMATON oven {
  LOCATION on {
    FLOW { T' = k * (top - T) + w; t' = step(T - 50) / max(1, T^2); }
    INVARIANT T <= top; INVARIANT ~(t > 9);
    WHEN T == top GOTO off RESET { t = T; T = t; } COST 2 * k;
    MAY GOTO off COST 0 RESET { }
  }
  STATE { REAL T [0, 300]; } INPUT { REAL w [-2, 2]; } STATE { REAL t; }
  PARAMETER { REAL k = 0.5, set = 200, top = set + 10; BOOL safe = TRUE; }
  LOCATION off { WHEN ~safe & t IN [1, 2] GOTO on; }
}
CHECK c { VARY set IN [1, 2]; INIT on; INPUTS 2 * w <= 1 & w >= -5; HORIZON 0.5;
  NEVER hot: TIME > 1 & w > 0; ACTL p: AG (on -> A[on U off]); }
CONTROL c { SET k = 1; INIT on; TARGET off; TARGET T < 9; HORIZON k; }";

#[track_caller]
fn sound(text: &str) -> Compilation {
    let compilation = compiled(text);
    assert!(!compilation.has_errors(), "{text}\n{:?}", compilation.diagnostics);
    compilation
}

fn listed<T>(parts: impl IntoIterator<Item = T>, show: impl Fn(T) -> String) -> String {
    parts.into_iter().map(show).collect::<Vec<_>>().join(" ")
}

fn affine(model: &Model, affine: &Affine) -> String {
    let terms = affine.terms().iter().map(|(id, factor)| match factor.is_one() {
        true => model[*id].name.clone(),
        false => format_exact(factor) + &model[*id].name,
    });
    let constant =
        (!affine.constant.is_zero() || affine.terms().is_empty()).then(|| format_exact(&affine.constant));
    terms.chain(constant).collect::<Vec<_>>().join("+").replace("+-", "-")
}

fn row(model: &Model, row: &Comparison) -> String {
    affine(model, &row.expression) + if row.strict { "<0" } else { "<=0" }
}

fn term(model: &Model, shown: &Term) -> String {
    let term = |inner| term(model, inner);
    match &shown.kind {
        TermKind::Affine(value) => affine(model, value),
        TermKind::Sum(parts) => {
            format!("sum({})", listed(parts, |(by, part)| format!("{by}:{}", term(part))))
        }
        TermKind::Product(factors) => format!("product({})", listed(factors, term)),
        TermKind::Power(base, exponent) => format!("power({} {exponent})", term(base)),
        TermKind::Call(function, argument) => format!("{function:?}({})", term(argument)),
        TermKind::Min(pair) => format!("min({})", listed(&**pair, term)),
        TermKind::Max(pair) => format!("max({})", listed(&**pair, term)),
    }
}

fn logic(model: &Model, shown: &Logic) -> String {
    let logic = |inner| logic(model, inner);
    match shown {
        Logic::Variable(id) => model[*id].name.clone(),
        Logic::Compare(comparison) => row(model, comparison),
        Logic::Not(operand) => format!("~{}", logic(operand)),
        Logic::And(operands) => format!("all({})", listed(operands, logic)),
        Logic::Or(operands) => format!("any({})", listed(operands, logic)),
        other => format!("{other:?}"),
    }
}

fn formula(model: &Model, shown: &Formula) -> String {
    let formula = |inner| formula(model, inner);
    match shown {
        Formula::Atom(condition) => format!("{{{}}}", logic(model, condition)),
        Formula::And(operands) => format!("and({})", listed(operands, formula)),
        Formula::Or(operands) => format!("or({})", listed(operands, formula)),
        Formula::Next(operand) => format!("X{}", formula(operand)),
        Formula::Finally(operand) => format!("F{}", formula(operand)),
        Formula::Globally(operand) => format!("G{}", formula(operand)),
        Formula::Until(pair) => format!("until({})", listed(&**pair, formula)),
    }
}

fn first_formula(check: &TimedCheck) -> String {
    let Claim::Actl(found) = &check.properties[0].claim else { panic!("{check:?}") };
    formula(&check.automaton.model, found)
}

#[test]
fn locations_have_their_rows_resets_and_costs() {
    let automaton = sound(OVEN).automaton.unwrap();
    let (model, [on, off]) = (&automaton.model, &automaton.locations[..]) else { panic!() };
    let rows = |rows: &[Comparison]| listed(rows, |found| row(model, found));
    assert_eq!(listed(&model.reals, |real| real.name.clone()), "T w t");
    assert_eq!(
        listed(&model.bools, |location| format!("{}:{:?}", location.name, location.role)),
        "on:State off:State"
    );
    assert!(model.reals.iter().all(|real| real.definition.is_none()));
    assert!(model.bools.iter().all(|location| location.definition.is_none()));
    assert_eq!(term(model, &on.flows[0].rate), "-0.5T+w+105");
    assert_eq!(rows(&on.invariant), "T-210<=0 t-9<=0 -1T<=0 T-300<=0");
    assert_eq!(rows(&off.invariant), "-1T<=0 T-300<=0");
    let transitions = on.transitions.iter().chain(&off.transitions).map(|found| {
        let resets =
            listed(&found.resets, |(id, value)| format!("{}={}", model[*id].name, affine(model, value)));
        (found.trigger, format!("{}|{}|{resets}|{}", rows(&found.guard), found.target, found.cost))
    });
    let expected = [
        (Trigger::When, "T-210<=0 -1T+210<=0|1|t=T T=t|1"),
        (Trigger::May, "|1||0"),
        (Trigger::When, "1<=0 -1t+1<=0 t-2<=0|0||1"),
    ];
    assert_eq!(transitions.collect::<Vec<_>>(), expected.map(|(trigger, text)| (trigger, text.to_owned())));
}

#[test]
fn each_block_has_an_automaton_of_its_own() {
    let compilation = sound(OVEN);
    let (check, control) = (&compilation.timed_checks[0], &compilation.controls[0]);
    let model = &check.automaton.model;
    let described = listed(&model.reals, |real| {
        let bounds = real.bounds.as_ref().map(|bounds| format!("[{},{}]", bounds.low, bounds.high));
        format!("{}:{:?}{}", real.name, real.role, bounds.unwrap_or_default())
    });
    assert_eq!(described, "T:State[0,300] w:Input[-2,1/2] t:State set:Varied[1,2] TIME:Step");
    assert_eq!(row(model, &check.automaton.locations[0].invariant[0]), "T-1set-10<=0");
    assert_eq!(check.horizon.as_ref().map(format_exact).as_deref(), Some("0.5"));

    let model = &control.automaton.model;
    assert_eq!(term(model, &control.automaton.locations[0].flows[0].rate), "-1T+w+210");
    assert_eq!(logic(model, &control.target.condition), "all(off T-9<0)");
    assert_eq!((model.reals.len(), control.horizon.is_one(), control.paths), (3, true, 10));

    let pinned = compile(&Sources::single("", OVEN), &[Override { name: "set".to_owned(), value: 7.into() }]);
    assert_eq!(pinned.timed_checks[0].automaton.model.reals_with(Role::Varied).count(), 0);
    assert!(pinned.automata().all(|found| found.model.parameters[2].value == 17.into()));
}

#[test]
fn flows_fold_whatever_is_affine() {
    for (rate, expected) in [
        ("0.1 * (x - 3 * y) / 2 + 0.2^2 - -x", "1.05x-0.15y+0.04"),
        ("x^1 + y^0 + 0 * sin(x)", "x+1"),
        ("abs(-2) + step(0) + step(-1e-400) + min(3, 1/3, 2) * 3 + max(0.1, 0) + sqrt(4)", "6.1"),
        ("(1 - x^2) * y - x", "sum(1:product(sum(-1:power(x 2) 1:1) y) 1:-1x)"),
        ("2 * (1 + 3 * cos(x)) - (y - abs(y))", "sum(6:Cos(x) 1:Abs(y) 1:-1y+2)"),
        ("-x^2", "sum(-1:power(x 2))"),
        ("3 * x / y / 2", "sum(3/2:product(x power(y -1)))"),
        ("x^-0.5", "power(x -1/2)"),
        ("x^y", "Exp(product(y Log(x)))"),
        ("1^x", "1"),
        ("min(x, 2, y, 1)", "min(x min(y 1))"),
        ("d * x / sqrt(k)", "product(2k+1 x power(Sqrt(k) -1))"),
        ("(REAL on) * x + on", "x+1"),
    ] {
        let check = &sound(&format!(
            "AUTOMATON a {{ PARAMETER {{ REAL k, d = 2 * k + 1; BOOL on = TRUE; }} STATE {{ REAL x, y; }}
             LOCATION l {{ FLOW {{ x' = {rate}; }} }} }} CHECK c {{ VARY k IN [1, 2]; HORIZON FOREVER; }}"
        ))
        .timed_checks[0];
        assert_eq!(
            term(&check.automaton.model, &check.automaton.locations[0].flows[0].rate),
            expected,
            "{rate}"
        );
    }
    let automaton =
        sound("AUTOMATON a { STATE { REAL x; } LOCATION l { FLOW { x' = 2^x; } } }").automaton.unwrap();
    let TermKind::Call(Function::Exp, exponent) = &automaton.locations[0].flows[0].rate.kind else {
        panic!()
    };
    assert_eq!(
        term(&automaton.model, exponent),
        format!("{}x", format_exact(&std::f64::consts::LN_2.try_into().unwrap()))
    );
}

#[test]
fn temporal_operators_bind_like_not_and_conditions_stay_whole() {
    for (written, expected) in [
        ("AG x <= 3 & a", "and({a} G{x-3<=0})"),
        ("AG AF ~a", "GF{~a}"),
        ("AX -x<-1", "X{-1x+1<0}"),
        ("AG (a -> AF b)", "Gor({~a} F{b})"),
        ("AF b <- a & x > 0", "or({~all(a -1x<0)} F{b})"),
        ("a | AX a | (b | AG b)", "or({any(a b)} X{a} G{b})"),
        ("A[a | b U AG (a & ~b)]", "until({any(a b)} G{all(a ~b)})"),
        ("~(a & b)", "{~all(a b)}"),
    ] {
        let model = "AUTOMATON m { STATE { REAL x; } LOCATION a { } LOCATION b { } }";
        let compilation = sound(&format!("{model} CHECK c {{ HORIZON 1; ACTL p: {written}; }}"));
        assert_eq!(first_formula(&compilation.timed_checks[0]), expected, "{written}");
    }
}

#[test]
fn added_keywords_are_ordinary_names() {
    let names = "AUTOMATON LOCATION FLOW INVARIANT WHEN MAY GOTO RESET COST TIME STEP ACTL AX AF AG A U E EF F G X \
                 CHECK CONTROL TARGET PATHS INIT IN FOREVER abs min step check state flow reset cost pi";
    for name in names.split_whitespace() {
        let as_state = "AUTOMATON a { STATE { REAL @; } LOCATION l { FLOW { @' = step(@); } INVARIANT @ <-1;
            MAY @ IN [0, 1] GOTO l RESET { @ = @; } WHEN 1 >= @ GOTO l COST 1; } }
            CHECK c { HORIZON 1; ACTL @: A[@ - 1 <= 0 U AF @ < 0] & AG 0 < @ & @ IN [0, 0]; }";
        let found = first_formula(&sound(&as_state.replace('@', name)).timed_checks[0]);
        assert_eq!(found, "and({all(-1@<=0 @<=0)} until({@-1<=0} F{@<0}) G{-1@<0})".replace('@', name));

        let as_location = "AUTOMATON a { LOCATION @ { MAY GOTO @; MAY TRUE GOTO @ RESET { } MAY GOTO @ COST 1; } }
            CHECK c { INIT @; HORIZON 1; ACTL p: A[@ U @] & AG @ & AX (@ <- @); } CONTROL @ { TARGET @; HORIZON 1; }";
        let found = first_formula(&sound(&as_location.replace('@', name)).timed_checks[0]);
        assert_eq!(found, "and(until({@} {@}) G{@} X{any(~@ @)})".replace('@', name));
    }
}
