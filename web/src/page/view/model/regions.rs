//! The PWA partition in the plane of two variables, and the dynamics of one region.

use guardline::internal::views::{Partition, PartitionChoice, RegionInWords};
use guardline::{Declaration, Type};

use super::Scope;
use crate::page::Page;
use crate::page::inquiry::Inquiry;
use crate::page::prelude::*;
use crate::page::view::controls::{Assignments, axes, field, menu, notes, picture, refusal, self_named};
use crate::page::view::figure::{Frame, downloads};
use crate::page::view::prose;
use crate::page::view_state::Choice;
use crate::protocol::inspection::{Drawing, Question};

type Regions = Inquiry<(Drawing, Partition)>;

const PROJECTED: &str = "projected";

pub fn view(page: Page, is_open: Signal<bool>) -> AnyView {
    let [x, y, held, others, region] =
        ["pwa.x", "pwa.y", "pwa.at", "pwa.others", "pwa.region"].map(|key| page.document.view.choice(key));
    let (held, frame, scope) = (Assignments(held), Frame::new(), Scope::new(page));
    let is_projected = Memo::new(move |_| others.get().as_deref() == Some(PROJECTED));
    let regions = Regions::new(page, move || {
        let choice = PartitionChoice {
            check: scope.check(),
            axes: [x.get(), y.get()],
            held: held.get(),
            projected: is_projected.get(),
            region: region.get().and_then(|number| number.parse().ok()),
        };
        Some(Question::Partition(choice, frame.look(page).filter(|_| is_open.get())?))
    });
    let (svg, reals) =
        (regions.part(|(drawing, _)| drawing.svg.clone()), regions.part(|(_, found)| found.reals.clone()));
    let shown = regions.part(|(_, Partition { chart, .. })| {
        [chart.x.name.clone(), chart.y.clone().unwrap_or_default().name]
    });
    let click = move |share| {
        let hit = regions
            .with(|(drawing, found)| found.chart.patch_at(&drawing.window, share).map(|at| found.shown[at]));
        hit.flatten().inspect(|number| region.set(&number.to_string()));
    };
    view! {
        {refusal(regions)}
        <div class="parts" hidden=move || regions.refusal().is_some()>
            <figure>
                <figcaption>
                    {axes(["Horizontal axis of the partition", "Vertical axis of the partition"], [x, y], reals, shown)}
                    {mode_menu(regions, held)}
                    {downloads(page, "regions", move || svg.get_untracked())}
                </figcaption>
                {held_values(regions, held, others, is_projected)}
                <div node_ref=frame.measured()>
                    {picture("The regions of the PWA form. The menu below lists them.", svg, move || regions.is_busy(), click)}
                </div>
            </figure>
            <p class="muted note reading">{move || regions.with(|(_, found)| prose(&reading(found, is_projected.get())))}</p>
            {notes(regions.part(|(_, found)| found.notes.clone()))}
            {dynamics(regions, region)}
            {scope.menu("The modes to offer")}
        </div>
    }
    .into_any()
}

fn value_of(found: &Partition, name: &str) -> String {
    found
        .held
        .iter()
        .find(|(variable, _)| variable.name == name)
        .map(|entry| entry.1.clone())
        .unwrap_or_default()
}

/// A mode's key is its values, such as `011`.
fn mode_menu(regions: Regions, held: Assignments) -> AnyView {
    let states =
        regions.part(|(_, found)| found.modes.as_ref().map(|modes| modes.states.clone()).unwrap_or_default());
    let current = regions
        .part(move |(_, found)| states.read().iter().map(|name| value_of(found, name)).collect::<String>());
    let entries = regions.part(move |(_, found)| {
        let key = |values: &[bool]| values.iter().map(|on| if *on { '1' } else { '0' }).collect::<String>();
        let modes = found.modes.iter().flat_map(|modes| &modes.modes);
        let mut entries: Vec<_> = modes.map(|(name, values)| (key(values), name.clone())).collect();
        // A link or an earlier choice can name a mode that is not on offer.
        if entries.iter().all(|entry| entry.0 != *current.read()) {
            entries.push((current.get(), current.get()));
        }
        entries
    });
    let choose = move |key: String| {
        held.set(states.get_untracked().into_iter().zip(key.chars().map(String::from)).collect())
    };
    view! {
        <span class="axes" hidden=move || states.read().is_empty()>
            "in mode" {menu("Mode", move || entries.get(), move || current.get(), choose)}
        </span>
    }
    .into_any()
}

