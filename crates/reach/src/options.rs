//! The few things that a caller can choose.

#[derive(Clone, Copy, Debug)]
pub struct Options {
    pub method: Method,
    /// The results do not depend on it. With 1, no thread is started.
    pub threads: usize,
    /// Roughly the bytes that the sets of one method may take.
    pub memory: usize,
    /// The work allowed for one search, in units that do not depend on the machine: about a nanosecond each.
    pub effort: u64,
}

impl Default for Options {
    fn default() -> Self {
        Self { method: Method::Automatic, threads: 1, memory: 300 << 20, effort: 30_000_000_000 }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Method {
    /// All three by turns, until one has the answer.
    #[default]
    Automatic,
    /// Sampled runs. They can find a witness, but prove nothing.
    Simulation,
    /// Boxes around what crosses a guardline, refined where they mislead.
    Boxes,
    /// Exact cells.
    Cells,
}
