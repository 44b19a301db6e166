//! The page. Its state is a few bundles of signals, each with one job, and `view` shows them.

mod document;
mod examples;
mod glue;
mod lane;
mod painter;
mod selection;
mod sharing;
mod verification;
mod view;

pub fn start() {
    leptos::mount::mount_to_body(view::app);
}
