//! Models and tables as editors, spreadsheets and PDF viewers leave them.

use serde_json::{Value, json};

use crate::shell::{Shell, assert_says, list, number};

const MIXER: &str = "\
/* Température, in °C */
SYSTEM mixer {
  INTERFACE { STATE { REAL x; } INPUT { REAL flow; BOOL open; } }
  IMPLEMENTATION {
    AUX { REAL z; BOOL low; }
    AD { low = x <= 1; }
    DA { z = {IF open & ~low THEN -1e-1}; } // a leak
    CONTINUOUS { x = x + flow + z; }
  }
}
";
const TABLE: &str = "flow,open\n1.5,1\n-0.25,1\n2,0\n";
const LEVELS: [f64; 4] = [0.0, 1.5, 1.15, 3.15];
const SIMULATE: &str = "simulate m.hys --init x=0 --inputs in.csv";

fn levels(report: &Value) -> Vec<f64> {
    list(&report["trace"]["steps"]).iter().map(|step| number(&step["states"]["x"])).collect()
}

/// The text in each encoding, with each kind of line end.
fn savings(text: &str) -> Vec<Vec<u8>> {
    let mut all = Vec::new();
    for text in ["\n", "\r\n", "\r"].map(|end| text.replace('\n', end)) {
        for text in [format!("\u{feff}{text}"), text.clone()] {
            all.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
            all.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
            all.push(text.into_bytes());
        }
        let windows = |c| match c {
            '-' => 0x96,
            '~' => 0x98,
            ' ' => 0xa0,
            _ => u8::try_from(c).unwrap(),
        };
        all.push(text.chars().map(windows).collect());
    }
    all
}

#[test]
fn every_encoding_gives_the_same_run() {
    let shell = Shell::new();
    for (model, table) in savings(MIXER).iter().zip(savings(TABLE)) {
        shell.write("m.hys", model);
        shell.write("in.csv", table);
        let report = shell.json(SIMULATE, 0);
        assert_eq!((levels(&report), &report["diagnostics"]), (LEVELS.to_vec(), &json!([])));
    }
}

#[test]
fn every_encoding_gives_the_same_place() {
    let shell = Shell::new();
    for (text, place) in
        [(MIXER.replace("*/", "*/ ?"), [1, 26]), (MIXER.replace("-1e-1", "-1e-1 /* ° */ * q"), [7, 51])]
    {
        for model in savings(&text) {
            shell.write("m.hys", model);
            let error = &shell.json("compile m.hys", 2)["diagnostics"][0];
            assert_eq!([&error["line"], &error["column"]], place);
        }
    }
}

#[test]
fn signs_from_a_pdf_give_the_same_run() {
    let pasted = MIXER.replace('-', "−").replace('~', "∼").replace("<=", "≤").replace('*', "∗");
    let shell = Shell::new().with("m.hys", pasted).with("in.csv", TABLE.replace('-', "−"));
    assert_eq!(levels(&shell.json(SIMULATE, 0)), LEVELS);
}

#[test]
fn tables_in_any_usual_layout_give_the_same_run() {
    let shell = Shell::new().with("m.hys", MIXER);
    for (table, warning) in [
        ("flow;open\n1,5;1\n-0,25;1\n2;0\n", None),
        ("flow;open\n1,500;1,0\n-0,250;1\n2,000;0\n", None),
        ("sep=;\nflow;open;\n1.500;1;\n-0.25;1;\n2;0;\n;;\n", None),
        ("OPEN\tFlow\nTRUE\t1,5\ntrue\t-2,5E-01\nFALSE\t+2", None),
        ("\"flow\", \"open\"\n\"1,5\",1\n\"-0,25\",1\n2,0\n", None),
        ("Run 7, with the flow; open,\n\n,,\n,flow , open\n0,3/2,1\n\n1,-.25,1\n# a note\n2,2.,0\n", None),
        ("```csv\nflow,open\n[l/s],[-]\n1.5,1\n-0.25,1\n2,0\n```\n", None),
        ("Step,X,flow,open\n0,9,1.5,1\n1,9,-0.25,1\n2,9,2,0\n3,9,,\n", None),
        ("flow,open,remark\n1.5,1,\"two\nlines\"\n-0.25,1\n2,0,last\n", Some("`remark` is no input")),
        ("step,flow,open\n1,1.5,1\n2,-0.25,1\n3,2,0\n", Some("this row is step 0")),
    ] {
        shell.write("in.csv", table);
        let report = shell.json(SIMULATE, 0);
        assert_eq!(levels(&report), LEVELS, "{table}");
        assert_eq!(list(&report["diagnostics"]).len(), warning.iter().count(), "{table}");
        warning.inspect(|warning| assert_says(&report["diagnostics"], warning));
    }
}

#[test]
fn a_lone_column_may_have_decimal_commas() {
    let shell = Shell::new().with("in.csv", "tap\n0,5\n1\n");
    let report = shell.json("simulate tank.hys --init h=0,was_high=0 --inputs in.csv", 0);
    assert_eq!(report["trace"]["steps"][2]["states"]["h"], 1.25);
    assert_says(&report["diagnostics"], "`0,5` is read as 0.5");
}

#[test]
fn a_step_is_never_lost_in_silence() {
    let shell = Shell::new();
    for (table, warning) in
        [("tap\n\"\"\n1\n", "blank row"), ("tap\r\n1\r\n\r\n1\r\n", "blank row"), ("tap\n", "no row")]
    {
        shell.write("in.csv", table);
        assert_says(
            &shell.json("simulate tank.hys --init h=0,was_high=0 --inputs in.csv", 0)["diagnostics"],
            warning,
        );
    }
}

#[test]
fn a_table_with_two_readings_is_refused() {
    let shell = Shell::new().with("m.hys", MIXER);
    for (table, place, part) in [
        ("flow;open\n1.500;1\n", [2, 1], "may separate thousands"),
        ("flow;open\n0,5;1\n1.500;1\n", [3, 1], "write `1500`, or `1.5000`"),
        ("open,flow\n1,\"1,500\"\n", [2, 3], "may separate thousands"),
        ("flow;open\n1.234,5;1\n", [2, 1], "nothing between the thousands"),
        ("flow,open\n1,0,1\n", [2, 5], "write decimals with a point"),
        ("flow,open\n1 250,1\n", [2, 1], "nothing between the thousands"),
        ("flow,open\n(0.25),(1)\n", [2, 1], "`(0.25)` is not a number"),
        ("flow,open\n#N/A,1\n", [2, 1], "`#N/A` is not a number"),
        ("flow,open\n50%,1\n", [2, 1], "`50%` is not a number"),
        ("step,flow,open\n0,1,1\n5,2,1\n", [3, 1], "expected step 1, found `5`"),
        ("1,1\nflow,open\n2,1\n", [1, 1], "above the names"),
        ("flow,FLOW,open\n1,2,1\n", [1, 6], "two columns"),
        ("flow,open,x\n1,1,\"a\n2,1,b\n", [2, 1], "never closed"),
        ("A title\nflwo;open\n1;1\n", [2, 1], "did you mean `flow`?"),
        ("flow open\n1 1\n", [1, 1], "`;` between cells"),
        ("PK\u{3}\u{4}", [1, 1], "save the sheet as CSV"),
    ] {
        shell.write("in.csv", table);
        let error = &shell.json(SIMULATE, 2)["diagnostics"][0];
        assert_says(error, part);
        assert_eq!([&error["line"], &error["column"]], place, "{table}");
    }
}
