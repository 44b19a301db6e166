//! The parameter values and the starts behind a verdict.

use serde::{Deserialize, Serialize};

use crate::{Unknown, Verdict};

/// The values of one varied parameter, by the verdict that a property has there.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Ranges {
    /// The low and the high end of each range, in order. They are exact, and then rounded to the nearest double.
    /// In continuous time they come from bisection, which leaves a narrow band unknown.
    #[cfg_attr(not(all(target_arch = "wasm32", feature = "nested-reports")), serde(flatten))]
    pub ends: ByVerdict<Vec<[f64; 2]>>,
    /// For each of those ends, whether it is left out of its range.
    pub open: ByVerdict<Vec<[bool; 2]>>,
    /// Present when a limit left some values unknown.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub limit: Option<Unknown>,
}

impl Ranges {
    /// Every range from the lowest up: its verdict, its ends, and which of them are open.
    pub fn in_order(&self) -> Vec<(Verdict, [f64; 2], [bool; 2])> {
        let (ends, open) = (&self.ends, &self.open);
        let lists = [
            (Verdict::Holds, &ends.holds, &open.holds),
            (Verdict::Violated, &ends.violated, &open.violated),
            (Verdict::Unknown, &ends.unknown, &open.unknown),
        ];
        let mut all = Vec::new();
        for (verdict, ends, open) in lists {
            all.extend(ends.iter().zip(open).map(|(ends, open)| (verdict, *ends, *open)));
        }
        all.sort_by(|a, b| a.1[0].total_cmp(&b.1[0]).then(a.2[0].cmp(&b.2[0])));
        all
    }
}

/// One value for each verdict.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ByVerdict<T> {
    /// Where the property holds.
    pub holds: T,
    /// Where it is violated.
    pub violated: T,
    /// Where a limit was hit first.
    pub unknown: T,
}

impl<T> ByVerdict<T> {
    pub(crate) fn new([holds, violated, unknown]: [T; 3]) -> Self {
        Self { holds, violated, unknown }
    }
}

/// The values of two varied parameters for which a run decides a property. It is right to within rounding,
/// and does not tell whether its edges belong to it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Region {
    /// Their names.
    pub parameters: [String; 2],
    /// The range of each under `VARY`.
    pub bounds: [[f64; 2]; 2],
    /// The verdict inside the polygons. Outside them it is the opposite one, unless there is an `unknown`.
    pub verdict: Verdict,
    /// Convex polygons, by their corners, anticlockwise. They may overlap, and may be a segment or a point.
    pub polygons: Vec<Vec<[f64; 2]>>,
    /// Present when a limit was hit, so that the region may be larger.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub unknown: Option<Unknown>,
}

/// The starts from which some run violates a property, or meets the condition of a `POSSIBLY`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Origins {
    /// The real states, the varied parameters, then the Boolean states, which count as 0 or 1.
    pub variables: Vec<String>,
    /// Their union is right to within rounding. Each is closed, and they may overlap.
    pub polytopes: Vec<Origin>,
    /// Present when a limit was hit, so that there may be more starts.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub unknown: Option<Unknown>,
}

/// The starts `x` with `H x <= K`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Origin {
    /// A list of rows, with a column for each of [`Origins::variables`].
    #[serde(rename = "H")]
    pub h: Vec<Vec<f64>>,
    /// One for each row.
    #[serde(rename = "K")]
    pub k: Vec<f64>,
    /// The step at which a run from each of them decides the property. In continuous time it is 0.
    pub step: usize,
    /// The smallest box around them.
    pub outer: Vec<[f64; 2]>,
    /// A large box inside them, if they have room for one.
    pub inner: Option<Vec<[f64; 2]>>,
}
