//! Everything that reads a user's bytes, on damaged copies of good ones. With the other tests it makes a few
//! seeded tries; `cargo xtask fuzz` sets `GUARDLINE_FUZZ_SECONDS` and `GUARDLINE_FUZZ_SEED` for a long run.

mod campaign;
mod mutation;

use std::fs;
use std::sync::atomic::{AtomicUsize, Ordering};

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use campaign::fuzz;
use guardline::{
    Acceptance, BadInput, Budget, Certificate, File, Link, Options, Program, Simulation, Source, Stop,
};
use guardline_model::compile;
use guardline_random::{awkward_check, random_check};
use guardline_syntax::Sources;

const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../..");

const BALL: &str = "AUTOMATON ball {
  PARAMETER { REAL g = 9.81; }
  STATE { REAL h, v; }
  INPUT { REAL wind [-0.1, 0.1]; }
  LOCATION falling {
    FLOW { h' = v; v' = -g + wind - 0.01 * abs(v) * v; }
    INVARIANT h >= 0;
    WHEN h <= 0 & v < 0 GOTO falling RESET { v = -0.8 * v; };
    MAY h IN [1, 2] GOTO caught COST 3;
  }
  LOCATION caught { }
}
CHECK c { INIT falling & h IN [3, 4] & v == 0; HORIZON 1; NEVER a: h > 5; ACTL b: AG (falling -> A[falling U caught]); }
CONTROL catch { INIT falling & h == 3 & v == 0; TARGET caught; HORIZON 2; PATHS 2; }";

/// It ends after so many looks, and so is the same on every machine.
struct Looks(AtomicUsize);

impl Budget for Looks {
    fn stop(&self) -> Option<Stop> {
        self.0
            .fetch_update(Ordering::Relaxed, Ordering::Relaxed, |left| left.checked_sub(1))
            .err()
            .map(|_| Stop::Timeout)
    }
}

fn read(path: &str) -> String {
    fs::read_to_string(format!("{ROOT}/{path}")).unwrap()
}

fn program(text: &str) -> Program {
    Program::compile(&Source::new().with_file("model", text)).unwrap()
}

/// The first message, after making sure that each place is in the file.
fn refusal(bad: &BadInput, file: &File) -> String {
    for place in bad.diagnostics.iter().flat_map(|found| &found.place).filter(|place| place.file == file.name)
    {
        assert!(file.text.get(place.bytes[0]..place.bytes[1]).is_some(), "{place} is not in the file");
    }
    bad.diagnostics[0].message.clone()
}

/// What compiles must survive formatting, and a little of each check.
#[test]
fn sources() {
    let examples = fs::read_dir(format!("{ROOT}/public/examples")).unwrap();
    let mut seeds: Vec<String> =
        examples.map(|entry| fs::read_to_string(entry.unwrap().path()).unwrap()).collect();
    seeds.sort();
    seeds.extend((0..4).flat_map(|seed| [random_check(seed), awkward_check(seed), BALL.to_owned()]));
    seeds.extend(["loops", "keywords"].map(|name| read(&format!("tests/peers/models/{name}.hys"))));
    fuzz("sources", seeds, 400, |bytes| {
        let file = File::from_bytes("model", bytes);
        guardline_syntax::highlight(&file.text);
        let formatted = file.formatted().map(|text| File::new("model", text));
        if let Ok(formatted) = &formatted {
            assert_eq!(formatted.formatted().as_ref(), Ok(&formatted.text), "formatting does not settle");
        }
        let compiled = |file: &File| Program::compile(&Source::new().with_file("model", &file.text));
        let budget = Looks(60.into());
        let checks = compiled(&file).and_then(|program| {
            assert!(formatted.as_ref().is_ok_and(|file| compiled(file).is_ok()), "formatting breaks it");
            program.checks(&budget)
        });
        let verdicts = |checks: Vec<guardline::Check>| {
            let report = checks[0].verify(&Options::default(), &budget, |_| {});
            report.properties.iter().map(|found| found.verdict.to_string()).collect()
        };
        checks.map_or_else(|bad| refusal(&bad, &file), verdicts)
    });
}

