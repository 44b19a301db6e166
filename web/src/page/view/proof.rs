//! Has the proofs of the properties that hold written, and checks certificates, as `guardline certify` does.

use guardline::{Acceptance, Certification};

use super::prose;
use super::verdicts::sentence;
use crate::page::Page;
use crate::page::certificates::{Certificates, Stage};
use crate::page::prelude::*;
use crate::protocol::certificates::Subject;

const PURPOSE: &str = "A certificate is a proof that a property holds. A small, separate checker follows it in exact \
                       fractions, so you need not trust the search that gave the verdict.";
const NO_CERTIFICATES: &str = "Only a `SYSTEM` in discrete time has certificates. The verdicts of an `AUTOMATON` rest on its flow pipes.";
const NOT_A_VIOLATION: &str = "A rejected proof does not show that its property is violated. A certificate fits only \
                               the model, the check and the slider values that it was written for.";
/// A certificate may come from anyone, with any number of proofs under any names.
const MOST_ROWS: usize = 300;
const LONGEST_NAME: usize = 80;

pub fn view(page: Page) -> AnyView {
    let (certificates, verification) = (Certificates::new(page), page.verification);
    let is_working = move || matches!(*certificates.stage.read(), Stage::Working(_));
    let can_prove = move || !verification.is_stale() && !certificates.provable().is_empty();
    let is_unchecked = move || {
        certificates.certificate.read().is_some()
            && matches!(*certificates.stage.read(), Stage::Idle | Stage::Stopped)
    };
    let is_written = move || certificates.certificate.read().as_ref().is_some_and(|it| it.name.is_empty());
    let prove_or_stop =
        move |_| if is_working() { certificates.halt(Stage::Stopped) } else { certificates.prove() };
    let headline = Memo::new(move |_| headline(page, certificates));
    let is_refused = move || matches!(*certificates.stage.read(), Stage::Refused(_));
    view! {
        <p class="view" hidden=move || !verification.is_timed()><span>{prose(NO_CERTIFICATES)}</span></p>
        <div class="view inspection proof" hidden=move || verification.is_timed()>
            <p>{PURPOSE}</p>
            <div class="fields">
                <button class="primary" disabled=move || !is_working() && !can_prove() on:click=prove_or_stop>
                    {move || if is_working() { "Stop the work" } else { "Prove and check" }}
                </button>
                <button disabled=move || verification.is_stale() on:click=move |_| certificates.open()>"Open a certificate"</button>
                <button hidden=move || !is_unchecked() disabled=move || verification.is_stale() on:click=move |_| certificates.check()>"Check the certificate"</button>
                <button hidden=move || !is_written() on:click=move |_| certificates.download()>"Download the certificate"</button>
            </div>
            <div aria-live="polite"><p class:refusal=is_refused>{move || prose(&headline.read())}</p></div>
            {move || outcomes(certificates)}
        </div>
    }
    .into_any()
}

fn headline(page: Page, certificates: Certificates) -> String {
    let (stage, certificate) = (certificates.stage.read(), certificates.certificate.read());
    let name = certificate.as_ref().map(|certificate| certificate.name.replace('`', "'"));
    let from = name.filter(|name| !name.is_empty()).map(|name| format!("`{name}`: ")).unwrap_or_default();
    match &*stage {
        Stage::Working(words) | Stage::Refused(words) => words.clone(),
        Stage::Stopped => "Stopped. Nothing has been checked.".to_owned(),
        Stage::Idle if page.verification.is_stale() && page.verification.error_count() > 0 => {
            "Nothing can be proved or checked until the errors in the text are mended.".to_owned()
        }
        Stage::Idle if certificate.is_some() => {
            "The text or a slider has changed. The certificate may no longer fit.".to_owned()
        }
        Stage::Idle => match certificates.provable().len() {
            0 => "No property is known to hold, so there is nothing to prove.".to_owned(),
            1 => "1 property holds, and can be proved.".to_owned(),
            count => format!("{count} properties hold, and can be proved."),
        },
        Stage::Checked(found) => {
            from + &match [Acceptance::Accepted, Acceptance::Rejected, Acceptance::Unchecked]
                .map(|outcome| found.iter().filter(|one| one.outcome == outcome).count())
            {
                [0, 0, 0] if certificate.is_none() => "No proof could be written.".to_owned(),
                [0, 0, 0] => "The certificate has no proofs.".to_owned(),
                [accepted, rejected, 0] => format!("{accepted} accepted, {rejected} rejected."),
                [accepted, rejected, left] => {
                    format!("{accepted} accepted, {rejected} rejected, {left} unchecked.")
                }
            }
        }
    }
}

fn outcomes(certificates: Certificates) -> AnyView {
    let Stage::Checked(found) = &*certificates.stage.read() else { return ().into_any() };
    let holding = certificates.provable();
    let rows = found.iter().take(MOST_ROWS).map(|one| row(certificates, &holding, one)).collect_view();
    let mut note = String::new();
    if found.len() > MOST_ROWS {
        note = format!("Only the first {MOST_ROWS} are listed. ");
    }
    if found.iter().any(|one| one.outcome == Acceptance::Rejected) {
        note += NOT_A_VIOLATION;
    }
    view! { <ul aria-label="Proofs">{rows}</ul> <p class="muted note">{note}</p> }.into_any()
}

fn row(
    certificates: Certificates,
    holding: &[Subject],
    Certification { check, property, outcome, reason, .. }: &Certification,
) -> AnyView {
    let unproved = certificates.unproved.read();
    let is_this = |subject: &Subject| subject.0 == *check && subject.1 == *property;
    let why = unproved.iter().find(|(subject, _)| is_this(subject));
    let (word, class, words) = match (outcome, why) {
        (Acceptance::Accepted, _) => {
            ("accepted", "badge holds", "It holds: every step of the proof is confirmed.".into())
        }
        (Acceptance::Rejected, _) => {
            ("rejected", "badge violated", sentence(reason.as_deref().unwrap_or_default()))
        }
        (Acceptance::Absent, None) if holding.iter().any(is_this) => {
            ("absent", "badge", "No proof in this certificate.".into())
        }
        (Acceptance::Absent, None) => {
            ("absent", "badge", "No proof: only a property that holds has one.".into())
        }
        (Acceptance::Absent, Some((_, why))) => (
            "absent",
            "badge unknown",
            format!(
                "The verdict stands, but its proof is out of reach: {why}. Exact arithmetic is far slower than the search. \
             Try a shorter `HORIZON`, or the command line."
            ),
        ),
        _ => (
            "unchecked",
            "badge unknown",
            "The time ran out first. The command line can be given more.".into(),
        ),
    };
    let name = format!("{}.{}", printable(check), printable(property));
    view! {
        <li class="property" data-proof=name.clone() data-outcome=word>
            <span class=class>{word}</span>
            <div><code>{name.clone()}</code> <p class="reason">{prose(&words)}</p></div>
        </li>
    }
    .into_any()
}

fn printable(name: &str) -> String {
    name.chars()
        .take(LONGEST_NAME)
        .map(|letter| if letter.is_ascii_graphic() { letter } else { '?' })
        .collect()
}
