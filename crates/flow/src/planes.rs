//! The hyperplanes that a model's conditions are made of, and the sides of them that a set may be on.
//!
//! No enclosure can show that a run which stops exactly on a guard is not a little past it. So besides its
//! numbers, each set carries the signs that it may have on every plane, and those are reasoned about exactly.

use guardline_model::{Affine, Comparison, Rational};
use guardline_sets::Hyperbox;

use crate::interval::{Arithmetic, Interval, NON_NEGATIVE};
use crate::space::{Linear, Space};

/// A set of signs, as bits.
pub type Sign = u8;
pub const BELOW: Sign = 1;
pub const ON: Sign = 2;
pub const ABOVE: Sign = 4;
pub const ANY: Sign = BELOW | ON | ABOVE;

/// The signs that a set may have, for each plane.
pub type Signs = Vec<Sign>;

pub fn signs_of(range: Interval) -> Sign {
    let bit = |sign: Sign, is_possible: bool| if is_possible { sign } else { 0 };
    bit(BELOW, range.low < 0.0) | bit(ON, range.contains(0.0)) | bit(ABOVE, range.high > 0.0)
}

pub fn sign_of(value: &Rational) -> Sign {
    match value.cmp(&Rational::ZERO) {
        std::cmp::Ordering::Less => BELOW,
        std::cmp::Ordering::Equal => ON,
        std::cmp::Ordering::Greater => ABOVE,
    }
}

pub fn closure(sign: Sign) -> Sign {
    if sign == 0 { 0 } else { sign | ON }
}

pub fn mirrored(sign: Sign) -> Sign {
    (sign & BELOW) << 2 | sign & ON | (sign & ABOVE) >> 2
}

/// The multiples of a plane's expression that these signs keep at or below zero.
pub fn upper_limits(sign: Sign) -> impl Iterator<Item = f64> {
    [(ABOVE, 1.0), (BELOW, -1.0)]
        .into_iter()
        .filter(move |(side, _)| sign & side == 0)
        .map(|(_, factor)| factor)
}

/// True where the sign on a plane is one of those allowed. They are never both sides without the plane itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Test {
    pub plane: usize,
    pub allowed: Sign,
}

impl Test {
    pub fn is_sure(self, signs: &[Sign]) -> bool {
        signs[self.plane] & !self.allowed == 0
    }

    pub fn is_possible(self, signs: &[Sign]) -> bool {
        signs[self.plane] & self.allowed != 0
    }

    pub fn is_strict(self) -> bool {
        self.allowed & ON == 0
    }

    pub fn closed(self) -> Self {
        Self { allowed: closure(self.allowed), ..self }
    }

    /// The sides where it is false.
    pub fn outside(self) -> impl Iterator<Item = Sign> {
        [BELOW, ABOVE].into_iter().filter(move |side| self.allowed & side == 0)
    }
}

/// A conjunction, with at most one test for each plane.
pub type Cube = Vec<Test>;

pub fn is_sure(cube: &[Test], signs: &[Sign]) -> bool {
    cube.iter().all(|test| test.is_sure(signs))
}

pub fn is_possible(cube: &[Test], signs: &[Sign]) -> bool {
    cube.iter().all(|test| test.is_possible(signs))
}

/// The signs of the part where the cube is true, if it has any.
pub fn restricted(signs: &[Sign], cube: &[Test]) -> Option<Signs> {
    if !is_possible(cube, signs) {
        return None;
    }
    let mut signs = signs.to_vec();
    cube.iter().for_each(|test| signs[test.plane] &= test.allowed);
    Some(signs)
}

/// Where the sign of an affine expression can be read from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    Constant(Sign),
    Plane { plane: usize, is_mirrored: bool },
    Nowhere,
}

impl Source {
    pub fn sign(self, signs: &[Sign]) -> Sign {
        match self {
            Self::Constant(sign) => sign,
            Self::Plane { plane, is_mirrored: true } => mirrored(signs[plane]),
            Self::Plane { plane, .. } => signs[plane],
            Self::Nowhere => ANY,
        }
    }
}

pub struct Plane {
    /// Its first coefficient is 1.
    pub exact: Affine,
    pub linear: Linear,
}

pub struct Planes {
    pub space: Space,
    pub all: Vec<Plane>,
}

impl Planes {
    /// The first plane is that of the clock, so that there is one to hang a false test on.
    pub fn new(space: Space) -> Self {
        let mut planes = Self { space, all: Vec::new() };
        planes.add(&Affine::variable(planes.space.time()));
        planes
    }

    pub fn find(&self, expression: &Affine) -> Source {
        let Some((_, lead)) = expression.terms().first() else {
            return Source::Constant(sign_of(&expression.constant));
        };
        let exact = expression.scaled(&(Rational::ONE / lead));
        let plane = self.all.iter().position(|plane| plane.exact == exact);
        plane.map_or(Source::Nowhere, |plane| Source::Plane { plane, is_mirrored: *lead < Rational::ZERO })
    }

    /// The expression must read no input.
    pub fn add(&mut self, expression: &Affine) -> Source {
        let (Source::Nowhere, Some((_, lead))) = (self.find(expression), expression.terms().first()) else {
            return self.find(expression);
        };
        let exact = expression.scaled(&(Rational::ONE / lead));
        self.all.push(Plane { linear: self.space.linear(&exact), exact });
        Source::Plane { plane: self.all.len() - 1, is_mirrored: *lead < Rational::ZERO }
    }

    pub fn cube(&mut self, rows: &[Comparison]) -> Cube {
        let mut cube = Cube::new();
        for row in rows {
            let allowed = if row.strict { BELOW } else { BELOW | ON };
            let test = match self.add(&row.expression) {
                Source::Plane { plane, is_mirrored: true } => Test { plane, allowed: mirrored(allowed) },
                Source::Plane { plane, .. } => Test { plane, allowed },
                constant if constant.sign(&[]) & allowed != 0 => continue,
                _ => Test { plane: 0, allowed: 0 },
            };
            match cube.iter_mut().find(|other| other.plane == test.plane) {
                Some(other) => other.allowed &= test.allowed,
                None => cube.push(test),
            }
        }
        cube
    }

    /// Shrinks a box around its points with these signs on a plane. Returns false if there are none.
    pub fn clip(&self, sides: &mut Hyperbox, plane: usize, sign: Sign) -> bool {
        let linear = &self.all[plane].linear;
        for factor in upper_limits(sign) {
            if let [(axis, _)] = linear.terms[..] {
                sides[axis] = sides[axis].intersection(NON_NEGATIVE.scaled(-factor).minus(linear.constant));
                if sides[axis].is_empty() {
                    return false;
                }
            } else if linear.range(sides).scaled(factor).high > 0.0 {
                let terms = linear.terms.iter().map(|(i, a)| (*i, a * factor));
                if !sides.contract(terms, -linear.constant.scaled(factor).low) {
                    return false;
                }
            }
        }
        sign != 0
    }

    pub fn clip_all(&self, sides: &mut Hyperbox, signs: &[Sign]) -> bool {
        signs.iter().enumerate().all(|(plane, sign)| self.clip(sides, plane, *sign))
    }

    pub fn confine(&self, sides: &mut Hyperbox, cube: &[Test]) -> bool {
        cube.iter().all(|test| self.clip(sides, test.plane, test.allowed))
    }
}
