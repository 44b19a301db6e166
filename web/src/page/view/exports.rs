//! Downloads of the system and of the selected check, in every format of the command line.

use guardline::{ExportOptions, Form, Format};

use super::controls::{menu, self_named};
use super::prose;
use crate::page::inquiry::request;
use crate::page::lane::ask;
use crate::page::prelude::*;
use crate::page::{Page, glue};
use crate::protocol::Outcome;
use crate::protocol::inspection::{Exported, Question};

/// What has become of the last export: its format, and sentences that are an error where it was refused.
type Report = RwSignal<Option<(Option<Format>, Outcome<String>)>>;

const NO_EXPORTS: &str = "The exports are of the MLD and PWA forms, which only a `SYSTEM` in discrete time has. For an \
                          `AUTOMATON`, each figure has its own SVG and PNG buttons, a run has CSV, and the File \
                          menu saves the source.";

pub fn view(page: Page) -> AnyView {
    let report = Report::default();
    on_change(move || page.document.revision.track(), move || report.set(None));
    on_change(move || page.selection.check.track(), move || report.set(None));
    let properties = Memo::new(move |_| {
        let compiled = page.verification.compiled.read();
        let check = page.selection.check.get().and_then(|(at, _)| compiled.as_ref()?.outline.checks.get(at));
        check
            .iter()
            .flat_map(|check| &check.properties)
            .map(|property| property.name.clone())
            .collect::<Vec<_>>()
    });
    let choice = page.document.view.choice("export.property");
    let property = Memo::new(move |_| {
        choice.get().filter(|name| properties.read().contains(name)).or(properties.read().first().cloned())
    });
    let formats = |of_check: bool| {
        Format::ALL.iter().filter(move |format| format.holds_check() == of_check).copied().map(Some)
    };
    let row = move |format| row(page, format, property, report);
    let has_check = move || page.selection.check.read().is_some();
    view! {
        <p class="view" hidden=move || !page.verification.is_timed()><span>{prose(NO_EXPORTS)}</span></p>
        <div class="view inspection exports" hidden=move || page.verification.is_timed()>
            <p class="refusal" hidden=move || !page.verification.is_stale() || page.verification.error_count() == 0>
                "Nothing can be exported until the errors in the text are mended."
            </p>
            <p><b>"The system"</b> <span class="muted">", with the sliders' values"</span></p>
            <ul>{[None].into_iter().chain(formats(false)).map(row).collect_view()}</ul>
            <div class="axes" hidden=move || !has_check()>
                <b>"Check " <code>{move || page.selection.check.get().map(|(_, name)| name)}</code></b>
                <span class="muted">"unrolled to its horizon"</span>
                <span class="axes last" hidden=move || { properties.read().len() < 2 }>
                    "property"
                    {menu("The property to export", move || self_named(properties.get()), move || property.get().unwrap_or_default(), move |name| choice.set(&name))}
                </span>
            </div>
            <ul hidden=move || !has_check()>{formats(true).map(row).collect_view()}</ul>
            <p class="muted" hidden=has_check>{prose("A `CHECK` block can be exported too, as SMT-LIB, MPS or LP.")}</p>
        </div>
    }
    .into_any()
}

fn purpose(format: Option<Format>) -> &'static str {
    match format {
        None => "equations to read",
        Some(Format::Json) => "matrices, for a script",
        Some(Format::Matlab) => "HYSDEL's struct S, also for Octave",
        Some(Format::Mpt) => "for the Multi-Parametric Toolbox 2",
        Some(Format::Latex) => "a document with equations and matrices",
        Some(Format::SmtLib) => "its exact meaning, for z3 and other SMT solvers",
        Some(Format::Mps) => "one property on the MLD form, for a MILP solver",
        Some(Format::Lp) => "the same, in CPLEX's format",
        Some(_) => "",
    }
}

fn row(page: Page, format: Option<Format>, property: Memo<Option<String>>, report: Report) -> AnyView {
    let title = format.map_or("Text", Format::label);
    let button = move |form: Option<Form>| {
        let holds_one = format.is_some_and(|format| !format.holds_several_properties());
        let options = move || {
            let mut options = ExportOptions::default();
            options.form = form;
            options.check = page.selection.check.get().filter(|_| form.is_none()).map(|(_, name)| name);
            options.property = property.get().filter(|_| form.is_none() && holds_one);
            options
        };
        let text = move || {
            form.map(|form| form.to_string())
                .or(options().property)
                .unwrap_or_else(|| "all properties".to_owned())
        };
        view! {
            <button
                aria-label=move || format!("Download {} as {title}", text())
                disabled=move || page.verification.is_stale()
                on:click=move |_| export(page, format, options(), report)
            >
                {text}
            </button>
        }
        .into_any()
    };
    let forms: Vec<Option<Form>> = match format {
        Some(format) if format.holds_check() => vec![None],
        _ => format.map_or(&[Form::Mld, Form::Pwa][..], Format::forms).iter().copied().map(Some).collect(),
    };
    let outcome = move || {
        let (_, outcome) = report.get().filter(|(of, _)| *of == format)?;
        let class = if outcome.is_ok() { "muted" } else { "refusal" };
        Some(view! { <p class=class>{prose(&outcome.unwrap_or_else(|why| why))}</p> }.into_any())
    };
    view! {
        <li>
            <p><b>{title}</b> <span class="muted">{purpose(format)}</span></p>
            <span class="downloads">{forms.into_iter().map(button).collect_view()}</span>
            <div aria-live="polite">{outcome}</div>
        </li>
    }
    .into_any()
}

fn export(page: Page, format: Option<Format>, options: ExportOptions, report: Report) {
    let Some(request) = request(page, Question::Export(format, options)) else { return };
    report.set(Some((format, Ok("Working on it…".to_owned()))));
    ask(&request, move |outcome: Outcome<Exported>| {
        let saved = outcome.map(|Exported { file_name, text, notes }| {
            glue::download(&file_name, "application/octet-stream", text.as_bytes());
            format!("Downloaded `{file_name}`. {}", notes.join(" "))
        });
        report.set(Some((format, saved.map_err(|why| format!("Nothing was exported. {why}")))));
    });
}
