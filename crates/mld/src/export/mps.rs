//! A mixed-integer program in free MPS format.

use guardline_model::number::format_f64;

use super::Milp;
use super::comment::comment;

pub fn mps(milp: &Milp) -> String {
    let name: String = milp.name.chars().take(100).collect();
    let mut lines = vec![format!("NAME {name}"), "ROWS".to_owned(), " N  objective".to_owned()];
    let rows = || milp.rows.iter().enumerate();
    lines.extend(rows().map(|(at, row)| format!(" {}  r{at}", if row.is_equality { 'E' } else { 'L' })));
    lines.push("COLUMNS".to_owned());
    lines.extend(columns(milp));
    lines.push("RHS".to_owned());
    let bounds = rows().filter(|(_, row)| row.bound != 0.0);
    lines.extend(bounds.map(|(at, row)| format!("    rhs  r{at}  {}", format_f64(row.bound))));
    lines.push("BOUNDS".to_owned());
    for column in &milp.columns {
        // Readers differ on the defaults for integers and under a negative upper bound, so none is relied on.
        match column.bounds.map(|ends| ends.map(format_f64)) {
            None => lines.push(format!(" FR bound  {}", column.name)),
            Some([low, high]) => {
                lines.push(format!(" LO bound  {}  {low}", column.name));
                lines.push(format!(" UP bound  {}  {high}", column.name));
            }
        }
    }
    comment("*", &milp.header) + &lines.join("\n") + "\nENDATA\n"
}

fn columns(milp: &Milp) -> Vec<String> {
    let mut entries = vec![Vec::new(); milp.columns.len()];
    for (at, row) in milp.rows.iter().enumerate() {
        row.terms.iter().for_each(|&(column, factor)| entries[column].push((at, factor)));
    }
    let marker = |starts| format!("    marker  'MARKER'  '{}'", if starts { "INTORG" } else { "INTEND" });
    let (mut lines, mut among_integers) = (Vec::new(), false);
    for (at, (column, entries)) in milp.columns.iter().zip(entries).enumerate() {
        if column.is_integer != among_integers {
            among_integers = column.is_integer;
            lines.push(marker(among_integers));
        }
        // A column exists only by having an entry.
        if at == 0 || entries.is_empty() {
            lines.push(format!("    {}  objective  {}", column.name, u8::from(at == 0)));
        }
        lines.extend(
            entries
                .iter()
                .map(|(row, factor)| format!("    {}  r{row}  {}", column.name, format_f64(*factor))),
        );
    }
    lines.extend(among_integers.then(|| marker(false)));
    lines
}
