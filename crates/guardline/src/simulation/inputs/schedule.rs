//! The table of an automaton's inputs: each row holds from its time until the next.

use guardline_model::Model;
use guardline_model::number::to_f64;

use super::header::{Header, TIME};
use super::sheet::Row;
use super::{decimals, is_units};
use crate::simulation::Given;
use crate::{Diagnostic, File, Value, literal, names};

#[derive(Default)]
pub struct Schedule {
    /// In order of time.
    pub rows: Vec<(f64, Vec<f64>)>,
    /// Those of a printed run: when, from which location and to which.
    pub transitions: Vec<(f64, String, String)>,
    /// What was passed over or assumed.
    pub remarks: Vec<Diagnostic>,
}

pub fn read(model: &Model, file: &File) -> Result<Schedule, Diagnostic> {
    let (header, mut rows) = Header::find(model, file, TIME)?;
    rows.drain(..usize::from(rows.first().is_some_and(is_units)));
    rows.iter().try_for_each(|row| header.admit(row))?;
    let mut schedule = Schedule { remarks: header.ignored.clone(), ..Schedule::default() };
    schedule.remarks.extend(decimals::check(&header, &rows)?);
    if rows.is_empty() {
        return Err(Diagnostic::error("the table has no row of values").at(header.row.place(0)));
    }
    if header.clock.is_none() && rows.len() > 1 {
        let hint = "each row gives the time from which its inputs hold";
        return Err(Diagnostic::error("there is no column for `time`")
            .at(header.row.place(0))
            .with_hint(hint));
    }
    for (at, row) in rows.iter().enumerate() {
        let previous = schedule.rows.last().map(|(time, _)| *time);
        let time = header.clock.map_or(Ok(0.0), |column| time_of(row, column, previous))?;
        schedule.rows.push((time, values_of(model, &header, row)?));
        if let Some(column) = header.location.filter(|_| previous == Some(time)) {
            schedule.transitions.push((
                time,
                rows[at - 1].cell(column).to_owned(),
                row.cell(column).to_owned(),
            ));
        }
    }
    Ok(schedule)
}

fn time_of(row: &Row, column: usize, previous: Option<f64>) -> Result<f64, Diagnostic> {
    let place = || row.place(column);
    let time = literal::real(&decimals::with_point(row.cell(column))).map_err(|error| error.at(place()))?;
    let (time, found) = (to_f64(&time), names::quoted(row.cell(column)));
    let message = match previous {
        None if time != 0.0 => format!("the first row has to be for time 0, not {found}"),
        Some(previous) if time < previous => format!("the time {found} is before that of the row above"),
        _ => return Ok(time),
    };
    Err(Diagnostic::error(message).at(place()).with_hint("each row holds from its time until the next"))
}

fn values_of(model: &Model, header: &Header, row: &Row) -> Result<Vec<f64>, Diagnostic> {
    let mut values = Vec::new();
    for &(column, input) in &header.inputs {
        let given = Given::parse(model, input, &decimals::with_point(row.cell(column)));
        let Given::Real(id, value) = given.map_err(|error| error.at(row.place(column)))? else { continue };
        let value = to_f64(&value);
        let bounds = model[id].bounds.as_ref().map(|bounds| [&bounds.low, &bounds.high].map(to_f64));
        if let Some([low, high]) = bounds.filter(|[low, high]| value < *low || value > *high) {
            let (name, [value, low, high]) = (&model[id].name, [value, low, high].map(Value::Real));
            let message = format!("`{name}` = {value} is outside its bounds [{low}, {high}]");
            return Err(Diagnostic::error(message).at(row.place(column)));
        }
        values.push(value);
    }
    Ok(values)
}
