//! The checks, each with a verdict for every property.

use guardline::internal::{capital, invariant_in_words, ranges_in_words};
use guardline::{Property, PropertyKind, PropertyReport, Verdict};

use super::ranges::{self, Maps};
use super::{prose, stale};
use crate::page::prelude::*;
use crate::page::selection::{BLOCKED_RUN, describe_block};
use crate::page::verification::{Phase, Verification};
use crate::page::{Page, glue};

pub fn list(page: Page) -> AnyView {
    // Without the places, so that an edit elsewhere in the text rebuilds no row.
    let checks = Memo::new(move |_| {
        let compiled = page.verification.compiled.read();
        let checks = compiled.iter().flat_map(|compiled| &compiled.outline.checks);
        checks
            .map(|check| (check.name.clone(), check.properties.iter().map(Claim::of).collect()))
            .collect::<Vec<_>>()
    });
    let maps = Maps::new(page);
    let rows = move || {
        let checks = checks.get().into_iter().enumerate();
        checks.map(|(position, (name, claims))| check(page, maps, position, name, claims)).collect_view()
    };
    view! { <ul class="checks card" aria-label="Checks" data-stale=stale(page)>{rows}</ul> }.into_any()
}

#[derive(Clone, PartialEq)]
struct Claim {
    name: String,
    kind: PropertyKind,
    condition: String,
}

impl Claim {
    fn of(property: &Property) -> Self {
        Self { name: property.name.clone(), kind: property.kind, condition: property.condition.clone() }
    }
}

fn check(page: Page, maps: Maps, position: usize, name: String, claims: Vec<Claim>) -> AnyView {
    let selected =
        move || page.selection.check.get().is_some_and(|(selected, _)| selected == position).to_string();
    let properties =
        claims.into_iter().map(|claim| property(page, maps, position, name.clone(), claim)).collect_view();
    let (blocked, label) = (blocked(page, position, name.clone()), name.clone());
    view! {
        <li class="check" on:click=move |_| page.selection.choose_check(&name)>
            <h2><button class="plain" aria-pressed=selected>{label}</button></h2>
            <ul>{properties} {blocked}</ul>
        </li>
    }
    .into_any()
}

/// How a property's row reads.
#[derive(Clone, PartialEq)]
struct Standing {
    /// The badge and the value of `data-verdict`: a verdict only if it is one for the present text and values.
    state: String,
    sentence: String,
    has_run: bool,
}

/// The row keeps its words from `before`, as stale, until there are new ones. So nothing jumps under a slider.
fn standing(verification: Verification, check: usize, property: &str, before: Option<&Standing>) -> Standing {
    let findings = verification.findings.read();
    let findings = findings.get(check);
    let report =
        findings.and_then(|check| check.reports.iter().find(|report| report.property.name == property));
    let open = |state: &str, sentence: &str| Standing {
        state: state.into(),
        sentence: sentence.into(),
        has_run: false,
    };
    let stale = |standing| Standing { state: "stale".into(), ..standing };
    let standing = match report {
        Some(report) => Standing {
            state: report.verdict.to_string(),
            sentence: in_words(report),
            has_run: report.trace.is_some(),
        },
        None if findings.is_some_and(|check| check.rejected) => {
            open("error", "This check has an error: see the list under the editor.")
        }
        None if verification.phase.get() == Phase::Running => {
            let earlier = before.filter(|before| !["pending", "stopped"].contains(&before.state.as_str()));
            earlier.cloned().map_or_else(|| open("pending", "No verdict yet."), stale)
        }
        None => open("stopped", "The work ended before a verdict."),
    };
    if verification.is_stale() { stale(standing) } else { standing }
}

fn in_words(report: &PropertyReport) -> String {
    // The badge has said the verdict.
    let summary = report.summary.strip_prefix(&format!("{}: ", report.verdict)).unwrap_or(&report.summary);
    let ranges = report.ranges.iter().flat_map(|ranges| ranges.iter());
    let ranges = ranges
        .filter(|(_, ranges)| ranges.in_order().len() > 1)
        .map(|(name, ranges)| ranges_in_words(name, ranges));
    let more = report
        .warning
        .clone()
        .into_iter()
        .chain(report.invariant.as_ref().map(invariant_in_words))
        .chain(ranges);
    [summary.to_owned()].into_iter().chain(more).map(|text| sentence(&text)).collect()
}

/// The text with a capital, a full stop and a space after it.
pub fn sentence(text: &str) -> String {
    capital(text.trim_end_matches('.')) + ". "
}

fn property(page: Page, maps: Maps, position: usize, check: String, claim: Claim) -> AnyView {
    let name = claim.name.clone();
    let standing = Memo::new(move |before| standing(page.verification, position, &name, before));
    let ranges = ranges::view(page, maps, position, claim.name.clone());
    let show_run = run_button(page, check.clone(), claim.name.clone());
    view! {
        <li class="property" data-check=check data-property=claim.name.clone() data-verdict=move || standing.get().state>
            <span class="badge">{move || standing.get().state}</span>
            <div>
                <p class="claim">
                    <code>
                        <span class="muted">{format!("{} ", claim.kind)}</span>
                        <b>{claim.name.clone()}</b>
                        {format!(": {}", claim.condition)}
                    </code>
                    <span hidden=move || !standing.get().has_run>{show_run}</span>
                </p>
                <p class="reason">{move || prose(&standing.get().sentence)}</p>
                {ranges}
            </div>
        </li>
    }
    .into_any()
}

fn blocked(page: Page, position: usize, check: String) -> AnyView {
    let remark = Memo::new(move |_| {
        let findings = page.verification.findings.read();
        let findings = findings.get(position)?;
        let found =
            findings.blocked.as_ref().map(|trace| (true, format!("A run is {} ", describe_block(trace))));
        let doubt = |limit| (false, format!("It is not known whether a run gets blocked: {limit}."));
        // An unknown verdict has already named the limit.
        let settled = findings.reports.iter().all(|report| report.verdict != Verdict::Unknown);
        found.or_else(|| findings.blocked_unknown.as_ref().filter(|_| settled).map(doubt))
    });
    let row = move |(found, text): (bool, String)| {
        view! {
            <li class="property blocked">
                <span class="badge">{if found { "blocked" } else { "note" }}</span>
                <p>{prose(&text)} {found.then(|| run_button(page, check.clone(), BLOCKED_RUN.to_owned()))}</p>
            </li>
        }
        .into_any()
    };
    (move || remark.get().map(&row)).into_any()
}

fn run_button(page: Page, check: String, run: String) -> AnyView {
    let show = move |_| {
        page.selection.show_run(&check, &run);
        glue::focus("#tab-run");
        glue::reveal(".views");
    };
    view! { <button class="plain link" on:click=show>"Show the run"</button> }.into_any()
}
