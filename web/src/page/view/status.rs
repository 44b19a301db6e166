//! The line that says what the verifier is doing, with the button that stops or starts it.

use guardline::Verdict;

use super::controls::menu;
use crate::page::Page;
use crate::page::document::PRECISIONS;
use crate::page::prelude::*;
use crate::page::verification::{Phase, Verification};

pub fn line(page: Page) -> AnyView {
    let verification = page.verification;
    let running = Memo::new(move |_| verification.phase.get() == Phase::Running);
    let alarming = move || match verification.phase.get() {
        Phase::Failed(_) => true,
        Phase::Finished { .. } => verification.error_count() > 0,
        Phase::Running | Phase::Stopped => false,
    };
    let fraction = move || {
        let progress = verification.progress.get()?.1?;
        Some(progress.step as f64 / progress.horizon?.max(1) as f64)
    };
    view! {
        <div class="status">
            <p role="status" class:alarming=alarming>{move || headline(verification)}</p>
            <span class="muted">{move || detail(verification)}</span>
            <progress aria-label="Progress" hidden=move || !running.get() value=fraction></progress>
            {precision(page)}
            <button aria-keyshortcuts="Control+Enter" on:click=move |_| if running.get() { verification.stop() } else { verification.start() }>
                {move || if running.get() { "Stop" } else { "Verify" }}
            </button>
        </div>
    }
    .into_any()
}

fn precision(Page { document, verification, .. }: Page) -> AnyView {
    let entries =
        || PRECISIONS.iter().map(|times| (times.to_string(), format!("precision ×{times}"))).collect();
    let menu = menu(
        "Precision",
        entries,
        move || document.precision().to_string(),
        move |key| document.set_precision(&key),
    );
    let purpose = "Shorter steps give thinner pipes, and take longer. A verdict is proved at any precision.";
    view! { <span title=purpose hidden=move || !verification.is_timed() || verification.findings.read().is_empty()>{menu}</span> }.into_any()
}

fn headline(verification: Verification) -> String {
    let now = match (verification.phase.get(), verification.error_count()) {
        (Phase::Running, _) => "Verifying…".to_owned(),
        (Phase::Stopped, _) => "Stopped.".to_owned(),
        (Phase::Failed(failure), _) => failure.message().to_owned(),
        (Phase::Finished { .. }, 0) => match super::control::tally(&verification.controls.read()) {
            Some(controls) if verification.findings.read().is_empty() => controls,
            Some(controls) => format!("{} {controls}", tally(verification)),
            None => tally(verification),
        },
        (Phase::Finished { .. }, 1) => "The source has an error.".to_owned(),
        (Phase::Finished { .. }, errors) => format!("The source has {errors} errors."),
    };
    let lingers = verification.is_stale() && verification.phase.get() != Phase::Running;
    if lingers { now + " The results below are out of date." } else { now }
}

fn tally(verification: Verification) -> String {
    let findings = verification.findings.read();
    if findings.is_empty() {
        return "The model compiles. Add a CHECK block to verify it.".to_owned();
    }
    let count = |verdict| {
        findings.iter().flat_map(|check| &check.reports).filter(|report| report.verdict == verdict).count()
    };
    let parts: Vec<String> = [
        (Verdict::Holds, "holds", "hold"),
        (Verdict::Violated, "is violated", "are violated"),
        (Verdict::Unknown, "is unknown", "are unknown"),
    ]
    .into_iter()
    .map(|(verdict, one, many)| (count(verdict), one, many))
    .filter(|(count, ..)| *count > 0)
    .enumerate()
    .map(|(position, (count, one, many))| match (position, count) {
        (0, 1) => format!("1 property {one}"),
        (0, _) => format!("{count} properties {many}"),
        (_, 1) => format!("1 {one}"),
        _ => format!("{count} {many}"),
    })
    .collect();
    if parts.is_empty() { "There is no property to verify.".to_owned() } else { parts.join(", ") + "." }
}

fn detail(verification: Verification) -> Option<String> {
    if let Phase::Finished { seconds } = verification.phase.get() {
        let time =
            if seconds < 1.0 { format!("{:.0} ms", seconds * 1000.0) } else { format!("{seconds:.1} s") };
        return (verification.error_count() == 0).then_some(time);
    }
    let (check, progress) = verification.progress.get()?;
    let name = verification.compiled.read().as_ref()?.outline.checks.get(check)?.name.clone();
    let Some(progress) = progress else { return Some(name) };
    let horizon = progress.horizon.map(|last| format!(" of {last}")).unwrap_or_default();
    Some(format!("{name}: step {}{horizon}", progress.step))
}
