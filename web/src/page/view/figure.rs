//! Shows the figures that a worker draws.

use guardline::internal::Theme;
use leptos::html::Div;

use crate::page::glue::{self, callback};
use crate::page::prelude::*;
use crate::page::{Page, files};
use crate::protocol::Look;

pub fn theme(page: Page) -> Theme {
    if page.appearance.get().dark { Theme::Dark } else { Theme::Light }
}

/// The room for a figure.
#[derive(Clone, Copy)]
pub struct Frame {
    element: NodeRef<Div>,
    width: RwSignal<Option<u32>>,
}

impl Frame {
    pub fn new() -> Self {
        let frame = Self { element: NodeRef::new(), width: RwSignal::default() };
        on_load(frame.element, move |element| {
            // A hidden frame has no width, and keeps the one it had.
            let resized = move |width: u32| {
                frame.width.update(|known| *known = (width > 0).then_some(width).or(*known));
            };
            glue::watch_width(&element, callback(resized));
        });
        frame
    }

    /// For a view that fills the frame itself.
    pub fn measured(self) -> NodeRef<Div> {
        self.element
    }

    pub fn look(self, page: Page) -> Option<Look> {
        Some(Look { width: self.width.get()?, theme: theme(page) })
    }
}

/// Buttons that download a figure as SVG or PNG, for the end of a `figcaption`.
///
/// The file is called `SYSTEM-name`, and `name` also tells the buttons apart for a screen reader. `svg` is called at a
/// click, and nothing is downloaded if it gives no text.
pub fn downloads(page: Page, name: &'static str, svg: impl Fn() -> String + Clone + 'static) -> AnyView {
    let button = move |format: &'static str| {
        let svg = svg.clone();
        let save = move |_| {
            let file =
                format!("{}-{}.{}", files::stem(page), name.replace(' ', "-"), format.to_ascii_lowercase());
            match (format, svg()) {
                (_, svg) if svg.is_empty() => {}
                ("SVG", svg) => glue::download(&file, "image/svg+xml", svg.as_bytes()),
                (_, svg) => glue::download_png(&file, &svg, callback(move |why| page.trouble.set(Some(why)))),
            }
        };
        view! { <button class="quiet" aria-label=format!("Download {name} as {format}") on:click=save>{format}</button> }.into_any()
    };
    view! { <span class="downloads">{["SVG", "PNG"].map(button).collect_view()}</span> }.into_any()
}
