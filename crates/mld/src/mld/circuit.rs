//! Boolean expressions as a circuit in which equal parts are one node, and their conjunctive normal form.

use std::ops::Not;

use guardline_model::{Affine, Logic, Model, Rational, RealId, Variable};
use rustc_hash::FxHashMap;

use super::Origin;
use super::program::{Literal, Program};
use crate::signal::slot;

/// A disjunction is not multiplied out into more clauses than this; its largest operands get names instead.
/// Their clauses force those to 0 or 1, so they can be entries of z and cost no binary.
const MAX_CLAUSES: usize = 64;

/// Above this many clauses, the quadratic search for subsumed ones is skipped.
const MAX_COMPARED: usize = 512;

type Clause = Vec<Literal>;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Edge {
    node: usize,
    negated: bool,
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Node {
    Column(RealId),
    /// Sorted. With no operands it is the constant true.
    And(Vec<Edge>),
    Iff(Edge, Edge),
}

#[derive(Clone, Default)]
pub(super) struct Circuit {
    nodes: Vec<Node>,
    numbers: FxHashMap<Node, usize>,
    /// The literal that equals a node, where there is one.
    names: FxHashMap<usize, Literal>,
    expansions: FxHashMap<Edge, Vec<Clause>>,
}

impl Circuit {
    pub fn add(&mut self, model: &Model, logic: &Logic) -> Edge {
        match logic {
            Logic::Constant(value) => self.and(Vec::new()).flipped(!value),
            Logic::Variable(id) => {
                let slot = slot(model, Variable::Bool(*id));
                let edge = self.intern(Node::Column(slot));
                self.names.insert(edge.node, Literal { slot, negated: false });
                edge
            }
            Logic::Compare(_) => unreachable!("in a system, a comparison is a whole MUST item"),
            Logic::Not(operand) => !self.add(model, operand),
            Logic::And(operands) | Logic::Or(operands) => {
                let dual = matches!(logic, Logic::Or(_));
                let edges = operands.iter().map(|operand| self.add(model, operand).flipped(dual)).collect();
                self.and(edges).flipped(dual)
            }
            Logic::Iff(left, right) => {
                let (left, right) = (self.add(model, left), self.add(model, right));
                self.iff(left, right)
            }
        }
    }

    /// Adds the rows that make `literal` equal to `edge`, and from then on uses it for that expression.
    pub fn define(&mut self, program: &mut Program, literal: Literal, edge: Edge, origin: Origin) {
        for (side, excuse) in [(edge, !literal), (!edge, literal)] {
            for clause in product(&self.clauses(program, side, origin), &[vec![excuse]]) {
                program.add_clause(&clause, origin, &[literal.slot]);
            }
        }
        if self.constant(edge).is_none() {
            self.names.entry(edge.node).or_insert(if edge.negated { !literal } else { literal });
        }
    }

    /// Adds the rows that make `edge` true.
    pub fn require(&mut self, program: &mut Program, edge: Edge, origin: Origin) {
        for clause in self.clauses(program, edge, origin) {
            program.add_clause(&clause, origin, &[]);
        }
    }

    /// An expression that is 1 where `edge` is true and 0 elsewhere. It takes at most one new binary.
    pub fn value(&mut self, program: &mut Program, edge: Edge, origin: Origin) -> Affine {
        match self.constant(edge) {
            Some(value) => Affine::constant(Rational::from(u8::from(value))),
            None => self.name(program, edge, true, origin).value(),
        }
    }

    fn name(&mut self, program: &mut Program, edge: Edge, is_bool: bool, origin: Origin) -> Literal {
        self.literal(edge).unwrap_or_else(|| {
            let literal = program.add_indicator(is_bool, origin);
            self.define(program, literal, edge, origin);
            literal
        })
    }

    fn literal(&self, edge: Edge) -> Option<Literal> {
        self.names.get(&edge.node).map(|&literal| if edge.negated { !literal } else { literal })
    }

    fn constant(&self, edge: Edge) -> Option<bool> {
        matches!(&self.nodes[edge.node], Node::And(operands) if operands.is_empty()).then_some(!edge.negated)
    }

    fn clauses(&mut self, program: &mut Program, edge: Edge, origin: Origin) -> Vec<Clause> {
        if let Some(literal) = self.literal(edge) {
            return vec![vec![literal]];
        }
        if let Some(clauses) = self.expansions.get(&edge) {
            return clauses.clone();
        }
        let disjunctions: Vec<Vec<Edge>> = match &self.nodes[edge.node] {
            Node::Column(_) => unreachable!("a column names itself"),
            Node::And(operands) if edge.negated => vec![operands.iter().map(|&operand| !operand).collect()],
            Node::And(operands) => operands.iter().map(|&operand| vec![operand]).collect(),
            Node::Iff(left, right) => {
                let right = right.flipped(edge.negated);
                vec![vec![!*left, right], vec![*left, !right]]
            }
        };
        let clauses = disjunctions.iter().flat_map(|options| self.disjunction(program, options, origin));
        let clauses = without_subsumed(clauses.collect());
        self.expansions.insert(edge, clauses.clone());
        clauses
    }

    fn disjunction(&mut self, program: &mut Program, options: &[Edge], origin: Origin) -> Vec<Clause> {
        let mut parts: Vec<_> =
            options.iter().map(|&edge| (edge, self.clauses(program, edge, origin))).collect();
        parts.sort_by_key(|(_, clauses)| clauses.len());
        let mut result = vec![Vec::new()];
        for (edge, mut clauses) in parts {
            if options.len() > 1 && result.len() * clauses.len() > MAX_CLAUSES {
                clauses = vec![vec![self.name(program, edge, false, origin)]];
            }
            result = product(&result, &clauses);
        }
        result
    }

    fn and(&mut self, operands: Vec<Edge>) -> Edge {
        let mut flat = Vec::new();
        for operand in operands {
            match &self.nodes[operand.node] {
                Node::And(inner) if !operand.negated => flat.extend(inner),
                _ => flat.push(operand),
            }
        }
        flat.sort();
        flat.dedup();
        let contradicts = flat.windows(2).any(|pair| pair[0].node == pair[1].node);
        if contradicts || flat.iter().any(|&operand| self.constant(operand) == Some(false)) {
            return !self.intern(Node::And(Vec::new()));
        }
        if let [only] = flat[..] { only } else { self.intern(Node::And(flat)) }
    }

    fn iff(&mut self, left: Edge, right: Edge) -> Edge {
        let differ = left.negated != right.negated;
        match (self.constant(left), self.constant(right)) {
            (Some(value), _) => right.flipped(!value),
            (_, Some(value)) => left.flipped(!value),
            _ if left.node == right.node => self.and(Vec::new()).flipped(differ),
            _ => {
                let [first, second] =
                    [left.min(right), left.max(right)].map(|edge| edge.flipped(edge.negated));
                self.intern(Node::Iff(first, second)).flipped(differ)
            }
        }
    }

    fn intern(&mut self, node: Node) -> Edge {
        let number = self.numbers.entry(node).or_insert_with_key(|node| {
            self.nodes.push(node.clone());
            self.nodes.len() - 1
        });
        Edge { node: *number, negated: false }
    }
}

impl Edge {
    fn flipped(self, flip: bool) -> Self {
        Self { negated: self.negated != flip, ..self }
    }
}

impl Not for Edge {
    type Output = Self;

    fn not(self) -> Self {
        self.flipped(true)
    }
}

/// The clauses of a disjunction of two normal forms, less those that are always true.
fn product(left: &[Clause], right: &[Clause]) -> Vec<Clause> {
    let pairs = left.iter().flat_map(|a| right.iter().map(move |b| [&a[..], b].concat()));
    let clauses = pairs.filter_map(|mut clause| {
        clause.sort();
        clause.dedup();
        clause.windows(2).all(|pair| pair[0].slot != pair[1].slot).then_some(clause)
    });
    without_subsumed(clauses.collect())
}

fn without_subsumed(mut clauses: Vec<Clause>) -> Vec<Clause> {
    if clauses.len() > MAX_COMPARED {
        return clauses;
    }
    clauses.sort_by_key(Vec::len);
    let mut kept: Vec<Clause> = Vec::new();
    for clause in clauses {
        if !kept.iter().any(|shorter| shorter.iter().all(|literal| clause.binary_search(literal).is_ok())) {
            kept.push(clause);
        }
    }
    kept
}
