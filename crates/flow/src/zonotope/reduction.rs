//! Fewer generators around the same set.
//!
//! A generator is absorbed by the kept one that is nearest in direction, and only what is left of it goes into a
//! box. Boxing it whole, as is usual, would grow the errors of a rotating system at every reduction.

use guardline_solve::dense::dot;

use super::Zonotope;
use crate::interval::error_bound;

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
        let scaled: Vec<f64> = (0..old.len()).map(unit).collect();
        let direction = |j: usize| &scaled[j * n..][..n];
        let hosts = hosts(&scaled, n, most);

        let (mut growth, mut radii) = (vec![0.0; hosts.len()], vec![0.0; n]);
        for (j, &Host { index, share, .. }) in hosts.iter().enumerate() {
            let g = direction(j);
            let boxing = g.iter().map(|a| a.abs()).sum::<f64>() - g.iter().fold(0.0, |most, a| a.abs().max(most));
            let absorbing: f64 = g.iter().zip(direction(index)).map(|(a, b)| (a - share * b).abs()).sum();
            let share = if index == j || absorbing < boxing { share } else { 0.0 };
            growth[index] += share.abs();
            for (i, radius) in radii.iter_mut().enumerate() {
                *radius += (old[j * n + i] - share * old[index * n + i]).abs();
            }
        }
        for (generator, growth) in old.chunks_exact(n).zip(growth).filter(|(_, growth)| *growth != 0.0) {
            self.generators.extend(generator.iter().map(|entry| entry * growth));
        }
        let (grown, count) = (self.radii(first), hosts.len());
        for i in (0..n).filter(|i| extent[*i] != 0.0) {
            radii[i] += error_bound(extent[i] + grown[i] + radii[i], count + 2);
        }
        radii
    }
}

/// A generator is `share` times the one at `index`, and a rest whose square is `loss`.
#[derive(Clone, Copy)]
struct Host {
    index: usize,
    share: f64,
    loss: f64,
}

/// Keeps, one by one, the generator that would lose most. Any choice is sound.
///
/// That a generator would be cheap to box does not count here. It would be so again after each small turn.
fn hosts(generators: &[f64], n: usize, most: usize) -> Vec<Host> {
    let each = || generators.chunks_exact(n);
    let squares: Vec<f64> = each().map(|g| dot(g, g)).collect();
    let mut hosts: Vec<Host> = squares.iter().map(|loss| Host { index: 0, share: 0.0, loss: *loss }).collect();
    let parallel = 0.1 / (most * most) as f64;
    for _ in 0..most {
        let (mut chosen, mut worst) = (None, 0.0);
        for (j, (host, square)) in hosts.iter().zip(&squares).enumerate() {
            if host.loss > worst && host.loss > parallel * square {
                (chosen, worst) = (Some(j), host.loss);
            }
        }
        let Some(index) = chosen else { break };
        let (kept, inverse) = (&generators[index * n..][..n], 1.0 / squares[index]);
        for ((host, g), square) in hosts.iter_mut().zip(each()).zip(&squares) {
            let product = dot(g, kept);
            let (share, loss) = (product * inverse, square - product * product * inverse);
            if loss < host.loss && share.is_finite() {
                *host = Host { index, share, loss };
            }
        }
        hosts[index] = Host { index, share: 1.0, loss: 0.0 };
    }
    hosts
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
