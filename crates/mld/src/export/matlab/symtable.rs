//! `S.symtable`: one entry for each name, in ASCII order.

use guardline_model::number::to_f64;
use guardline_model::{Parameter, Role};
use guardline_syntax::{Span, TokenKind, lex};
use rustc_hash::FxHashMap;

use super::script::{Record, Script, number, record, string};
use super::structure::Structure;
use crate::Signal;
use crate::export::spans;

pub(super) fn write(script: &mut Script, structure: &Structure) {
    let (table, mld) = (Table { structure, mentions: mentions(structure) }, structure.mld);
    let parameters = structure.model.parameters.iter();
    let mut entries: Vec<(&str, Record)> =
        parameters.map(|p| (p.name.as_str(), table.parameter(p))).collect();
    let mut column = 0;
    for (kind, signals) in
        [("x", &mld.states), ("u", &mld.inputs), ("d", &mld.d), ("z", &mld.z), ("y", &mld.outputs)]
    {
        let reals = super::reals(signals);
        for (at, signal) in signals.iter().enumerate() {
            let index = 1 + if signal.is_bool { at - reals } else { at };
            entries.push((&signal.name, table.variable(signal, kind, index, column)));
            column += 1;
        }
    }
    for (name, value) in [("pi", std::f64::consts::PI), ("MLD_epsilon", 1e-6)] {
        if entries.iter().all(|(taken, _)| *taken != name) {
            entries.push((name, table.constant(name, false, None, value)));
        }
    }
    entries.sort_by_key(|(name, _)| *name);
    script.records("symtable", entries.into_iter().map(|(_, entry)| entry).collect());
}

/// Where each name stands in the system's file.
fn mentions<'a>(structure: &Structure<'a>) -> FxHashMap<&'a str, Vec<Span>> {
    let (sources, file) = (structure.sources, structure.model.span.file);
    let mut mentions: FxHashMap<&str, Vec<Span>> = FxHashMap::default();
    let mut depth = 0_usize;
    for token in
        lex(file, sources.text(file)).into_iter().filter(|t| t.span.start >= structure.model.span.end)
    {
        match token.kind {
            TokenKind::Symbol("{") => depth += 1,
            TokenKind::Symbol("}") if depth <= 1 => break,
            TokenKind::Symbol("}") => depth -= 1,
            TokenKind::Name => mentions.entry(sources.slice(token.span)).or_default().push(token.span),
            _ => {}
        }
    }
    mentions
}

struct Table<'a> {
    structure: &'a Structure<'a>,
    mentions: FxHashMap<&'a str, Vec<Span>>,
}

impl Table<'_> {
    fn parameter(&self, parameter: &Parameter) -> Record {
        let is_declared = self.structure.sources.slice(parameter.span) == parameter.name;
        let declared = is_declared.then_some(parameter.span);
        self.constant(&parameter.name, parameter.is_bool, declared, to_f64(&parameter.value))
    }

    fn constant(&self, name: &str, is_bool: bool, declared: Option<Span>, value: f64) -> Record {
        let own = record([("computable_order", "-1".to_owned()), ("value", number(value))]);
        [self.symbol(name, is_bool, "p", [declared, None]), own].concat()
    }

    /// `column` counts on through the outputs, past the end of the stacked vector.
    fn variable(&self, signal: &Signal, kind: &str, index: usize, column: usize) -> Record {
        let Structure { model, mld, depths, owners, columns, .. } = self.structure;
        let places = signal.variable.map(|variable| spans(model, variable));
        let added_by =
            || owners.iter().position(|owner| *owner == Some(column)).map(|row| mld.origins[row].span);
        let item = places.map_or_else(added_by, |(_, item)| item);
        let depth = depths.get(column).copied().unwrap_or_else(|| {
            1 + mld.exact.outputs[column - columns.len()]
                .variables()
                .map(|id| depths[id.0])
                .max()
                .unwrap_or(1)
        });
        let bounds = self.structure.bounds(signal);
        let is_given = |variable| matches!(model.role_of(variable), Role::State | Role::Input | Role::Free);
        let computed = u8::from(bounds.is_some() && !signal.variable.is_some_and(is_given));
        let [min, max] = bounds.unwrap_or([f64::NAN; 2]).map(number);
        let own = record([
            ("computable_order", depth.to_string()),
            ("index", index.to_string()),
            ("defined", item.map_or("NaN".to_owned(), |item| self.structure.group(item).to_string())),
            ("min", min),
            ("max", max),
            ("min_computed", computed.to_string()),
            ("max_computed", computed.to_string()),
        ]);
        [self.symbol(&signal.name, signal.is_bool, kind, [places.map(|(declared, _)| declared), item]), own]
            .concat()
    }

    /// Neither its declaration nor the left side of its item is a use of a name.
    fn symbol(&self, name: &str, is_bool: bool, kind: &str, [declared, item]: [Option<Span>; 2]) -> Record {
        let is_use = |span: &&Span| [declared, item].iter().flatten().all(|own| own.start != span.start);
        let first_use = self.mentions.get(name).and_then(|spans| spans.iter().find(is_use)).copied();
        let line =
            |span: Option<Span>| span.map_or("-1".to_owned(), |span| self.structure.line(span).to_string());
        record([
            ("name", string(name)),
            ("type", string(if is_bool { "b" } else { "r" })),
            ("kind", string(kind)),
            ("line_of_declaration", line(declared)),
            ("line_of_first_use", line(first_use)),
        ])
    }
}
