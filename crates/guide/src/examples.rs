//! The gallery.

use std::sync::LazyLock;

pub struct Example {
    /// Of its file, less the extension, and of its thumbnail. Links carry it, so it never changes.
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
    Continuous,
    PlantedBugs,
}

impl Shelf {
    pub const ALL: [Self; 4] = [Self::Classics, Self::Continuous, Self::PlantedBugs, Self::CaseStudies];

    pub fn title(self) -> &'static str {
        match self {
            Self::CaseStudies => "Case studies",
            Self::Classics => "Classics",
            Self::Continuous => "Continuous time",
            Self::PlantedBugs => "Find the bug",
        }
    }
}

const fn stem(file: &str) -> &str {
    let mut dot = 0;
    while file.as_bytes()[dot] != b'.' {
        dot += 1;
    }
    file.split_at(dot).0
}

macro_rules! examples {
    ($($shelf:ident $file:literal $title:literal $point:literal,)*) => {
        LazyLock::new(|| vec![$(Example {
            name: const { stem($file) },
            title: $title,
            point: $point,
            shelf: Shelf::$shelf,
            source: text!(MODELS "examples/", $file),
        }),*])
    };
}

/// A new visitor sees the first.
pub static EXAMPLES: LazyLock<Vec<Example>> = examples![
    CaseStudies "evaporator.hys" "Batch evaporator" "Which alarm temperatures save the batch?",
    Classics "thermostat.hys" "Thermostat" "A relay against a draught, proved for ever.",
    Classics "tanks.hys" "Two tanks" "A delay makes the level overshoot its mark.",
    Classics "traffic.hys" "Traffic light" "How long can a pedestrian be kept waiting?",
    Classics "converter.hys" "DC-DC converter" "Starting up from any supply voltage in a range.",
    Classics "ball.hys" "Bouncing ball" "Sampling adds energy that physics does not.",
    Continuous "ball_flows.ha" "Ball in continuous time" "It bounces at the instant that it lands.",
    Continuous "vanderpol.ha" "Van der Pol" "A nonlinear pipe, once round the cycle.",
    Continuous "evaporator_flows.ha" "Nonlinear evaporator" "Flow pipes, patches and a close call.",
    Continuous "cart.ha" "Parking a cart" "When to brake, worked out for you.",
    Continuous "reactor.ha" "Batch reactor" "At which temperatures may cooling start?",
    PlantedBugs "crossing.hys" "Level crossing" "Safe for most trains.",
    PlantedBugs "bridge.hys" "One-lane bridge" "Both carts look first, and still they meet.",
    PlantedBugs "windup.hys" "Integrator windup" "A well-tuned loop, until the motor hits its limit.",
    PlantedBugs "charger.hys" "Battery charger" "A slip that a sanity warning finds.",
    PlantedBugs "tram.ha" "Tram stop" "The sums are right, and it still overruns.",
    CaseStudies "rooms2.hys" "Two heated rooms" "Coupled relays that fall out of step.",
    CaseStudies "rooms4.hys" "Four heated rooms" "The same with sixteen modes.",
    CaseStudies "cruise.hys" "Cruise control" "Five gears and a rare violation. It takes a while.",
];

impl Example {
    pub fn named(name: &str) -> Option<&'static Self> {
        EXAMPLES.iter().find(|example| example.name == name)
    }
}
