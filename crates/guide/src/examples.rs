//! The gallery.

pub struct Example {
    /// Of its file and its thumbnail. Links carry it, so it never changes.
    pub name: &'static str,
    pub title: &'static str,
    /// What it teaches.
    pub point: &'static str,
    pub shelf: Shelf,
    pub source: &'static str,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shelf {
    CaseStudies,
    Classics,
    PlantedBugs,
}

impl Shelf {
    pub const ALL: [Self; 3] = [Self::Classics, Self::PlantedBugs, Self::CaseStudies];

    pub fn title(self) -> &'static str {
        match self {
            Self::CaseStudies => "Case studies",
            Self::Classics => "Classics",
            Self::PlantedBugs => "Find the bug",
        }
    }
}

macro_rules! examples {
    ($($shelf:ident $name:literal $title:literal $point:literal,)*) => {
        &[$(Example {
            name: $name,
            title: $title,
            point: $point,
            shelf: Shelf::$shelf,
            source: include_str!(concat!("../../../public/examples/", $name, ".hys")),
        }),*]
    };
}

/// A new visitor sees the first.
pub static EXAMPLES: &[Example] = examples![
    CaseStudies "evaporator" "Batch evaporator" "Which alarm temperatures save the batch?",
    Classics "thermostat" "Thermostat" "A relay against a draught, proved for ever.",
    Classics "tanks" "Two tanks" "A delay makes the level overshoot its mark.",
    Classics "traffic" "Traffic light" "How long can a pedestrian be kept waiting?",
    Classics "converter" "DC-DC converter" "Starting up from any supply voltage in a range.",
    Classics "ball" "Bouncing ball" "Sampling adds energy that physics does not.",
    PlantedBugs "crossing" "Level crossing" "Safe for most trains.",
    PlantedBugs "bridge" "One-lane bridge" "Both carts look first, and still they meet.",
    PlantedBugs "windup" "Integrator windup" "A well-tuned loop, until the motor hits its limit.",
    PlantedBugs "charger" "Battery charger" "A slip that a sanity warning finds.",
    CaseStudies "rooms2" "Two heated rooms" "Coupled relays that fall out of step.",
    CaseStudies "rooms4" "Four heated rooms" "The same with sixteen modes.",
    CaseStudies "cruise" "Cruise control" "Five gears and a rare violation. It takes a while.",
];

impl Example {
    pub fn named(name: &str) -> Option<&'static Self> {
        EXAMPLES.iter().find(|example| example.name == name)
    }
}
