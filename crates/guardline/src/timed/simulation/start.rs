//! The location and the states that a user gives for time 0.

use guardline_model::automaton::Automaton;
use guardline_model::number::to_f64;
use guardline_model::{BoolId, Role};

use crate::simulation::given;
use crate::text::Text;
use crate::{BadInput, ByName, Diagnostic, names};

/// A location is chosen as `NAME=1` or as `location=NAME`.
pub fn read(
    text: &Text,
    automaton: &Automaton,
    init: &ByName<String>,
    remarks: &mut Vec<Diagnostic>,
) -> Result<(usize, Vec<f64>), BadInput> {
    let (model, locations) = (&automaton.model, &automaton.locations);
    let known = || locations.iter().map(|location| location.name.as_str());
    let is_taken = model.variables_with(Role::State).any(|state| model.name_of(state) == "location");
    let mut all: ByName<String> = known().map(|name| (name, "0".to_owned())).collect();
    for (name, value) in init.iter() {
        match name {
            "location" if !is_taken && !known().any(|known| known == value.trim()) => {
                return Err(names::unknown("location", value, known()).at(text.place(model.span)).into());
            }
            "location" if !is_taken => all.insert(value.trim(), "1".to_owned()),
            _ => all.insert(name, value.clone()),
        }
    }
    let values = given::start(text, model, &all)?;
    let states = model.reals_with(Role::State).map(|id| to_f64(&values[id])).collect();
    let chosen: Vec<usize> = (0..locations.len()).filter(|at| values[BoolId(*at)]).collect();
    let free = known().position(|name| init.get(name).is_none());
    match (&chosen[..], free) {
        ([only], _) => Ok((*only, states)),
        ([], Some(first)) => {
            let (name, place) = (&locations[first].name, text.place(locations[first].span));
            let note = Diagnostic::note(format!("no location is given, so the run starts in `{name}`"));
            let note = note.at(place).with_hint("give another the value 1 to start there");
            remarks.extend((locations.len() > 1).then_some(note));
            Ok((first, states))
        }
        _ => Err(Diagnostic::error(format!("a run starts in one location, not in {}", chosen.len()))
            .at(text.place(model.span))
            .with_hint(format!("give the value 1 to one of {}", names::list(known())))
            .into()),
    }
}
