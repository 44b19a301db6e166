//! Runs from a plain Runge-Kutta integrator lie inside the pipes of seeded random systems.

use fastrand::Rng;
use guardline_flow::{Options, PipeSegment, Pipes};
use guardline_solve::Unlimited;
use guardline_solve::dense::{Simplex, Status};

use crate::analyses;

const STEP: f64 = 1.0 / 256.0;
const STEPS: usize = 384;
/// Above the integrator's error, and far below the width of any pipe here.
const TOLERANCE: f64 = 1e-7;

/// Each rate is a sum of monomials. The variables are the states and then the disturbance.
struct Field(Vec<Vec<(f64, Vec<usize>)>>);

impl Field {
    fn random(random: &mut Rng, states: usize, degree: usize, is_disturbed: bool) -> Self {
        let mut rates = Vec::new();
        for _ in 0..states {
            let mut terms = vec![(tenths(random, 5), Vec::new())];
            terms.extend((0..states).map(|other| (tenths(random, 12), vec![other])));
            terms.extend(is_disturbed.then(|| (tenths(random, 10), vec![states])));
            for degree in 2..=degree {
                let factors =
                    (0..degree).map(|_| random.usize(..states + usize::from(is_disturbed))).collect();
                terms.push((tenths(random, 4) / (degree - 1) as f64, factors));
            }
            rates.push(terms);
        }
        Self(rates)
    }

    fn text(&self) -> String {
        let name = |at: &usize| if *at == self.0.len() { " * w".to_owned() } else { format!(" * x{at}") };
        let term = |(factor, of): &(f64, Vec<usize>)| {
            format!("({factor}){}", String::from_iter(of.iter().map(name)))
        };
        let rate = |terms: &[_]| terms.iter().map(term).collect::<Vec<_>>().join(" + ");
        let lines = self.0.iter().enumerate().map(|(at, terms)| format!("x{at}' = {};", rate(terms)));
        format!("FLOW {{ {} }}", lines.collect::<Vec<_>>().join(" "))
    }

    fn step(&self, x: &[f64], w: f64, h: f64) -> Vec<f64> {
        let at = |part: f64, slope: &[f64]| -> Vec<f64> {
            let point: Vec<f64> = x.iter().zip(slope).map(|(x, k)| x + part * h * k).chain([w]).collect();
            let term =
                |(factor, of): &(f64, Vec<usize>)| factor * of.iter().map(|i| point[*i]).product::<f64>();
            self.0.iter().map(|terms| terms.iter().map(term).sum()).collect()
        };
        let k1 = at(0.0, x);
        let k2 = at(0.5, &k1);
        let k3 = at(0.5, &k2);
        let k4 = at(1.0, &k3);
        (0..x.len()).map(|i| x[i] + h * (k1[i] + 2.0 * k2[i] + 2.0 * k3[i] + k4[i]) / 6.0).collect()
    }
}

fn tenths(random: &mut Rng, most: i32) -> f64 {
    f64::from(random.i32(-most..=most)) / 10.0
}

/// It follows the first field until `x0 + x1 / 2` is `level`, halves `x1`, and follows the second.
struct System {
    fields: [Field; 2],
    centre: Vec<f64>,
    level: f64,
}

impl System {
    fn random(random: &mut Rng, degree: usize, is_disturbed: bool) -> Self {
        let states = random.usize(2..=4);
        let centre: Vec<f64> = (0..states).map(|_| tenths(random, 8)).collect();
        let level = (100.0 * (centre[0] + centre[1] / 2.0)).round() / 100.0 + 0.25;
        Self { fields: [0, 1].map(|_| Field::random(random, states, degree, is_disturbed)), centre, level }
    }

