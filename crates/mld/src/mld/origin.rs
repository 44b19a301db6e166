//! Where an inequality of the MLD form comes from, and what it is for.

use guardline_model::{Model, Variable};
use guardline_syntax::Span;
pub use guardline_syntax::tree::Section;

/// The item that an inequality comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Origin {
    pub span: Span,
    pub section: Section,
    /// The variable on the item's left side. A MUST item has none.
    pub defines: Option<Variable>,
    pub purpose: Purpose,
}

/// What one inequality contributes to its item.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// It binds where the item's comparison or condition has this value.
    Where(bool),
    /// One half of an equality.
    Equality,
    /// One clause of a conjunctive normal form.
    Clause,
    /// One end of a range.
    Bound,
    /// One end of the bounds of a free auxiliary, which counts as a MUST item.
    DeclaredBound,
    /// A comparison in MUST, as it stands.
    Comparison,
}

impl Origin {
    pub(super) fn serving(self, purpose: Purpose) -> Self {
        Self { purpose, ..self }
    }

    /// A short phrase for a reader of the form.
    pub fn describe(&self, model: &Model) -> String {
        let item = self.defines.map_or("the MUST item".to_owned(), |v| format!("`{}`", model.name_of(v)));
        match (self.purpose, self.section) {
            (Purpose::Where(true), Section::Ad) => format!("where {item} is true, its comparison holds"),
            (Purpose::Where(false), Section::Ad) => format!("where {item} is false, its comparison fails"),
            (Purpose::Where(true), _) => format!("where its condition is true, {item} is its THEN value"),
            (Purpose::Where(false), _) => format!("where its condition is false, {item} is its ELSE value"),
            (Purpose::Equality, _) => format!("half of the equation of {item}"),
            (Purpose::Clause, _) => format!("a clause of the logic of {item}"),
            (Purpose::DeclaredBound, _) => format!("a declared bound of {item}"),
            (Purpose::Bound, _) => format!("keeps a named part of the logic of {item} between 0 and 1"),
            (Purpose::Comparison, _) => item,
        }
    }
}
