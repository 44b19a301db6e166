use guardline::{Options, Program, Source, Unlimited};

#[test]
fn each_example_of_the_manual_is_tidy_and_has_the_verdicts_in_its_comments() {
    let manual =
        std::fs::read_to_string(crate::project().join("docs/language.md")).unwrap().replace("\r\n", "\n");
    let examples: Vec<&str> =
        manual.split("```hysdel\n").skip(1).map(|rest| rest.split("```").next().unwrap()).collect();
    assert!(!examples.is_empty());
    for text in examples {
        let source = Source::new().with_file("example.hys", text);
        assert_eq!(source.files[0].formatted().unwrap(), text);
        let program = Program::compile(&source).unwrap();
        for check in program.checks(&Unlimited).unwrap() {
            for found in check.verify(&Options::default(), &Unlimited, |_| {}).properties {
                let found = serde_json::to_value(found).unwrap();
                let line = text.lines().nth(found["place"]["line"].as_u64().unwrap() as usize - 1).unwrap();
                assert_eq!(line.split("// ").nth(1).unwrap(), found["verdict"], "{line}");
            }
        }
    }
}
