//! Lists the files in `examples`, so that none can be left out of the command line.

use std::path::Path;
use std::{env, fs, io};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=examples");
    let mut entries = Vec::new();
    for entry in fs::read_dir("examples")? {
        let name = entry?.file_name().to_string_lossy().into_owned();
        if name.ends_with(".hys") || name.ends_with(".ha") {
            entries.push(format!(
                r#"({name:?}, include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/examples/", {name:?})))"#
            ));
        }
    }
    entries.sort();
    let folder = env::var_os("OUT_DIR").ok_or(io::ErrorKind::NotFound)?;
    fs::write(Path::new(&folder).join("files.rs"), format!("[{}]", entries.join(",")))
}
