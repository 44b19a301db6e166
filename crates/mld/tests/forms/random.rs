//! Seeded random models.

use fastrand::Rng;
use guardline_mld::{Region, StepSolver, find_ambiguity, lint};
use guardline_model::symbolic::halfspaces;
use guardline_model::{Comparison, RealId, Role, RunStep, Variable, successor};
use guardline_random::{RandomModel, Shape};
use guardline_solve::Unlimited;
use guardline_solve::exact::find_point;

use crate::agreement::Forms;
use crate::model_with;

/// Calls `check` on the forms of each model. The source of one that fails is the last thing printed.
fn for_each_model(seeds: std::ops::Range<u64>, implicit: bool, mut check: impl FnMut(&Forms, &mut Rng)) {
    for seed in seeds {
        let mut rng = Rng::with_seed(seed);
        let shape = Shape { implicit, ..Shape::random(&mut rng) };
        let source = RandomModel::new(&mut rng, shape).source;
        println!("seed {seed}\n{source}");
        check(&Forms::new(&model_with(&source, &[])), &mut rng);
    }
}

/// How many of some points have no outcome, one, and several. Whole numbers and tenths land on guardlines.
fn count_outcomes(forms: &Forms, rng: &mut Rng, counts: &mut [usize; 3]) {
    for parts in [1, 10, 1_000_000].repeat(5) {
        counts[forms.step(&forms.sample(rng, parts)).len().min(2)] += 1;
    }
}

#[test]
fn explicit_models_agree() {
    let mut counts = [0; 3];
    for_each_model(0..150, false, |forms, rng| {
        assert!(forms.pwa.is_some());
        count_outcomes(forms, rng, &mut counts);
    });
    assert!(counts[0] > 20 && counts[1] > 1500 && counts[2] == 0, "{counts:?}");
}

#[test]
fn models_with_loops_and_free_booleans_agree() {
    let (mut counts, mut well_posed) = ([0; 3], 0);
    for_each_model(1000..1080, true, |forms, rng| {
        well_posed += usize::from(forms.pwa.is_some());
        count_outcomes(forms, rng, &mut counts);
    });
    assert!(counts.iter().all(|&count| count > 20) && well_posed > 5, "{counts:?} {well_posed}");
}

/// The outcomes at a point come from trying every guess, and the PWA form has a test of uniqueness of its own.
#[test]
fn the_solver_and_well_posedness_agree_with_enumeration() {
    for_each_model(1000..1060, true, |forms, rng| {
        let ambiguity = find_ambiguity(forms.model, &Unlimited).unwrap();
        assert_eq!(ambiguity.is_none(), forms.pwa.is_some());
        assert!(ambiguity.is_none_or(|found| forms.simulated(&found.steps[0]).len() > 1));
        let mut solver = StepSolver::new(forms.model, &[], &Unlimited);
        for _ in 0..6 {
            let mut values = forms.sample(rng, 10);
            let count = forms.simulated(&values).len();
            assert_eq!(solver.solve(&mut values).unwrap(), count > 0);
            if count > 0 {
                assert_eq!(RunStep::judge(forms.model, &[], values.clone()).block(), None);
                assert_eq!(solver.find_other(&values).unwrap().is_some(), count > 1);
            }
        }
    });
}

/// No sampled step may contradict a finding that is about all steps, or show an escape that was not reported.
#[test]
fn warnings_agree_with_sampled_steps() {
    let mut constants = 0;
    for_each_model(3000..3100, false, |forms, rng| {
        let (model, lints) = (forms.model, lint(forms.model, &Unlimited));
        assert_eq!(lints.unfinished, []);
        let says = |start: String| lints.findings.iter().any(|finding| finding.message.starts_with(&start));
        constants += lints.findings.iter().filter(|finding| finding.message.ends_with(" true")).count();
        let steps = [1, 1000]
            .repeat(15)
            .into_iter()
            .map(|parts| RunStep::judge(model, &[], forms.sample(rng, parts)));
        for RunStep { values, .. } in steps.filter(|step| step.block().is_none()) {
            assert!(!says("no step".into()));
            for id in model.bools_with(Role::Auxiliary) {
                let never = if values[id] { "never" } else { "always" };
                assert!(!says(format!("`{}` is {never} true", model[id].name)));
            }
            for id in model.reals_with(Role::State) {
                let name = model.name_of(Variable::Real(id));
                let stays = model[id].bounds.as_ref().unwrap().contains(&successor(model, &values)[id]);
                let always_leaves = says(format!("`{name}` leaves"));
                assert!(if stays {
                    !always_leaves
                } else {
                    always_leaves || says(format!("`{name}` can leave"))
                });
            }
        }
    });
    assert!(constants > 20, "{constants}");
}

#[test]
fn regions_are_inhabited_disjoint_and_free_of_redundant_rows() {
    for_each_model(2000..2040, false, |forms, _| {
        let pwa = forms.pwa.as_ref().unwrap();
        let columns: Vec<RealId> = (0..pwa.states.len() + pwa.inputs.len()).map(RealId).collect();
        let has_point = |rows: &[Comparison]| {
            find_point(columns.len(), &halfspaces(rows, &columns), &Unlimited).unwrap().is_some()
        };
        for (at, Region { exact, strict, .. }) in pwa.regions.iter().enumerate() {
            assert!(has_point(&exact.rows));
            assert!(
                pwa.regions[..at]
                    .iter()
                    .all(|other| !has_point(&[&exact.rows[..], &other.exact.rows].concat()))
            );
            for (at, row) in exact.rows.iter().enumerate() {
                let mut beyond = exact.rows.clone();
                beyond[at] = !row.clone();
                assert!(has_point(&beyond) && strict[at] == row.strict);
            }
        }
    });
}
