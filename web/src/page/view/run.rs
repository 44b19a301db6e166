//! One run of the selected check, as curves and as a table.

use guardline::{Trace, TraceStep};
use leptos::prelude::*;

use super::figure::{Frame, Painter, downloads};
use super::prose;
use crate::page::Page;
use crate::page::selection::Run;
use crate::protocol::Request;

/// A longer run shows this many steps from each end, so that its table cannot freeze the page.
const ROWS_AT_EACH_END: usize = 150;

pub fn view(page: Page) -> AnyView {
    let run = page.selection.run;
    let is_open = move || page.selection.tab.get().as_deref() == Some("run");
    let frame = Frame::new();
    let painter = Painter::new(move || {
        Some(Request::DrawRun {
            trace: Box::new(run.get().filter(|_| is_open())?.trace),
            look: frame.look(page)?,
        })
    });
    view! {
        <div class="view run">
            <p>{move || prose(&run.read().as_ref().map_or_else(|| NO_RUN.to_owned(), caption))}</p>
            <figure hidden=move || run.read().is_none()>
                <figcaption>{downloads(page, "run", move || painter.figure(0))}</figcaption>
                {frame.show(painter, 0, "The run over time. The table has its values.")}
                <p class="muted">{move || painter.note()}</p>
            </figure>
            {move || is_open().then(|| run.read().as_ref().map(|run| table(&run.trace)))}
        </div>
    }
    .into_any()
}

const NO_RUN: &str = "This check has no run to show. One appears here when it violates a property, meets a `POSSIBLY`, or gets blocked.";

fn caption(run: &Run) -> String {
    let mut caption = run.caption.clone();
    let parameters: Vec<String> =
        run.trace.parameters.iter().map(|(name, value)| format!("`{name} = {value}`")).collect();
    if !parameters.is_empty() {
        caption += &format!(" It has {}.", parameters.join(", "));
    }
    if run.trace.exact.is_some() {
        caption += " It replays only in exact fractions, which the table rounds.";
    }
    caption
}

fn table(trace: &Trace) -> AnyView {
    let names: Vec<&str> =
        trace.steps.iter().take(1).flat_map(TraceStep::iter).map(|(name, _)| name).collect();
    let headings = names.iter().map(|name| view! { <th scope="col">{name.to_string()}</th> }).collect_view();
    let (start, rest) = trace.steps.split_at(trace.steps.len().min(ROWS_AT_EACH_END));
    let (skipped, end) = rest.split_at(rest.len().saturating_sub(ROWS_AT_EACH_END));
    let rows = |steps: &[TraceStep]| steps.iter().map(|step| row(step, &names)).collect_view();
    let gap = (!skipped.is_empty()).then(|| {
        view! { <tr><td colspan=names.len() + 1>{format!("{} steps are left out", skipped.len())}</td></tr> }
    });
    view! {
        <div class="table values" tabindex="0" role="region" aria-label="The values of the run">
            <table>
                <thead><tr><th scope="col">"step"</th> {headings}</tr></thead>
                <tbody>{rows(start)} {gap} {rows(end)}</tbody>
            </table>
        </div>
    }
    .into_any()
}

/// A cell shows seven digits, and all of them on hover.
fn row(step: &TraceStep, names: &[&str]) -> AnyView {
    let cell = |name: &&str| {
        let (whole, short) = step.get(name).map(|value| (value.to_string(), format!("{value:.7}"))).unzip();
        view! { <td title=whole>{short}</td> }
    };
    view! { <tr><th scope="row">{step.step}</th> {names.iter().map(cell).collect_view()}</tr> }.into_any()
}
