//! The vector field of one location, for plain evaluation and for conservative linearisation.

mod form;
mod linearised;

use std::fmt;

use guardline_model::automaton::{Function, Location, Term, TermKind};
use guardline_model::number::to_f64;
use guardline_model::{Affine, Rational};
use guardline_syntax::Span;

use crate::interval::{Arithmetic, Interval, NON_NEGATIVE, enclose};
use crate::space::{Linear, Space};
pub use form::Region;
pub use linearised::Linearised;

pub struct Field {
    /// For each coordinate, its rate, or nothing where it is constant.
    rates: Vec<Option<Node>>,
    pub is_affine: bool,
    /// As [`Linear::is_faithful`], for all its parts.
    pub is_faithful: bool,
    /// The number of operations in one evaluation.
    pub size: usize,
}

enum Node {
    /// With the values that the invariant leaves it.
    Affine(Linear, Interval),
    Sum(Vec<(Interval, Node)>),
    Product(Vec<Node>),
    Power(Box<Node>, f64, Span),
    Call(Function, Box<Node>, Span),
    /// Of an argument that does not change along the flow, and so cannot slide on the jump.
    FixedStep(Box<Node>),
    /// The least of the two, or the greatest where the flag is set.
    Extreme(Box<[Node; 2]>, bool),
}

/// An operation outside its domain.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fault {
    pub kind: FaultKind,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FaultKind {
    Root,
    Logarithm,
    Division,
}

impl fmt::Display for FaultKind {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::Root => "takes a root of a negative number",
            Self::Logarithm => "takes the logarithm of a number that is not positive",
            Self::Division => "divides by zero",
        })
    }
}

impl Field {
    /// The clock runs where `ticks`.
    pub fn new(space: &Space, location: &Location, ticks: bool) -> Self {
        let mut builder = Builder { space, location, size: 0, moving_leaves: 0, is_faithful: true };
        let mut rates: Vec<Option<Node>> = space.coordinates.iter().map(|_| None).collect();
        for flow in &location.flows {
            if !matches!(&flow.rate.kind, TermKind::Affine(rate) if *rate == Affine::default()) {
                rates[space.column(flow.state)] = Some(builder.node(&flow.rate));
            }
        }
        rates[space.clock()] = ticks.then(|| builder.leaf(&Affine::constant(Rational::ONE)));
        let is_affine = rates.iter().flatten().all(|rate| matches!(rate, Node::Affine(..)));
        Self { rates, is_affine, is_faithful: builder.is_faithful, size: builder.size }
    }

    pub fn moves(&self, coordinate: usize) -> bool {
        self.rates[coordinate].is_some()
    }

    /// Writes the rates at `point`, which has the inputs after the coordinates.
    pub fn evaluate(&self, point: &[f64], rates: &mut [f64]) -> Result<(), Fault> {
        for (rate, node) in rates.iter_mut().zip(&self.rates) {
            *rate = node.as_ref().map_or(Ok(0.0), |node| node.value(point))?;
        }
        Ok(())
    }

    /// Encloses the rate of one coordinate in a region, which may be unbounded.
    pub fn rate(&self, coordinate: usize, region: &Region) -> Result<Interval, Fault> {
        Ok(self.form(coordinate, region)?.range)
    }

    fn form(&self, coordinate: usize, region: &Region) -> Result<form::Form, Fault> {
        self.rates[coordinate].as_ref().map_or_else(|| Ok(region.zero()), |node| region.form(node))
    }
}

impl Node {
    fn value(&self, point: &[f64]) -> Result<f64, Fault> {
        Ok(match self {
            Self::Affine(linear, _) => linear.value(point),
            Self::Sum(terms) => terms
                .iter()
                .try_fold(0.0, |sum, (factor, term)| Ok(sum + factor.middle() * term.value(point)?))?,
            Self::Product(factors) => factors.iter().try_fold(1.0, |all, one| Ok(all * one.value(point)?))?,
            Self::Power(base, exponent, span) => {
                let base = base.value(point)?;
                power_domain(Interval::new(base, base), *exponent, *span)?;
                match *exponent {
                    2.0 => base * base,
                    0.5 => base.sqrt(),
                    -1.0 => 1.0 / base,
                    _ => libm::pow(base, *exponent),
                }
            }
            Self::Call(function, argument, span) => match (function, argument.value(point)?) {
                (Function::Log, ..=0.0) => return Err(Fault { kind: FaultKind::Logarithm, span: *span }),
                (Function::Log, x) => libm::log(x),
                (Function::Sqrt, x) => x.sqrt(),
                (Function::Exp, x) => libm::exp(x),
                (Function::Sin, x) => libm::sin(x),
                (Function::Cos, x) => libm::cos(x),
                (Function::Abs, x) => x.abs(),
                (Function::Step, x) => f64::from(x >= 0.0),
            },
            Self::FixedStep(argument) => f64::from(argument.value(point)? >= 0.0),
            Self::Extreme(pair, true) => pair[0].value(point)?.max(pair[1].value(point)?),
            Self::Extreme(pair, false) => pair[0].value(point)?.min(pair[1].value(point)?),
        })
    }
}

