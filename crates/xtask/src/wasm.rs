//! A Rust toolchain that builds for the browser.

use std::fs;
use std::ops::RangeFrom;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use crate::process::{Run, announce, cache_folder, command_preferring};
use crate::system::install_packages;

pub const TARGET: &str = "wasm32-unknown-unknown";
const FLAGS_VARIABLE: &str = "CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS";
/// Leptos erases the types of its views, and a struct is moved sixteen bytes at a time. A function with a stack frame
/// is not inlined, since code with small offsets repeats more, and so compresses better.
const SMALL_FLAGS: &str =
    "--cfg erase_components -Ctarget-feature=+simd128 -Cllvm-args=-inline-max-stacksize=32";
/// A panic traps with no message, `{:?}` prints nothing, and crates share their copies of generic functions.
const UNSTABLE_SMALL_FLAGS: &str =
    "-Zunstable-options -Cpanic=immediate-abort -Zlocation-detail=none -Zfmt-debug=none -Zshare-generics=y";
/// The minor versions of Rust that have those.
const UNSTABLE_SMALL_VERSIONS: RangeFrom<u32> = 92..;
const DEBIAN_BIN: &str = "/usr/bin";

pub enum Toolchain {
    /// The `rustc` on PATH has the target.
    Default,
    /// Debian's compiler, with a standard library built from its sources: for machines where rustup
    /// cannot download.
    Debian(Debian),
}

impl Toolchain {
    pub fn set_up() -> Result<Self> {
        if default_has_target() {
            return Ok(Self::Default);
        }
        if let Some(debian) = Debian::find().ok().filter(|debian| debian.library_folder().is_dir()) {
            debian.install_linker()?;
            return Ok(Self::Debian(debian));
        }
        announce(&format!("Adding the {TARGET} target with rustup"));
        if Command::new("rustup").args(["target", "add", TARGET]).run().is_ok() && default_has_target() {
            return Ok(Self::Default);
        }
        announce("rustup could not add the target; trying Debian's Rust instead");
        let advice =
            format!("no Rust for the browser; `rustup target add {TARGET}` is the usual way to get it");
        Debian::install().map(Self::Debian).context(advice)
    }

    /// A command whose cargo builds with this toolchain, and which finds the programs in `tools`.
    pub fn command(&self, program: &str, tools: &[PathBuf]) -> Result<Command> {
        let mut command = match self {
            Self::Default => command_preferring(program, tools)?,
            Self::Debian(debian) => {
                let mut command = Debian::command(program, tools)?;
                command.env("CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER", format!("wasm-ld-{}", debian.llvm));
                let flags = debian.flags();
                command.env(FLAGS_VARIABLE, flags).env_remove("RUSTFLAGS");
                command
            }
        };
        // In one folder, two compilers would rebuild each other's work.
        let folder = std::env::var_os("GUARDLINE_WASM_TARGET").unwrap_or_else(|| "target/wasm".into());
        command.env("CARGO_TARGET_DIR", std::path::absolute(folder)?);
        Ok(command)
    }

    /// Has `build` compile for size, and the standard library along with the site where this Rust can.
    pub fn make_small(&self, build: &mut Command) -> Result<()> {
        build.env_remove("RUSTFLAGS");
        if !self.can_build_library()? {
            announce("This Rust cannot rebuild its standard library for size, so the site will be larger");
            let own = if let Self::Debian(debian) = self { debian.flags() } else { String::new() };
            build.env(FLAGS_VARIABLE, format!("{own} {SMALL_FLAGS}"));
            return Ok(());
        }
        let settings = [
            ("RUSTC_BOOTSTRAP", "1"),
            ("CARGO_UNSTABLE_BUILD_STD", "std,panic_abort"),
            ("CARGO_UNSTABLE_BUILD_STD_FEATURES", "optimize_for_size"),
            (FLAGS_VARIABLE, &format!("{UNSTABLE_SMALL_FLAGS} {SMALL_FLAGS}")),
        ];
        build.envs(settings);
        // The library has dependencies of its own, and Trunk runs offline.
        self.command("cargo", &[])?.envs(settings).args(["fetch", "--target", TARGET]).run()
    }

