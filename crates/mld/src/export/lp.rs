//! A mixed-integer program in CPLEX's LP format.
//!
//! Every column's name starts with a prefix of ours, so none reads as a keyword, an exponent or `inf`.

use guardline_model::number::format_f64;

use super::Milp;
use super::comment::comment;

/// A line takes terms up to this many characters, and at least one.
const WIDTH: usize = 90;

pub fn lp(milp: &Milp) -> String {
    let mut text = comment("\\", &milp.header);
    let mut is_used = vec![false; milp.columns.len()];
    milp.rows.iter().flat_map(|row| &row.terms).for_each(|(column, _)| is_used[*column] = true);
    // Some readers refuse bounds on a column that they have not met.
    let unused = (1..is_used.len()).filter(|column| !is_used[*column]).map(|column| (column, 0.0));
    text +=
        &format!("Minimize\n objective:{}\nSubject To\n", sum(milp, [(0, 1.0)].into_iter().chain(unused)));
    for (at, row) in milp.rows.iter().enumerate() {
        let relation = if row.is_equality { "=" } else { "<=" };
        text += &format!(
            " r{at}:{} {relation} {}\n",
            sum(milp, row.terms.iter().copied()),
            format_f64(row.bound)
        );
    }
    text += "Bounds\n";
    for column in &milp.columns {
        text += &match column.bounds.map(|ends| ends.map(format_f64)) {
            Some([low, high]) => format!(" {low} <= {} <= {high}\n", column.name),
            None => format!(" {} free\n", column.name),
        };
    }
    text += "General\n";
    text.extend(
        milp.columns.iter().filter(|column| column.is_integer).map(|column| format!(" {}\n", column.name)),
    );
    text + "End\n"
}

fn sum(milp: &Milp, terms: impl Iterator<Item = (usize, f64)>) -> String {
    let (mut text, mut line_start) = (String::new(), 0);
    for (column, factor) in terms {
        let sign = if factor < 0.0 { '-' } else { '+' };
        let size = if factor.abs() == 1.0 { String::new() } else { format_f64(factor.abs()) + " " };
        let term = format!(" {sign} {size}{}", milp.columns[column].name);
        if text.len() > line_start && text.len() - line_start + term.len() > WIDTH {
            text += "\n  ";
            line_start = text.len();
        }
        text += &term;
    }
    text
}
