//! The examples in the picker. They are part of the page, so opening one cannot fail.

pub struct Example {
    pub name: &'static str,
    pub title: &'static str,
    pub source: &'static str,
}

macro_rules! example {
    ($name:literal, $title:literal) => {
        Example {
            name: $name,
            title: $title,
            source: include_str!(concat!("../../../public/examples/", $name, ".hys")),
        }
    };
}

/// A new visitor sees the first.
pub static EXAMPLES: &[Example] = &[
    example!("evaporator", "Batch evaporator"),
    example!("thermostat", "Thermostat"),
    example!("rooms2", "Two heated rooms"),
    example!("rooms4", "Four heated rooms"),
    example!("cruise", "Cruise control"),
];
