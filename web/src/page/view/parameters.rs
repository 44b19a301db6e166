//! A slider for each parameter. Its value wins over the text's, as `--set` does on the command line.

use guardline::Value;
use guardline::internal::parse_f64;
use guardline::internal::{Scale, Slider};

use crate::page::Page;
use crate::page::prelude::*;

/// A generated model can have thousands, and their rows would freeze the page.
const MOST_ROWS: usize = 200;

pub fn panel(page: Page) -> AnyView {
    let (document, sliders) = (page.document, page.verification.sliders);
    let is_moved = Memo::new(move |_| !document.set.read().is_empty());
    let moved = move || {
        let values: Vec<_> =
            document.set.read().iter().map(|(name, value)| format!("{name} = {value}")).collect();
        values.join(", ")
    };
    view! {
        <section class="parameters" aria-label="Parameters" hidden=move || sliders.read().is_empty() && !is_moved.get()>
            <details open>
                <summary>
                    "Parameters"
                    <span class="muted" hidden=move || !is_moved.get()>
                        <code>{moved}</code> " in every check, whatever the text says"
                    </span>
                </summary>
                <div class="sliders">{move || rows(page, sliders.get())}</div>
            </details>
            <button class="plain link" hidden=move || !is_moved.get() on:click=move |_| document.set_parameters(Vec::new())>
                "Reset all"
            </button>
        </section>
    }
    .into_any()
}

fn rows(page: Page, sliders: Vec<Slider>) -> AnyView {
    let (derived, plain): (Vec<_>, Vec<_>) = sliders.into_iter().partition(|slider| slider.is_derived);
    let list = |sliders: Vec<Slider>| {
        let beyond = (sliders.len() > MOST_ROWS).then_some("The rest can be changed in the text.");
        let rows = sliders.into_iter().take(MOST_ROWS).map(|slider| untrack(|| row(page, slider)));
        view! { {rows.collect_view()} <p class="muted">{beyond}</p> }.into_any()
    };
    let more = (!derived.is_empty()).then(|| {
        let title = format!("Derived from these ({})", derived.len());
        view! { <details><summary>{title}</summary> {list(derived)}</details> }.into_any()
    });
    view! { {list(plain)} {more} }.into_any()
}

/// One parameter's value.
#[derive(Clone, Copy)]
struct Setting {
    page: Page,
    name: StoredValue<String>,
    /// What the user has set.
    given: Memo<Option<String>>,
    /// What holds otherwise. A derived value follows the other sliders.
    declared: Memo<Option<f64>>,
}

impl Setting {
    fn new(page: Page, slider: &Slider) -> Self {
        let (name, is_derived, value) =
            (StoredValue::new(slider.name.clone()), slider.is_derived, slider.value);
        let given = Memo::new(move |_| {
            page.document.set.read().iter().find(|set| set.0 == *name.read_value()).map(|set| set.1.clone())
        });
        let in_force = move || {
            let compiled = page.verification.compiled.read();
            let parameters = &compiled.as_ref()?.outline.parameters;
            parameters.iter().find(|found| found.name == *name.read_value()).map(|found| found.value.as_f64())
        };
        let declared = Memo::new(move |_| is_derived.then(in_force).flatten().or(value));
        Self { page, name, given, declared }
    }

    fn set(self, value: Option<String>) {
        self.page.document.set_parameter(&self.name.get_value(), value);
    }

    fn text(self) -> String {
        let declared = || Some(format!("{:.9}", Value::Real(self.declared.get()?)));
        self.given.get().or_else(declared).unwrap_or_default()
    }

    /// Only places the control. The engine reads the text itself, exactly.
    fn number(self) -> Option<f64> {
        let text = self.text();
        let (above, below) = text.split_once('/').unwrap_or((&text, "1"));
        let quotient = parse_f64(above)? / parse_f64(below)?;
        quotient.is_finite().then_some(quotient)
    }
}

fn row(page: Page, slider: Slider) -> AnyView {
    let setting = Setting::new(page, &slider);
    let Slider { name, remark, scale, .. } = slider;
    let title = format!("{name} {remark}");
    let reset = format!("Reset {name}");
    view! {
        <div class="slider" class:moved=move || setting.given.read().is_some()>
            <p title=title><code>{name}</code> <span class="muted">{remark}</span></p>
            {scale.map_or_else(|| switch(setting), |scale| real(setting, scale))}
            <button
                class="quiet icon reset"
                aria-label=reset
                title="Back to the text's value"
                on:click=move |_| setting.set(None)
            ></button>
        </div>
    }
    .into_any()
}

fn real(setting: Setting, scale: Scale) -> AnyView {
    // A typed value widens the scale, which must not shrink again under the user's hand.
    let scale =
        Memo::new(move |before: Option<&Scale>| match (before, setting.given.get(), setting.number()) {
            (Some(before), Some(_), Some(value)) => before.including(value),
            (.., Some(value)) => scale.including(value),
            _ => scale,
        });
    // The browser clamps a value to the ends that it has, so they are set together.
    let input = NodeRef::<leptos::html::Input>::new();
    effect(move || {
        let (Some(input), Scale { low, high, step }) = (input.get(), scale.get()) else { return };
        input.set_min(&low.to_string());
        input.set_max(&high.to_string());
        input.set_step(&step.to_string());
        input.set_value(&setting.number().unwrap_or(low.midpoint(high)).to_string());
    });
    let typed = move |text: String| setting.set(Some(text.trim().to_owned()).filter(|text| !text.is_empty()));
    view! {
        <input
            type="range"
            node_ref=input
            aria-label=setting.name.get_value()
            aria-valuetext=move || setting.text()
            on:input=move |event| setting.set(Some(event_target_value(&event)))
        />
        <input
            type="text"
            spellcheck="false"
            placeholder="no value"
            aria-label=format!("Value of {}", setting.name.get_value())
            prop:value=move || setting.text()
            on:change:target=move |event| {
                typed(event.target().value());
                event.target().set_value(&setting.text());
            }
        />
    }
    .into_any()
}

fn switch(setting: Setting) -> AnyView {
    let is_on = move || setting.number() == Some(1.0) || setting.text().eq_ignore_ascii_case("true");
    let word = |is_on: bool| if is_on { "TRUE" } else { "FALSE" };
    view! {
        <input
            type="checkbox"
            aria-label=setting.name.get_value()
            prop:checked=is_on
            on:change=move |event| setting.set(Some(word(event_target_checked(&event)).to_owned()))
        />
        <code>{move || if setting.text().is_empty() { "no value" } else { word(is_on()) }}</code>
    }
    .into_any()
}
