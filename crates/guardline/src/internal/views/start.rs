//! The initial set of a check: a start inside it, and its picture.

use std::ops::ControlFlow;

use guardline_model::number::{parse_number, to_f64};
use guardline_model::symbolic::{Decisions, Forms, Region, Step, declared_bounds, explore, halfspaces};
use guardline_model::{Comparison, Logic, Model, Rational, RealId, Role, Valuation};
use guardline_plot::{Chart, ChartAxis, Patch};
use guardline_solve::Budget;
use guardline_solve::exact::find_point;
use serde::{Deserialize, Serialize};

use super::shadow::{Shadow, range_around};
use super::{Refusal, two_axes};
use crate::internal::is_in_location;

/// What a run is given once, at its start.
pub const CARRIED: [Role; 2] = [Role::State, Role::Varied];
const MOST_PIECES: usize = 64;
/// The room around the set, for starts outside it.
const ROOM: f64 = 0.2;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct StartChart {
    pub chart: Chart,
    /// The names that can be axes.
    pub reals: Vec<String>,
    /// How to read it, where that is not plain.
    pub note: String,
}

pub struct InitialSet<'a> {
    model: &'a Model,
    pieces: Vec<Region>,
    is_cut_short: bool,
}

impl<'a> InitialSet<'a> {
    pub fn new(model: &'a Model, init: &Logic, budget: &dyn Budget) -> Result<Self, Refusal> {
        let mut pieces = Vec::new();
        let whole = (Decisions::default(), declared_bounds(model, &CARRIED));
        let ask = |step: &mut Step| step.logic(init).map(|yes| yes.then_some(()));
        let is_cut_short = explore(model, &mut Forms::default(), whole, budget, ask, |piece, ()| {
            if pieces.len() == MOST_PIECES {
                return ControlFlow::Break(());
            }
            pieces.push(piece);
            ControlFlow::Continue(())
        })?;
        Ok(Self { model, pieces, is_cut_short })
    }

    /// For an automaton, of whose Booleans exactly one is true.
    pub fn in_locations(mut self) -> Self {
        let model = self.model;
        self.pieces.retain_mut(|piece| {
            let location = model.bool_ids().find(|id| is_in_location(piece, id.0));
            model.bool_ids().for_each(|id| piece.point[id] = Some(id) == location);
            location.is_some()
        });
        self
    }

    /// A point well inside, in short decimals where they fit.
    pub fn middle(&self, budget: &dyn Budget) -> Result<Valuation, Refusal> {
        let Some(piece) = self.pieces.first() else { return Ok(Valuation::zero(self.model)) };
        let (mut point, reals) = (piece.point.clone(), self.reals());
        let middle = find_point(reals.len(), &halfspaces(&piece.rows, &reals), budget)?;
        reals.iter().zip(middle.into_iter().flatten()).for_each(|(id, value)| point[*id] = value);
        reals.into_iter().for_each(|id| shorten(&mut point, id, &piece.rows));
        Ok(point)
    }

    pub fn chart_or_note(
        &self,
        start: &Valuation,
        chosen: &[Option<String>; 2],
        notes: &mut Vec<String>,
        budget: &dyn Budget,
    ) -> Option<StartChart> {
        self.chart(start, chosen, budget).unwrap_or_else(|Refusal(why)| {
            notes.push(format!("The initial set is not drawn. {why}"));
            None
        })
    }

    /// The set where the other variables are as in `start`, over an outline of all of it. `None` if the model
    /// has no real to draw.
    fn chart(
        &self,
        start: &Valuation,
        chosen: &[Option<String>; 2],
        budget: &dyn Budget,
    ) -> Result<Option<StartChart>, Refusal> {
        let mut reals = self.reals();
        reals.sort_by_key(|id| {
            (self.pieces.iter().all(|piece| pins(piece, *id)), self.model[*id].role != Role::State)
        });
        let names: Vec<&str> = reals.iter().map(|id| self.model[*id].name.as_str()).collect();
        let axes: Vec<RealId> = two_axes(&names, chosen).into_iter().map(|at| reals[at]).collect();
        if axes.is_empty() {
            return Ok(None);
        }
        let (mut outlines, mut slices) = (Vec::new(), Vec::new());
        for piece in &self.pieces {
            outlines.extend(Shadow::new(&piece.rows, &axes, |_| None, budget)?);
            if piece.decisions.choices.iter().all(|(id, value)| start[*id] == *value) {
                slices.extend(Shadow::new(&piece.rows, &axes, |id| Some(start[id].clone()), budget)?);
            }
        }
        let point = [0, 1].map(|axis| axes.get(axis).map_or(0.0, |id| to_f64(&start[*id])));
        let window = [0, 1].map(|axis| {
            let [low, high] = range_around(outlines.iter().flat_map(|set| set.coordinates(axis)), ROOM);
            [low.min(point[axis]), high.max(point[axis])]
        });
        let patch = |set: &Shadow, colour| Patch { corners: set.corners(window), colour, ..Patch::default() };
        let outlines: Vec<Patch> = outlines.iter().map(|set| patch(set, None)).collect();
        let slices: Vec<Patch> = slices.iter().map(|set| patch(set, Some(0))).collect();
        let is_filled = |outline: &Patch| {
            slices.iter().any(|slice| outline.corners.iter().all(|corner| slice.corners.contains(corner)))
        };
        let mut notes = Vec::new();
        if !outlines.iter().all(is_filled) {
            notes.push("What is only outlined needs other values of the remaining variables.".to_owned());
        }
        notes.extend(self.is_cut_short.then(|| format!("Only {MOST_PIECES} of the set's pieces are drawn.")));
        let axis =
            |at: usize| Some(ChartAxis { name: self.model[*axes.get(at)?].name.clone(), range: window[at] });
        let (x, patches) = (axis(0).unwrap_or_default(), [outlines, slices].concat());
        let chart = Chart { x, y: axis(1), patches, point: Some(point), ..Chart::default() };
        Ok(Some(StartChart {
            chart,
            reals: names.into_iter().map(str::to_owned).collect(),
            note: notes.join(" "),
        }))
    }

    fn reals(&self) -> Vec<RealId> {
        CARRIED.iter().flat_map(|role| self.model.reals_with(*role)).collect()
    }
}

/// Whether two of the piece's rows leave the variable one value, which makes it a dull axis.
fn pins(piece: &Region, id: RealId) -> bool {
    let is_alone = |row: &&Comparison| row.expression.variables().eq([id]);
    let touched =
        piece.rows.iter().filter(is_alone).filter(|row| piece.point.value(&row.expression).is_zero());
    let sides: Vec<bool> = touched.map(|row| row.expression.terms()[0].1 > Rational::ZERO).collect();
    sides.contains(&true) && sides.contains(&false)
}

fn shorten(point: &mut Valuation, id: RealId, rows: &[Comparison]) {
    let exact = point[id].clone();
    for decimals in 2..16 {
        point[id] = parse_number(&format!("{:.decimals$e}", to_f64(&exact))).unwrap_or_default();
        if rows.iter().all(|row| point.meets(row)) {
            return;
        }
    }
    point[id] = exact;
}