    fn text(&self) -> String {
        let names: Vec<String> = (0..self.centre.len()).map(|at| format!("x{at}")).collect();
        let side =
            |(name, centre): (&String, &f64)| format!(" & {name} IN [{centre} - 0.05, {centre} + 0.05]");
        format!(
            "AUTOMATON random {{ STATE {{ REAL {}; }} INPUT {{ REAL w [-0.1, 0.1]; }}
               LOCATION first {{ {} WHEN x0 + x1 / 2 >= {} GOTO second RESET {{ x1 = x1 / 2; }}; }}
               LOCATION second {{ {} }} }}
             CHECK c {{ INIT first{}; HORIZON {}; }}",
            names.join(", "),
            self.fields[0].text(),
            self.level,
            self.fields[1].text(),
            String::from_iter(names.iter().zip(&self.centre).map(side)),
            STEP * STEPS as f64,
        )
    }

    /// From a corner or from inside, with a disturbance that jumps between its ends. Each point ends with its time.
    fn run(&self, random: &mut Rng) -> Vec<(usize, Vec<f64>)> {
        let is_corner = random.u8(..4) > 0;
        let mut offset = || if is_corner { f64::from(random.bool()) } else { random.f64() } * 0.1 - 0.05;
        let mut x: Vec<f64> = self.centre.iter().map(|centre| centre + offset()).collect();
        let (mut w, fickleness) = (if random.bool() { 0.1 } else { -0.1 }, random.f64().powi(4) / 4.0);
        let (mut location, mut points) = (0, Vec::new());
        let is_past = |x: &[f64]| x[0] + x[1] / 2.0 >= self.level;
        for step in 0..STEPS {
            let time = step as f64 * STEP;
            points.extend((step % 16 == 0).then(|| (location, [&x[..], &[time]].concat())));
            w = if random.f64() < fickleness { -w } else { w };
            let mut left = STEP;
            if location == 0 && is_past(&self.fields[0].step(&x, w, STEP)) {
                let mut span = [0.0, STEP];
                for _ in 0..50 {
                    let middle = f64::midpoint(span[0], span[1]);
                    span[usize::from(is_past(&self.fields[0].step(&x, w, middle)))] = middle;
                }
                x = self.fields[0].step(&x, w, span[1]);
                points.push((0, [&x[..], &[time + span[1]]].concat()));
                (location, x[1], left) = (1, x[1] / 2.0, STEP - span[1]);
                points.push((1, [&x[..], &[time + span[1]]].concat()));
            }
            x = self.fields[location].step(&x, w, left);
        }
        points
    }
}

fn contains(segment: &PipeSegment, point: &[f64]) -> bool {
    let in_box =
        segment.bounds.iter().zip(point).all(|(s, x)| s.low - TOLERANCE <= *x && *x <= s.high + TOLERANCE);
    if !in_box {
        return false;
    }
    let mut simplex = Simplex::default();
    simplex.reset(segment.polytope.bounds());
    segment.polytope.rows().for_each(|(row, bound)| simplex.push_row(row, bound));
    for (at, x) in point.iter().enumerate() {
        let (row, constant) = segment.axis(at);
        simplex.push_row(&row, x - constant + TOLERANCE);
        simplex.push_row(&row.iter().map(|a| -a).collect::<Vec<_>>(), constant - x + TOLERANCE);
    }
    simplex.maximise(&vec![1.0; segment.polytope.dimension()], f64::NEG_INFINITY).status == Status::Optimal
}

fn pipes(text: &str, precision: f64) -> Pipes {
    analyses(text)[0].pipes(&[], &Options { precision, effort: 1_000_000_000 }, &Unlimited)
}

fn assert_enclosed(degree: usize, is_disturbed: bool) {
    let count: u64 = std::env::var("GUARDLINE_SEEDS").map_or(12, |count| count.parse().unwrap());
    let (mut whole, mut jumped, mut outside) = (0, 0, 0);
    for seed in 0..count {
        let mut random = Rng::with_seed(seed);
        let system = System::random(&mut random, degree, is_disturbed);
        let pipes = pipes(&system.text(), [0.1, 0.3, 1.0][seed as usize % 3]);
        if let Some(unknown) = &pipes.unknown {
            println!("seed {seed}: {unknown}");
            continue;
        }
        let holds = |location, point: &[f64]| {
            pipes.segments.iter().any(|s| s.location == location && contains(s, point))
        };
        let points: Vec<_> = (0..12).flat_map(|_| system.run(&mut random)).collect();
        for (location, point) in &points {
            assert!(holds(*location, point), "seed {seed}: {point:?} in {location} of\n{}", system.text());
        }
        let (location, mut beside) = points[12].clone();
        beside[1] += 0.8;
        whole += 1;
        jumped += u64::from(points.iter().any(|(location, _)| *location == 1));
        outside += u64::from(!holds(location, &beside));
    }
    println!("{whole} of {count} systems were enclosed, {jumped} with a transition, and {outside} narrowly");
    assert!(whole * 10 >= count * if degree == 1 { 9 } else { 7 }, "{whole} of {count} were enclosed");
    assert!(jumped * 5 >= count && outside * 10 >= whole * 9, "{jumped}, {outside}");
}

