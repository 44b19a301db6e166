//! Proofs that can be kept, and checked without trusting the search.

use guardline_certificate::{Flaw, Proof, VERSION, certify};
use guardline_reach::Unproved;
use serde::{Deserialize, Serialize};

use crate::budget::EngineBudget;
use crate::findings::unknown_report;
use crate::{BadInput, Budget, Check, Diagnostic, Options, Program, Unknown};

const LARGEST_MEGABYTES: usize = 64;

/// The proofs of some discrete-time properties that hold.
///
/// ```
/// use guardline::{Acceptance, Certificate, Options, Program, Source, Unlimited};
///
/// let source = Source::new().with_file(
///     "tank.hys",
///     "SYSTEM tank {
///        INTERFACE { STATE { REAL h; } INPUT { REAL inflow [0, 1]; } }
///        IMPLEMENTATION { CONTINUOUS { h = 0.5 * h + inflow; } }
///      }
///      CHECK filling { INIT h == 0; HORIZON FOREVER; NEVER spills: h >= 2; }",
/// );
/// let program = Program::compile(&source)?;
/// let mut certificate = Certificate::new();
/// let check = program.check("filling", &Unlimited)?;
/// certificate.add(&check, "spills", &Options::default(), &Unlimited).unwrap();
///
/// let received = Certificate::from_json(&certificate.to_json())?;
/// assert_eq!(received.check(&program, &Unlimited)[0].outcome, Acceptance::Accepted);
/// # Ok::<(), guardline::BadInput>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Certificate {
    proofs: Vec<Proof>,
    /// The length of the proofs as text.
    bytes: usize,
}

/// What a certificate shows about one property.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Certification {
    /// The check's name.
    pub check: String,
    /// The property's name.
    pub property: String,
    /// Only [`Acceptance::Accepted`] says anything about the property itself.
    pub outcome: Acceptance,
    /// Why a proof is rejected.
    pub reason: Option<String>,
}

/// The outcome of checking a proof.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Acceptance {
    /// The property holds.
    Accepted,
    /// The proof does not show it.
    Rejected,
    /// The budget ended first.
    Unchecked,
    /// The certificate has no proof of this property.
    Absent,
}

impl Certificate {
    /// A certificate with no proofs.
    pub fn new() -> Self {
        Self::default()
    }

    /// Decides the property of this name, and adds its proof. The error says why there is none.
    pub fn add(
        &mut self,
        check: &Check,
        property: &str,
        options: &Options,
        budget: &dyn Budget,
    ) -> Result<(), Unknown> {
        let refusal = |why: &str, advice| Unknown::new(why, None, advice);
        let too_long = || refusal("the proof is too long", "try a shorter HORIZON, or one check at a time");
        let Ok(check) = check.discrete() else {
            return Err(refusal("only discrete time has certificates", "leave out the certificate"));
        };
        let Some(at) = check.outline.properties.iter().position(|known| known.name == property) else {
            return Err(refusal("the check has no such property", "use a name from its outline"));
        };
        let proof = check.analysis.prove(at, &options.for_engine(), &EngineBudget(budget));
        let proof = proof.map_err(|failure| match failure {
            Unproved::Limit(limit) => unknown_report(limit, None),
            Unproved::Violated => refusal("the property is violated", "look at its verdict"),
            Unproved::TooLong => too_long(),
            Unproved::NotFound => {
                refusal("no proof was found that the checker can follow", "try a finite HORIZON")
            }
        })?;
        let bytes = self.bytes + line(&proof).len() + 2;
        if bytes + Self::new().to_json().len() > LARGEST_MEGABYTES << 20 {
            return Err(too_long());
        }
        self.bytes = bytes;
        self.proofs.push(proof);
        Ok(())
    }

    /// The text of a certificate file.
    pub fn to_json(&self) -> String {
        let lines: Vec<String> = self.proofs.iter().map(line).collect();
        format!("{{\"format\": {VERSION}, \"proofs\": [\n{}\n]}}\n", lines.join(",\n"))
    }

    /// Reads the text of a certificate file. It does not check the proofs.
    pub fn from_json(text: &str) -> Result<Self, BadInput> {
        #[derive(Deserialize)]
        #[serde(expecting = "a certificate")]
        struct Version {
            format: u32,
        }
        #[derive(Deserialize)]
        struct Body {
            proofs: Vec<Proof>,
        }
        let damaged = |error: serde_json::Error| {
            let cause: String = error.to_string().chars().take(200).filter(|c| !c.is_control()).collect();
            Diagnostic::error(format!("the certificate cannot be read: {cause}"))
                .with_hint("`guardline verify --certificate FILE` writes one")
        };
        if text.len() > LARGEST_MEGABYTES << 20 {
            return Err(Diagnostic::error(format!("a certificate is at most {LARGEST_MEGABYTES} MB")).into());
        }
        let Version { format } = serde_json::from_str(text).map_err(damaged)?;
        if format != VERSION {
            let message =
                format!("the certificate is in format {format}, and this release reads format {VERSION}");
            return Err(Diagnostic::error(message).into());
        }
        let Body { proofs } = serde_json::from_str(text).map_err(damaged)?;
        Ok(Self { proofs, bytes: text.len() })
    }

    /// Checks each proof against `program` in exact arithmetic, with no solver. The properties of the program
    /// that have no proof come after them.
    pub fn check(&self, program: &Program, budget: &dyn Budget) -> Vec<Certification> {
        let mut found: Vec<_> =
            self.proofs.iter().map(|proof| certification(program, proof, budget)).collect();
        for check in &program.outline().checks {
            for property in &check.properties {
                if !self
                    .proofs
                    .iter()
                    .any(|proof| proof.check == check.name && proof.property == property.name)
                {
                    let (check, property) = (check.name.clone(), property.name.clone());
                    found.push(Certification { check, property, outcome: Acceptance::Absent, reason: None });
                }
            }
        }
        found
    }
}

fn line(proof: &Proof) -> String {
    serde_json::to_string(proof).expect("every key is a string")
}

fn certification(program: &Program, proof: &Proof, budget: &dyn Budget) -> Certification {
    let stop = || budget.stop().is_some();
    let outcome = match stop() {
        true => Some(Err(Flaw::Stopped)),
        false => program.meaning_of(&proof.check).and_then(|check| {
            let property = check.properties.iter().find(|property| property.name == proof.property)?;
            Some(certify(&check, property, proof, &stop))
        }),
    };
    let (outcome, reason) = match outcome {
        Some(Ok(())) => (Acceptance::Accepted, None),
        Some(Err(Flaw::Stopped)) => (Acceptance::Unchecked, None),
        Some(Err(flaw)) => (Acceptance::Rejected, Some(flaw.to_string())),
        None => (Acceptance::Rejected, Some("the source has no such property of a SYSTEM".to_owned())),
    };
    Certification { check: proof.check.clone(), property: proof.property.clone(), outcome, reason }
}
