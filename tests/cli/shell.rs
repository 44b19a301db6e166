//! A folder to run the command in.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::Value;
use tempfile::TempDir;

/// From 0 with the tap fully open, the level goes 1, 1.5, 1.75 and on toward 2.
pub const TANK: &str = "\
SYSTEM tank {
  INTERFACE {
    PARAMETER { REAL keep = 0.5; }
    STATE { REAL h [0, 10]; BOOL was_high; }
    INPUT { REAL tap [0, 1]; }
    OUTPUT { REAL litres, flow; }
  }
  IMPLEMENTATION {
    AUX { BOOL high; }
    AD { high = h >= 1.5; }
    CONTINUOUS { h = keep * h + tap; }
    AUTOMATA { was_high = high; }
    OUTPUT { litres = 1000 * h; flow = 2 * tap; }
  }
}
";

/// It counts in tenths, which doubles cannot, and leaves its bounds on the step after 2.
pub const TIMER: &str = "\
SYSTEM timer {
  INTERFACE { STATE { REAL t [0, 2]; } }
  IMPLEMENTATION { CONTINUOUS { t = t + 0.1; } }
}
";

pub fn project() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

pub struct Shell(TempDir);

pub struct Output {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Shell {
    /// A new folder with `tank.hys`, `timer.hys` and `evaporator.hys` in it.
    pub fn new() -> Self {
        let evaporator = fs::read(project().join("public/examples/evaporator.hys")).unwrap();
        let shell = Self(TempDir::new().unwrap());
        shell.with("tank.hys", TANK).with("timer.hys", TIMER).with("evaporator.hys", evaporator)
    }

    pub fn with(self, name: &str, contents: impl AsRef<[u8]>) -> Self {
        self.write(name, contents);
        self
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::write(self.path(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// The command with these arguments, which are separated by spaces.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_guardline"));
        command.args(arguments.split_whitespace()).current_dir(self.0.path()).env_remove("CLICOLOR_FORCE");
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub fn run(&self, arguments: &str) -> Output {
        self.pipe("", arguments)
    }

    pub fn pipe(&self, input: &str, arguments: &str) -> Output {
        let mut child = self.command(arguments).spawn().unwrap();
        child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
        let output = child.wait_with_output().unwrap();
        let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Output { status: output.status.code().unwrap(), stdout, stderr }
    }

    /// Presses Ctrl-C once the command has printed `cue`. Gives the exit status and standard output.
    #[cfg(unix)]
    pub fn interrupt(&self, arguments: &str, cue: &str) -> (i32, String) {
        use std::io::{BufRead, BufReader, Read};

        let mut child = self.command(arguments).spawn().unwrap();
        let (mut stdout, mut text) = (BufReader::new(child.stdout.take().unwrap()), String::new());
        while !text.contains(cue) {
            assert!(stdout.read_line(&mut text).unwrap() > 0, "{text}");
        }
        let signal = format!("kill -INT {}", child.id());
        assert!(Command::new("sh").args(["-c", &signal]).status().unwrap().success());
        stdout.read_to_string(&mut text).unwrap();
        (child.wait().unwrap().code().unwrap(), text)
    }

    /// Runs with `--json`, expecting this status and one document with nothing beside it.
    #[track_caller]
    pub fn json(&self, arguments: &str, status: i32) -> Value {
        let output = self.run(&format!("{arguments} --json"));
        assert_eq!(output.status, status, "{arguments}\n{}{}", output.stdout, output.stderr);
        let document: Value = serde_json::from_str(&output.stdout).unwrap();
        assert_eq!(document["format"], 1);
        document
    }
}

#[track_caller]
pub fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

#[track_caller]
pub fn number(value: &Value) -> f64 {
    value.as_bool().map_or_else(|| value.as_f64().unwrap(), f64::from)
}

#[track_caller]
pub fn assert_says(text: impl ToString, part: &str) {
    let text = text.to_string();
    assert!(text.contains(part), "expected {part:?} in:\n{text}");
}

/// An object as `NAME=VALUE,...`.
pub fn assignments(values: &Value) -> String {
    let pairs = values.as_object().unwrap().iter().map(|(name, value)| format!("{name}={}", cell(value)));
    pairs.collect::<Vec<_>>().join(",")
}

/// The inputs of some steps as CSV.
pub fn inputs_csv(steps: &[Value]) -> String {
    let inputs = |step: &Value| step["inputs"].as_object().unwrap().clone();
    let header = inputs(&steps[0]).keys().cloned().collect::<Vec<_>>().join(",");
    let rows = steps.iter().map(|step| inputs(step).values().map(cell).collect::<Vec<_>>().join(","));
    [header].into_iter().chain(rows).map(|line| line + "\n").collect()
}

fn cell(value: &Value) -> String {
    value.as_str().map_or_else(|| value.to_string(), str::to_owned)
}
