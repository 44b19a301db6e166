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
        let squares: Vec<f64> = scaled.chunks_exact(n).map(|g| dot(g, g)).collect();
        // Bit patterns of non-negative doubles are in order, and the largest generators choose first.
        let mut order: Vec<u64> =
            squares.iter().enumerate().map(|(j, s)| s.to_bits() >> 24 << 24 | j as u64).collect();
        order.sort_unstable();

        let (mut kept, mut radii) = (Vec::<(usize, f64)>::new(), vec![0.0; n]);
        for j in order.into_iter().rev().map(|key| (key & 0xff_ffff) as usize) {
            let g = direction(j);
            let length: f64 = g.iter().map(|entry| entry.abs()).sum();
            let boxing = length - g.iter().fold(0.0, |most, entry| entry.abs().max(most));
            let (mut host, mut share, mut best) = (None, 0.0, 0.0);
            for (at, (k, _)) in kept.iter().enumerate().filter(|_| boxing > 0.0) {
                let product = dot(g, direction(*k));
                if product * product > best * squares[*k] {
                    (host, share, best) = (Some(at), product / squares[*k], product * product / squares[*k]);
                }
            }
            let left =
                |at: usize| g.iter().zip(direction(kept[at].0)).map(|(a, b)| (a - share * b).abs()).sum();
            let absorbing: f64 = host.map_or(f64::INFINITY, left);
            if kept.len() < most && boxing.min(absorbing) * most as f64 > length {
                kept.push((j, 1.0));
                continue;
            }
            let (k, share) = match host.filter(|_| absorbing < boxing) {
                Some(at) => {
                    kept[at].1 += share.abs();
                    (kept[at].0, share)
                }
                None => (j, 0.0),
            };
            for (i, radius) in radii.iter_mut().enumerate() {
                *radius += (old[j * n + i] - share * old[k * n + i]).abs();
            }
        }
        for (k, growth) in kept {
            self.generators.extend(old[k * n..][..n].iter().map(|entry| entry * growth));
        }
        let (grown, count) = (self.radii(first), squares.len());
        for i in (0..n).filter(|i| extent[*i] != 0.0) {
            radii[i] += error_bound(extent[i] + grown[i] + radii[i], count + 2);
        }
        radii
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
