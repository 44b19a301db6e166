//! Reading and writing files.

use std::fs;
use std::io::{self, Read, Write};
use std::path::Path;

use guardline::{Diagnostic, File};

/// Far above any model or table of inputs, and low enough to refuse an endless stream at once.
const LARGEST_MEGABYTES: u64 = 64;

pub fn is_stream(path: &Path) -> bool {
    path == Path::new("-")
}

pub fn are_same(one: &Path, other: &Path) -> bool {
    matches!((fs::canonicalize(one), fs::canonicalize(other)), (Ok(one), Ok(other)) if one == other)
}

/// The file, and the bytes that it was decoded from.
pub fn read(path: &Path) -> Result<(File, Vec<u8>), Diagnostic> {
    let (name, bytes) = if is_stream(path) {
        ("<stdin>".to_owned(), read_limited(io::stdin().lock()))
    } else {
        (path.display().to_string(), fs::File::open(path).and_then(read_limited))
    };
    match bytes {
        Ok(bytes) => Ok((File::from_bytes(name, &bytes), bytes)),
        Err(error) => Err(Diagnostic::error(format!("cannot read {name}: {}", cause(&error)))),
    }
}

fn read_limited(reader: impl Read) -> io::Result<Vec<u8>> {
    let (mut bytes, limit) = (Vec::new(), LARGEST_MEGABYTES << 20);
    if reader.take(limit + 1).read_to_end(&mut bytes)? as u64 > limit {
        return Err(io::Error::other(format!("it is larger than {LARGEST_MEGABYTES} MB")));
    }
    Ok(bytes)
}

/// Writes the file whole or not at all.
pub fn write(path: &Path, text: &[u8]) -> Result<(), Diagnostic> {
    let written = match fs::metadata(path) {
        // A device or a pipe must not be replaced by a file.
        Ok(existing) if !existing.is_file() => fs::write(path, text),
        Ok(existing) if existing.permissions().readonly() => Err(io::ErrorKind::PermissionDenied.into()),
        Ok(existing) => {
            fs::canonicalize(path).and_then(|real| replace(&real, text, Some(existing.permissions())))
        }
        Err(_) => replace(path, text, None),
    };
    written.map_err(|error| Diagnostic::error(format!("cannot write {}: {}", path.display(), cause(&error))))
}

fn replace(path: &Path, text: &[u8], permissions: Option<fs::Permissions>) -> io::Result<()> {
    let draft = path.with_file_name(format!(".guardline-{}.part", std::process::id()));
    let mut file = fs::File::create_new(&draft)?;
    let written = (file.write_all(text))
        .and_then(|()| permissions.map_or(Ok(()), |permissions| file.set_permissions(permissions)));
    drop(file);
    written.and_then(|()| fs::rename(&draft, path)).inspect_err(|_| drop(fs::remove_file(&draft)))
}

/// The system's words for an error, without its number.
pub fn cause(error: &io::Error) -> String {
    let text = error.to_string();
    let words = text.split(" (os error").next().unwrap_or_default();
    let mut characters = words.chars();
    characters.next().into_iter().flat_map(char::to_lowercase).chain(characters).collect()
}
