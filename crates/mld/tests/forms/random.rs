//! Seeded random models.

use fastrand::Rng;
use guardline_mld::Region;
use guardline_model::symbolic::halfspaces;
use guardline_model::{Comparison, RealId};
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
