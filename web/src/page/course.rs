//! Which lesson the text belongs to, how far its task is, and which lessons are done.

use guardline_guide::{LESSONS, Lesson};
use wasm_bindgen::prelude::*;

use super::document::Document;
use super::prelude::*;
use super::verification::{Phase, Verification};

#[wasm_bindgen(js_namespace = glue)]
extern "C" {
    #[wasm_bindgen(js_name = isLessonDone)]
    fn is_lesson_done(name: &str) -> bool;
    #[wasm_bindgen(js_name = markLessonDone)]
    fn mark_lesson_done(name: &str);
}

#[derive(Clone, Copy)]
pub struct Course {
    document: Document,
    name: Memo<Option<&'static str>>,
    /// Which of the opened texts was a lesson's given solution.
    solution: RwSignal<Option<u32>>,
    pub standing: Memo<Standing>,
    pub done: RwSignal<Vec<&'static str>>,
}

#[derive(Clone, PartialEq)]
pub enum Standing {
    Waiting,
    /// With what is in the way.
    Open(String),
    Solved,
}

impl Course {
    pub fn new(document: Document, verification: Verification) -> Self {
        let name = Memo::new(move |_| Some(Lesson::of_document(&document.title.read())?.name));
        let standing = Memo::new(move |_| match name.get().and_then(Lesson::named) {
            Some(lesson) => judge(lesson, verification),
            None => Standing::Waiting,
        });
        let names = LESSONS.iter().map(|lesson| lesson.name);
        let done = RwSignal::new(names.filter(|name| is_lesson_done(name)).collect::<Vec<_>>());
        let course = Self { document, name, solution: RwSignal::default(), standing, done };
        effect(move || {
            let solved =
                name.get().filter(|_| standing.get() == Standing::Solved && !course.shows_solution());
            if let Some(name) = solved.filter(|name| !done.read_untracked().contains(name)) {
                mark_lesson_done(name);
                done.write().push(name);
            }
        });
        course
    }

    /// It does not make the lesson done.
    pub fn open_solution(self, lesson: &Lesson) {
        self.document.open_text(&lesson.document_title(), &lesson.solution());
        self.solution.set(Some(self.document.revision.get_untracked().opened));
    }

    pub fn shows_solution(self) -> bool {
        self.solution.get() == Some(self.document.revision.get().opened)
    }

    pub fn lesson(self) -> Option<&'static Lesson> {
        Lesson::named(self.name.get()?)
    }
}

fn judge(lesson: &Lesson, verification: Verification) -> Standing {
    if verification.phase.get() == Phase::Running {
        return Standing::Waiting;
    }
    if verification.error_count() > 0 {
        return Standing::Open("The source has an error.".to_owned());
    }
    let (compiled, findings) = (verification.compiled.read(), verification.findings.read());
    let Some(compiled) = compiled.as_ref().filter(|_| !verification.is_stale()) else {
        return Standing::Open("The text has not been verified.".to_owned());
    };
    let position = compiled.outline.checks.iter().position(|check| check.name == lesson.goal());
    let goal = position.and_then(|position| findings.get(position));
    let verdict =
        |name: &str| Some(goal?.reports.iter().find(|report| report.property.name == name)?.verdict);
    let is_blocked = goal.is_some_and(|goal| goal.blocked.is_some());
    let controls = verification.controls.read();
    let is_controlled = compiled
        .outline
        .controls
        .iter()
        .zip(&*controls)
        .any(|(name, finding)| name == lesson.goal() && finding.found);
    let obstacle = lesson
        .obstacle(&compiled.source, verdict, is_blocked)
        .or_else(|| lesson.control_obstacle(is_controlled));
    obstacle.map_or(Standing::Solved, Standing::Open)
}
