//! Reads the parts of the MPS format that the Netlib and MIPLIB files use.

use std::collections::HashMap;

use guardline_solve::sparse::{Problem, Range};

const INFINITY: f64 = f64::INFINITY;

#[derive(Default)]
struct Row {
    kind: String,
    terms: Vec<(usize, f64)>,
    side: f64,
    width: Option<f64>,
}

pub fn read(text: &str) -> Problem {
    let (mut rows, mut row_numbers) = (Vec::<Row>::new(), HashMap::new());
    let (mut columns, mut column_numbers) = (Vec::<(Range, bool)>::new(), HashMap::new());
    let (mut section, mut integer) = ("", false);
    for line in text.lines().filter(|line| !line.starts_with('*') && !line.trim().is_empty()) {
        let fields: Vec<&str> = line.split_whitespace().collect();
        // The leading name, which may be blank, is the odd field out.
        let pairs =
            fields[fields.len() % 2..].chunks(2).map(|pair| (pair[0], pair[1].parse::<f64>().unwrap()));
        match section {
            _ if !line.starts_with(' ') => section = fields[0],
            "ROWS" => {
                row_numbers.insert(fields[1], rows.len());
                rows.push(Row { kind: fields[0].into(), ..Row::default() });
            }
            "COLUMNS" if fields[1] == "'MARKER'" => integer = fields[2] == "'INTORG'",
            "COLUMNS" => {
                let column = *column_numbers.entry(fields[0]).or_insert(columns.len());
                columns.resize(column_numbers.len(), ([0.0, INFINITY], integer));
                pairs.for_each(|(row, value)| rows[row_numbers[row]].terms.push((column, value)));
            }
            "RHS" => pairs.for_each(|(row, value)| rows[row_numbers[row]].side = value),
            "RANGES" => pairs.for_each(|(row, value)| rows[row_numbers[row]].width = Some(value)),
            "BOUNDS" => {
                let range = &mut columns[column_numbers[fields[2]]].0;
                *range =
                    bounded(*range, fields[0], fields.get(3).map_or(0.0, |value| value.parse().unwrap()));
            }
            other => panic!("unknown section {other}"),
        }
    }
    assemble(&rows, &columns)
}

fn bounded([low, high]: Range, kind: &str, value: f64) -> Range {
    match kind {
        "UP" => [low, value],
        "LO" => [value, high],
        "FX" => [value, value],
        "FR" => [-INFINITY, INFINITY],
        other => panic!("unknown bound {other}"),
    }
}

fn assemble(rows: &[Row], columns: &[(Range, bool)]) -> Problem {
    let costs: HashMap<usize, f64> =
        rows.iter().find(|row| row.kind == "N").unwrap().terms.iter().copied().collect();
    let mut problem = Problem::default();
    for (at, &(range, integer)) in columns.iter().enumerate() {
        let add = if integer { Problem::add_integer_column } else { Problem::add_column };
        add(&mut problem, costs.get(&at).copied().unwrap_or(0.0), range);
    }
    for Row { kind, terms, side, width } in rows.iter().filter(|row| row.kind != "N") {
        let far = side
            + match kind.as_str() {
                "L" => -width.unwrap_or(INFINITY).abs(),
                "G" => width.unwrap_or(INFINITY).abs(),
                _ => width.unwrap_or(0.0),
            };
        problem.add_row(terms.iter().copied(), [far.min(*side), far.max(*side)]);
    }
    problem
}
