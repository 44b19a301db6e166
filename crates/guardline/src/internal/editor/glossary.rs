//! The words of the language: where each starts something, what it means, and its snippet.

pub struct Entry {
    /// The block in which it starts a section or a line. Empty at the top level, and `-` where it starts none.
    pub within: &'static str,
    pub word: &'static str,
    pub meaning: &'static str,
    /// In the syntax of CodeMirror's `snippet`.
    pub snippet: &'static str,
}

pub const DECLARING: &str = "declarations";

pub fn entries() -> impl Iterator<Item = Entry> {
    ENTRIES.iter().map(|&[within, word, meaning, snippet]| Entry { within, word, meaning, snippet })
}

pub fn meaning(word: &str) -> &'static str {
    entries().find(|entry| entry.word == word).map_or("", |entry| entry.meaning)
}

#[rustfmt::skip]
const ENTRIES: &[[&str; 4]] = &[
    ["", "SYSTEM", "a hybrid system in discrete time",
        "SYSTEM ${name} {\n\tINTERFACE {\n\t\tSTATE {\n\t\t\tREAL ${x} [0, 10];\n\t\t}\n\t}\n\tIMPLEMENTATION {\n\t\t\
         CONTINUOUS {\n\t\t\t${x} = 0.5 * ${x};\n\t\t}\n\t}\n}"],
    ["", "CHECK", "questions about the system",
        "CHECK ${name} {\n\tINIT ${start};\n\tHORIZON 20;\n\tNEVER ${bad}: ${condition};\n}"],
    ["SYSTEM", "INTERFACE", "what is seen from outside", "INTERFACE {\n\t${}\n}"],
    ["SYSTEM", "IMPLEMENTATION", "how one step is computed", "IMPLEMENTATION {\n\t${}\n}"],
    ["INTERFACE", "STATE", "what is remembered from one step to the next", "STATE {\n\tREAL ${x} [${low}, ${high}];\n}"],
    ["INTERFACE", "INPUT", "what is chosen anew at each step", "INPUT {\n\tREAL ${u} [${low}, ${high}];\n}"],
    ["INTERFACE", "OUTPUT", "what is reported; only a check can read it", "OUTPUT {\n\tREAL ${y};\n}"],
    ["INTERFACE", "PARAMETER", "constants", "PARAMETER {\n\tREAL ${k} = ${value};\n}"],
    ["IMPLEMENTATION", "AUX", "names for values within one step", "AUX {\n\tREAL ${z};\n\tBOOL ${d};\n}"],
    ["IMPLEMENTATION", "AD", "Booleans from comparisons", "AD {\n\t${d} = ${x} <= ${limit};\n}"],
    ["IMPLEMENTATION", "DA", "reals from choices", "DA {\n\t${z} = {IF ${d} THEN ${a} ELSE ${b}};\n}"],
    ["IMPLEMENTATION", "LOGIC", "Booleans from logic", "LOGIC {\n\t${d} = ${condition};\n}"],
    ["IMPLEMENTATION", "LINEAR", "reals from affine expressions", "LINEAR {\n\t${z} = ${value};\n}"],
    ["IMPLEMENTATION", "CONTINUOUS", "the next values of real states", "CONTINUOUS {\n\t${x} = ${next};\n}"],
    ["IMPLEMENTATION", "AUTOMATA", "the next values of Boolean states", "AUTOMATA {\n\t${b} = ${next};\n}"],
    ["IMPLEMENTATION", "OUTPUT", "the values of outputs", "OUTPUT {\n\t${y} = ${value};\n}"],
    ["IMPLEMENTATION", "MUST", "what every step has to meet", "MUST {\n\t${constraint};\n}"],
    [DECLARING, "REAL", "a real number; `(REAL b)` is 1 or 0", "REAL ${name};"],
    [DECLARING, "BOOL", "true or false", "BOOL ${name};"],
    ["CHECK", "SET", "gives a parameter a value in this check", "SET ${parameter} = ${value};"],
    ["CHECK", "VARY", "a parameter that is unknown, but constant along a run", "VARY ${parameter} IN [${low}, ${high}];"],
    ["CHECK", "INIT", "where runs start", "INIT ${condition};"],
    ["CHECK", "INPUTS", "which inputs are allowed", "INPUTS ${condition};"],
    ["CHECK", "HORIZON", "the last step that is judged", "HORIZON ${steps};"],
    ["CHECK", "NEVER", "true on no run, at any step", "NEVER ${name}: ${condition};"],
    ["CHECK", "ALWAYS", "true on every run, at every step", "ALWAYS ${name}: ${condition};"],
    ["CHECK", "EVENTUALLY", "true on every run, at some step", "EVENTUALLY ${name}: ${condition};"],
    ["CHECK", "POSSIBLY", "true on some run, at some step", "POSSIBLY ${name}: ${condition};"],
    ["-", "IF", "chooses between two values", "IF ${d} THEN ${a} ELSE ${b}"],
    ["-", "THEN", "the value where the condition is true", ""],
    ["-", "ELSE", "the value where the condition is false; 0 if left out", ""],
    ["-", "IN", "within a range, both ends included", "IN [${low}, ${high}]"],
    ["-", "FOREVER", "runs have no last step", ""],
    ["-", "STEP", "the number of the step, from 0", ""],
    ["-", "pi", "3.14159..., unless it is declared", ""],
    ["-", "MLD_epsilon", "the gap above a threshold in the MLD form; 1e-6 unless it is declared", ""],
    ["-", "exp", "e to the power of a constant", "exp(${})"],
    ["-", "log", "the natural logarithm of a constant", "log(${})"],
    ["-", "sqrt", "the square root of a constant", "sqrt(${})"],
    ["-", "sin", "the sine of a constant, in radians", "sin(${})"],
    ["-", "cos", "the cosine of a constant, in radians", "cos(${})"],
];
