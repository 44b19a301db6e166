//! Verifies a model within a deadline, and has each proof checked: `cargo run -p guardline --example verify`.

use std::error::Error;
use std::time::{Duration, Instant};

use guardline::{Acceptance, Budget, Certificate, Options, Program, Source, Stop, Verdict};

const TANK: &str = "
SYSTEM tank {
  INTERFACE {
    PARAMETER { REAL keep; }
    STATE { REAL h [0, 10]; }
    INPUT { REAL inflow [0, 1]; }
  }
  IMPLEMENTATION { CONTINUOUS { h = keep * h + inflow; } }
}
CHECK filling {
  INIT h == 0;
  HORIZON 10;
  NEVER spills: h >= 2;
  NEVER high: h > 1.6;
}";

/// The library reads no clock, so the time limit is the caller's.
struct Deadline(Instant);

impl Budget for Deadline {
    fn stop(&self) -> Option<Stop> {
        (Instant::now() > self.0).then_some(Stop::Timeout)
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let program = Program::compile(&Source::new().with_file("tank.hys", TANK).with_parameter("keep", "0.5"))?;
    let (options, budget) = (Options::default(), Deadline(Instant::now() + Duration::from_secs(60)));
    let check = program.check("filling", &budget)?;

    let mut certificate = Certificate::new();
    for found in check.verify(&options, &budget, |_| {}).properties {
        println!("{}: {}", found.property.name, found.summary);
        if found.verdict == Verdict::Holds {
            certificate.add(&check, &found.property.name, &options, &budget).map_err(|why| why.limit)?;
        }
    }

    let proof = &certificate.check(&program, &budget)[0];
    assert_eq!((proof.property.as_str(), proof.outcome), ("spills", Acceptance::Accepted));
    println!("the proof of {} is accepted", proof.property);
    Ok(())
}

#[test]
fn it_runs() {
    main().unwrap();
}
