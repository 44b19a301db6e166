//! Lists the files of each folder, so that none can be left out.

use std::path::Path;
use std::{env, fs, io};

fn main() -> io::Result<()> {
    let output = env::var_os("OUT_DIR").ok_or(io::ErrorKind::NotFound)?;
    for folder in ["examples", "lessons"] {
        println!("cargo::rerun-if-changed={folder}");
        let mut entries = Vec::new();
        for entry in fs::read_dir(folder)? {
            let name = entry?.file_name().to_string_lossy().into_owned();
            if [".hys", ".ha", ".md"].iter().any(|extension| name.ends_with(extension)) {
                let path = format!(r#"concat!(env!("CARGO_MANIFEST_DIR"), "/{folder}/", {name:?})"#);
                entries.push(format!("({name:?}, include_str!({path}))"));
            }
        }
        entries.sort();
        fs::write(Path::new(&output).join(format!("{folder}.rs")), format!("[{}]", entries.join(",")))?;
    }
    Ok(())
}
