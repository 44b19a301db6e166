use std::fs;

use crate::shell::{Shell, assert_says};

const LOOSE: &str = "CHECK c{HORIZON 1;}";
const TIDY: &str = "CHECK c {\n  HORIZON 1;\n}\n";

#[test]
fn files_are_rewritten_in_place_and_check_only_lists_them() {
    let shell = Shell::new().with("a.hys", LOOSE).with("b.hys", TIDY);
    let output = shell.run("fmt --check a.hys b.hys");
    assert_eq!((output.status, output.stdout.as_str()), (1, "a.hys\n"));
    assert_eq!(shell.json("fmt --check a.hys", 1)["files"][0]["text"], TIDY);
    assert_eq!(shell.read("a.hys"), LOOSE);
    let output = shell.run("fmt a.hys b.hys");
    assert_eq!((output.status, output.stdout.as_str(), shell.read("a.hys").as_str()), (0, "", TIDY));
    assert_eq!(shell.run("fmt --check a.hys b.hys").status, 0);
    assert_eq!(shell.pipe(LOOSE, "fmt -").stdout, TIDY);
}

#[test]
fn an_error_in_any_file_leaves_all_as_they_were() {
    let shell = Shell::new().with("a.hys", LOOSE).with("b.hys", "CHECK c{HORIZON 1}");
    let output = shell.run("fmt a.hys b.hys missing.hys");
    assert_eq!((output.status, shell.read("a.hys").as_str()), (2, LOOSE));
    assert_says(&output.stderr, "b.hys:1:17");
    assert_says(&output.stderr, "cannot read missing.hys");
    assert_eq!(shell.pipe("CHECK c{", "fmt -").stdout, "");
}

#[test]
fn the_encoding_is_kept() {
    let every_high_byte =
        |text: &str| [b"// ", &Vec::from_iter(0x80..=0xff)[..], b"\n", text.as_bytes()].concat();
    let utf16 =
        |text: &str| format!("\u{feff}// é\n{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let shell = Shell::new();
    for (loose, tidy) in [(every_high_byte(LOOSE), every_high_byte(TIDY)), (utf16(LOOSE), utf16(TIDY))] {
        shell.write("a.hys", loose);
        assert_eq!(shell.run("fmt a.hys").status, 0);
        assert_eq!(fs::read(shell.path("a.hys")).unwrap(), tidy);
    }
    shell.write("a.hys", b"\xef\xbb\xbf/* \xff */");
    assert_says(shell.run("fmt a.hys").stderr, "damaged characters");
}
