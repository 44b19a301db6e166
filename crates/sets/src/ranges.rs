//! Subsets of the real line with exact ends, each open or closed.

use dashu_ratio::RBig;

/// An interval that is not empty.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Range {
    pub low: RBig,
    pub high: RBig,
    pub low_open: bool,
    pub high_open: bool,
}

/// A finite union of intervals, kept disjoint, in order, and joined where they touch.
///
/// ```
/// use guardline_sets::{Range, RangeSet};
///
/// let mut set = RangeSet::from(Range::closed(0.into(), 3.into()));
/// set.remove(&Range::closed(1.into(), 1.into()));
/// assert!(set.ranges()[0].high_open && set.ranges()[1].low_open);
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct RangeSet(Vec<Range>);

/// A place between points of the line: just below a number, or just above it.
type Gap<'a> = (&'a RBig, bool);

impl Range {
    pub fn closed(low: RBig, high: RBig) -> Self {
        Self { low, high, low_open: false, high_open: false }
    }

    pub fn width(&self) -> RBig {
        &self.high - &self.low
    }

    pub fn intersection(&self, other: &Range) -> Option<Range> {
        Self::between(self.start().max(other.start()), self.end().min(other.end()))
    }

    /// The part up to and with the middle, and the part above it.
    pub fn halves(&self) -> impl Iterator<Item = Range> + use<> {
        let middle = (&self.low + &self.high) / RBig::from(2);
        [Self::between(self.start(), (&middle, true)), Self::between((&middle, true), self.end())]
            .into_iter()
            .flatten()
    }

    fn start(&self) -> Gap<'_> {
        (&self.low, self.low_open)
    }

    fn end(&self) -> Gap<'_> {
        (&self.high, !self.high_open)
    }

    fn between(start: Gap, end: Gap) -> Option<Range> {
        (start < end).then(|| Range {
            low: start.0.clone(),
            high: end.0.clone(),
            low_open: start.1,
            high_open: !end.1,
        })
    }
}

impl RangeSet {
    pub fn ranges(&self) -> &[Range] {
        &self.0
    }

    pub fn insert(&mut self, mut range: Range) {
        self.0.retain(|other| {
            let touches = other.start() <= range.end() && range.start() <= other.end();
            let joined = Range::between(range.start().min(other.start()), range.end().max(other.end()));
            if let Some(joined) = joined.filter(|_| touches) {
                range = joined;
            }
            !touches
        });
        let at = self.0.partition_point(|other| other.start() < range.start());
        self.0.insert(at, range);
    }

    pub fn remove(&mut self, range: &Range) {
        let parts = self.0.iter().flat_map(|own| {
            [
                Range::between(own.start(), own.end().min(range.start())),
                Range::between(own.start().max(range.end()), own.end()),
            ]
        });
        self.0 = parts.flatten().collect();
    }
}

impl From<Range> for RangeSet {
    fn from(range: Range) -> Self {
        Self(vec![range])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn range(low: i32, high: i32, low_open: bool, high_open: bool) -> Range {
        Range { low: low.into(), high: high.into(), low_open, high_open }
    }

    #[test]
    fn ranges_join_only_where_no_point_is_missing() {
        let mut set = RangeSet::from(range(0, 1, false, true));
        set.insert(range(1, 2, true, false));
        assert_eq!(set.ranges().len(), 2);
        set.insert(range(1, 1, false, false));
        assert_eq!(set.ranges(), [range(0, 2, false, false)]);
    }

    #[test]
    fn removing_an_open_range_leaves_its_ends() {
        let mut set = RangeSet::from(range(0, 2, false, false));
        set.remove(&range(0, 1, true, true));
        assert_eq!(set.ranges(), [range(0, 0, false, false), range(1, 2, false, false)]);
    }
}
