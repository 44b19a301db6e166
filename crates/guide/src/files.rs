//! The texts in `public/`. The page brings them as data, and any other build has them compiled in.

#[cfg(not(target_arch = "wasm32"))]
macro_rules! text {
    ($list:ident $folder:literal, $($part:literal),*) => {
        const { guardline_examples::text(guardline_examples::$list, concat!($($part),*)) }
    };
}

#[cfg(target_arch = "wasm32")]
macro_rules! text {
    ($list:ident $folder:literal, $($part:literal),*) => {
        crate::files::read(concat!($folder, $($part),*))
    };
}

#[cfg(target_arch = "wasm32")]
static READER: std::sync::OnceLock<fn(&str) -> String> = std::sync::OnceLock::new();

/// `reader` gives the text at a path within `public/`. This comes before any use of an example or a lesson.
#[cfg(target_arch = "wasm32")]
pub fn read_files_with(reader: fn(&str) -> String) {
    READER.get_or_init(|| reader);
}

#[cfg(target_arch = "wasm32")]
pub fn read(path: &str) -> &'static str {
    READER.get().expect("the page has given a reader")(path).leak()
}
