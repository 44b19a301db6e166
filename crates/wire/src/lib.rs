//! A serde format that compiles to little code, for two sides that are built from the same types.
//!
//! Fields and variants go by position, so the code that matches their names is never linked. Unlike in postcard
//! and its kind, each value has a tag, which the reports' `untagged` and `skip_serializing_if` need.
//! A field may be skipped only where it is `None`, false, zero or empty.

mod read;
mod write;

use std::fmt;

use serde::{Deserialize, Serialize};

pub fn to_bytes(value: &impl Serialize) -> Result<Vec<u8>, Mismatch> {
    let mut writer = write::Writer(Vec::new());
    value.serialize(&mut writer)?;
    Ok(writer.0)
}

pub fn from_bytes<'de, T: Deserialize<'de>>(bytes: &'de [u8]) -> Result<T, Mismatch> {
    let mut reader = read::Reader(bytes);
    let value = T::deserialize(&mut reader)?;
    if reader.0.is_empty() { Ok(value) } else { Err(Mismatch) }
}

/// The byte that starts a value. Numbers and lengths that follow it have eight bytes.
mod tag {
    pub const UNIT: u8 = 0;
    pub const FALSE: u8 = 1;
    pub const TRUE: u8 = 2;
    pub const UNSIGNED: u8 = 3;
    pub const SIGNED: u8 = 4;
    pub const REAL: u8 = 5;
    pub const TEXT: u8 = 6;
    pub const BYTES: u8 = 7;
    /// Also a skipped field.
    pub const NONE: u8 = 8;
    pub const SOME: u8 = 9;
    /// Values up to an `END`. Also a tuple or a struct.
    pub const LIST: u8 = 10;
    /// Keys and values up to an `END`. Also a variant: one entry, under its number.
    pub const MAP: u8 = 11;
    pub const END: u8 = 12;
}

/// The bytes do not fit the type. It holds no message, since that is a fault of the program and not of its input.
#[derive(Debug, PartialEq, Eq)]
pub struct Mismatch;

impl fmt::Display for Mismatch {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("the message does not fit its type")
    }
}

impl std::error::Error for Mismatch {}

impl serde::ser::Error for Mismatch {
    fn custom<T>(_: T) -> Self {
        Self
    }
}

impl serde::de::Error for Mismatch {
    fn custom<T>(_: T) -> Self {
        Self
    }
}
