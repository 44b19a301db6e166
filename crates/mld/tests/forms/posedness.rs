//! Well-posedness, and the solving of loops and free auxiliaries at one point.

use guardline_mld::{StepSolver, Unfinished, find_ambiguity};
use guardline_model::{Model, Rational, RealId, RunStep, Valuation, successor};
use guardline_solve::{Stop, Unlimited};

use crate::{Checks, system};

const X: RealId = RealId(0);

fn model(items: &str) -> Model {
    system("STATE { REAL x [-4, 4]; }", items)
}

/// `z` is x where that is negative, and `x + jump` where that is not.
fn looped(jump: &str) -> Model {
    model(&format!(
        "AUX {{ REAL z; BOOL d; }} AD {{ d = z >= 0; }} DA {{ z = {{IF d THEN x + {jump} ELSE x}}; }} CONTINUOUS {{ x = z; }}"
    ))
}

/// The state, and the two next states in order.
fn ambiguity(model: &Model) -> Option<[Rational; 3]> {
    let [first, second] = find_ambiguity(model, &Unlimited).unwrap()?.steps;
    assert_eq!(first[X], second[X]);
    let [a, b] = [&first, &second].map(|step| {
        assert_eq!(RunStep::judge(model, &[], step.clone()).block(), None);
        successor(model, step)[X].clone()
    });
    Some([first[X].clone(), a.clone().min(b.clone()), a.max(b)])
}

/// The next state that the solver gives, and whether it knows of another.
fn solve(model: &Model, x: Rational) -> Option<(Rational, Result<bool, Unfinished>)> {
    let (mut solver, mut values) = (StepSolver::new(model, &[], &Unlimited), Valuation::zero(model));
    values[X] = x;
    let is_solved = solver.solve(&mut values).unwrap();
    let step = RunStep::judge(model, &[], values);
    assert_eq!(step.block().is_none(), is_solved);
    is_solved.then(|| {
        (successor(model, &step.values)[X].clone(), solver.find_other(&step.values).map(|o| o.is_some()))
    })
}

#[test]
fn a_loop_with_one_solution_or_none_is_well_posed() {
    assert_eq!((ambiguity(&looped("x")), ambiguity(&looped("-2"))), (None, None));
    assert_eq!(solve(&looped("x"), 3.into()), Some((6.into(), Ok(false))));
    assert_eq!(solve(&looped("-2"), 3.into()), Some((1.into(), Ok(false))));
    assert_eq!(solve(&looped("-2"), 1.into()), None);
}

#[test]
fn a_loop_with_two_solutions_shows_both() {
    let [x, low, high] = ambiguity(&looped("2")).unwrap();
    assert!((Rational::from(-2)..Rational::ZERO).contains(&x) && low == x && high == x + Rational::from(2));
    assert_eq!(solve(&looped("2"), (-1).into()).unwrap().1, Ok(true));
    assert_eq!(solve(&looped("2"), (-3).into()), Some(((-3).into(), Ok(false))));
}

/// The MLD form has no solution at these points.
#[test]
fn an_epsilon_gap_hides_nothing() {
    let tiny = Rational::from(-1) / Rational::from(1_000_000_000);
    assert_eq!(solve(&looped("x"), tiny.clone()), Some((tiny, Ok(false))));
    assert!(ambiguity(&looped("1e-9")).is_some());
}

#[test]
fn a_free_auxiliary_is_well_posed_where_it_is_pinned_or_unread() {
    let free = |rest| model(&format!("AUX {{ REAL w [0, 6]; }} {rest}"));
    let pinned = free("MUST { w <= 2 * x; w >= 2 * x; } CONTINUOUS { x = w; }");
    assert_eq!(ambiguity(&pinned), None);
    assert_eq!((solve(&pinned, 2.into()), solve(&pinned, 4.into())), (Some((4.into(), Ok(false))), None));
    assert_eq!(ambiguity(&free("MUST { w <= x; } CONTINUOUS { x = -x; }")), None);
    let [_, low, high] = ambiguity(&free("CONTINUOUS { x = w; }")).unwrap();
    assert!(low < high);
}

#[test]
fn an_output_or_a_boolean_state_can_be_the_ambiguous_one() {
    for (interface, items, message) in [
        (
            "OUTPUT { REAL y; }",
            "OUTPUT { y = (REAL g); }",
            "the value of `y` is not unique: it can be 0 or 1",
        ),
        (
            "STATE { BOOL p; }",
            "AUTOMATA { p = p & g; }",
            "the next value of `p` is not unique: at p = TRUE it can be FALSE or TRUE",
        ),
    ] {
        let model = system(interface, &format!("AUX {{ BOOL g; }} {items}"));
        let diagnostic = find_ambiguity(&model, &Unlimited).unwrap().unwrap().diagnostic(&model);
        assert_eq!(diagnostic.message, message);
        assert_eq!(diagnostic.hint.unwrap(), "the definitions allow both g = FALSE and g = TRUE");
    }
}

#[test]
fn a_budget_that_runs_out_proves_nothing() {
    assert_eq!(
        find_ambiguity(&looped("x"), &Checks::new(1)).unwrap_err(),
        Unfinished::Stopped(Stop::Timeout)
    );
}

/// Each `d` says whether the sum of all of them has passed its level, so none can be tested until all are
/// guessed. At x = 3 the sum is 3 + 24 / 64 and every level is passed: the last of 2^24 guesses.
#[test]
fn a_large_loop_is_solved_by_branch_and_bound() {
    let each = |text: &str| (0..24).map(|at| text.replace('#', &at.to_string())).collect::<String>();
    let model = model(&format!(
        "AUX {{ REAL sum; {} }} AD {{ {} }} LINEAR {{ sum = x {}; }} CONTINUOUS {{ x = sum; }}",
        each("BOOL d#;"),
        each("d# = sum >= # / 10;"),
        each("+ (REAL d#) / 64"),
    ));
    let (next, _) = solve(&model, 3.into()).unwrap();
    assert_eq!(next, Rational::from(27) / Rational::from(8));
}

#[test]
fn separate_loops_do_not_multiply_their_cases() {
    let each = |text: &str| (0..16).map(|at| text.replace('#', &at.to_string())).collect::<String>();
    let model = system(
        &format!("STATE {{ {} }}", each("REAL x# [-1, 1];")),
        &format!(
            "AUX {{ {} }} {}",
            each("REAL z#; BOOL d#;"),
            each("AD { d# = z# >= 0; } DA { z# = {IF d# THEN x# / 2 ELSE x#}; } CONTINUOUS { x# = z#; }"),
        ),
    );
    assert_eq!(ambiguity(&model), None);
    assert_eq!(solve(&model, 1.into()), Some((Rational::ONE / Rational::from(2), Ok(false))));
}
