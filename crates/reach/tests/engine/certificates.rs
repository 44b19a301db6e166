//! The prover against the checker, and the checker against proofs that are wrong.

use fastrand::Rng;
use guardline_certificate::{Evidence, Flaw, Frame, Move, Proof, Set, certify, fingerprint};
use guardline_model::Quantifier;
use guardline_random::{awkward_check, random_check};

use crate::*;

fn outcome(check: &Check, property: usize, proof: &Proof) -> Result<(), Flaw> {
    certify(check, &check.properties[property], proof, &|| false)
}

/// As a forger would offer it, with the fingerprint of the other check.
fn forged(check: &Check, property: usize, evidence: Evidence) -> Result<(), Flaw> {
    let fingerprint = fingerprint(check, &check.properties[property]);
    outcome(check, property, &Proof { check: String::new(), property: String::new(), fingerprint, evidence })
}

/// The accepted proof of each property that holds.
#[track_caller]
pub fn proofs(analysis: &Analysis, verification: &Verification, text: &str) -> Vec<Option<Proof>> {
    let mut proofs = vec![None; verification.verdicts.len()];
    for (at, _) in
        verification.verdicts.iter().enumerate().filter(|(_, found)| matches!(found, Verdict::Holds(_)))
    {
        let proof = analysis.prove(at, &Options::default(), &Unlimited);
        let proof = proof.unwrap_or_else(|why| panic!("property {at} has no proof, {why:?}, in\n{text}"));
        assert_eq!(outcome(analysis.check(), at, &proof), Ok(()), "property {at} in\n{text}");
        proofs[at] = Some(proof);
    }
    proofs
}

fn first_proof(text: &str) -> (Check, Evidence) {
    let analysis = analysis(text, "c");
    let proof = proofs(&analysis, &verify(&analysis, Method::Automatic), text).remove(0).unwrap();
    (analysis.check().clone(), proof.evidence)
}

/// Each pair differs by as little as can be, and the second is violated.
#[test]
fn a_proof_fails_for_the_nearest_check_that_is_violated() {
    let tank = ("STATE { REAL h [0, 2]; } INPUT { REAL q [0, 1]; }", "CONTINUOUS { h = 0.5 * h + q; }");
    let timer = ("STATE { REAL t [0, 1]; } INPUT { REAL u [0, 1]; }", "CONTINUOUS { t = t + 0.1; }");
    for ((interface, items), check, holds, violated) in [
        (tank, "INIT h == 0; HORIZON 3; NEVER a: h @ 1.75;", ">", ">="),
        (tank, "INIT h == 0; HORIZON @; NEVER a: h > 1.75;", "3", "4"),
        (tank, "INIT h @ 2; HORIZON FOREVER; NEVER a: h >= 2;", "<", "<="),
        (tank, "INIT h == 0; INPUTS q <= @; HORIZON FOREVER; ALWAYS a: h < 1;", "0.5", "0.5 + 1e-30"),
        (tank, "INIT h == 0; HORIZON 2; NEVER a: h + q @ 2.5;", ">", ">="),
        (tank, "INIT h == 0; HORIZON @; POSSIBLY a: h >= 1.75;", "3", "2"),
        (tank, "INIT h @ 1; HORIZON 0; POSSIBLY a: h >= 1;", "<=", "<"),
        (tank, "INIT h == 0; INPUTS q @ 1; HORIZON 1; POSSIBLY a: q >= 1;", "<=", "<"),
        (timer, "INIT t == 0; HORIZON @; EVENTUALLY a: t >= 1;", "10", "9"),
        // The run leaves its bounds at 1.1, and is judged there but goes no further.
        (timer, "INIT t == 0; HORIZON FOREVER; EVENTUALLY a: t @ 1.1;", ">=", ">"),
        (timer, "INIT t == 0; HORIZON FOREVER; NEVER a: t @ 1.1;", ">", ">="),
        // At 0.5 only the weak constraint allows an input.
        (timer, "INIT t == 0; INPUTS u + 2 * t @ 1; HORIZON 9; EVENTUALLY a: t >= 0.6;", "<=", "<"),
        (timer, "INIT t == 0; INPUTS u @ 2 * t; HORIZON 9; EVENTUALLY a: t >= 0.5 & u >= 0;", ">=", ">"),
    ] {
        let [good, bad] = [holds, violated].map(|word| source(interface, items, &check.replace('@', word)));
        let other = analysis(&bad, "c");
        assert!(matches!(verify(&other, Method::Automatic).verdicts[0], Verdict::Violated(_)), "{bad}");
        assert!(forged(other.check(), 0, first_proof(&good).1).is_err(), "{bad}");
    }
}

