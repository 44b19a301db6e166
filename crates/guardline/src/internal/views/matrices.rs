//! The MLD form, a page of rows at a time.

use guardline_model::{Role, Variable};
use serde::{Deserialize, Serialize};

use super::{Refusal, Survey, in_sentences};
use crate::internal::listing::{self, Columns};
use crate::{Budget, MldReport, Place};

const ROWS_ON_A_PAGE: usize = 30;
/// With more columns than this, those that are zero all down the page are left out.
const FEW_COLUMNS: usize = 12;
const MOST_COLUMNS: usize = 150;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Block {
    NextState,
    Outputs,
    Inequalities,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct MatrixChoice {
    pub block: Block,
    /// Only rows that come from the item of this name, or have an entry in its column.
    pub filter: String,
    /// From 0.
    pub page: usize,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Matrices {
    /// The lengths of x, u, y, d and z, and the number of inequalities.
    pub sizes: [usize; 6],
    /// The names of all columns.
    pub variables: Vec<String>,
    /// Each matrix that is shown, with the names of its columns.
    pub groups: Vec<(String, Vec<String>)>,
    pub rows: Vec<MatrixRow>,
    pub page: usize,
    pub pages: usize,
    pub notes: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct MatrixRow {
    /// The variable that it defines, or the number of the inequality.
    pub name: String,
    pub place: Place,
    pub description: String,
    /// One for each column of the groups.
    pub entries: Vec<f64>,
    pub equation: String,
}

impl Survey {
    pub fn matrices(&mut self, choice: &MatrixChoice, budget: &dyn Budget) -> Result<Matrices, Refusal> {
        let (program, model) = (&self.program, self.program.system()?);
        let mld =
            self.mld.get_or_insert_with(|| Ok(program.mld(budget)??)).as_ref().map_err(Refusal::clone)?;
        let defined = |role, suffix: &str| {
            let head = |variable| {
                let span = match variable {
                    Variable::Real(id) => model[id].item.unwrap_or(model[id].span),
                    Variable::Bool(id) => model[id].item.unwrap_or(model[id].span),
                };
                (format!("{}{suffix}", model.name_of(variable)), program.text.place(span), String::new())
            };
            model.variables_with(role).map(head).collect()
        };
        let heads: Vec<(String, Place, String)> = match choice.block {
            Block::NextState => defined(Role::State, "+"),
            Block::Outputs => defined(Role::Output, ""),
            Block::Inequalities => (mld.origins.iter().zip(1..))
                .map(|(origin, number): (_, usize)| {
                    (number.to_string(), origin.place.clone(), origin.description.clone())
                })
                .collect(),
        };
        let table = Table::new(mld, choice.block);
        let (filter, quoted) = (choice.filter.trim(), format!("`{}`", choice.filter.trim()));
        let matches = |row: &usize| {
            let (name, _, description) = &heads[*row];
            let is_read = table.columns().any(|column| column.name == filter && (column.entry)(*row) != 0.0);
            filter.is_empty()
                || name.trim_end_matches('+') == filter
                || description.contains(&quoted)
                || is_read
        };
        let matching: Vec<usize> = (0..heads.len()).filter(matches).collect();
        let pages = matching.len().div_ceil(ROWS_ON_A_PAGE).max(1);
        let page = choice.page.min(pages - 1);
        let shown = matching.chunks(ROWS_ON_A_PAGE).nth(page).unwrap_or_default();
        let (columns, note) = table.columns_for(shown);
        let row = |row: &usize| {
            let (name, place, description) = heads[*row].clone();
            let entries = columns.iter().map(|column| (column.entry)(*row)).collect();
            let equation = match choice.block {
                Block::Inequalities => listing::inequality(mld, *row),
                _ => format!("{name} = {}", listing::sum(&table.blocks, *row, table.constants[*row])),
            };
            MatrixRow { name, place, description, entries, equation }
        };
        let groups = columns.chunk_by(|a, b| a.matrix == b.matrix);
        let vectors = [&mld.states, &mld.inputs, &mld.outputs, &mld.d, &mld.z];
        let [x, u, y, d, z] = vectors.map(Vec::len);
        Ok(Matrices {
            sizes: [x, u, y, d, z, mld.e5.len()],
            variables: vectors.into_iter().flatten().map(|variable| variable.name.clone()).collect(),
            groups: groups
                .map(|all| (all[0].matrix.to_owned(), all.iter().map(|c| c.name.to_owned()).collect()))
                .collect(),
            rows: shown.iter().map(row).collect(),
            page,
            pages,
            notes: note.into_iter().chain(mld.diagnostics.iter().map(in_sentences)).collect(),
        })
    }
}

/// The matrices of one block, side by side.
struct Table<'a> {
    names: [&'static str; 5],
    blocks: [Columns<'a>; 4],
    constants: &'a [f64],
}

struct Column<'a> {
    matrix: &'static str,
    name: &'a str,
    entry: Box<dyn Fn(usize) -> f64 + 'a>,
}

impl<'a> Table<'a> {
    fn new(mld: &'a MldReport, block: Block) -> Self {
        let (x, u, d, z) = (&mld.states[..], &mld.inputs[..], &mld.d[..], &mld.z[..]);
        match block {
            Block::NextState => Self {
                names: ["A", "B1", "B2", "B3", "B5"],
                blocks: [(&mld.a, x), (&mld.b1, u), (&mld.b2, d), (&mld.b3, z)],
                constants: &mld.b5,
            },
            Block::Outputs => Self {
                names: ["C", "D1", "D2", "D3", "D5"],
                blocks: [(&mld.c, x), (&mld.d1, u), (&mld.d2, d), (&mld.d3, z)],
                constants: &mld.d5,
            },
            Block::Inequalities => Self {
                names: ["E2", "E3", "E1", "E4", "E5"],
                blocks: [(&mld.e2, d), (&mld.e3, z), (&mld.e1, u), (&mld.e4, x)],
                constants: &mld.e5,
            },
        }
    }

    /// The constants come last, with no name.
    fn columns(&self) -> impl Iterator<Item = Column<'a>> + use<'a> {
        let of_matrix = |(matrix, (rows, variables)): (&'static str, Columns<'a>)| {
            let column = move |at: usize| Column {
                matrix,
                name: &variables[at].name,
                entry: Box::new(move |row| rows[row][at]),
            };
            (0..variables.len()).map(column)
        };
        let constants = self.constants;
        let last = Column { matrix: self.names[4], name: "", entry: Box::new(move |row| constants[row]) };
        self.names.into_iter().zip(self.blocks).flat_map(of_matrix).chain([last])
    }

    /// The columns to show for these rows, and what to say of the others.
    fn columns_for(&self, rows: &[usize]) -> (Vec<Column<'a>>, Option<String>) {
        let mut columns: Vec<Column> = self.columns().collect();
        let all = columns.len();
        // A small `A` is easier to read whole.
        let is_square = rows.len() <= FEW_COLUMNS && rows.len() == self.constants.len();
        if all > FEW_COLUMNS {
            columns.retain(|column| {
                column.name.is_empty()
                    || column.matrix == "A" && is_square
                    || rows.iter().any(|row| (column.entry)(*row) != 0.0)
            });
        }
        let note = match columns.len() {
            used if used > MOST_COLUMNS => Some(format!(
                "The table has only {MOST_COLUMNS} of the {used} columns that these rows use. The equations have them all."
            )),
            used if used < all && !rows.is_empty() => {
                Some(format!("The table has {used} of the {all} columns. The others are zero in these rows."))
            }
            _ => None,
        };
        columns.truncate(MOST_COLUMNS);
        (columns, note)
    }
}
