//! The lessons in the drawer, and the strip that follows a task while the drawer shows something else.

use guardline_guide::{LESSONS, Lesson};

use super::manual::markdown;
use super::{afresh, drawer, prose};
use crate::page::course::Standing;
use crate::page::document::LESSON_PREFIX;
use crate::page::prelude::*;
use crate::page::{Page, glue};

pub const TITLE: &str = "Lessons";

pub fn view(page: Page) -> AnyView {
    let shows_list = RwSignal::new(false);
    let shown = Memo::new(move |_| Some(page.course.lesson().filter(|_| !shows_list.get())?.number));
    let content = move |number: Option<usize>| match number {
        Some(number) => lesson(page, &LESSONS[number - 1], shows_list),
        None => list(page, shows_list),
    };
    // A lesson must not inherit the elements of the last one, such as its open solution.
    afresh(shown, Box::new(content))
}

/// It also brings up the lesson whenever one is opened, be it from a link, a draft or the picker.
pub fn strip(page: Page) -> AnyView {
    effect_with_last(move |before: Option<()>| {
        // A link to another panel wins over the lesson that was open last time.
        let is_taken = before.is_none() && page.drawer.get_untracked().is_some();
        if page.course.lesson().is_some() && !is_taken && !glue::is_embedded() {
            page.drawer.set(Some(TITLE));
        }
    });
    let strip = move |lesson: &'static Lesson| {
        view! {
            <div class="lesson-strip" class:covered=move || page.drawer.get() == Some(TITLE)>
                {standing(page)}
                <button class="plain link" on:click=move |_| drawer::show(page, TITLE)>
                    {format!("Lesson {}", lesson.number)}
                </button>
            </div>
        }
        .into_any()
    };
    (move || page.course.lesson().map(strip)).into_any()
}

fn open(page: Page, lesson: &Lesson) {
    page.document.resume_lesson(lesson);
    glue::focus(".lesson");
}

fn list(page: Page, shows_list: RwSignal<bool>) -> AnyView {
    let entry = move |lesson: &'static Lesson| {
        let choose = move |event: web_sys::MouseEvent| {
            if drawer::takes_click(&event) {
                open(page, lesson);
                shows_list.set(false);
            }
        };
        let is_done = move || page.course.done.read().contains(&lesson.name);
        view! {
            <li>
                <a href=address(lesson) on:click=choose>
                    <span class="muted">{lesson.number}</span>
                    <b>{lesson.title}</b>
                    {move || is_done().then(|| view! { <span class="badge holds">"done"</span> }.into_any())}
                </a>
            </li>
        }
        .into_any()
    };
    view! {
        <p>"Each takes a few minutes, and ends in a task that the verifier marks. Your own drafts stay as they are."</p>
        <ul class="lessons">{LESSONS.iter().map(entry).collect_view()}</ul>
    }
    .into_any()
}

fn lesson(page: Page, lesson: &'static Lesson, shows_list: RwSignal<bool>) -> AnyView {
    let is_solved = move || page.course.standing.get() == Standing::Solved;
    let section = move |heading| markdown(page, lesson.name, Some(heading));
    let show_list = move |_| {
        shows_list.set(true);
        glue::focus(".drawer");
    };
    let onward = move |_| match lesson.next() {
        Some(next) => open(page, next),
        None => drawer::show(page, super::gallery::TITLE),
    };
    let restart = move |_| page.document.open(&format!("{LESSON_PREFIX}{}", lesson.name));
    let solve = move |_| {
        page.course.open_solution(lesson);
        drawer::make_way(page);
    };
    view! {
        <article class="lesson" tabindex="-1">
            <p class="row">
                <button class="plain link" on:click=show_list>"All lessons"</button>
                <a class="muted" href=address(lesson) title="A link to this lesson">
                    {format!("Lesson {} of {}", lesson.number, LESSONS.len())}
                </a>
            </p>
            <h3>{lesson.title}</h3>
            {section(lesson.title)}
            <div class="task" class:solved=is_solved>
                <h4>"Your task"</h4>
                {section("Task")}
                {standing(page)}
            </div>
            <p class="row">
                <button class="primary narrow-only" hidden=is_solved on:click=move |_| drawer::make_way(page)>"Try it"</button>
                <button class:primary=is_solved on:click=onward>
                    {if lesson.next().is_some() { "Next lesson" } else { "On to the gallery" }}
                </button>
                <button class="quiet" on:click=restart>"Start over"</button>
            </p>
            <details><summary>"Hint"</summary> {section("Hint")}</details>
            <details>
                <summary>"Solution"</summary>
                {section("Solution")}
                <button on:click=solve>"Open the solution"</button>
            </details>
        </article>
    }
    .into_any()
}

fn standing(page: Page) -> AnyView {
    let parts = Memo::new(move |before: Option<&(&str, &str, String)>| match page.course.standing.get() {
        // The words stay, so that nothing jumps under a slider.
        Standing::Waiting => {
            ("waiting", "checking", before.map(|before| before.2.clone()).unwrap_or_default())
        }
        Standing::Open(obstacle) => ("open", "not yet", obstacle),
        Standing::Solved if page.course.shows_solution() => {
            ("solved", "solved", "This is the given solution. Start over to try it yourself.".to_owned())
        }
        Standing::Solved => ("solved", "solved", "The verifier has proved it.".to_owned()),
    });
    view! {
        <p class="standing" aria-live="polite" data-task=move || parts.get().0>
            <span class="badge" class:holds=move || parts.get().0 == "solved">{move || parts.get().1}</span>
            <span>{move || prose(&parts.get().2)}</span>
        </p>
    }
    .into_any()
}

fn address(lesson: &Lesson) -> String {
    format!("#/lesson/{}", lesson.name)
}