fn power_domain(base: Interval, exponent: f64, span: Span) -> Result<(), Fault> {
    if exponent.fract() != 0.0 && base.low < 0.0 {
        Err(Fault { kind: FaultKind::Root, span })
    } else if exponent < 0.0 && base.contains(0.0) {
        Err(Fault { kind: FaultKind::Division, span })
    } else {
        Ok(())
    }
}

struct Builder<'a> {
    space: &'a Space,
    location: &'a Location,
    size: usize,
    moving_leaves: usize,
    is_faithful: bool,
}

impl Builder<'_> {
    fn node(&mut self, term: &Term) -> Node {
        self.size += 1;
        match &term.kind {
            TermKind::Affine(affine) => self.leaf(affine),
            TermKind::Sum(terms) => {
                Node::Sum(terms.iter().map(|(factor, term)| (enclose(factor), self.node(term))).collect())
            }
            TermKind::Product(factors) => Node::Product(factors.iter().map(|one| self.node(one)).collect()),
            TermKind::Power(base, exponent) => self.power(base, exponent, term.span),
            TermKind::Call(Function::Sqrt, base) => Node::Power(Box::new(self.node(base)), 0.5, term.span),
            TermKind::Call(function, inner) => {
                let (before, inner) = (self.moving_leaves, Box::new(self.node(inner)));
                let is_fixed = *function == Function::Step && self.moving_leaves == before;
                if is_fixed { Node::FixedStep(inner) } else { Node::Call(*function, inner, term.span) }
            }
            TermKind::Min(pair) | TermKind::Max(pair) => {
                let nodes = Box::new([self.node(&pair[0]), self.node(&pair[1])]);
                Node::Extreme(nodes, matches!(term.kind, TermKind::Max(_)))
            }
        }
    }

    fn power(&mut self, base: &Term, exponent: &Rational, span: Span) -> Node {
        let (base, near, range) = (Box::new(self.node(base)), to_f64(exponent), enclose(exponent));
        // Whole and half exponents are taken as exact, so one that only rounds to such a number cannot be.
        let is_misread = (2.0 * near).fract() == 0.0 && (range.width() > 0.0 || near.abs() > 1e8);
        if !is_misread {
            return Node::Power(base, near, span);
        }
        let product = Node::Sum(vec![(range, Node::Call(Function::Log, base, span))]);
        Node::Call(Function::Exp, Box::new(product), span)
    }

    /// An invariant such as `h1 >= h2` keeps `sqrt(h1 - h2)` defined, which no box around the states would show.
    fn leaf(&mut self, affine: &Affine) -> Node {
        let mut allowed = Interval::EVERYTHING;
        for row in self.location.invariant.iter().map(|row| &row.expression) {
            let Some((id, lead)) = row.terms().first() else { continue };
            let Some(ratio) = affine.coefficient(*id).map(|factor| factor / lead) else { continue };
            if let Some(gap) = (affine.clone() - &row.scaled(&ratio)).as_constant() {
                let side = if ratio < Rational::ZERO { NON_NEGATIVE } else { NON_NEGATIVE.negated() };
                allowed = allowed.intersection(side.plus(enclose(gap)));
            }
        }
        self.size += affine.terms().len() / 4;
        let moves = self.location.flows.iter().any(|flow| affine.coefficient(flow.state).is_some());
        let linear = self.space.linear(affine);
        self.moving_leaves += usize::from(moves);
        self.is_faithful &= linear.is_faithful();
        Node::Affine(linear, allowed)
    }
}
