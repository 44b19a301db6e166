//! The map that reports use.

use std::fmt;
use std::ops::Index;

use indexmap::IndexSet;
use serde::de::{MapAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// Values by name, in the order in which they were added. In JSON it is an object.
#[derive(Clone)]
pub struct ByName<T> {
    // Apart from the values, so that one copy of the table's code serves every `T`.
    names: IndexSet<String>,
    values: Vec<T>,
}

impl<T> ByName<T> {
    /// The value of this name, if it has one.
    pub fn get(&self, name: &str) -> Option<&T> {
        self.values.get(self.names.get_index_of(name)?)
    }

    /// Sets the value of a name. A name that is already there keeps its position.
    pub fn insert(&mut self, name: impl Into<String>, value: T) {
        match self.names.insert_full(name.into()) {
            (_, true) => self.values.push(value),
            (at, false) => self.values[at] = value,
        }
    }

    /// Each name with its value.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &T)> {
        self.names().zip(&self.values)
    }

    /// The names.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.names.iter().map(String::as_str)
    }

    /// Whether there are no names.
    pub fn is_empty(&self) -> bool {
        self.values.is_empty()
    }
}

impl<T> Default for ByName<T> {
    fn default() -> Self {
        Self { names: IndexSet::new(), values: Vec::new() }
    }
}

impl<N: Into<String>, T> FromIterator<(N, T)> for ByName<T> {
    fn from_iter<I: IntoIterator<Item = (N, T)>>(entries: I) -> Self {
        let mut all = Self::default();
        for (name, value) in entries {
            all.insert(name, value);
        }
        all
    }
}

/// Panics if the name is not there.
impl<T> Index<&str> for ByName<T> {
    type Output = T;

    fn index(&self, name: &str) -> &T {
        self.get(name).expect("the name is there")
    }
}

/// The order does not count.
impl<T: PartialEq> PartialEq for ByName<T> {
    fn eq(&self, other: &Self) -> bool {
        self.values.len() == other.values.len()
            && self.iter().all(|(name, value)| other.get(name) == Some(value))
    }
}

impl<T: fmt::Debug> fmt::Debug for ByName<T> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_map().entries(self.iter()).finish()
    }
}

impl<T: Serialize> Serialize for ByName<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.iter())
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for ByName<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Entries(Self::default()))
    }
}

struct Entries<T>(ByName<T>);

impl<'de, T: Deserialize<'de>> Visitor<'de> for Entries<T> {
    type Value = ByName<T>;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a map")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut entries: A) -> Result<ByName<T>, A::Error> {
        while let Some((name, value)) = entries.next_entry::<String, T>()? {
            self.0.insert(name, value);
        }
        Ok(self.0)
    }
}
