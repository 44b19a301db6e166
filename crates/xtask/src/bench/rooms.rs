//! The rooms example, for any number of rooms.

pub fn source(rooms: usize) -> String {
    let each = |item: &dyn Fn(usize) -> String, between: &str| {
        (1..=rooms).map(item).collect::<Vec<_>>().join(between)
    };
    let states = each(&|i| format!("REAL T{i} [0, 40]; BOOL on{i};"), " ");
    let inputs = each(&|i| format!("REAL draught{i} [-0.1, 0.1];"), " ");
    let auxiliaries = each(&|i| format!("REAL heat{i}; BOOL cold{i}, hot{i};"), " ");
    let items = each(&|i| items(i, rooms), "\n");
    let start = each(&|i| format!("T{i} IN [19.5, 20.5] & ~on{i}"), " & ");
    format!(
        "SYSTEM rooms {{
           INTERFACE {{ STATE {{ {states} }} INPUT {{ {inputs} }} }}
           IMPLEMENTATION {{ AUX {{ {auxiliaries} }} {items} }}
         }}
         CHECK comfort {{ INIT {start}; HORIZON 30;
           ALWAYS mild: T1 IN [17.5, 22.5];
         }}
         CHECK balance {{ INIT {start}; HORIZON 30;
           NEVER uneven: T1 - T2 > 3;
         }}"
    )
}

fn items(i: usize, rooms: usize) -> String {
    let neighbours = [i - 1, i + 1].into_iter().filter(|j| (1..=rooms).contains(j));
    let walls: String = neighbours.map(|j| format!(" + 0.05 * (T{j} - T{i})")).collect();
    format!(
        "AD {{ cold{i} = T{i} <= 19; hot{i} = T{i} >= 21; }}
         DA {{ heat{i} = {{IF on{i} THEN 1}}; }}
         CONTINUOUS {{ T{i} = 0.95 * T{i} + 0.5{walls} + heat{i} + draught{i}; }}
         AUTOMATA {{ on{i} = cold{i} | (on{i} & ~hot{i}); }}"
    )
}
