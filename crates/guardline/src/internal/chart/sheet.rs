//! Flow pipes as the command line draws them: the page's charts, one under another.

use guardline_flow::Analysis;
use guardline_model::Role;
use guardline_plot::{Sight, stacked};

use super::Marking;
use super::pipes::Flows;
use crate::check::ByTime;
use crate::{BadInput, Budget, Diagnostic, Reach, names};

/// `None` for the sets of a system. The axes are as for `panels`. Parts are missing if the budget ends.
pub fn pipes_svg(
    reach: &Reach,
    axes: &[&str],
    width: u32,
    budget: &dyn Budget,
) -> Option<Result<String, BadInput>> {
    let ByTime::Continuous(pipes) = &reach.0 else { return None };
    let flows = Flows::of(pipes);
    let draw = |names: &Vec<String>| {
        let chart = flows.chart(names, budget);
        let (marks, _) =
            flows.marks(&chart, &Marking { property: None, is_reached: false, run: None }, budget);
        (chart.space, marks)
    };
    let sight = Sight { width, ..Sight::default() };
    Some(panels(flows.analysis, axes).map(|panels| {
        stacked(&panels.iter().take_while(|_| budget.stop().is_none()).map(draw).collect::<Vec<_>>(), sight)
    }))
}

/// The axes of each chart. Two or three names give their plane or space, and one, alone or with `TIME`, gives that
/// one over time. None gives every state over time.
pub(crate) fn panels(analysis: &Analysis, axes: &[&str]) -> Result<Vec<Vec<String>>, BadInput> {
    if axes.len() > 3 {
        return Err(
            Diagnostic::error(format!("a plot of pipes has at most three axes, not {}", axes.len())).into()
        );
    }
    let model = &analysis.check().automaton.model;
    let named = |role| model.reals_with(role).map(|id| model[id].name.as_str());
    let known = || named(Role::State).chain(named(Role::Varied));
    let mut chosen = Vec::new();
    for &name in axes {
        match known().any(|known| known == name) {
            true => chosen.push(name.to_owned()),
            false if !name.eq_ignore_ascii_case("TIME") => {
                return Err(names::unknown("real state", name, known()).into());
            }
            false => chosen.extend(named(Role::Step).filter(|_| axes.len() == 3).map(str::to_owned)),
        }
    }
    let panels: Vec<_> = match chosen.is_empty() {
        true => named(Role::State).map(|name| vec![name.to_owned()]).collect(),
        false => vec![chosen],
    };
    if panels.is_empty() {
        Err(Diagnostic::error("the automaton has no state to draw").into())
    } else {
        Ok(panels)
    }
}
