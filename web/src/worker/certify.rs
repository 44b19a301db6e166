//! Writes certificates, and checks them.

use std::time::Duration;

use guardline::internal::views::in_sentences;
use guardline::{BadInput, Budget, Certificate, Certification, File, Program, Source};

use super::deadline::Deadline;
use super::{options, reply};
use crate::protocol::Upload;
use crate::protocol::certificates::{Reply, Subject};

const LIMIT_PER_PROOF: Duration = Duration::from_secs(20);
const LIMIT_OF_CHECKING: Duration = Duration::from_secs(60);

/// What is checked is the text that the user can download, read back as any other file is.
pub fn prove(source: &Source, properties: &[Subject]) {
    finish(Program::compile(source).and_then(|program| {
        let mut certificate = Certificate::new();
        for subject @ (check, property) in properties {
            let budget = &working(format!("Writing the proof of `{check}.{property}`…"), LIMIT_PER_PROOF);
            reply(&match certificate.add(&program.check(check, budget)?, property, &options(1), budget) {
                Ok(()) => Reply::Written(Upload { name: String::new(), bytes: certificate.to_json().into() }),
                Err(why) => Reply::Unproved(subject.clone(), why.limit),
            });
        }
        certifications(&program, &certificate.to_json())
    }));
}

pub fn check(source: &Source, certificate: &Upload) {
    let text = File::from_bytes("", &certificate.bytes).text;
    finish(Program::compile(source).and_then(|program| certifications(&program, &text)));
}

fn certifications(program: &Program, text: &str) -> Result<Vec<Certification>, BadInput> {
    let budget = working("Checking in exact arithmetic…".to_owned(), LIMIT_OF_CHECKING);
    Ok(Certificate::from_json(text)?.check(program, &budget))
}

fn finish(found: Result<Vec<Certification>, BadInput>) {
    let refusal = |bad: BadInput| bad.diagnostics.first().map(in_sentences).unwrap_or_default();
    reply(&Reply::Checked(found.map_err(refusal)));
}

/// Also tells the page that this work begins.
fn working(words: String, limit: Duration) -> impl Budget {
    let pulse = move |_| reply(&Reply::Working(words.clone()));
    pulse(None);
    Deadline::new(limit, pulse)
}
