use guardline_flow::Options;
use guardline_model::number::to_f64;
use guardline_sets::RangeSet;
use guardline_solve::Unlimited;

use crate::analyses;

fn ends(set: &RangeSet) -> Vec<[f64; 2]> {
    set.ranges().iter().map(|range| [&range.low, &range.high].map(to_f64)).collect()
}

/// From x0 the state is `x0 exp(-k t)`, so all runs are below 1 by time 1 where k > ln 3, and some where k > ln 2.
#[test]
fn bisection_leaves_a_narrow_band_around_the_threshold() {
    let text = "AUTOMATON decay { PARAMETER { REAL k; } STATE { REAL x; } LOCATION on { FLOW { x' = -k * x; } } }
        CHECK c { VARY k IN [0, 2]; INIT on & x IN [2, 3]; HORIZON 1; EVENTUALLY all: x < 1; POSSIBLY some: x < 1; }";
    let analysis = &analyses(text)[0];
    for (property, threshold) in [3f64.ln(), 2f64.ln()].into_iter().enumerate() {
        for precision in [1.0, 8.0] {
            let options = Options { precision, ..Options::default() };
            let verdict = analysis.verify(property, &options, &Unlimited);
            let ranges = analysis.ranges(property, &verdict, &options, &Unlimited).unwrap();
            let [[low, high]] = ends(&ranges.unknown)[..] else { panic!("{ranges:?}") };
            assert!(low <= threshold && threshold <= high && high - low < 0.02 / precision, "{low} {high}");
            assert_eq!([ends(&ranges.violated), ends(&ranges.holds)], [[[0.0, low]], [[high, 2.0]]]);
        }
    }
}
