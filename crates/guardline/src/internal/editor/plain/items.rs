//! Expressions and items that HYSDEL lacks, in forms that it has.

use guardline_model::{BoolDefinition, Logic, Rational, RealDefinition, Role, Sketch};
use guardline_syntax::tree::{Declaration, Expr, ExprKind, Hint, Item, Kind, Relation, Section};
use guardline_syntax::{Sources, Span};

use super::{splice, whole};
use crate::internal::editor::document::Document;

#[derive(Default)]
pub struct Rewritten {
    pub text: String,
    /// Each Boolean that was defined by `<` or `>`, with the new one that its item now defines as the opposite.
    pub complements: Vec<[String; 2]>,
    pub caveats: Vec<String>,
}

pub fn rewrite(document: &Document) -> Rewritten {
    let rewrite = |sketch: &mut Sketch| {
        let mut rewriter = Rewriter { document, sketch, edits: Vec::new(), result: Rewritten::default() };
        document.declarations().iter().for_each(|declaration| rewriter.declaration(declaration));
        document.items().iter().for_each(|item| rewriter.item(item));
        rewriter.note_constant_conditions();
        Rewritten { text: splice(document, whole(document), rewriter.edits), ..rewriter.result }
    };
    Sketch::with((&Sources::single("", document.text), &document.reading.tree), &[], None, rewrite)
        .unwrap_or_default()
}

struct Rewriter<'a, 's> {
    document: &'a Document<'a>,
    sketch: &'a mut Sketch<'s>,
    edits: Vec<(Span, String)>,
    result: Rewritten,
}

impl Rewriter<'_, '_> {
    fn declaration(&mut self, declaration: &Declaration) {
        let name = &declaration.name.text;
        declaration
            .bounds
            .iter()
            .flat_map(|range| [&range.low, &range.high])
            .for_each(|end| self.edit(end, false));
        if declaration.kind != Kind::Parameter || !declaration.is_bool {
            return declaration.value.iter().for_each(|value| self.edit(value, false));
        }
        match declaration.value.as_ref().zip(self.truth(name)) {
            Some((value, truth)) => self.edits.push((value.span, truth.to_owned())),
            None => {
                self.result.caveats.push(format!("HYSDEL needs a value for the Boolean parameter `{name}`."))
            }
        }
    }

    fn item(&mut self, item: &Item) {
        let value = &item.value.expr;
        match (&value.without_brackets().kind, item.section) {
            (ExprKind::Compare(relation, sides), Section::Ad) => {
                return self.threshold(item, *relation, sides);
            }
            (ExprKind::Compare(..), Section::Must) => {
                let text = self.render(value.without_brackets(), false);
                return self.edits.push((value.span, text));
            }
            _ => {}
        }
        let target = item.target.as_ref().and_then(|target| self.document.declaration(&target.text));
        item.condition.iter().for_each(|condition| self.edit(condition, true));
        for branch in std::iter::once(&item.value).chain(&item.otherwise) {
            self.edit(&branch.expr, target.is_none_or(|target| target.is_bool));
            branch.hint.iter().flat_map(|hint| entries(hint)).for_each(|entry| self.edit(entry, false));
        }
    }

