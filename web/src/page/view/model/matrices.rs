//! The MLD matrices with named rows and columns, a page at a time.

use guardline::Value;
use guardline::internal::views::{Block, Matrices, MatrixChoice, MatrixRow};

use crate::page::Page;
use crate::page::inquiry::Inquiry;
use crate::page::prelude::*;
use crate::page::view::controls::{menu, notes, place_link, refusal, self_named};
use crate::page::view::prose;
use crate::page::view_state::Choice;
use crate::protocol::inspection::Question;

/// Each with its key in links, its title and its equation.
const BLOCKS: [(Block, &str, &str, &str); 3] = [
    (Block::NextState, "next", "next state", "x+ = A x + B1 u + B2 d + B3 z + B5"),
    (Block::Outputs, "outputs", "outputs", "y = C x + D1 u + D2 d + D3 z + D5"),
    (Block::Inequalities, "inequalities", "inequalities", "E2 d + E3 z <= E1 u + E4 x + E5"),
];

pub fn view(page: Page, is_open: Signal<bool>) -> AnyView {
    let [block, filter, sheet, layout] =
        ["mld.block", "mld.with", "mld.page", "mld.as"].map(|key| page.document.view.choice(key));
    let chosen =
        move || BLOCKS.into_iter().find(|entry| Some(entry.1) == block.get().as_deref()).unwrap_or(BLOCKS[0]);
    let matrices = Inquiry::<Matrices>::new(page, move || {
        let page = sheet.get().and_then(|page| page.parse::<usize>().ok()).unwrap_or(1).saturating_sub(1);
        let choice = MatrixChoice { block: chosen().0, filter: filter.get().unwrap_or_default(), page };
        is_open.get().then_some(Question::Matrices(choice))
    });
    let from_the_top = move |choice: Choice| {
        move |key: String| {
            choice.set(&key);
            sheet.clear();
        }
    };
    let blocks = || BLOCKS.map(|(_, key, title, _)| (key.to_owned(), title.to_owned())).to_vec();
    let variables = matrices.part(|found| found.variables.clone());
    let filters =
        move || [vec![(String::new(), "any variable".to_owned())], self_named(variables.get())].concat();
    let layouts = || self_named(vec!["matrices".to_owned(), "equations".to_owned()]);
    let as_equations = Memo::new(move |_| layout.get().as_deref() == Some("equations"));
    let table = move || matrices.with(|found| table(matrices, found, as_equations.get()));
    view! {
        {refusal(matrices)}
        <div class="parts" hidden=move || matrices.refusal().is_some()>
            <p class="sizes">{move || prose(&matrices.with(sizes).unwrap_or_else(|| "Building the MLD form…".to_owned()))}</p>
            <div class="axes">
                {menu("Rows of the MLD form", blocks, move || chosen().1.to_owned(), from_the_top(block))}
                "with"
                {menu("Only rows with", filters, move || filter.get().unwrap_or_default(), from_the_top(filter))}
                "as"
                {menu("Layout", layouts, move || layout.get().unwrap_or_default(), move |key| layout.set(&key))}
                {pager(matrices, sheet)}
            </div>
            <p><code>{move || chosen().3}</code></p>
            <div class="table matrix" tabindex="0" role="region" aria-label="The MLD form" aria-busy=move || matrices.is_busy().to_string()>
                {table}
            </div>
            {notes(matrices.part(|found| found.notes.clone()))}
        </div>
    }
    .into_any()
}

fn sizes(Matrices { sizes: [x, u, y, d, z, rows], .. }: &Matrices) -> String {
    format!(
        "States `x`: {x}. Inputs `u`: {u}. Outputs `y`: {y}. Boolean auxiliaries `d`: {d}. Real auxiliaries `z`: {z}. \
         Inequalities: {rows}."
    )
}

fn pager(matrices: Inquiry<Matrices>, sheet: Choice) -> AnyView {
    let place = matrices.part(|found| (found.page + 1, found.pages));
    let turn = move |by: isize| {
        let (page, pages) = place.get_untracked();
        sheet.set(&page.saturating_add_signed(by).min(pages).max(1).to_string());
    };
    view! {
        <span class="pager" hidden=move || { place.get().1 < 2 }>
            <button class="icon quiet step-back" aria-label="Previous rows" on:click=move |_| turn(-1)></button>
            {move || format!("page {} of {}", place.get().0, place.get().1)}
            <button class="icon quiet step-on" aria-label="Next rows" on:click=move |_| turn(1)></button>
        </span>
    }
    .into_any()
}

fn table(matrices: Inquiry<Matrices>, found: &Matrices, as_equations: bool) -> AnyView {
    if found.rows.is_empty() {
        return view! { <p class="muted">"There are no such rows."</p> }.into_any();
    }
    // Whether each column is the first of its matrix.
    let firsts: Vec<bool> =
        found.groups.iter().flat_map(|(_, names)| (0..names.len()).map(|at| at == 0)).collect();
    let entry = |(value, is_first): (&f64, &bool)| {
        let value = Value::Real(*value + 0.0);
        let (is_zero, class) = (value.as_f64() == 0.0, is_first.then_some("first"));
        view! { <td class=class title=value.to_string()>{if is_zero { "·".to_owned() } else { format!("{value:.5}") }}</td> }.into_any()
    };
    let row = |MatrixRow { name, place, description, entries, equation }: &MatrixRow| {
        let cells = match as_equations {
            true => view! { <td class="first words">{equation.clone()}</td> }.into_any(),
            false => entries.iter().zip(&firsts).map(entry).collect_view().into_any(),
        };
        let meaning = description.replace('`', "");
        view! {
            <tr>
                <th scope="row" title=meaning.clone()>
                    <span>{name.clone()}</span> {place_link(matrices, place.clone(), format!("line {}", place.line))}
                </th>
                {cells}
                {(!meaning.is_empty()).then(|| view! { <td class="first words muted">{meaning}</td> }.into_any())}
            </tr>
        }
        .into_any()
    };
    view! { <table>{head(found, &firsts, as_equations)} <tbody>{found.rows.iter().map(row).collect_view()}</tbody></table> }.into_any()
}

fn head(found: &Matrices, firsts: &[bool], as_equations: bool) -> AnyView {
    let has_meanings = found.rows.iter().any(|row| !row.description.is_empty());
    let depth = if as_equations { 1 } else { 2 };
    let words = |title: &'static str| {
        view! { <th scope="col" class="first words" rowspan=depth>{title}</th> }.into_any()
    };
    let group = |(matrix, names): &(String, Vec<String>)| {
        view! { <th scope="colgroup" class="first words" colspan=names.len()>{matrix.clone()}</th> }
            .into_any()
    };
    let name = |(name, is_first): (&String, &bool)| {
        view! { <th scope="col" class=is_first.then_some("first")>{if name.is_empty() { "1".to_owned() } else { name.clone() }}</th> }.into_any()
    };
    let names = found.groups.iter().flat_map(|(_, names)| names).zip(firsts);
    let matrices = match as_equations {
        true => words("equation").into_any(),
        false => found.groups.iter().map(group).collect_view().into_any(),
    };
    view! {
        <thead>
            <tr><th scope="col" class="corner words" rowspan=depth>"row"</th> {matrices} {has_meanings.then(|| words("meaning"))}</tr>
            {(!as_equations).then(|| view! { <tr>{names.map(name).collect_view()}</tr> }.into_any())}
        </thead>
    }
    .into_any()
}
