//! The system's variables, and whether it is well posed.

use guardline::{Declaration, Outline, Type, Value, Verdict};

use crate::page::Page;
use crate::page::inquiry::Inquiry;
use crate::page::prelude::*;
use crate::page::view::controls::refusal;
use crate::page::view::prose;
use crate::protocol::inspection::Question;

const NO_FORMS: &str = "An `AUTOMATON` flows in continuous time, so it has no PWA regions or MLD matrices. An input is \
                        any signal within its bounds.";

pub fn view(page: Page, is_open: Signal<bool>) -> AnyView {
    let posedness = Inquiry::<(Verdict, String)>::new(page, move || {
        (is_open.get() && !page.verification.is_timed()).then_some(Question::WellPosedness)
    });
    let sentence = move || {
        let known = posedness.with(Clone::clone).filter(|_| !posedness.is_busy());
        let (verdict, words) =
            known.unwrap_or((Verdict::Unknown, "Testing whether the model is well posed…".to_owned()));
        view! { <p class="posedness" class:alarming=verdict == Verdict::Violated>{prose(&words)}</p> }
            .into_any()
    };
    let variables =
        move || page.verification.compiled.read().as_ref().map(|compiled| table(&compiled.outline));
    let opening = move || match (page.verification.is_timed(), posedness.refusal()) {
        (true, _) => view! { <p>{prose(NO_FORMS)}</p> }.into_any(),
        (_, Some(_)) => refusal(posedness),
        (_, None) => sentence().into_any(),
    };
    view! { {opening} {variables} }.into_any()
}

fn table(outline: &Outline) -> AnyView {
    let roles = [("state", &outline.states), ("input", &outline.inputs), ("output", &outline.outputs)];
    let rows =
        roles.into_iter().flat_map(|(role, variables)| variables.iter().map(move |found| row(role, found)));
    view! {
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