    /// HYSDEL has no `<` or `>`, takes no brackets around a comparison, and takes bounds only after `<= 0`.
    fn threshold(&mut self, item: &Item, relation: Relation, sides: &[Expr; 2]) {
        let (Some(target), value) = (&item.target, &item.value) else { return };
        let is_upward = matches!(relation, Relation::AtLeast | Relation::Below);
        let is_strict = matches!(relation, Relation::Below | Relation::Above);
        let needs_shift =
            value.hint.is_some() && (is_upward || self.sketch.constant(&sides[1]) != Some(Rational::ZERO));
        if !is_strict && !needs_shift {
            let text = self.render(value.expr.without_brackets(), false);
            self.edits.push((value.expr.span, text));
            return value
                .hint
                .iter()
                .flat_map(|hint| entries(hint))
                .for_each(|entry| self.edit(entry, false));
        }
        if is_strict {
            let names = (1..).map(|count| format!("not{}{}", "_".repeat(count), target.text));
            let is_free = |name: &String| {
                self.document.declaration(name).is_none()
                    && self.result.complements.iter().all(|pair| pair[1] != *name)
            };
            let complement = names.into_iter().find(is_free).expect("there are finitely many names");
            self.edits.push((target.span, complement.clone()));
            self.result.complements.push([target.text.clone(), complement]);
        }
        let [left, right] = sides.each_ref().map(|side| self.render(side, false));
        let Some(hint) = &value.hint else {
            return self
                .edits
                .push((value.expr.span, format!("{left} {} {right}", if is_upward { ">=" } else { "<=" })));
        };
        let [low, high, epsilon] = entries(hint).map(|entry| self.render(entry, false));
        let excess = |side: &str| {
            if is_upward { format!("{right} - ({side})") } else { format!("{side} - ({right})") }
        };
        let [first, second] = if is_upward { [high, low] } else { [low, high] };
        let text = format!("{} <= 0 [{}, {}, {epsilon}]", excess(&left), excess(&first), excess(&second));
        self.edits.push((value.expr.span.to(hint.range.span), text));
    }

    fn edit(&mut self, expr: &Expr, is_logic: bool) {
        let text = self.render(expr, is_logic);
        self.edits.push((expr.span, text));
    }

    fn render(&mut self, expr: &Expr, is_logic: bool) -> String {
        let special = match &expr.kind {
            ExprKind::Name(name) if is_logic => self.truth(name).map(str::to_owned),
            ExprKind::Power(pair) => self.power_of_negative(expr, pair),
            _ => None,
        };
        special.unwrap_or_else(|| {
            let edits = expr.children().into_iter().map(|child| {
                let text = self.render(child, is_logic || matches!(expr.kind, ExprKind::Cast(_)));
                // HYSDEL would negate the base.
                let is_negated_power =
                    matches!((&expr.kind, &child.kind), (ExprKind::Negate(_), ExprKind::Power(_)));
                (child.span, if is_negated_power { format!("({text})") } else { text })
            });
            let edits = edits.collect();
            splice(self.document, expr.span, edits)
        })
    }

    /// HYSDEL takes the logarithm of a base.
    fn power_of_negative(&mut self, power: &Expr, pair: &[Expr; 2]) -> Option<String> {
        let base = self.sketch.constant(&pair[0]).filter(|base| *base <= Rational::ZERO)?;
        let value = self.sketch.constant(power)?;
        if base.is_zero() {
            return Some(format!("({value})"));
        }
        let [base, exponent] = pair.each_ref().map(|part| self.render(part, false));
        let size = format!("(-({base}))^{exponent}");
        Some(if value < Rational::ZERO { format!("(-({size}))") } else { size })
    }

    /// The value of a Boolean parameter. HYSDEL reads none in logic.
    fn truth(&self, name: &str) -> Option<&'static str> {
        let parameter = self.sketch.model().parameters.iter().find(|p| p.is_bool && p.name == name)?;
        Some(if parameter.value.is_zero() { "FALSE" } else { "TRUE" })
    }

    fn note_constant_conditions(&mut self) {
        let model = self.sketch.model();
        let bools = model.bools.iter().filter(|variable| {
            variable.role == Role::Auxiliary
                && matches!(variable.definition, Some(BoolDefinition::Logic(Logic::Constant(_))))
        });
        let reals = model.reals.iter().filter(|variable| {
            matches!(variable.definition, Some(RealDefinition::Switch { condition: Logic::Constant(_), .. }))
        });
        let names = bools.map(|variable| &variable.name).chain(reals.map(|variable| &variable.name));
        let caveat = |name| {
            format!("The condition that defines `{name}` is constant, and HYSDEL leaves such a one free.")
        };
        self.result.caveats.extend(names.map(caveat));
    }
}

fn entries(hint: &Hint) -> [&Expr; 3] {
    [&hint.range.low, &hint.range.high, &hint.epsilon]
}
