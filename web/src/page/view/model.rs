//! What the system is made of.

use guardline::{Declaration, Outline, Type, Value};
use leptos::prelude::*;

use crate::page::Page;

pub fn view(page: Page) -> AnyView {
    let variables =
        move || page.verification.compiled.read().as_ref().map(|compiled| table(&compiled.outline));
    view! { <div class="view">{variables}</div> }.into_any()
}

fn table(outline: &Outline) -> AnyView {
    let roles = [("state", &outline.states), ("input", &outline.inputs), ("output", &outline.outputs)];
    let rows =
        roles.into_iter().flat_map(|(role, variables)| variables.iter().map(move |found| row(role, found)));
    view! {
        <p>"The variables of " <code>{outline.system.clone()}</code> "."</p>
        <div class="table" tabindex="0" role="region" aria-label="Variables">
            <table>
                <thead><tr><th scope="col">"name"</th><th scope="col">"role"</th><th scope="col">"values"</th></tr></thead>
                <tbody>{rows.collect_view()}</tbody>
            </table>
        </div>
    }
    .into_any()
}

fn row(role: &'static str, variable: &Declaration) -> AnyView {
    let values = match (variable.r#type, variable.bounds) {
        (Type::Bool, _) => "true or false".to_owned(),
        (_, Some([low, high])) => format!("{:.7} to {:.7}", Value::Real(low), Value::Real(high)),
        (_, None) => "any real".to_owned(),
    };
    view! { <tr><th scope="row">{variable.name.clone()}</th><td>{role}</td><td>{values}</td></tr> }.into_any()
}
