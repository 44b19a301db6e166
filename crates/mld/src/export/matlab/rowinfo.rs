//! `S.rowinfo`: where each update, output and inequality comes from.

use guardline_model::number::{format_f64, to_f64};
use guardline_model::{Affine, BoolDefinition, Hint, RealDefinition, Variable};
use guardline_syntax::Span;
use rustc_hash::FxHashMap;

use super::script::{Record, Script, number, record, string, strings};
use super::structure::Structure;
use crate::export::{spans, sum};
use crate::{Origin, Purpose, Section, Signal};

pub(super) fn write(script: &mut Script, structure: &Structure) {
    let mld = structure.mld;
    let updates = [["Continuous", "Continuous"], ["Automata", "Automata"]];
    script.records("rowinfo.state_upd", structure.equations(&mld.states, &mld.exact.next, updates));
    let outputs = [["Output", "Cont_output"], ["Output", "Logic_output"]];
    script.records("rowinfo.output", structure.equations(&mld.outputs, &mld.exact.outputs, outputs));
    script.records("rowinfo.ineq", structure.inequalities());
}

struct Row<'a> {
    /// The section and the item's type.
    kind: [&'a str; 2],
    defines: &'a str,
    /// The column that the row defines, and so does not depend on.
    owner: Option<usize>,
    expression: &'a Affine,
    item: Option<Span>,
    /// The piece of the item, and the row of that piece, from 1.
    position: [usize; 2],
    human: String,
}

impl Structure<'_> {
    /// `kinds` is for a real variable and for a Boolean one.
    fn equations(&self, signals: &[Signal], values: &[Affine], kinds: [[&str; 2]; 2]) -> Vec<Record> {
        let entry = |(signal, expression): (&Signal, &Affine)| {
            self.entry(Row {
                kind: kinds[usize::from(signal.is_bool)],
                defines: &signal.name,
                owner: None,
                expression,
                item: signal.variable.and_then(|variable| spans(self.model, variable).1),
                position: [1, 1],
                human: format!("{} = {}", signal.name, self.written(expression)),
            })
        };
        signals.iter().zip(values).map(entry).collect()
    }

    fn inequalities(&self) -> Vec<Record> {
        // For each item, what each of its pieces defines and how many rows it has so far.
        let mut pieces: FxHashMap<Span, Vec<(Option<usize>, usize)>> = FxHashMap::default();
        let mut entries = Vec::new();
        for ((row, origin), owner) in self.mld.exact.rows.iter().zip(&self.mld.origins).zip(&self.owners) {
            let owner = owner.filter(|_| origin.defines.is_some());
            let known = pieces.entry(origin.span).or_default();
            let piece = known.iter().position(|(defined, _)| *defined == owner).unwrap_or_else(|| {
                known.push((owner, 0));
                known.len() - 1
            });
            known[piece].1 += 1;
            let declared = origin.defines.filter(|_| origin.purpose != Purpose::DeclaredBound);
            let is_added = owner.is_some_and(|at| self.columns[at].variable.is_none());
            let declared_name = declared.map_or("NONE", |variable| self.model.name_of(variable));
            let mut entry = self.entry(Row {
                kind: self.kind(origin, is_added, &row.expression),
                defines: owner.map_or(declared_name, |at| &self.columns[at].name),
                owner,
                expression: &row.expression,
                item: Some(origin.span),
                position: [piece + 1, known[piece].1],
                human: format!("{} <= 0: {}", self.written(&row.expression), origin.describe(self.model)),
            });
            entry.extend(
                declared.filter(|_| !is_added).map(|variable| self.ranges(variable)).unwrap_or_default(),
            );
            entries.push(entry);
        }
        entries
    }

    fn kind(&self, origin: &Origin, is_added: bool, expression: &Affine) -> [&'static str; 2] {
        let is_logic = expression.variables().all(|id| self.columns[id.0].is_bool);
        let section = match origin.section {
            Section::Must => {
                return ["Must", if is_logic { "Logic_must" } else { "Cont_must" }];
            }
            Section::Ad => "AD",
            Section::Da => "DA",
            Section::Logic => "Logic",
            Section::Linear => "Linear",
            Section::Continuous => "Continuous",
            Section::Automata => "Automata",
            Section::Output => "Output",
        };
        [section, if is_added || origin.section == Section::Output { "Logic" } else { section }]
    }

    fn entry(&self, row: Row) -> Record {
        let depends = row.expression.variables().filter(|id| Some(id.0) != row.owner);
        record([
            ("section", string(row.kind[0])),
            ("item_type", string(row.kind[1])),
            ("defines", string(row.defines)),
            ("depends", strings(depends.map(|id| self.columns[id.0].name.as_str()))),
            ("group", row.item.map_or("NaN".to_owned(), |item| self.group(item).to_string())),
            ("subgroup", row.position[0].to_string()),
            ("subindex", row.position[1].to_string()),
            ("source", string(&row.item.map(|item| self.sources.quote(item, 0)).unwrap_or_default())),
            ("sourceline", row.item.map_or("-1".to_owned(), |item| self.line(item).to_string())),
            ("human", string(&row.human)),
        ])
    }

    /// The ranges of the expressions of an AD or DA item.
    fn ranges(&self, variable: Variable) -> Record {
        match variable {
            Variable::Bool(id) => {
                let Some(BoolDefinition::Threshold { comparison, epsilon, hint }) =
                    &self.model[id].definition
                else {
                    return Vec::new();
                };
                let computed = u8::from(hint.is_none()).to_string();
                let epsilon = record([("aff_eps", number(to_f64(epsilon))), ("aff_eps_computed", computed)]);
                [self.ends("aff", &comparison.expression, hint.as_deref()), epsilon].concat()
            }
            Variable::Real(id) => {
                let Some(RealDefinition::Switch { then, otherwise, hints, .. }) = &self.model[id].definition
                else {
                    return Vec::new();
                };
                [self.ends("then", then, hints[0].as_ref()), self.ends("else", otherwise, hints[1].as_ref())]
                    .concat()
            }
        }
    }

    /// Hand-written bounds stand in only for those that cannot be computed, as in the rows themselves.
    fn ends(&self, prefix: &str, expression: &Affine, hint: Option<&Hint>) -> Record {
        let computed = self.item_range(expression);
        let written =
            hint.filter(|_| computed.is_none()).map(|hint| [&hint.bounds.low, &hint.bounds.high].map(to_f64));
        let values = computed.or(written).unwrap_or([f64::NEG_INFINITY, f64::INFINITY]);
        let fields = |(end, value)| {
            let flag = u8::from(written.is_none()).to_string();
            [(format!("{prefix}_{end}"), number(value)), (format!("{prefix}_{end}_computed"), flag)]
        };
        ["min", "max"].into_iter().zip(values).flat_map(fields).collect()
    }

    fn written(&self, expression: &Affine) -> String {
        let terms =
            expression.terms().iter().map(|(id, factor)| (to_f64(factor), self.columns[id.0].name.as_str()));
        sum(terms.chain([(to_f64(&expression.constant), "")]), format_f64, " * ")
    }
}
