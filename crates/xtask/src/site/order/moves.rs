//! Improves an order by moving one function at a time.
//!
//! Each time that a run comes again it earns some worth, which falls with the gap. A function goes beside one of
//! its kin if its runs earn more there, less what it costs to push apart the functions on either side.

use std::collections::BTreeMap;

use super::runs_of;

/// How far back gzip looks, in bytes.
const REACH: f32 = 32_768.0;
/// Gaps well below this are all alike, since a function's place is only its middle.
const SHORT: f32 = 500.0;
/// What a repeat is worth for being found at all, and over how many of the last bytes of reach that fades.
const FOUND: f32 = 2.0;
const FADE: f32 = 12_000.0;
/// A run that is in more functions than this is near one of them anywhere.
const COMMON: usize = 1000;
/// Only runs that are in at most this many functions make them kin.
const RARE: usize = 60;
const KIN: usize = 10;
const ROUNDS: usize = 8;
/// Places are measured afresh this often in a round.
const BATCHES: usize = 8;
/// The bytes to an entry of the tables of worth and of strain.
const GRAIN: f32 = 32.0;

pub fn improved(mut order: Vec<usize>, bodies: &[&[u8]], holders: &[Vec<usize>]) -> Vec<usize> {
    let likeness = Likeness::new(bodies, holders);
    let kin: Vec<_> = (0..bodies.len()).map(|function| likeness.kin(function)).collect();
    for batch in (0..BATCHES).cycle().take(ROUNDS * BATCHES) {
        let mut layout = Layout::new(&likeness, &order);
        for function in (batch..bodies.len()).step_by(BATCHES) {
            layout.settle(function, &kin[function]);
        }
        order.sort_by(|a, b| layout.middles[*a].total_cmp(&layout.middles[*b]));
    }
    order
}

struct Likeness {
    lengths: Vec<f32>,
    /// Sets of functions, each with the number of runs that just they share.
    groups: Vec<(Vec<usize>, f32)>,
    /// For each function, its groups.
    groups_of: Vec<Vec<usize>>,
    worths: Vec<f32>,
}

impl Likeness {
    fn new(bodies: &[&[u8]], holders: &[Vec<usize>]) -> Self {
        let mut groups = BTreeMap::new();
        for functions in holders.iter().filter(|functions| functions.len() <= COMMON) {
            *groups.entry(functions.clone()).or_default() += 1.0;
        }
        let worth =
            |gap: f32| ((REACH + SHORT) / (gap + SHORT)).ln() + FOUND * ((REACH - gap) / FADE).min(1.0);
        Self {
            lengths: bodies.iter().map(|body| body.len() as f32).collect(),
            groups_of: runs_of(bodies.len(), groups.keys()),
            groups: groups.into_iter().collect(),
            worths: (0..entry(REACH)).map(|at| worth(at as f32 * GRAIN)).collect(),
        }
    }

    fn worth(&self, gap: f32) -> f32 {
        self.worths.get(entry(gap)).copied().unwrap_or(0.0)
    }

    /// The functions that share the most rare runs with this one.
    fn kin(&self, function: usize) -> Vec<usize> {
        let mut shares = BTreeMap::<usize, f32>::new();
        let groups = self.groups_of[function].iter().map(|group| &self.groups[*group]);
        for (members, runs) in groups.filter(|(members, _)| members.len() <= RARE) {
            for other in members.iter().filter(|other| **other != function) {
                *shares.entry(*other).or_default() += runs / members.len() as f32;
            }
        }
        let mut shares = Vec::from_iter(shares);
        shares.sort_by(|a, b| b.1.total_cmp(&a.1));
        shares.into_iter().take(KIN).map(|(other, _)| other).collect()
    }
}

fn entry(bytes: f32) -> usize {
    (bytes / GRAIN) as usize
}

/// Where the functions lie. Moving one leaves the others where they are.
struct Layout<'a> {
    likeness: &'a Likeness,
    middles: Vec<f32>,
    /// For each group, the middles of its members in ascending order.
    places: Vec<Vec<f32>>,
    /// Along the module, the worth that is lost for each byte put in there.
    strain: Vec<f32>,
}

impl<'a> Layout<'a> {
    fn new(likeness: &'a Likeness, order: &[usize]) -> Self {
        let (mut middles, mut end) = (vec![0.0; order.len()], 0.0);
        let mut places = vec![Vec::new(); likeness.groups.len()];
        for &function in order {
            middles[function] = end + likeness.lengths[function] / 2.0;
            end += likeness.lengths[function];
            likeness.groups_of[function].iter().for_each(|group| places[*group].push(middles[function]));
        }
        let mut strain = vec![0.0; entry(end) + 1];
        for (places, (_, runs)) in places.iter().zip(&likeness.groups) {
            for pair in places.windows(2) {
                let gap = pair[1] - pair[0];
                let slope = runs * (likeness.worth(gap) - likeness.worth(gap + SHORT)) / SHORT;
                strain[entry(pair[0])] += slope;
                strain[entry(pair[1])] -= slope;
            }
        }
        (1..strain.len()).for_each(|at| strain[at] += strain[at - 1]);
        Self { likeness, middles, places, strain }
    }

    fn settle(&mut self, function: usize, kin: &[usize]) {
        let Likeness { lengths, groups_of, .. } = self.likeness;
        let (length, present) = (lengths[function], self.middles[function]);
        // A place, and the room that has to be made on each side of it. The last wins a tie.
        let beside = |other: &usize| {
            [-0.5, 0.5].map(|side| (self.middles[*other] + side * lengths[*other], length / 2.0))
        };
        let offers: Vec<_> = kin.iter().flat_map(beside).chain([(present, 0.0)]).collect();
        let strain = |place| self.strain[entry(place).min(self.strain.len() - 1)];
        let mut gains: Vec<f32> = offers.iter().map(|(place, _)| -length * strain(*place)).collect();
        for &group in &groups_of[function] {
            let at = self.places[group].partition_point(|other| *other < present);
            self.places[group].remove(at);
            gains.iter_mut().zip(&offers).for_each(|(gain, offer)| *gain += self.gain(group, *offer));
        }
        let best =
            offers.iter().zip(gains).max_by(|a, b| a.1.total_cmp(&b.1)).map_or(present, |(offer, _)| offer.0);
        self.middles[function] = best;
        for &group in &groups_of[function] {
            let at = self.places[group].partition_point(|other| *other < best);
            self.places[group].insert(at, best);
        }
    }

    /// What a group earns by one more member at this place.
    fn gain(&self, group: usize, (place, room): (f32, f32)) -> f32 {
        let (likeness, places) = (self.likeness, &self.places[group]);
        let (before, after) = places.split_at(places.partition_point(|other| *other < place));
        let [back, forth] = [before.last(), after.first()]
            .map(|other| other.map_or(REACH, |other| (place - other).abs() + room));
        likeness.groups[group].1
            * (likeness.worth(back) + likeness.worth(forth) - likeness.worth(back + forth))
    }
}
