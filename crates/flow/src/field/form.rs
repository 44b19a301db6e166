//! First-order affine arithmetic: each expression as a linear function of the deviations from one point, plus an
//! interval that holds all the rest.

use guardline_model::automaton::Function;

use super::{Fault, FaultKind, Node, power_domain};
use crate::interval::{Arithmetic, Interval, NON_NEGATIVE, ONE, ZERO, error_bound, point, within};
use crate::space::sparse;
use crate::zonotope::Zonotope;

/// Where a field is enclosed: a box of coordinates and inputs, and perhaps a closer shape inside it.
pub struct Region<'a> {
    sides: Vec<Interval>,
    pub origin: Vec<f64>,
    /// The sides less the origin.
    pub deviations: Vec<Interval>,
    /// The coordinates are also a point of this zonotope plus one of this box.
    shape: Option<(&'a Zonotope, &'a [Interval])>,
}

/// Throughout the region, the value is `slopes · (x - origin)` plus a number in `rest`, and lies in `range`.
#[derive(Clone)]
pub struct Form {
    pub slopes: Vec<f64>,
    pub rest: Interval,
    pub range: Interval,
}

impl<'a> Region<'a> {
    pub fn new(coordinates: &[Interval], inputs: &[Interval]) -> Self {
        let sides = [coordinates, inputs].concat();
        let origin: Vec<f64> = sides.iter().map(|side| side.centre()).collect();
        let deviations = sides.iter().zip(&origin).map(|(side, at)| side.minus(point(*at))).collect();
        Self { sides, origin, deviations, shape: None }
    }

    pub fn shaped(self, zonotope: &'a Zonotope, displacement: &'a [Interval]) -> Self {
        Self { shape: Some((zonotope, displacement)), ..self }
    }

    pub(super) fn zero(&self) -> Form {
        self.constant(ZERO)
    }

    pub(super) fn form(&self, node: &Node) -> Result<Form, Fault> {
        Ok(match node {
            Node::Affine(linear, allowed) => {
                let mut form = self.constant(linear.range_at(&self.origin));
                linear.terms.iter().for_each(|(column, factor)| form.slopes[*column] = *factor);
                if !linear.terms.is_empty() {
                    form.rest = form.rest.widened(error_bound(self.spread(&form.slopes), 1));
                }
                form.range = narrowed(linear.range(&self.sides), *allowed);
                self.tightened(form)
            }
            Node::Sum(terms) => {
                let mut sum = self.zero();
                for (factor, term) in terms {
                    self.add(&mut sum, *factor, &self.form(term)?);
                }
                self.tightened(sum)
            }
            Node::Product(factors) => {
                let first = self.form(&factors[0])?;
                factors[1..].iter().try_fold(first, |all, one| Ok(self.product(&all, &self.form(one)?)))?
            }
            Node::Power(base, exponent, span) => {
                let (base, p) = (self.form(base)?, *exponent);
                power_domain(base.range, p, *span)?;
                let factor = if (2.0 * p).fract() == 0.0 { point(p) } else { point(p).widened(0.0) };
                self.smooth(&base, &|x, order| match order {
                    0 => x.power(p),
                    1 => x.power(p - 1.0).times(factor),
                    _ => x.power(p - 2.0).times(factor).times(factor.minus(ONE)),
                })
            }
            Node::Call(function, argument, span) => {
                let argument = self.form(argument)?;
                if *function == Function::Log && argument.range.low <= 0.0 {
                    return Err(Fault { kind: FaultKind::Logarithm, span: *span });
                }
                self.call(*function, argument)
            }
            Node::FixedStep(argument) => {
                let range = self.form(argument)?.range;
                self.step(range.low >= 0.0, range.high >= 0.0)
            }
            Node::Extreme(pair, is_max) => self.extreme(self.form(&pair[0])?, self.form(&pair[1])?, *is_max),
        })
    }

    fn call(&self, function: Function, argument: Form) -> Form {
        match function {
            Function::Abs => self.abs(&argument),
            // On the jump a run may slide, at any rate between those on its two sides.
            Function::Step => self.step(argument.range.low > 0.0, argument.range.high >= 0.0),
            _ => self.smooth(&argument, &|x, order| match (function, order) {
                (Function::Exp, _) => x.exp(),
                (Function::Log, 0) => x.log(),
                (Function::Log, 1) => x.power(-1.0),
                (Function::Log, _) => x.power(-2.0).negated(),
                (Function::Sin, 0) => x.sin(),
                (Function::Sin, 1) | (Function::Cos, 0) => x.cos(),
                (Function::Sin, _) | (Function::Cos, 1) => x.sin().negated(),
                (Function::Cos, _) => x.cos().negated(),
                _ => Interval::EVERYTHING,
            }),
        }
    }

    fn step(&self, must_be_one: bool, may_be_one: bool) -> Form {
        self.constant(Interval::new(f64::from(must_be_one), f64::from(may_be_one)))
    }

