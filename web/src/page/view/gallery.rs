//! The examples as cards. Each card is a link to its example.

use guardline_guide::{EXAMPLES, Example, Shelf};

use super::drawer;
use crate::page::Page;
use crate::page::document::EXAMPLE_PREFIX;
use crate::page::prelude::*;

pub const TITLE: &str = "Gallery";

pub fn view(page: Page) -> AnyView {
    let shelf = move |shelf: Shelf| {
        let cards =
            EXAMPLES.iter().filter(|example| example.shelf == shelf).map(|example| card(page, example));
        view! { <h3>{shelf.title()}</h3> <ul class="gallery">{cards.collect_view()}</ul> }.into_any()
    };
    Shelf::ALL.map(shelf).collect_view().into_any()
}

fn card(page: Page, example: &'static Example) -> AnyView {
    let key = move || format!("{EXAMPLE_PREFIX}{}", example.name);
    let open = move |event: web_sys::MouseEvent| {
        if drawer::takes_click(&event) {
            page.document.open(&key());
            drawer::leave(page);
        }
    };
    view! {
        <li>
            <a href=format!("#/example/{}", example.name) aria-current=move || (*page.document.key.read() == key()).to_string() on:click=open>
                <img src=format!("thumbnails/{}.webp", example.name) alt="" width="320" height="180" />
                <b>{example.title}</b>
                <span class="muted">{example.point}</span>
            </a>
        </li>
    }
    .into_any()
}
