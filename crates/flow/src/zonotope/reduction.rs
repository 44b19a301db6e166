//! Fewer generators around the same set.
//!
//! A generator is absorbed by the two kept ones on either side of it, and only what is left of it goes into a box.
//! Boxing it whole, as is usual, would grow the errors of a rotating system at every reduction.

use guardline_solve::dense::{add_scaled, dot};

use super::Zonotope;
use crate::interval::error_bound;

/// With more coordinates than this, two kept generators are hardly nearer to a third than one is.
const MOST_FOR_PAIRS: usize = 8;

/// Kept generators by position, each with the multiple of it that stands in for another.
type Shares = [(usize, f64); 2];

impl Zonotope {
    /// Leaves at most `most` errors, and a box.
    pub fn reduce(&mut self, most: usize) {
        let radii = self.absorb(self.factors.len(), most);
        self.add_box(&radii);
    }

    /// Leaves at most `most` of the generators from `first` on, which must all run from -1 to 1 and be in no row.
    /// Returns the radii of the box that must be added.
    pub fn absorb(&mut self, first: usize, most: usize) -> Vec<f64> {
        let (n, extent) = (self.dimension(), self.radii(first));
        let old = self.generators.split_off(first * n);
        // Directions are compared in units of the extent, so that the model's own units do not matter.
        let unit = |at: usize| if extent[at % n] > 0.0 { old[at] / extent[at % n] } else { 0.0 };
        let hosts = Hosts::choose((0..old.len()).map(unit).collect(), n, most);

        let count = old.len() / n;
        let (mut growth, mut radii) = (vec![0.0; count], vec![0.0; n]);
        for (j, generator) in old.chunks_exact(n).enumerate() {
            let [(one, a), (other, b)] = hosts.shares(j);
            growth[one] += a.abs();
            growth[other] += b.abs();
            for (i, radius) in radii.iter_mut().enumerate() {
                *radius += (generator[i] - a * old[one * n + i] - b * old[other * n + i]).abs();
            }
        }
        for (generator, growth) in old.chunks_exact(n).zip(growth).filter(|(_, growth)| *growth != 0.0) {
            self.generators.extend(generator.iter().map(|entry| entry * growth));
        }
        let grown = self.radii(first);
        for i in (0..n).filter(|i| extent[*i] != 0.0) {
            radii[i] += error_bound(extent[i] + grown[i] + radii[i], 2 * count + 4);
        }
        radii
    }
}

/// The generators to keep, and how the others lie to them. Any choice is sound.
struct Hosts {
    generators: Vec<f64>,
    n: usize,
    squares: Vec<f64>,
    /// Each with its products with all the generators.
    kept: Vec<(usize, Vec<f64>)>,
    /// For each generator, the position in `kept` of the nearest in direction.
    nearest: Vec<usize>,
}

impl Hosts {
    /// Keeps, one by one, the generator that is farthest from a multiple of those kept so far. That one would be
    /// cheap to box does not count, since it would be so again after each small turn.
    fn choose(generators: Vec<f64>, n: usize, most: usize) -> Self {
        let squares: Vec<f64> = generators.chunks_exact(n).map(|g| dot(g, g)).collect();
        let (mut kept, mut nearest, mut losses) = (Vec::new(), vec![0; squares.len()], squares.clone());
        // Long rows multiply several times faster than short generators.
        let rows: Vec<Vec<f64>> =
            (0..n).map(|i| generators.chunks_exact(n).map(|g| g[i]).collect()).collect();
        let parallel = 0.1 / (most * most) as f64;
        while kept.len() < most {
            let (mut chosen, mut worst) = (None, 1e-200);
            for (j, (loss, square)) in losses.iter().zip(&squares).enumerate() {
                if *loss > worst && *loss > parallel * square {
                    (chosen, worst) = (Some(j), *loss);
                }
            }
            let Some(host) = chosen else { break };
            let mut products = vec![0.0; squares.len()];
            for (row, entry) in
                rows.iter().zip(&generators[host * n..][..n]).filter(|(_, entry)| **entry != 0.0)
            {
                add_scaled(&mut products, *entry, row);
            }
            let inverse = 1.0 / squares[host];
            for (j, product) in products.iter().enumerate() {
                let loss = if j == host { -1.0 } else { squares[j] - product * product * inverse };
                if loss < losses[j] {
                    (nearest[j], losses[j]) = (kept.len(), loss);
                }
            }
            kept.push((host, products));
        }
        Self { generators, n, squares, kept, nearest }
    }

    /// Those that add least to the sum of the generators' lengths, which measures the mean width.
    fn shares(&self, j: usize) -> Shares {
        let Some((one, along)) = self.kept.get(self.nearest[j]) else { return [(j, 0.0); 2] };
        let (one, square) = (*one, self.squares[*one]);
        if one == j {
            return [(j, 1.0), (j, 0.0)];
        }
        let share = along[j] / square;
        let loss = (self.squares[j] - share * along[j]).max(0.0);
        let (mut pair, mut least) = ([(one, share), (one, 0.0)], f64::INFINITY);
        for (other, products) in self.kept.iter().take_while(|_| self.n <= MOST_FOR_PAIRS) {
            let slant = along[*other] / square;
            let (across, met) =
                (self.squares[*other] - slant * along[*other], products[j] - share * along[*other]);
            // One that takes up little of what is left is not worth the roots.
            if across > 1e-12 * self.squares[*other] && 4.0 * met * met > loss * across {
                let (b, left) = (met / across, (loss - met * met / across).max(0.0));
                let shares = [(one, share - b * slant), (*other, b)];
                let cost = self.length(shares) + (2.0 * left).sqrt();
                if cost < least {
                    (pair, least) = (shares, cost);
                }
            }
        }
        let mut best = ([(j, 0.0); 2], self.cost(j, [(j, 0.0); 2]));
        for shares in [[(one, share), (one, 0.0)], pair].into_iter().take(1 + usize::from(least.is_finite()))
        {
            let cost = self.cost(j, shares);
            if cost < best.1 {
                best = (shares, cost);
            }
        }
        best.0
    }

    fn length(&self, shares: Shares) -> f64 {
        shares.iter().map(|(host, share)| share.abs() * self.squares[*host].sqrt()).sum()
    }

    fn cost(&self, j: usize, shares @ [(one, a), (other, b)]: Shares) -> f64 {
        let entry = |generator: usize, i: usize| self.generators[generator * self.n + i];
        let left = (0..self.n).map(|i| (entry(j, i) - a * entry(one, i) - b * entry(other, i)).abs());
        self.length(shares) + left.sum::<f64>()
    }
}

#[cfg(test)]
mod tests {
    use crate::interval::point;
    use crate::zonotope::Zonotope;

    #[test]
    fn a_reduced_zonotope_is_no_narrower_in_any_direction_and_not_much_wider() {
        let mut random = fastrand::Rng::with_seed(3);
        let mut draw = || random.f64() * 2.0 - 1.0;
        let mut full = Zonotope::of_box(&[point(1.0); 3]);
        full.generators.extend((0..600).map(|at| draw() * [1.0, 1e3, 1e-3][at % 3]));
        let mut reduced = full.clone();
        reduced.reduce(30);
        assert!(reduced.errors() <= 33);
        for _ in 0..200 {
            let terms = [(0, draw()), (1, draw() * 1e-3), (2, draw() * 1e3)];
            let (before, after) = (full.range(&terms), reduced.range(&terms));
            assert!(after.widened(1e-9).encloses(before) && after.width() < 1.4 * before.width());
        }
    }
}