/// The variables that neither an axis nor the mode accounts for.
fn held_values(regions: Regions, held: Assignments, others: Choice, is_projected: Memo<bool>) -> AnyView {
    let variables = regions.part(|(_, found)| {
        let is_in_mode = |name| found.modes.as_ref().is_some_and(|modes| modes.states.contains(name));
        let variables = found.held.iter().map(|(variable, _)| variable);
        variables.filter(|variable| !is_in_mode(&variable.name)).cloned().collect::<Vec<_>>()
    });
    let variable = move |variable: &Declaration| {
        let (read, written) = (variable.name.clone(), variable.name.clone());
        let value = move || regions.with(|(_, found)| value_of(found, &read)).unwrap_or_default();
        field("Slice at", variable, value, move |value| held.set(vec![(written.clone(), value)]))
    };
    let fields = move || {
        let is_shown = |variable: &&Declaration| variable.r#type == Type::Bool || !is_projected.get();
        variables.read().iter().filter(is_shown).map(variable).collect_view()
    };
    let ways = || {
        [("sliced", "sliced at"), (PROJECTED, "projected out")]
            .map(|(key, label)| (key.to_owned(), label.to_owned()))
            .to_vec()
    };
    let way = move || if is_projected.get() { PROJECTED } else { "sliced" }.to_owned();
    view! {
        <div class="fields" hidden=move || variables.read().is_empty()>
            <span class="axes" hidden=move || variables.read().iter().all(|variable| variable.r#type == Type::Bool)>
                "Other reals" {menu("What becomes of the other reals", ways, way, move |key| others.set(&key))}
            </span>
            {fields}
        </div>
    }
    .into_any()
}

/// What the picture is of.
fn reading(found: &Partition, is_projected: bool) -> String {
    let reals = found.held.iter().filter(|(variable, _)| variable.r#type == Type::Real);
    let listed =
        |write: fn(&(Declaration, String)) -> String| reals.clone().map(write).collect::<Vec<_>>().join(", ");
    let how = match is_projected {
        _ if reals.clone().next().is_none() => String::new(),
        true => format!(
            " It is a projection, over all values of {}, so regions may overlap.",
            listed(|(variable, _)| format!("`{}`", variable.name))
        ),
        false => format!(
            " It is a slice at {}.",
            listed(|(variable, value)| format!("`{} = {value}`", variable.name))
        ),
    };
    let count = format!("The picture has {} of the form's {} regions.", found.shown.len(), found.count);
    let advice = match (found.is_whole, found.shown.is_empty()) {
        (false, _) => "",
        (_, true) => "No step can be taken from here.",
        _ => "Click one for its dynamics. Outside the regions, no step can be taken.",
    };
    format!("{count}{how} {advice}")
}

fn dynamics(regions: Regions, choice: Choice) -> AnyView {
    let numbers = regions.part(|(_, found)| found.shown.iter().map(usize::to_string).collect::<Vec<_>>());
    let chosen = regions.part(|(_, found)| found.chosen.clone());
    let number = move || chosen.read().as_ref().map(|region| region.number.to_string()).unwrap_or_default();
    let lines = |title: &'static str, lines: Vec<String>| {
        let lines =
            lines.into_iter().map(|line| view! { <li><code>{line}</code></li> }.into_any()).collect_view();
        view! { <div><p class="muted">{title}</p><ul>{lines}</ul></div> }.into_any()
    };
    let words = move |RegionInWords { conditions, dynamics, .. }| {
        let title =
            if conditions.is_empty() { "Everywhere within the bounds" } else { "Within the bounds, where" };
        (lines(title, conditions), lines("the step is", dynamics))
    };
    view! {
        <div class="dynamics" hidden=move || chosen.read().is_none()>
            <span class="axes"><b>"Region"</b> {menu("Region", move || self_named(numbers.get()), number, move |key| choice.set(&key))}</span>
            {move || chosen.get().map(words)}
        </div>
    }
    .into_any()
}
