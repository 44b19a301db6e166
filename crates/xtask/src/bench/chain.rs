//! A row of masses and springs between two walls, with a disturbance on the first: an affine automaton of any size.

pub fn source(masses: usize, horizon: u32) -> String {
    let each = |item: &dyn Fn(usize) -> String, between: &str| {
        (1..=masses).map(item).collect::<Vec<_>>().join(between)
    };
    let place = |i: usize| if (1..=masses).contains(&i) { format!("x{i}") } else { "0".to_owned() };
    let flow = |i: usize| {
        let push = if i == 1 { " + w" } else { "" };
        format!("x{i}' = v{i}; v{i}' = {} - 2 * x{i} + {} - 0.1 * v{i}{push};", place(i - 1), place(i + 1))
    };
    let start = |i: usize| format!("x{i} - {} IN [-0.05, 0.05] & v{i} IN [-0.05, 0.05]", u8::from(i == 1));
    format!(
        "AUTOMATON chain {{
           STATE {{ REAL {}; }} INPUT {{ REAL w [-0.1, 0.1]; }} LOCATION swinging {{ FLOW {{ {} }} }}
         }}
         CHECK swing {{ INIT swinging & {}; HORIZON {horizon}; }}",
        each(&|i| format!("x{i}, v{i}"), ", "),
        each(&flow, " "),
        each(&start, " & "),
    )
}
