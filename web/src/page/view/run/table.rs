//! A run's values, with a row for each step.

use guardline::{TraceStep, Value};

use super::Runner;
use crate::page::prelude::*;
use crate::page::{files, glue};
use crate::protocol::inspection::DrawnRun;

/// A longer run shows this many steps from each end, so that its table cannot freeze the page.
const ROWS_AT_EACH_END: usize = 150;

pub fn view(runner: Runner) -> AnyView {
    let Runner { page, run, .. } = runner;
    effect(move || {
        run.with(|_| runner.step.track());
        glue::follow_row(".run .values");
    });
    let save = move |_| {
        run.with(|run| {
            let trace = &run.study.trace;
            // Rounded values would replay as another run.
            let text = trace.exact.as_ref().map_or_else(|| trace.to_csv(), |exact| exact.to_csv());
            glue::download(&format!("{}-run.csv", files::stem(page)), "text/csv", text.as_bytes());
        });
    };
    view! {
        <figure hidden=move || run.with(|_| ()).is_none()>
            <figcaption>
                <b>{move || if page.verification.is_timed() { "All samples" } else { "All steps" }}</b>
                <span class="downloads"><button class="quiet" aria-label="Download run as CSV" on:click=save>"CSV"</button></span>
            </figcaption>
            <div class="table values" tabindex="0" role="region" aria-label="The values of the run">
                {move || run.with(|run| table(runner, run))}
            </div>
        </figure>
    }
    .into_any()
}

fn table(runner: Runner, DrawnRun { study, .. }: &DrawnRun) -> AnyView {
    let names = study.trace.names();
    let conditions = study.conditions.iter().map(|condition| format!("{}?", condition.name));
    let is_timed = study.trace.steps.first().is_some_and(|first| first.time.is_some());
    let headings = is_timed.then_some(&"location").into_iter().chain(&names);
    let headings: Vec<String> = headings.map(|name| name.to_string()).chain(conditions).collect();
    let (start, rest) = study.trace.steps.split_at(study.trace.steps.len().min(ROWS_AT_EACH_END));
    let (skipped, end) = rest.split_at(rest.len().saturating_sub(ROWS_AT_EACH_END));
    let row = |(step, entry): (usize, &TraceStep)| {
        // A cell shows seven digits, and all of them on hover.
        let value = |name: &&str| {
            let (whole, short) =
                entry.get(name).map(|value| (value.to_string(), format!("{value:.7}"))).unzip();
            view! { <td title=whole>{short}</td> }.into_any()
        };
        let truths = study
            .conditions
            .iter()
            .map(|found| found.met.get(step).map(|met| if *met { "yes" } else { "no" }));
        view! {
            <tr aria-current=move || (runner.step.get() == step).then_some("step") on:click=move |_| runner.go_to(step)>
                <th scope="row">{entry.time.map_or_else(|| step.to_string(), |time| format!("{:.7}", Value::Real(time)))}</th>
                {entry.location.clone().map(|location| view! { <td>{location}</td> }.into_any())}
                {names.iter().map(value).collect_view()}
                {truths.map(|truth| view! { <td>{truth}</td> }.into_any()).collect_view()}
            </tr>
        }
        .into_any()
    };
    let gap = (!skipped.is_empty()).then(|| {
        view! { <tr><td colspan=headings.len() + 1>{format!("{} steps are left out. The CSV has them.", skipped.len())}</td></tr> }.into_any()
    });
    let headings =
        headings.into_iter().map(|name| view! { <th scope="col">{name}</th> }.into_any()).collect_view();
    view! {
        <table>
            <thead><tr><th scope="col">{if is_timed { "time" } else { "step" }}</th> {headings}</tr></thead>
            <tbody>{start.iter().enumerate().map(row).collect_view()} {gap} {(start.len() + skipped.len()..).zip(end).map(row).collect_view()}</tbody>
        </table>
    }
    .into_any()
}
