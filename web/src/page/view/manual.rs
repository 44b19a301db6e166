//! The language manual, and Markdown for it and for the lessons.

use leptos::html::Div;
use wasm_bindgen::prelude::*;

use super::drawer;
use crate::page::Page;
use crate::page::glue::callback;
use crate::page::prelude::*;

pub const TITLE: &str = "Manual";

#[wasm_bindgen(js_namespace = glue)]
extern "C" {
    #[wasm_bindgen(js_name = showMarkdown)]
    fn show_markdown(parent: &web_sys::HtmlElement, guide: &str, section: Option<&str>, on_open: JsValue);
}

pub fn view(page: Page) -> AnyView {
    markdown(page, "manual", None)
}

/// The manual or the lesson of this name, or only what is under one of its headings.
pub fn markdown(page: Page, guide: &'static str, section: Option<&'static str>) -> AnyView {
    let open = move |snippet: String| {
        page.document.open_text("From the manual", &snippet);
        drawer::make_way(page);
    };
    let parent = NodeRef::<Div>::new();
    on_load(parent, move |parent| show_markdown(&parent, guide, section, callback(open)));
    view! { <div class="markdown" node_ref=parent></div> }.into_any()
}