#[test]
fn a_circular_argument_is_rejected() {
    let check = |property| {
        let lines = format!("INIT ~b; HORIZON FOREVER; {property};");
        checks(&source("STATE { BOOL b, c; }", "AUTOMATA { b = b; c = c; }", &lines)).remove(0)
    };
    let cases = |depth, set: Set, from_set: &[Move]| Evidence::Cases {
        frame: Frame { states: vec!["b".to_owned()], constraints: Vec::new(), depth, sets: vec![set] },
        moves: vec![[&vec![Move::Split; 3][..], &[Move::Step, Move::Enter(0)]].concat(), from_set.to_vec()],
    };
    let off = || Set { bools: [("b".to_owned(), false)].into(), ..Set::default() };
    let round = [Move::Split, Move::Split, Move::Step, Move::Enter(0)];
    assert_eq!(forged(&check("NEVER a: b"), 0, cases(1, off(), &round)), Ok(()));
    assert_eq!(forged(&check("EVENTUALLY a: b"), 0, cases(1, off(), &round)), Err(Flaw::Circular));
    let at_once = [Move::Split, Move::Split, Move::Enter(0)];
    assert_eq!(forged(&check("NEVER a: b"), 0, cases(1, off(), &at_once)), Err(Flaw::Circular));
    for depth in [0, 2] {
        assert_eq!(forged(&check("NEVER a: b"), 0, cases(depth, off(), &round)), Err(Flaw::Circular));
    }
}

#[test]
fn a_proof_with_any_move_left_out_is_rejected() {
    let items = "CONTINUOUS { x = 0.6 * x - 0.8 * y; y = 0.8 * x + 0.6 * y; }";
    let lines = "INIT x >= 0 & y >= 0 & x + y <= 1; HORIZON 6; NEVER a: x + y > 1.42;";
    let (check, evidence) = first_proof(&source("STATE { REAL x, y; }", items, lines));
    let Evidence::Cases { frame, moves } = evidence else { panic!("it is no run") };
    let with = |change: &dyn Fn(&mut Vec<Move>)| {
        let mut moves = moves.clone();
        change(&mut moves[0]);
        forged(&check, 0, Evidence::Cases { frame: frame.clone(), moves })
    };
    for at in 0..moves[0].len() {
        assert!(with(&|moves| drop(moves.remove(at))).is_err());
        assert_eq!(with(&|moves| moves[at] = Move::Empty(Vec::new())), Err(Flaw::NoContradiction));
    }
    assert_eq!(with(&|moves| moves.push(Move::Step)), Err(Flaw::OutOfStep));
    let (at, answer, weights) =
        (moves[0].iter().enumerate())
            .find_map(|(at, found)| {
                if let Move::Known(answer, weights) = found { Some((at, *answer, weights)) } else { None }
            })
            .unwrap();
    assert_eq!(with(&|moves| moves[at] = Move::Known(!answer, weights.clone())), Err(Flaw::NoContradiction));
    let negated = || weights.iter().map(|(fact, factor)| (*fact, format!("-{factor}"))).collect();
    assert_eq!(with(&|moves| moves[at] = Move::Known(answer, negated())), Err(Flaw::Malformed));
}

/// Each proof is also offered for the properties of its check that a replayed run violates.
#[test]
fn random_checks_that_hold_are_certified_and_no_others() {
    let (mut proved, mut refused, mut rng) = (0, 0, Rng::with_seed(1));
    for text in (0..100).flat_map(|seed| [random_check(seed), awkward_check(seed)]) {
        let analysis = analysis(&text, "c");
        let verification = verify(&analysis, Method::Automatic);
        assert!(!summary(&verification).contains("unknown"), "{} for {text}", summary(&verification));
        for proof in proofs(&analysis, &verification, &text).into_iter().flatten() {
            proved += 1;
            let violated = |at: &usize| matches!(verification.verdicts[*at], Verdict::Violated(_));
            for at in (0..verification.verdicts.len()).filter(violated) {
                assert!(forged(analysis.check(), at, proof.evidence.clone()).is_err(), "{text}");
            }
        }
        // A guide that splits wherever it can, and chooses at random, must come to a case that it cannot close.
        let check = analysis.check();
        for (property, verdict) in check.properties.iter().zip(&verification.verdicts) {
            if matches!(verdict, Verdict::Violated(_)) && property.quantifier != Quantifier::Possibly {
                assert!(follow_blindly(check, property, &mut rng).is_err(), "{} of {text}", property.name);
                refused += 1;
            }
        }
    }
    assert!(proved > 200 && refused > 200, "{proved} proved and {refused} refused");
}

fn follow_blindly(check: &Check, property: &guardline_model::Property, rng: &mut Rng) -> Result<(), Flaw> {
    use guardline_certificate::{Claim, Need, carried, choices, walk};
    let model = &check.model;
    let frame = Frame {
        states: carried(model).map(|state| model.name_of(state).to_owned()).collect(),
        constraints: (0..model.musts.len() + check.inputs.len()).collect(),
        depth: 1,
        sets: Vec::new(),
    };
    let mut tries = 0;
    walk(&Claim::new(check, property, &frame)?, None, &mut |need, _| match need {
        Need::Answer(_) => Ok(Move::Split),
        Need::Way(..) => Ok(Move::Step),
        Need::Choices(_) if tries < 200 => {
            tries += 1;
            Ok(Move::Choose(choices(model).map(|_| (rng.i8(-1..=1).to_string(), Vec::new())).collect()))
        }
        _ => Ok(Move::Empty(Vec::new())),
    })
}
