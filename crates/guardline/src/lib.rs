//! Verifies hybrid systems written in HYSDEL, and hybrid automata: source in, reports out.
//!
//! A [`Source`] compiles to a [`Program`], which can be simulated or turned into matrices. Each of its
//! [`Check`]s gives verdicts and reach sets. The library does no I/O and reads no clock: long work is limited
//! and watched through a [`Budget`]. Reports serialize to the JSON that the `guardline` command prints, and
//! `default-features = false` leaves that command out.
//!
//! ```
//! use guardline::{Options, Program, Source, Unlimited, Verdict};
//!
//! let source = Source::new().with_file(
//!     "tank.hys",
//!     "SYSTEM tank {
//!        INTERFACE { STATE { REAL h [0, 10]; } INPUT { REAL inflow [0, 1]; } }
//!        IMPLEMENTATION { CONTINUOUS { h = 0.5 * h + inflow; } }
//!      }
//!      CHECK filling {
//!        INIT h == 0;
//!        HORIZON 10;
//!        NEVER spills: h >= 2;
//!        NEVER high: h > 1.6;
//!      }",
//! );
//! let check = Program::compile(&source)?.check("filling", &Unlimited)?;
//! let report = check.verify(&Options::default(), &Unlimited, |found| println!("{}", found.summary));
//!
//! // At most, the level goes 0, 1, 1.5, 1.75 and on toward 2.
//! let [spills, high] = &report.properties[..] else { unreachable!() };
//! assert_eq!(spills.verdict, Verdict::Holds);
//! assert_eq!(high.verdict, Verdict::Violated);
//! assert_eq!(high.trace.as_ref().unwrap().steps.last().unwrap().step, 3);
//! # Ok::<(), guardline::BadInput>(())
//! ```

#![warn(missing_docs)]

mod budget;
mod by_name;
mod certificate;
mod check;
mod control;
mod diagnostic;
mod encoding;
mod export;
mod findings;
mod forms;
mod graph;
#[doc(hidden)]
pub mod internal;
mod link;
mod lint;
mod literal;
mod names;
mod options;
mod program;
mod report;
mod sentence;
mod simulation;
mod source;
mod text;
mod timed;
mod tracer;

pub use budget::{Budget, Progress, Stop, Unlimited};
pub use by_name::ByName;
pub use certificate::{Acceptance, Certificate, Certification};
pub use check::{Check, Reach};
pub use control::Control;
pub use diagnostic::{BadInput, Diagnostic, Place, Severity};
pub use export::{Export, ExportOptions, Form, Format};
pub use link::{Link, LinkError};
pub use options::{Method, Options, Semantics};
pub use program::Program;
pub use report::*;
pub use simulation::Simulation;
pub use source::{File, Source};
