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

/// For an automaton, each row of [`TIMED`] takes the place of its like, or else comes last.
pub fn entries(is_automaton: bool) -> impl Iterator<Item = Entry> {
    let timed = if is_automaton { TIMED } else { &[] };
    let like = |rows: &'static [Row], row: &Row| rows.iter().find(|other| other[..2] == row[..2]);
    let shared = ENTRIES.iter().map(move |row| like(timed, row).unwrap_or(row));
    let added = timed.iter().filter(move |row| like(ENTRIES, row).is_none());
    shared.chain(added).map(|&[within, word, meaning, snippet]| Entry { within, word, meaning, snippet })
}

pub fn meaning(word: &str, is_automaton: bool) -> &'static str {
    let timed = if is_automaton { TIMED } else { &[] };
    timed.iter().chain(ENTRIES).find(|row| row[1] == word).map_or("", |row| row[2])
}

/// The blocks in which `word` starts something, in either kind of source.
pub fn homes(word: &str) -> impl Iterator<Item = &'static str> {
    ENTRIES.iter().chain(TIMED).filter(move |row| row[1] == word).map(|row| row[0])
}

type Row = [&'static str; 4];

#[rustfmt::skip]
const ENTRIES: &[Row] = &[
    ["", "SYSTEM", "a hybrid system in discrete time",
        "SYSTEM ${name} {\n\tINTERFACE {\n\t\tSTATE {\n\t\t\tREAL ${x} [0, 10];\n\t\t}\n\t}\n\tIMPLEMENTATION {\n\t\t\
         CONTINUOUS {\n\t\t\t${x} = 0.5 * ${x};\n\t\t}\n\t}\n}"],
    ["", "AUTOMATON", "a hybrid system in continuous time",
        "AUTOMATON ${name} {\n\tSTATE {\n\t\tREAL ${x};\n\t}\n\tLOCATION ${running} {\n\t\tFLOW {\n\t\t\t${x}' = -${x};\n\t\t}\n\t}\n}"],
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

#[rustfmt::skip]
const TIMED: &[Row] = &[
    ["", "CONTROL", "asks when to take the MAY transitions, so that every run reaches a target",
        "CONTROL ${name} {\n\tINIT ${start};\n\tTARGET ${goal};\n\tHORIZON 20;\n}"],
    ["AUTOMATON", "LOCATION", "a mode, with its own flow and transitions",
        "LOCATION ${name} {\n\tFLOW {\n\t\t${x}' = ${rate};\n\t}\n}"],
    ["AUTOMATON", "STATE", "what changes along a run", "STATE {\n\tREAL ${x};\n}"],
    ["AUTOMATON", "INPUT", "a disturbance: any signal inside its bounds", "INPUT {\n\tREAL ${w} [${low}, ${high}];\n}"],
    ["AUTOMATON", "PARAMETER", "constants", "PARAMETER {\n\tREAL ${k} = ${value};\n}"],
    ["LOCATION", "FLOW", "the rates of the states; one that has none is constant", "FLOW {\n\t${x}' = ${rate};\n}"],
    ["LOCATION", "INVARIANT", "what is true as long as a run stays here", "INVARIANT ${condition};"],
    ["LOCATION", "WHEN", "a transition that is taken as soon as its guard is true", "WHEN ${guard} GOTO ${location};"],
    ["LOCATION", "MAY", "a transition that can be taken whenever its guard is true", "MAY ${guard} GOTO ${location};"],
    ["CHECK", "INPUTS", "narrower bounds for inputs", "INPUTS ${w} IN [${low}, ${high}];"],
    ["CHECK", "HORIZON", "the last time that is judged; for ACTL and in a CONTROL, the longest stay", "HORIZON ${time};"],
    ["CHECK", "NEVER", "true on no run, at any time", "NEVER ${name}: ${condition};"],
    ["CHECK", "ALWAYS", "true on every run, at every time", "ALWAYS ${name}: ${condition};"],
    ["CHECK", "EVENTUALLY", "true on every run, at some time", "EVENTUALLY ${name}: ${condition};"],
    ["CHECK", "POSSIBLY", "true on some run, at some time", "POSSIBLY ${name}: ${condition};"],
    ["CHECK", "ACTL", "a temporal formula about the entries into locations", "ACTL ${name}: AF ${location};"],
    ["CONTROL", "SET", "gives a parameter a value in this block", "SET ${parameter} = ${value};"],
    ["CONTROL", "INIT", "where runs start", "INIT ${condition};"],
    ["CONTROL", "TARGET", "where every run must arrive", "TARGET ${condition};"],
    ["CONTROL", "HORIZON", "the longest stay in one location", "HORIZON ${time};"],
    ["CONTROL", "PATHS", "how many of the cheapest paths to try; 10 if left out", "PATHS ${count};"],
    ["-", "GOTO", "the location that a transition enters", ""],
    ["-", "RESET", "new values of states, all from those before the jump", "RESET { ${x} = ${value}; }"],
    ["-", "COST", "what a transition adds to the cost of a path; 1 if left out", ""],
    ["-", "AX", "on every run, at the next entry", ""],
    ["-", "AF", "on every run, at this entry or a later one", ""],
    ["-", "AG", "on every run, at this entry and every later one", ""],
    ["-", "A", "on every run, `p` at each entry until one with `q`", "A[${p} U ${q}]"],
    ["-", "U", "until: the right side comes true, and the left is true before", ""],
    ["-", "FOREVER", "runs have no last time", ""],
    ["-", "TIME", "the time since the start of the run", ""],
    ["-", "exp", "e to a power", "exp(${})"],
    ["-", "log", "the natural logarithm", "log(${})"],
    ["-", "sqrt", "the square root", "sqrt(${})"],
    ["-", "sin", "the sine, in radians", "sin(${})"],
    ["-", "cos", "the cosine, in radians", "cos(${})"],
    ["-", "abs", "the absolute value", "abs(${})"],
    ["-", "min", "the least of two or more values", "min(${a}, ${b})"],
    ["-", "max", "the greatest of two or more values", "max(${a}, ${b})"],
    ["-", "step", "1 where its argument is at least 0, else 0", "step(${})"],
];
