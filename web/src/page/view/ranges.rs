//! Beside a verdict, where it applies: a bar for one varied parameter, and a map for two.

use guardline::{PropertyReport, Ranges, Region, Value, Verdict};

use super::figure::{downloads, theme};
use crate::page::Page;
use crate::page::prelude::*;
use crate::page::query::Query;
use crate::page::verification::Phase;
use crate::protocol::{Look, Request};

const DIGITS: usize = 7;
/// Two ends closer than this part of the bar would have their labels collide.
const LABEL_ROOM: f64 = 0.24;
const MAP_WIDTH: u32 = 280;

/// The maps of all properties, which one worker draws.
#[derive(Clone, Copy)]
pub struct Maps {
    regions: Memo<Vec<Region>>,
    painter: Query<Vec<String>>,
}

impl Maps {
    pub fn new(page: Page) -> Self {
        let regions = Memo::new(move |_| {
            let findings = page.verification.findings.read();
            findings
                .iter()
                .flat_map(|check| &check.reports)
                .filter_map(|r| r.region.clone())
                .collect::<Vec<_>>()
        });
        let painter = Query::new(move || {
            let regions = Some(regions.get()).filter(|regions| !regions.is_empty())?;
            Some(Request::DrawRegions { regions, look: Look { width: MAP_WIDTH, theme: theme(page) } })
        });
        Self { regions, painter }
    }

    fn svg(self, region: &Region) -> Option<String> {
        let position = self.regions.read().iter().position(|other| other == region)?;
        self.painter.answer.read().as_ref().filter(|_| self.painter.is_current.get())?.get(position).cloned()
    }
}

pub fn view(page: Page, maps: Maps, check: usize, property: String) -> AnyView {
    let property = StoredValue::new(property);
    let bar = lasting(page, check, property, |report| {
        report.ranges.as_ref()?.iter().next().map(|(name, ranges)| (name.to_owned(), ranges.clone()))
    });
    let map = lasting(page, check, property, move |report| {
        let region = report.region.as_ref()?;
        Some((region.parameters.clone(), maps.svg(region)?))
    });
    view! {
        <div class="ranges" class:outdated=move || !bar.read().1 && !map.read().1>
            {move || bar.get().0.map(|(name, ranges)| show_bar(name, &ranges))}
            {move || map.get().0.map(|(names, svg)| show_map(page, &names, svg))}
        </div>
    }
    .into_any()
}

/// A part of a property's report, and whether it is current. The last one stays while the next is worked out,
/// so that nothing jumps under a slider.
fn lasting<T: Clone + PartialEq + Send + Sync + 'static>(
    page: Page,
    check: usize,
    property: StoredValue<String>,
    part: impl Fn(&PropertyReport) -> Option<T> + Send + Sync + 'static,
) -> Memo<(Option<T>, bool)> {
    Memo::new(move |before: Option<&(Option<T>, bool)>| {
        let findings = page.verification.findings.read();
        let mut reports = findings.get(check).into_iter().flat_map(|check| &check.reports);
        let report = reports.find(|report| report.property.name == *property.read_value());
        let is_coming =
            page.verification.phase.get() == Phase::Running || report.is_some_and(|r| r.region.is_some());
        match report.and_then(&part) {
            Some(found) => (Some(found), true),
            None => (before.and_then(|before| before.0.clone()).filter(|_| is_coming), false),
        }
    })
}

fn show_bar(name: String, ranges: &Ranges) -> AnyView {
    let parts = ranges.in_order();
    let [low, high] =
        [parts.first().map_or(0.0, |part| part.1[0]), parts.last().map_or(0.0, |part| part.1[1])];
    let place = |value: f64| if low < high { (value - low) / (high - low) } else { 0.0 };
    let number = |value: f64| format!("{:.DIGITS$}", Value::Real(value));
    let segment = |(verdict, [from, to], open): &(Verdict, [f64; 2], [bool; 2])| {
        let [above, below] = open.map(|open| if open { "<" } else { "≤" });
        let title =
            format!("{verdict} for {} {above} {name} {below} {}", Value::Real(*from), Value::Real(*to));
        let share = if parts.len() == 1 { 1.0 } else { place(*to) - place(*from) };
        view! {
            <span class=verdict.to_string() role="listitem" title=title style:flex-grow=format!("{:.3}", 1000.0 * share)>
                <span>{verdict.to_string()}</span>
            </span>
        }.into_any()
    };
    let mut ends: Vec<f64> = parts.iter().skip(1).map(|part| part.1[0]).collect();
    ends.dedup_by(|next, kept| place(*next) - place(*kept) < LABEL_ROOM);
    let end = |end: f64| {
        view! { <span style=("--at", format!("{:.2}%", 100.0 * place(end)))>{number(end)}</span> }.into_any()
    };
    view! {
        <div class="range-bar">
            <b>{name.clone()}</b>
            <span>{number(low)}</span>
            <div>
                <div class="parts" role="list" aria-label=format!("The verdict by the value of {name}")>
                    {parts.iter().map(segment).collect_view()}
                </div>
                <div class="ends">{ends.into_iter().map(end).collect_view()}</div>
            </div>
            <span>{number(high)}</span>
        </div>
    }
    .into_any()
}

fn show_map(page: Page, [x, y]: &[String; 2], svg: String) -> AnyView {
    let label = format!("The verdict by the values of {x} and {y}");
    view! {
        <figure class="range-map">
            <div class="plot" role="img" aria-label=label inner_html=svg.clone()></div>
            {downloads(page, "region", move || svg.clone())}
        </figure>
    }
    .into_any()
}