#[test]
fn affine() {
    assert_enclosed(1, false);
}

#[test]
fn affine_and_disturbed() {
    assert_enclosed(1, true);
}

#[test]
fn polynomial() {
    assert_enclosed(3, false);
}

#[test]
fn polynomial_and_disturbed() {
    assert_enclosed(3, true);
}

#[test]
fn the_excess_width_falls_as_the_precision_rises() {
    let cases = [
        // The farthest corner is 1.25 from the centre.
        ("x' = y; y' = -x;", "x IN [0.9, 1] & y IN [0, 0.75]", 7.0, 1.25),
        // x = t exp(-t), which peaks at time 1.
        ("x' = -x + y; y' = -y;", "x == 0 & y == 1", 3.0, (-1f64).exp()),
        // At most, x is the integral of |sin t|.
        ("x' = y; y' = -x + w;", "x == 0 & y == 0", 4.0, 3.0 + 4f64.cos()),
    ];
    for (flow, init, horizon, peak) in cases {
        let text = format!(
            "AUTOMATON a {{ STATE {{ REAL x, y; }} INPUT {{ REAL w [-1, 1]; }} LOCATION on {{ FLOW {{ {flow} }} }} }}
             CHECK c {{ INIT on & {init}; HORIZON {horizon}; }}"
        );
        let excess = [0.25, 1.0, 4.0].map(|precision| {
            let pipes =
                analyses(&text)[0].pipes(&[], &Options { precision, ..Options::default() }, &Unlimited);
            pipes.segments.iter().map(|segment| segment.bounds[0].high).fold(f64::MIN, f64::max) - peak
        });
        println!("{flow} {excess:?}");
        assert!(
            0.0 <= excess[2] && 1.5 * excess[2] < excess[1] && 1.5 * excess[1] < excess[0],
            "{flow}: {excess:?}"
        );
        assert!(excess[2] < 0.01 * peak, "{flow}: {excess:?}");
    }
}

/// From rest, the most that a disturbance can move a mass is the integral of the size of its impulse response.
#[test]
fn a_long_pipe_of_many_states_does_not_wrap() {
    const MASSES: usize = 6;
    let mut rates = Vec::new();
    for place in (0..MASSES).map(|mass| 2 * mass) {
        let mut force = vec![(-2.0, vec![place]), (-0.1, vec![place + 1])];
        force.push((1.0, vec![if place == 0 { 2 * MASSES } else { place - 2 }]));
        force.extend((place + 2 < 2 * MASSES).then(|| (1.0, vec![place + 2])));
        rates.extend([vec![(1.0, vec![place + 1])], force]);
    }
    let (field, last) = (Field(rates), 2 * MASSES - 2);
    let (mut response, mut most) = (Vec::from_iter((0..2 * MASSES).map(|at| f64::from(at == 1))), 0.0);
    for _ in 0..40 * 256 {
        response = field.step(&response, 0.0, STEP);
        most += response[last].abs() * STEP;
    }
    let names = Vec::from_iter((0..2 * MASSES).map(|at| format!("x{at}")));
    let text = format!(
        "AUTOMATON a {{ STATE {{ REAL {}; }} INPUT {{ REAL w [-1, 1]; }} LOCATION on {{ {} }} }}
         CHECK c {{ INIT on & {} == 0; HORIZON 40; }}",
        names.join(", "),
        field.text(),
        names.join(" == 0 & ")
    );
    let pipes = analyses(&text)[0].pipes(&[], &Options { precision: 0.2, ..Options::default() }, &Unlimited);
    let found = pipes.segments.iter().map(|segment| segment.bounds[last].high).fold(0.0, f64::max);
    assert!(
        pipes.unknown.is_none() && most <= found && found < 2.0 * most,
        "{found} against {most}: {:?}",
        pipes.unknown
    );
}
