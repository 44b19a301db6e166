//! Colours. Modes use Okabe and Ito's palette, which colour-blind readers can tell apart.

use plotters::style::RGBColor;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Theme {
    #[default]
    Light,
    Dark,
}

pub(crate) struct Palette {
    pub paper: RGBColor,
    pub ink: RGBColor,
    pub faint_ink: RGBColor,
    pub grid: RGBColor,
    modes: [u32; Palette::MODES],
    /// For states to avoid, and for states to reach.
    targets: [u32; 2],
}

impl Theme {
    pub(crate) fn palette(self) -> Palette {
        match self {
            Theme::Light => Palette {
                paper: rgb(0xffffff),
                ink: rgb(0x1f2430),
                faint_ink: rgb(0x5b6472),
                grid: rgb(0xe6e9ee),
                modes: [0x0072b2, 0xe69f00, 0x009e73, 0xcc79a7, 0xd55e00, 0x56b4e9, 0xb8ab14, 0x882255],
                targets: [0xc4122f, 0x5b3fc4],
            },
            Theme::Dark => Palette {
                paper: rgb(0x161a21),
                ink: rgb(0xeceff4),
                faint_ink: rgb(0xa3acba),
                grid: rgb(0x2a303b),
                modes: [0x3d9be0, 0xe69f00, 0x1fb88c, 0xcc79a7, 0xf0702a, 0xa5dcfa, 0xf0e442, 0xb0487c],
                targets: [0xff6678, 0xb3a1ff],
            },
        }
    }
}

impl Palette {
    /// How many modes get a colour of their own. The rest share grey, so no colour has two meanings.
    pub const MODES: usize = 8;

    pub fn mode(&self, mode: usize) -> RGBColor {
        rgb(self.modes.get(mode).copied().unwrap_or(0x8c939f))
    }

    /// A mode's colour thinned with the paper's. It is opaque, so a pile of sets is no darker than one.
    pub fn tint(&self, mode: usize) -> RGBColor {
        self.thinned(mode, 0.45)
    }

    pub fn target(&self, is_goal: bool) -> RGBColor {
        rgb(self.targets[usize::from(is_goal)])
    }

    pub fn thinned(&self, mode: usize, strength: f64) -> RGBColor {
        let (RGBColor(r, g, b), paper) = (self.mode(mode), self.paper);
        let mix = |colour: u8, paper: u8| {
            (strength * f64::from(colour) + (1.0 - strength) * f64::from(paper)) as u8
        };
        RGBColor(mix(r, paper.0), mix(g, paper.1), mix(b, paper.2))
    }
}

fn rgb(hex: u32) -> RGBColor {
    let [_, r, g, b] = hex.to_be_bytes();
    RGBColor(r, g, b)
}
