//! The lessons, and whether a text does a lesson's task. docs/page.md describes a lesson's two files.

mod statements;

use std::sync::LazyLock;

use guardline::{File, Source, Verdict};

use statements::{Statement, statements};

pub struct Lesson {
    /// Of its files. Links carry it, so it never changes.
    pub name: &'static str,
    /// From 1.
    pub number: usize,
    pub title: &'static str,
    /// The text that it opens with.
    pub start: &'static str,
    /// The Markdown of the section Solution.
    explanation: &'static str,
    head: &'static str,
}

macro_rules! files {
    ($($name:literal $extension:literal),*) => {
        [$((
            $name,
            text!(LESSONS "lessons/", $name, ".md"),
            text!(LESSONS "lessons/", $name, $extension),
        )),*]
    };
}

pub static LESSONS: LazyLock<Vec<Lesson>> = LazyLock::new(|| {
    let files = files![
        "thermostat" ".hys", "inputs" ".hys", "switches" ".hys", "memory" ".hys", "assumptions" ".hys",
        "planning" ".hys", "forever" ".hys", "ranges" ".hys", "flows" ".ha", "controller" ".ha"
    ];
    let read = |((name, page, start), number)| Lesson::read(name, number, page, start);
    files.into_iter().zip(1..).map(read).collect::<Option<_>>().expect("each lesson has all its parts")
});

impl Lesson {
    pub fn named(name: &str) -> Option<&'static Self> {
        LESSONS.iter().find(|lesson| lesson.name == name)
    }

    /// The lesson that a text with this title belongs to. Drafts keep their title, and so their lesson.
    pub fn of_document(title: &str) -> Option<&'static Self> {
        LESSONS.iter().find(|lesson| lesson.document_title() == title)
    }

    pub fn document_title(&self) -> String {
        format!("Lesson: {}", self.title)
    }

    pub fn next(&self) -> Option<&'static Self> {
        LESSONS.get(self.number)
    }

    /// The check that has to hold.
    pub fn goal(&self) -> &'static str {
        self.field("goal").next().unwrap_or_default()
    }

    /// The entries of one line of the page's head.
    pub fn field(&self, key: &str) -> impl Iterator<Item = &'static str> + use<> {
        let value = self.head.lines().find_map(|line| line.strip_prefix(key)?.strip_prefix(": "));
        value.into_iter().flat_map(|value| value.split(", "))
    }

    /// The start, with the changes that the explanation shows.
    pub fn solution(&self) -> String {
        let lines: Vec<&str> =
            self.explanation.lines().skip_while(|line| *line != "```diff").skip(1).collect();
        let text = lines.split(|line| line.is_empty()).fold(self.start.to_owned(), |text, hunk| {
            let side = |sign| -> Vec<&str> {
                hunk.iter()
                    .filter(|line| line.starts_with([sign, ' ']))
                    .map(|line| line[1..].trim())
                    .collect()
            };
            text.replacen(&side('-').join("\n"), &side('+').join("\n"), 1)
        });
        File::new("", &text).formatted().unwrap_or(text)
    }

    /// What stands between `source` and the task, if anything does. `verdict` gives that of a property of the goal.
    ///
    /// Verdicts alone would reward weakening the question. So all but the free statements have to be the solution's.
    pub fn obstacle(
        &self,
        source: &Source,
        verdict: impl Fn(&str) -> Option<Verdict>,
        is_blocked: bool,
    ) -> Option<String> {
        let wanted = self.fixed(&self.solution());
        let given: Vec<Statement> = source.files.iter().flat_map(|file| self.fixed(&file.text)).collect();
        let missing = wanted.iter().find(|statement| !given.contains(statement));
        // More properties ask more, so they are welcome.
        let added = given.iter().find(|given| given.property().is_none() && !wanted.contains(given));
        let pinned = source.set.names().find(|name| !self.is_free(&format!("REAL {name} =")));
        let failing = wanted.iter().filter_map(Statement::property).find_map(|name| match verdict(name) {
            Some(Verdict::Holds) => None,
            Some(verdict) => Some(format!("In `{}`, `{name}` is {verdict}.", self.goal())),
            None => Some(format!("`{name}` has no verdict.")),
        });
        (missing.map(|statement| format!("The task needs `{}`", statement.written)))
            .or_else(|| added.map(|statement| format!("The task does without `{}`", statement.written)))
            .or_else(|| pinned.map(|name| format!("The task needs the slider of `{name}` reset.")))
            .or(failing)
            .or_else(|| is_blocked.then(|| "A run is blocked before the horizon.".to_owned()))
    }

    /// What remains where the goal is a `CONTROL` block, given whether that has a controller.
    pub fn control_obstacle(&self, is_found: bool) -> Option<String> {
        let is_open = !is_found && self.start.contains(&format!("CONTROL {} ", self.goal()));
        is_open.then(|| format!("`{}` has no controller yet.", self.goal()))
    }

    /// The statements of the system and of the goal that the task does not leave to the student.
    fn fixed(&self, text: &str) -> Vec<Statement> {
        let mut all = statements(text);
        all.retain(|statement| statement.check().is_none_or(|check| check == self.goal()));
        all.retain(|statement| !self.is_free(&statement.words.join(" ")));
        all
    }

    fn is_free(&self, words: &str) -> bool {
        self.field("free").any(|start| format!("{words} ").starts_with(&format!("{start} ")))
    }

    fn read(name: &'static str, number: usize, page: &'static str, start: &'static str) -> Option<Self> {
        let (head, rest) = page.split_once("\n# ")?;
        let (title, rest) = rest.split_once('\n')?;
        let (_, explanation) =
            rest.split_once("## Task")?.1.split_once("## Hint")?.1.split_once("## Solution")?;
        Some(Self { name, number, title: title.trim(), start, explanation, head })
    }
}
