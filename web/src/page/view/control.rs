//! The answers to the `CONTROL` blocks, and the view of one: its paths, and the sets and runs along one of those.

mod picture;

use guardline::internal::control::{Finding, Tried};

use super::verdicts::sentence;
use super::{prose, stale};
use crate::page::Page;
use crate::page::prelude::*;
use crate::page::verification::Phase;
use crate::page::view_state::Choice;

/// What links call the tab.
pub const TAB: &str = "control";

/// Which block and which of its paths are in view.
#[derive(Clone, Copy)]
struct Subject {
    page: Page,
    names: Memo<Vec<String>>,
    name: Choice,
    path: Choice,
}

impl Subject {
    fn new(page: Page) -> Self {
        let names = Memo::new(move |_| {
            page.verification
                .compiled
                .read()
                .as_ref()
                .map(|compiled| compiled.outline.controls.clone())
                .unwrap_or_default()
        });
        let [name, path] = ["control", "control.path"].map(|key| page.document.view.choice(key));
        Self { page, names, name, path }
    }

    fn control(self) -> usize {
        let chosen = self.name.get();
        self.names.read().iter().position(|name| Some(name) == chosen.as_ref()).unwrap_or(0)
    }

    /// The chosen path, or else the last, which is the accepted one if any is.
    fn path(self, finding: &Finding) -> usize {
        let chosen = self.path.get().and_then(|path| path.parse().ok());
        chosen.filter(|path| *path < finding.paths.len()).unwrap_or(finding.paths.len().saturating_sub(1))
    }

    /// The value of `data-verdict`, and the finding. The one before stands in, as stale, until there is a new one.
    fn standing(self, control: Box<dyn Fn() -> usize + Send + Sync>) -> Memo<(&'static str, Finding)> {
        let verification = self.page.verification;
        Memo::new(move |before: Option<&(&'static str, Finding)>| {
            let open =
                |state, summary: &str| (state, Finding { summary: summary.to_owned(), ..Finding::default() });
            let (state, finding) =
                match (verification.controls.read().get(control()), verification.phase.get()) {
                    (Some(finding), _) => (if finding.found { "found" } else { "unknown" }, finding.clone()),
                    (None, Phase::Running) => match before {
                        Some((_, finding))
                            if !finding.paths.is_empty() && verification.compiled.read().is_some() =>
                        {
                            ("stale", finding.clone())
                        }
                        _ => open("pending", "no answer yet"),
                    },
                    (None, Phase::Finished { .. }) => {
                        open("error", "a CONTROL has an error: see the list under the editor")
                    }
                    (None, _) => open("stopped", "the work ended before an answer"),
                };
            (if verification.is_stale() { "stale" } else { state }, finding)
        })
    }
}

pub fn is_offered(page: Page) -> bool {
    page.verification.compiled.read().as_ref().is_some_and(|compiled| !compiled.outline.controls.is_empty())
}

/// For the status line, such as "A controller was found.".
pub fn tally(findings: &[Finding]) -> Option<String> {
    Some(match (findings.iter().filter(|finding| finding.found).count(), findings.len()) {
        (_, 0) => return None,
        (0, _) => "No controller was found.".to_owned(),
        (_, 1) => "A controller was found.".to_owned(),
        (found, all) => format!("Controllers were found for {found} of {all} blocks."),
    })
}

/// A row for each block, like those of the checks.
pub fn list(page: Page) -> AnyView {
    let subject = Subject::new(page);
    let row = move |(position, name): (usize, String)| {
        let (standing, label, key) =
            (subject.standing(Box::new(move || position)), name.clone(), name.clone());
        let choose = move |_| {
            if untrack(|| subject.control()) != position {
                subject.path.clear();
            }
            subject.name.set(&key);
            page.selection.tab.set(TAB);
        };
        let claim = move || {
            let (_, Finding { found, paths, .. }) = &*standing.read();
            let accepted = paths.iter().filter(|path| *found && path.reasons.is_empty());
            Vec::from_iter(accepted.map(|path| format!("{}, at cost {}", path.title, path.cost))).join("; ")
        };
        view! {
            <li class="check" on:click=choose>
                <h2><button class="plain" aria-pressed=move || (subject.control() == position).to_string()>{label}</button></h2>
                <div class="property" data-control=name data-verdict=move || standing.read().0>
                    <span class="badge">{move || standing.read().0}</span>
                    <div>
                        <p class="claim"><code><span class="muted">"CONTROL "</span> {claim}</code></p>
                        <p class="reason">{move || sentence(&standing.read().1.summary)}</p>
                    </div>
                </div>
            </li>
        }
        .into_any()
    };
    let rows = move || subject.names.get().into_iter().enumerate().map(row).collect_view();
    view! { <ul class="checks card" aria-label="Controllers" data-stale=stale(page)>{rows}</ul> }.into_any()
}

/// Most visits never need it, so it is made when a text first has a block.
pub fn view(page: Page) -> AnyView {
    let is_made = Memo::new(move |before| before == Some(&true) || is_offered(page));
    (move || is_made.get().then(|| untrack(|| paths(page)))).into_any()
}

fn paths(page: Page) -> AnyView {
    let subject = Subject::new(page);
    let standing = subject.standing(Box::new(move || subject.control()));
    let chosen = move || subject.path(&standing.read().1);
    let row = move |(position, path): (usize, &Tried)| {
        let reasons: String = path.reasons.iter().map(|reason| sentence(reason)).collect();
        let badge = if reasons.is_empty() { "badge holds" } else { "badge" };
        view! {
            <li class="check" on:click=move |_| subject.path.set(&position.to_string())>
                <h2><button class="plain" aria-pressed=move || (chosen() == position).to_string()>{path.title.clone()}</button></h2>
                <span class="muted">{format!("cost {}", path.cost)}</span>
                <span class=badge>{path.outcome.clone()}</span>
                <p class="muted">{reasons}</p>
            </li>
        }
        .into_any()
    };
    let guard = |lines: &Vec<String>| {
        let polytope = |condition: &String| view! { <li><code>{condition.clone()}</code></li> }.into_any();
        view! {
            <div class="dynamics guard">
                <p class="muted">{prose(&lines[0])} ". Switch in any of these polytopes, before the run leaves their union."</p>
                <ul>{lines[1..].iter().map(polytope).collect_view()}</ul>
            </div>
        }
        .into_any()
    };
    let guards = move || {
        standing.read().1.paths.get(chosen()).iter().flat_map(|path| &path.guards).map(guard).collect_view()
    };
    view! {
        <div class="view inspection control" data-stale=move || (standing.read().0 == "stale").to_string()>
            <ul class="paths" aria-label="Paths, the cheapest first">{move || standing.read().1.paths.iter().enumerate().map(row).collect_view()}</ul>
            <p class="muted note">{move || standing.read().1.paths.is_empty().then(|| sentence(&standing.read().1.summary))}</p>
            <div class="parts" hidden=move || standing.read().1.paths.is_empty()>{picture::view(subject)} {guards}</div>
        </div>
    }
    .into_any()
}