#[test]
fn tables() {
    let system = "SYSTEM s { INTERFACE { STATE { REAL h [0, 9]; } INPUT { REAL wind [-1, 1]; BOOL on; } }
                             IMPLEMENTATION { CONTINUOUS { h = h / 2 + wind + (REAL on); } } }";
    let models = [(program(system), &[("h", "1")][..]), (program(BALL), &[("h", "3"), ("v", "0")])];
    let seeds = [
        "wind,on\n0.1,1\n-1/30,false\n1e-2,0\n",
        "Run 7\r\n\r\nstep;Wind;on;h\r\n[s];(m/s);;\r\n0;0,05;1;1\r\n1;\"-0,100\";TRUE;1.000\r\n2;;;\r\n",
        "time,wind\n0,0.1\n0.25,-0.1\n0.5,0\n",
        "time,location,h,v,wind\n0,falling,3,0,0\n0.5,falling,1.8,-4.9,0\n0.5,caught,1.8,-4.9,0\n",
        "# note\n```\nwind\ton\ttime\n0\t1\t0\n```\n",
    ];
    fuzz("tables", seeds.map(str::to_owned).into(), 2000, move |bytes| {
        let file = File::from_bytes("inputs", bytes);
        let outcome = |(program, init): &(Program, &[(&str, &str)])| {
            let mut simulation = Simulation::default();
            simulation.init = init.iter().map(|(name, value)| (*name, (*value).to_owned())).collect();
            simulation.inputs = Some(file.clone());
            let report = program.simulate(&simulation, &Looks(20.into()));
            report
                .map_or_else(|bad| refusal(&bad, &file), |report| "run".repeat(1 + report.diagnostics.len()))
        };
        models.iter().map(outcome).collect()
    });
}

/// Damage to a URL seldom gets past the checksum, so the bytes are also packed as the payload of a sound one.
#[test]
fn links() {
    let mut link = Link::new(Source::new().with_file("ball.ha", BALL).with_parameter("g", "1/3"));
    link.view.insert("check", "c".to_owned());
    let seeds = vec![link.to_url("page/").unwrap(), serde_json::to_string(&link).unwrap()];
    fuzz("links", seeds, 2000, |bytes| {
        let packed = URL_SAFE_NO_PAD.encode(miniz_oxide::deflate::compress_to_vec_zlib(bytes, 1));
        let outcome = |url: &str| match Link::from_url(url) {
            Err(error) => error.to_string(),
            Ok(link) => {
                assert_eq!(Link::from_url(&link.to_url("").unwrap()).as_ref(), Ok(&link));
                Program::compile(&link.source).map_or("refused", |_| "opened").to_owned()
            }
        };
        outcome(&String::from_utf8_lossy(bytes)) + &outcome(&format!("#v1.{packed}"))
    });
}

/// Each proof is also a seed with the fingerprint of a model in which every property is violated.
#[test]
fn certificates() {
    let good = read("tests/cli/frozen/certificate-1.hys");
    let changes = [
        ("> 1.9", "> 1.6"),
        ("a + b >= 1;", "a + b >= 1.5;"),
        ("opens: open", "opens: open & STEP < 1"),
        ("<= 1.1", "<= 0.5"),
        (">= 2;", ">= 1.999;"),
    ];
    let bad = changes.iter().fold(good.clone(), |text, (from, to)| text.replace(from, to));
    let stamps = |text: &str| -> Vec<String> {
        let checks = compile(&Sources::single("model", text), &[]).checks;
        let stamp = guardline_certificate::fingerprint;
        checks
            .iter()
            .flat_map(|check| check.properties.iter().map(move |property| stamp(check, property)))
            .collect()
    };
    let frozen = read("tests/cli/frozen/certificate-1.json");
    let proofs = frozen.lines().skip(1).zip(stamps(&good).into_iter().zip(stamps(&bad)));
    let seeds = proofs.flat_map(|(line, (own, forged))| {
        let text = format!(r#"{{"format": 1, "proofs": [{}]}}"#, line.trim_end_matches(','));
        assert!(text.contains(&own));
        [text.replace(&own, &forged), text]
    });
    let (seeds, good, bad) = (seeds.collect(), program(&good), program(&bad));
    for check in bad.checks(&guardline::Unlimited).unwrap() {
        let report = check.verify(&Options::default(), &guardline::Unlimited, |_| {});
        assert!(
            report.properties.iter().all(|found| found.verdict == guardline::Verdict::Violated),
            "{report:?}"
        );
    }
    fuzz("certificates", seeds, 1000, move |bytes| {
        let Ok(certificate) = Certificate::from_json(&String::from_utf8_lossy(bytes)) else {
            return String::new();
        };
        let [on_good, on_bad] = [&good, &bad].map(|program| certificate.check(program, &Looks(5000.into())));
        assert!(
            on_bad.iter().all(|found| found.outcome != Acceptance::Accepted),
            "a false proof is accepted"
        );
        format!("{:?} {:?} {:?}", on_good[0].outcome, on_good[0].reason, on_bad[0].reason)
    });
}
