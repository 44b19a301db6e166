//! Building and serving the static site.

mod archive;
mod order;

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use anyhow::Result;

use crate::process::{Run, announce};
use crate::tools;
use crate::wasm::Toolchain;

const WASM: &str = "dist/site_bg.wasm";

/// One of the two wasm profiles in the workspace's Cargo.toml.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Profile {
    Quick,
    Site,
}

impl Profile {
    pub fn name(self) -> &'static str {
        match self {
            Self::Quick => "quick",
            Self::Site => "site",
        }
    }
}

/// Everything that a build of the site needs, installed.
pub struct Site {
    toolchain: Toolchain,
    tool_folders: [PathBuf; 2],
}

impl Site {
    pub fn set_up() -> Result<Self> {
        tools::install_npm_packages()?;
        let toolchain = Toolchain::set_up()?;
        // Trunk runs offline, or it would download tools of its own.
        toolchain.command("cargo", &[])?.arg("fetch").run()?;
        Ok(Self { toolchain, tool_folders: [tools::trunk()?, tools::wasm_bindgen()?] })
    }

    pub fn serve(&self) -> Result<()> {
        announce("Building the page, then serving it at http://localhost:8080/");
        self.trunk("serve", Profile::Quick)?.run()
    }

    pub fn build(&self, profile: Profile) -> Result<()> {
        announce("Building the site in dist/");
        let mut trunk = self.trunk("build", profile)?;
        if profile == Profile::Site {
            self.toolchain.make_small(&mut trunk)?;
        }
        trunk.run()?;
        if profile == Profile::Site {
            announce("Shrinking the wasm");
            shrink()?;
        }
        // Last, since it lists the finished files. `serve` leaves it out, so that a reload shows each change.
        Command::new("node").arg("web/offline/bundle.js").run()?;
        archive::write("dist".as_ref(), "target".as_ref())
    }

    fn trunk(&self, action: &str, profile: Profile) -> Result<Command> {
        let mut command = self.toolchain.command("trunk", &self.tool_folders)?;
        command.args([action, "--cargo-profile", profile.name()]);
        // Trunk refuses the usual `NO_COLOR=1`.
        if std::env::var_os("NO_COLOR").is_some() {
            command.env("NO_COLOR", "true");
        }
        Ok(command)
    }
}

fn shrink() -> Result<()> {
    Command::new("node").arg("web/shrink/prune.js").run()?;
    // Inlining a function into its only caller saves bytes, as does merging like ones, but fewer of the rest repeat.
    let repeats = ["--one-caller-inline-max-function-size=0", "--skip-pass=merge-similar-functions"];
    // The lowest addresses are the far end of the stack.
    let memory = ["--low-memory-unused", "--zero-filled-memory"];
    // Each round finds what the last has laid bare. Alignment is only a hint, and is cheapest all alike.
    wasm_opt(&[&repeats[..], &memory, &["-Oz"; 3], &["--dealign", "--strip-debug"]].concat())?;
    fs::write(WASM, order::with_ranks_as_names(&fs::read(WASM)?)?)?;
    wasm_opt(&["--reorder-functions-by-name", "--strip-producers", "--strip-target-features"])?;
    Command::new("node").arg("web/shrink/minify.js").run()
}

fn wasm_opt(passes: &[&str]) -> Result<()> {
    // The features that rustc uses for wasm32. A stripped module does not list them.
    let features = [
        "bulk-memory",
        "nontrapping-float-to-int",
        "sign-ext",
        "mutable-globals",
        "reference-types",
        "multivalue",
        "simd",
    ];
    tools::npm_tool("binaryen/bin/wasm-opt")
        .args([WASM, "--output", WASM])
        .args(passes)
        .args(features.map(|feature| format!("--enable-{feature}")))
        .run()
}
