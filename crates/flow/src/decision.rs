//! Deciding a query: a proof and the search for a run take turns, and each tells the other where to look.

use crate::Unknown;
use crate::plant::{Layout, Plant};
use crate::proof::Proof;
use crate::question::{Query, Question};
use crate::simulate::Run;
use crate::starts::Start;
use crate::witness::Search;

/// After each round of the proof, the search gets this part of the work that the round took, and at least so much.
const SEARCH: (u64, u64) = (4, 2_000_000);
/// Once a run is known that cannot be judged, the search for a violation gets this much more work.
const LAST_SEARCH: u64 = 60_000_000;
/// Where a run takes more transitions than this, a proof for ever gets so much work before the horizon is used.
const MANY_TRANSITIONS: usize = 12;
const SHORTCUT: u64 = 300_000_000;

/// Sets up the search for a run, and hands it to `work`.
pub fn with_search<T>(
    query: &Query,
    starts: &[Start],
    work: impl FnOnce(&mut Search) -> Result<T, Unknown>,
) -> Result<T, Unknown> {
    let (aim, mut conditions) = query.opposite().aim();
    // The search asks which input would do, and not whether all would.
    conditions.iter_mut().for_each(|condition| condition.for_some_input = true);
    let plant =
        Plant::new(query.automaton, &Layout::of(query.automaton, true), &conditions, None, query.meter)?;
    work(&mut Search::new(query, &plant, &aim, starts))
}

/// A run that answers the query with no, or nothing if it is proved. `watch` sees the proof after each round.
pub fn decide(
    query: &Query,
    starts: &[Start],
    search: &mut Search,
    watch: &mut dyn FnMut(&Proof),
) -> Result<Option<Run>, Unknown> {
    // A blocked run is only a warning, and stands on the simulator's word once the pipes cannot rule it out.
    let is_warning = matches!(query.question, Question::Unblocked);
    let found = |search: &mut Search| if is_warning { search.candidate() } else { search.confirmed() };
    let (mut run, scale) = (None, search.scale.clone());
    if !is_warning && let Some(run) = search.confirmed() {
        return Ok(Some(run));
    }
    if search.failure.is_none()
        && search.transitions() > MANY_TRANSITIONS
        && holds_for_ever(query, starts, &scale, watch)
    {
        return Ok(None);
    }
    let mut placed = starts.iter().map(|start| (start.location, start));
    let start = query.meter.spent();
    query.prove(&query.layouts(), &mut placed, &scale, &mut |mut proof| {
        loop {
            let before = query.meter.spent();
            let attempt = query.meter.within(search.hope.saturating_sub(before - start), || proof.attempt());
            watch(&proof);
            let refined = match attempt {
                Ok(true) => return Ok(()),
                Ok(false) => {
                    let share = ((query.meter.spent() - before) / SEARCH.0).max(SEARCH.1);
                    search.explore(share, &proof.suspected_starts().collect::<Vec<_>>());
                    run = found(search);
                    if run.is_some() {
                        return Ok(());
                    }
                    proof.refine()
                }
                Err(limit) => Err(limit),
            };
            if let Err(unknown) = refined {
                let suspected: Vec<_> = proof.suspected_starts().collect();
                search.explore(if is_warning { 0 } else { LAST_SEARCH }, &suspected);
                run = found(search);
                let reason = search.failure.clone().filter(|_| !unknown.is_stop).unwrap_or(unknown);
                return if run.is_some() { Ok(()) } else { Err(reason) };
            }
        }
    })?;
    Ok(run)
}

/// Without a clock the sets can repeat, so a proof for ever may be far shorter than one to a distant horizon.
fn holds_for_ever(query: &Query, starts: &[Start], scale: &[f64], watch: &mut dyn FnMut(&Proof)) -> bool {
    let endless = Query { end: None, ..*query };
    let layouts = endless.layouts();
    let is_safety = matches!(query.question, Question::Avoid(..) | Question::Unblocked);
    let mut placed = starts.iter().map(|start| (start.location, start));
    let prove =
        || endless.prove(&layouts, &mut placed, scale, &mut |proof| proof.finish().map(|done| watch(&done)));
    is_safety && query.end.is_some() && !layouts[0].ticks && query.meter.within(SHORTCUT, prove).is_ok()
}