    /// Taylor's theorem about the middle of the argument. `derivative` encloses the derivative of an order.
    fn smooth(&self, argument: &Form, derivative: &dyn Fn(Interval, u8) -> Interval) -> Form {
        let (range, middle) = (derivative(argument.range, 0), point(argument.range.centre()));
        let (slope, squares) = (derivative(middle, 1), argument.range.minus(middle).power(2.0));
        let bend = derivative(argument.range, 2).times(squares).scaled(0.5);
        // Near a pole, or where the derivative is unbounded, the plain range says more.
        if !slope.is_finite() || !bend.is_finite() || bend.width() > range.width() {
            return self.constant(range);
        }
        let mut form = self.constant(derivative(middle, 0).plus(bend));
        self.add(&mut form, slope, &centred(argument));
        Form { range: narrowed(form.range, range), ..form }
    }

    fn product(&self, a: &Form, b: &Form) -> Form {
        let (a0, b0) = (point(a.range.centre()), point(b.range.centre()));
        let (da, db) = (centred(a), centred(b));
        let mut form = self.constant(a0.times(b0).plus(da.range.times(db.range)));
        self.add(&mut form, b0, &da);
        self.add(&mut form, a0, &db);
        self.tightened(Form { range: a.range.times(b.range), ..form })
    }

    /// Across the kink, `|t|` lies between its chord and the parallel line through the origin.
    fn abs(&self, argument: &Form) -> Form {
        let Interval { low, high } = argument.range;
        let (slope, gap) = match () {
            () if low >= 0.0 => (1.0, 0.0),
            () if high <= 0.0 => (-1.0, 0.0),
            () if !argument.range.is_finite() => return self.constant(NON_NEGATIVE),
            () => {
                let slope = ((high + low) / (high - low)).clamp(-1.0, 1.0);
                let gap = |end: f64| point(end.abs()).minus(point(end).scaled(slope)).high;
                (slope, gap(low).max(gap(high)))
            }
        };
        let mut form = self.constant(Interval::new(0.0, gap));
        self.add(&mut form, point(slope), argument);
        Form { range: argument.range.abs(), ..form }
    }

    fn extreme(&self, a: Form, b: Form, is_max: bool) -> Form {
        let mut difference = a.clone();
        self.add(&mut difference, point(-1.0), &b);
        let difference = self.tightened(difference);
        if difference.range.low >= 0.0 || difference.range.high <= 0.0 {
            return if (difference.range.low >= 0.0) == is_max { a } else { b };
        }
        let (mut form, pick) = (self.zero(), if is_max { f64::max } else { f64::min });
        self.add(&mut form, point(0.5), &a);
        self.add(&mut form, point(0.5), &b);
        self.add(&mut form, point(if is_max { 0.5 } else { -0.5 }), &self.abs(&difference));
        Form {
            range: Interval::new(pick(a.range.low, b.range.low), pick(a.range.high, b.range.high)),
            ..form
        }
    }

    fn constant(&self, value: Interval) -> Form {
        Form { slopes: vec![0.0; self.origin.len()], rest: value, range: value }
    }

    fn add(&self, sum: &mut Form, factor: Interval, term: &Form) {
        let spread = self.spread(&term.slopes);
        sum.rest = sum.rest.plus(term.rest.times(factor));
        sum.range = sum.range.plus(term.range.times(factor));
        if spread != 0.0 {
            let near = factor.centre();
            let rounding =
                error_bound(self.spread(&sum.slopes) + spread * factor.magnitude(), self.origin.len());
            sum.rest = sum.rest.plus(within(2.0 * spread * factor.radius() + rounding));
            sum.slopes.iter_mut().zip(&term.slopes).for_each(|(slope, other)| *slope += near * other);
        }
    }

    /// The largest that the linear part can be, term by term.
    fn spread(&self, slopes: &[f64]) -> f64 {
        let terms = slopes.iter().zip(&self.deviations).filter(|(slope, _)| **slope != 0.0);
        terms.map(|(slope, deviation)| slope.abs() * deviation.magnitude() + f64::MIN_POSITIVE).sum()
    }

    fn tightened(&self, form: Form) -> Form {
        let terms = sparse(&form.slopes);
        let mut linear = Interval::of_sum(0.0, terms.iter().map(|(i, slope)| (*slope, self.deviations[*i])));
        if let Some((zonotope, displacement)) = self.shape {
            let inside = terms.partition_point(|(column, _)| *column < displacement.len());
            if inside > 1 {
                let offset = |i: usize| match displacement.get(i) {
                    Some(moved) => moved.minus(point(self.origin[i])),
                    None => self.deviations[i],
                };
                let offsets = Interval::of_sum(0.0, terms.iter().map(|(i, slope)| (*slope, offset(*i))));
                linear = narrowed(linear, zonotope.range(&terms[..inside]).plus(offsets));
            }
        }
        Form { range: narrowed(form.range, linear.plus(form.rest)), ..form }
    }
}

fn centred(form: &Form) -> Form {
    let middle = point(form.range.centre());
    Form { slopes: form.slopes.clone(), rest: form.rest.minus(middle), range: form.range.minus(middle) }
}

/// Two enclosures that do not meet show that the region has no states. Either of them will then do.
fn narrowed(range: Interval, other: Interval) -> Interval {
    let both = range.intersection(other);
    if both.is_empty() { other.intersection(point(other.low.max(range.low).min(other.high))) } else { both }
}
