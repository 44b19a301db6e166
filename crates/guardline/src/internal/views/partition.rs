//! The regions of the PWA form in the plane of two variables.

use guardline_mld::{Pwa, Region, Signal};
use guardline_model::number::{format_exact, to_f64};
use guardline_model::{Affine, Comparison, Model, Rational, RealId, Variable};
use guardline_plot::{Chart, ChartAxis, Legend, Patch};
use serde::{Deserialize, Serialize};

use super::shadow::{Shadow, range_around};
use super::{Refusal, Survey, Transitions, Typed, declaration, in_sentences, named, two_axes};
use crate::budget::EngineBudget;
use crate::internal::listing::terms;
use crate::{Budget, Declaration, Value, literal};

/// The room past the last guardline, on an axis with no declared bounds.
const ROOM: f64 = 0.5;
/// Where regions have no next mode to be coloured by, they take turns with so many colours.
const COLOURS: usize = 8;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct PartitionChoice {
    /// The modes to list are those of [`Survey::transitions`] for this check.
    pub check: Option<String>,
    pub axes: [Option<String>; 2],
    /// Values for the states and inputs that are no axis.
    pub held: Typed,
    /// Whether the other reals take any value, in place of the held one.
    pub projected: bool,
    /// From 1, as the command line numbers them.
    pub region: Option<usize>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Partition {
    pub chart: Chart,
    /// The names that can be axes.
    pub reals: Vec<String>,
    /// The other states and inputs, with their values.
    pub held: Vec<(Declaration, String)>,
    /// Absent where there are too many to list.
    pub modes: Option<Transitions>,
    /// How many regions the whole form has.
    pub count: usize,
    /// The number of the region behind each patch of the chart.
    pub shown: Vec<usize>,
    /// False if a limit left some out.
    pub is_whole: bool,
    pub chosen: Option<RegionInWords>,
    pub notes: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct RegionInWords {
    pub number: usize,
    /// Beside the declared bounds.
    pub conditions: Vec<String>,
    pub dynamics: Vec<String>,
}

impl Survey {
    pub fn partition(&mut self, choice: &PartitionChoice, budget: &dyn Budget) -> Result<Partition, Refusal> {
        self.build_pwa(budget)?;
        let modes =
            self.transitions(choice.check.as_deref(), budget).ok().filter(|modes| !modes.states.is_empty());
        let pwa = self.pwa.iter().flatten().next().expect("it was built above");
        Partition::new(self.program.system()?, pwa, modes.as_ref(), choice, budget)
    }

    /// It goes first, since a picture can do without the names of modes if the budget runs out.
    fn build_pwa(&mut self, budget: &dyn Budget) -> Result<(), Refusal> {
        let (program, model) = (&self.program, self.program.system()?);
        let build = || Refusal::of_form(program, Pwa::new(model, &EngineBudget(budget)));
        self.pwa.get_or_insert_with(build).as_ref().map(drop).map_err(Refusal::clone)
    }
}

impl Partition {
    fn new(
        model: &Model,
        pwa: &Pwa,
        modes: Option<&Transitions>,
        choice: &PartitionChoice,
        budget: &dyn Budget,
    ) -> Result<Self, Refusal> {
        let signals: Vec<&Signal> = pwa.states.iter().chain(&pwa.inputs).collect();
        let reals: Vec<usize> = (0..signals.len()).filter(|at| !signals[*at].is_bool).collect();
        let names: Vec<&str> = reals.iter().map(|at| signals[*at].name.as_str()).collect();
        let axes: Vec<RealId> =
            two_axes(&names, &choice.axes).into_iter().map(|at| RealId(reals[at])).collect();
        if axes.is_empty() {
            return Err(Refusal("The system has no real state or input to draw regions over.".to_owned()));
        }

        let mut notes = Vec::new();
        let mut value = |signal: &&Signal| {
            let typed = named(&choice.held, &signal.name).map(|text| read(signal, text));
            let typed = typed.and_then(|read| read.map_err(|why| notes.push(why)).ok());
            typed.unwrap_or_else(|| default_value(model, signal, modes))
        };
        let values: Vec<Rational> = signals.iter().map(&mut value).collect();
        let held = |id: RealId| (signals[id.0].is_bool || !choice.projected).then(|| values[id.0].clone());
        let (mut shown, mut shadows, mut is_whole) = (Vec::new(), Vec::new(), true);
        for (region, number) in pwa.regions.iter().zip(1..) {
            match Shadow::new(&region.exact.rows, &axes, held, &EngineBudget(budget)) {
                Ok(None) => {}
                Ok(Some(shadow)) => {
                    shown.push(number);
                    shadows.push(shadow);
                }
                // A refusal would take away the controls that lead to an easier picture.
                Err(Refusal(why)) => {
                    notes.push(format!("Regions from number {number} on are not drawn. {why}"));
                    is_whole = false;
                    break;
                }
            }
        }

        let drawn: Vec<&Signal> = axes.iter().map(|id| signals[id.0]).collect();
        let open = drawn.iter().filter(|signal| signal.bounds.is_none());
        notes.extend(open.map(|axis| {
            format!("`{}` has no declared bounds, so regions may go on past the picture.", axis.name)
        }));
        let chosen = choice.region.filter(|number| shown.contains(number)).or(shown.first().copied());
        let mut chart = chart(&drawn, &shadows);
        let (colours, legend) = colours(pwa, &shown, modes);
        for ((patch, number), colour) in chart.patches.iter_mut().zip(&shown).zip(colours) {
            (patch.colour, patch.label, patch.is_chosen) =
                (Some(colour), number.to_string(), chosen == Some(*number));
        }
        let others = (0..signals.len()).filter(|at| !axes.contains(&RealId(*at)));
        let entry = |at: usize| Some((declaration(model, signals[at].variable?), format_exact(&values[at])));
        Ok(Self {
            chart: Chart { legend, ..chart },
            reals: names.into_iter().map(str::to_owned).collect(),
            held: others.filter_map(entry).collect(),
            modes: modes.cloned(),
            count: pwa.regions.len(),
            shown,
            is_whole,
            chosen: chosen.map(|number| in_words(pwa, &signals, number)),
            notes,
        })
    }
}

/// An axis spans its declared bounds, or else the corners of the regions.
fn chart(axes: &[&Signal], shadows: &[Shadow]) -> Chart {
    let window = [0, 1].map(|axis| {
        let declared = axes.get(axis).and_then(|signal| signal.bounds);
        declared.unwrap_or_else(|| range_around(shadows.iter().flat_map(|set| set.coordinates(axis)), ROOM))
    });
    let axis = |at: usize| Some(ChartAxis { name: axes.get(at)?.name.clone(), range: window[at] });
    let patches =
        shadows.iter().map(|set| Patch { corners: set.corners(window), ..Patch::default() }).collect();
    Chart { x: axis(0).unwrap_or_default(), y: axis(1), patches, ..Chart::default() }
}

/// The colour of each region's next mode. It is the mode's colour in their graph, where all have one there.
fn colours(pwa: &Pwa, numbers: &[usize], modes: Option<&Transitions>) -> (Vec<usize>, Legend) {
    let next = |modes| numbers.iter().map(|number| next_mode(pwa, &pwa.regions[number - 1], modes)).collect();
    let Some((modes, next)): Option<(_, Vec<usize>)> = modes.zip(modes.and_then(next)) else {
        return ((0..COLOURS).cycle().take(numbers.len()).collect(), Legend::default());
    };
    let count = modes.modes.len();
    let listed: Vec<usize> = (0..count).filter(|mode| count <= COLOURS || next.contains(mode)).collect();
    let name = |mode: &usize| {
        if next.contains(mode) { format!("next: {}", modes.modes[*mode].0) } else { String::new() }
    };
    let colours = next.iter().map(|mode| listed.partition_point(|other| other < mode)).collect();
    (colours, Legend { modes: listed.iter().map(name).collect(), ..Legend::default() })
}

fn read(signal: &Signal, text: &str) -> Result<Rational, String> {
    match signal.is_bool {
        true => Ok(u8::from(literal::boolean(text) == Some(true)).into()),
        false => {
            literal::real(text.trim()).map_err(|why| in_sentences(&why) + " A default is used in its place.")
        }
    }
}

/// The middle of a real's bounds, and for a Boolean its value in the first mode.
fn default_value(model: &Model, signal: &Signal, modes: Option<&Transitions>) -> Rational {
    if let Some(Variable::Real(id)) = signal.variable {
        let bounds = model[id].bounds.as_ref();
        return bounds.map(|bounds| (&bounds.low + &bounds.high) / Rational::from(2)).unwrap_or_default();
    }
    let first = |modes: &Transitions| {
        Some(modes.modes.first()?.1[modes.states.iter().position(|name| *name == signal.name)?])
    };
    u8::from(modes.and_then(first) == Some(true)).into()
}

fn next_mode(pwa: &Pwa, region: &Region, modes: &Transitions) -> Option<usize> {
    let next = pwa.states.iter().zip(&region.exact.next).filter(|(state, _)| state.is_bool);
    let values: Vec<bool> =
        next.map(|(_, value)| Some(!value.as_constant()?.is_zero())).collect::<Option<_>>()?;
    modes.modes.iter().position(|mode| mode.1 == values)
}

fn in_words(pwa: &Pwa, signals: &[&Signal], number: usize) -> RegionInWords {
    let equations = &pwa.regions[number - 1].exact;
    let equation = |(signal, value): (&Signal, &Affine), suffix| {
        format!("{}{suffix} = {}", signal.name, sum(signals, value))
    };
    let next = pwa.states.iter().zip(&equations.next).map(|pair| equation(pair, "+"));
    let outputs = pwa.outputs.iter().zip(&equations.outputs).map(|pair| equation(pair, ""));
    RegionInWords {
        number,
        conditions: equations.rows.iter().filter_map(|row| condition(signals, row)).collect(),
        dynamics: next.chain(outputs).collect(),
    }
}

/// Such as `x - 2 y > 3` or `~on`. A declared bound gives none.
fn condition(signals: &[&Signal], row: &Comparison) -> Option<String> {
    let (first, factor) = row.expression.terms().first()?;
    let (signal, is_upper) = (signals[first.0], *factor > Rational::ZERO);
    let mut left = row.expression.scaled(&(Rational::ONE / factor));
    let bound = -to_f64(&std::mem::take(&mut left.constant)) + 0.0;
    match left.terms().len() {
        1 if signal.is_bool => return Some(format!("{}{}", if is_upper { "~" } else { "" }, signal.name)),
        1 if !row.strict && signal.bounds.is_some_and(|ends| ends[usize::from(is_upper)] == bound) => {
            return None;
        }
        _ => {}
    }
    let relation = [[">=", ">"], ["<=", "<"]][usize::from(is_upper)][usize::from(row.strict)];
    Some(format!("{} {relation} {:.6}", sum(signals, &left), Value::Real(bound)))
}

fn sum(signals: &[&Signal], value: &Affine) -> String {
    let named = value.terms().iter().map(|(id, factor)| (to_f64(factor), signals[id.0].name.as_str()));
    terms(named, to_f64(&value.constant))
}