    fn can_build_library(&self) -> Result<bool> {
        let version = self.command("rustc", &[])?.arg("--version").answer().unwrap_or_default();
        let minor = version.split('.').nth(1).and_then(|minor| minor.parse().ok());
        if !minor.is_some_and(|minor| UNSTABLE_SMALL_VERSIONS.contains(&minor)) {
            return Ok(false);
        }
        let root = self.command("rustc", &[])?.args(["--print", "sysroot"]).answer().unwrap_or_default();
        if Path::new(&root).join("lib/rustlib/src/rust/library").is_dir() {
            return Ok(true);
        }
        announce("Installing the sources of Rust's standard library");
        Ok(match self {
            Self::Default => Command::new("rustup").args(["component", "add", "rust-src"]).run().is_ok(),
            Self::Debian(_) => install_packages(&["rust-web-src"]).is_ok(),
        })
    }

    pub fn clippy(&self) -> Result<Command> {
        if let Self::Debian(_) = self {
            install_packages(&["rust-web-clippy"])?;
        }
        let mut command = self.command("cargo-clippy", &[])?;
        command.arg("clippy");
        Ok(command)
    }
}

fn default_has_target() -> bool {
    let folder = Command::new("rustc").args(["--print", "target-libdir", "--target", TARGET]).answer();
    folder.is_some_and(|folder| Path::new(&folder).is_dir())
}

pub struct Debian {
    sysroot: PathBuf,
    /// The major version of the compiler's LLVM, which the linker has to share.
    llvm: String,
}

impl Debian {
    fn install() -> Result<Self> {
        install_packages(&["rustc-web", "cargo-web", "rust-web-src"])?;
        let debian = Self::find()?;
        debian.install_linker()?;
        debian.build_library()?;
        Ok(debian)
    }

    fn find() -> Result<Self> {
        let about = Command::new(Path::new(DEBIAN_BIN).join("rustc")).arg("-vV").answer().unwrap_or_default();
        let field = |name| {
            about.lines().find_map(|line| line.strip_prefix(name)).context("Debian's rustc does not run")
        };
        let llvm = field("LLVM version: ")?.chars().take_while(char::is_ascii_digit).collect();
        Ok(Self { sysroot: cache_folder()?.join(format!("sysroot-{}", field("release: ")?)), llvm })
    }

    fn install_linker(&self) -> Result<()> {
        install_packages(&[&format!("lld-{}", self.llvm)])
    }

    fn flags(&self) -> String {
        format!("--sysroot {}", self.sysroot.display())
    }

    fn library_folder(&self) -> PathBuf {
        self.sysroot.join("lib/rustlib").join(TARGET).join("lib")
    }

    /// Has cargo build the standard library for an empty crate, and keeps the result.
    fn build_library(&self) -> Result<()> {
        announce(&format!("Building Rust's standard library in {} (a minute, once)", self.sysroot.display()));
        let empty = self.sysroot.join("empty");
        fs::create_dir_all(empty.join("src"))?;
        fs::write(empty.join("src/lib.rs"), "")?;
        fs::write(
            empty.join("Cargo.toml"),
            "[package]\nname = \"empty\"\nedition = \"2021\"\n[workspace]\n",
        )?;
        Self::command("cargo", &[])?
            .args(["build", "--release", "--target", TARGET, "-Zbuild-std=std,panic_abort"])
            .env("RUSTC_BOOTSTRAP", "1")
            // Link-time optimisation of the site needs the bitcode.
            .env("RUSTFLAGS", "-Cembed-bitcode=yes")
            .env("CARGO_TARGET_DIR", empty.join("target"))
            .current_dir(&empty)
            .run()?;

        // The folder takes its real name last, so an interrupted set-up is never taken for a finished one.
        let staging = self.library_folder().with_extension("partial");
        fs::create_dir_all(&staging)?;
        for entry in fs::read_dir(empty.join("target").join(TARGET).join("release/deps"))? {
            let entry = entry?;
            let name = entry.file_name().to_string_lossy().into_owned();
            if (name.ends_with(".rlib") || name.ends_with(".rmeta")) && !name.starts_with("libempty-") {
                fs::rename(entry.path(), staging.join(name))?;
            }
        }
        fs::rename(staging, self.library_folder())?;
        Ok(fs::remove_dir_all(empty)?)
    }

    fn command(program: &str, tools: &[PathBuf]) -> Result<Command> {
        let mut command = command_preferring(program, &[tools, &[DEBIAN_BIN.into()]].concat())?;
        // The cargo that started xtask has pointed these at its own toolchain.
        command
            .env("CARGO", Path::new(DEBIAN_BIN).join("cargo"))
            .env_remove("RUSTC")
            .env_remove("LD_LIBRARY_PATH");
        Ok(command)
    }
}
