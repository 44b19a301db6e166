use guardline::{Link, LinkError, Source};

use crate::shell::{Shell, TANK, assert_says};

/// Frozen: links like this one are in people's slides, and have to keep opening.
const VERSION_1: &str = "https://example.org/play/#v1.eNqrVkrLzEktVrKKrlbKS8xNVbJSStTLqCxW0lEqSa0oAXKDI4NDXH0VEhWqFfS1FIwMFA\
                         5tcFbQ0leojclTqtWB60rOSE3OLkbV6uzh6uytkKxQXatUG6ujVJwKFKxWCkkEShlbGuiZAvUrlWWmloNEwfpB5ijV1gIAT5ks7g";

#[test]
fn a_version_1_link_opens() {
    let source =
        Source::new().with_file("a.hys", "SYSTEM a { /* 20 °C */ }\n").with_file("checks.hys", "CHECK c {}");
    let link = Link::from_url(VERSION_1).unwrap();
    assert_eq!(link.source, source.with_parameter("Ta", "390.5"));
    assert_eq!(link.view["check"], "c");
    assert_eq!(Link::from_url(&format!("{VERSION_1}).")), Ok(link));
}

#[test]
fn a_cut_or_changed_link_says_so() {
    for at in VERSION_1.find("#v1.").unwrap() + 4..VERSION_1.len() {
        assert_eq!(Link::from_url(&VERSION_1[..at]), Err(LinkError::Damaged));
        let other = if &VERSION_1[at..=at] == "A" { "z" } else { "A" };
        let changed = [&VERSION_1[..at], other, &VERSION_1[at + 1..]].concat();
        assert_eq!(Link::from_url(&changed), Err(LinkError::Damaged), "at {at}");
    }
    assert_eq!(Link::from_url(&VERSION_1.replace("#v1.", "#v2.")), Err(LinkError::Newer));
    assert_eq!(Link::from_url("https://example.org/#verdicts"), Err(LinkError::NoSource));
}

#[test]
fn a_link_cannot_unpack_past_the_limit() {
    use base64::prelude::{BASE64_URL_SAFE_NO_PAD, Engine};
    let spaces = " ".repeat(5 << 20);
    let packed = miniz_oxide::deflate::compress_to_vec_zlib(spaces.as_bytes(), 1);
    assert_eq!(
        Link::from_url(&format!("#v1.{}", BASE64_URL_SAFE_NO_PAD.encode(packed))),
        Err(LinkError::TooLarge)
    );
    assert_eq!(Link::new(Source::new().with_file("big.hys", spaces)).to_url(""), Err(LinkError::TooLarge));
}

#[test]
fn the_command_prints_a_link_to_its_files_and_values() {
    let shell = Shell::new();
    let output = shell.run("link ./tank.hys --set keep=1/3");
    assert_eq!((output.status, output.stderr.as_str()), (0, ""));
    assert!(output.stdout.starts_with("http://localhost:8080/#v1."));
    let expected = Source::new().with_file("tank.hys", TANK).with_parameter("keep", "1/3");
    assert_eq!(Link::from_url(&output.stdout).unwrap().source, expected);
    assert!(
        shell
            .run("link tank.hys --base https://example.org/p/#old")
            .stdout
            .starts_with("https://example.org/p/#v1.")
    );
}

#[test]
fn a_broken_model_can_be_shared() {
    let output = Shell::new().pipe("SYSTEM oops {", "link -");
    assert_eq!(Link::from_url(&output.stdout).unwrap().source.files[0].text, "SYSTEM oops {");
    assert_says(output.stderr, "the link opens with an error");
}
