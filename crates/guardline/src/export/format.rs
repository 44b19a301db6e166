//! The formats of exports, and what each can hold.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::ExportOptions;
use crate::Diagnostic;

/// A way to write a system as matrices.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Form {
    /// Mixed logical dynamical.
    Mld,
    /// Piecewise affine.
    Pwa,
}

impl fmt::Display for Form {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(match self {
            Form::Mld => "MLD",
            Form::Pwa => "PWA",
        })
    }
}

/// A kind of file that another tool reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Format {
    /// Either form, as an [`MldReport`](crate::MldReport) or a [`PwaReport`](crate::PwaReport).
    Json,
    /// The MLD form, as a MATLAB or Octave script that fills HYSDEL's struct `S`.
    Matlab,
    /// The PWA form, as a MATLAB or Octave script that fills the `sysStruct` of MPT 2.
    Mpt,
    /// Either form, as a LaTeX document.
    Latex,
    /// A check with its exact meaning, in SMT-LIB 2.
    SmtLib,
    /// One property on the MLD form, as a mixed-integer program in free MPS.
    Mps,
    /// The same program in CPLEX's LP format.
    Lp,
}

impl Format {
    /// Every format, in the order for a menu.
    pub const ALL: &[Format] =
        &[Self::Json, Self::Matlab, Self::Mpt, Self::Latex, Self::SmtLib, Self::Mps, Self::Lp];

    /// Its name for people.
    pub fn label(self) -> &'static str {
        match self {
            Self::Json => "JSON",
            Self::Matlab => "MATLAB",
            Self::Mpt => "MPT sysStruct",
            Self::Latex => "LaTeX",
            Self::SmtLib => "SMT-LIB",
            Self::Mps => "MPS",
            Self::Lp => "LP",
        }
    }

    /// The usual extension of its files, without the dot.
    pub fn extension(self) -> &'static str {
        match self {
            Self::Json => "json",
            Self::Matlab | Self::Mpt => "m",
            Self::Latex => "tex",
            Self::SmtLib => "smt2",
            Self::Mps => "mps",
            Self::Lp => "lp",
        }
    }

    /// The forms that it can be written from, the default first. SMT-LIB uses none.
    pub fn forms(self) -> &'static [Form] {
        match self {
            Self::Json | Self::Latex => &[Form::Mld, Form::Pwa],
            Self::Matlab | Self::Mps | Self::Lp => &[Form::Mld],
            Self::Mpt => &[Form::Pwa],
            Self::SmtLib => &[],
        }
    }

    /// Whether it holds a check unrolled to its horizon, rather than one step of the system.
    pub fn holds_check(self) -> bool {
        matches!(self, Self::SmtLib | Self::Mps | Self::Lp)
    }

    /// Whether one file can hold all the properties of a check.
    pub fn holds_several_properties(self) -> bool {
        self == Self::SmtLib
    }

    /// Refuses options that make no sense for this format.
    pub(super) fn admit(self, options: &ExportOptions) -> Result<(), Diagnostic> {
        let label = self.label();
        if let Some(form) = options.form.filter(|form| !self.forms().contains(form)) {
            let hint = match self {
                Self::SmtLib => {
                    "it has a check's exact meaning, with no form in between; MPS and LP use the MLD form"
                }
                Self::Matlab => "MPT's sysStruct is the PWA form for MATLAB",
                Self::Mpt => "the MATLAB format has the MLD form, as the struct `S`",
                _ => "it holds a check, unrolled on the MLD form",
            };
            return Err(Diagnostic::error(format!("{label} cannot hold the {form} form")).with_hint(hint));
        }
        if !self.holds_check() && (options.check.is_some() || options.property.is_some()) {
            return Err(Diagnostic::error(format!("{label} holds the system, not a check or a property"))
                .with_hint(
                    "a check exports as SMT-LIB, MPS or LP; `--set` gives a parameter another value",
                ));
        }
        Ok(())
    }
}
