//! What the verdicts mean, the keys, and where the user's text goes.

use crate::page::Page;
use crate::page::prelude::*;

const VERDICTS: [(&str, &str); 4] = [
    ("holds", "Proved for every run. For POSSIBLY, shown by one run."),
    ("violated", "Shown by a run that you can step through. For POSSIBLY, proved impossible."),
    ("unknown", "A limit came first. The sentence says which, and what to try."),
    ("stale", "The text or a slider has changed since, so this result no longer counts."),
];

const KEYS: &[(&str, &str)] = &[
    ("Ctrl Enter", "Verify, or stop"),
    ("Ctrl O", "Open files"),
    ("Ctrl S", "Download the source"),
    ("Ctrl F", "Find and replace, in the editor"),
    ("Ctrl /", "Comment out, in the editor"),
    ("Ctrl Space", "Complete a name or a section; Tab then goes through its blanks"),
    ("Ctrl I", "Explain the name at the cursor, as pointing at it does"),
    ("F12", "Go to its definition, as Ctrl and a click does"),
    ("F8", "Go to the next problem"),
    ("Shift Alt F", "Format"),
    ("Tab", "Go to the next control, also from the editor"),
    ("Arrows", "Move a slider, or change the view"),
    ("Esc", "Close a menu, a dialog or this panel"),
];

pub fn view(_: Page) -> AnyView {
    let verdicts = VERDICTS.map(|(verdict, meaning)| {
        view! { <dt><span class=format!("badge {verdict}")>{verdict}</span></dt> <dd>{meaning}</dd> }
            .into_any()
    });
    let keys =
        KEYS.iter().map(|&(key, action)| view! { <dt><kbd>{key}</kbd></dt> <dd>{action}</dd> }.into_any());
    view! {
        <h3>"Verdicts"</h3>
        <dl>{verdicts.collect_view()}</dl>
        <h3>"Keys"</h3>
        <dl>{keys.collect_view()}</dl>
        <p class="muted">"On a Mac, Cmd stands for Ctrl."</p>
        <h3>"Your text"</h3>
        <p>
            "Nothing you type or open leaves this browser: the verifier runs here. Each edit is saved in this \
             browser as a draft. A link holds the source after its #, which browsers send to no server."
        </p>
    }
    .into_any()
}
