//! Colours, completion, hover and go to definition. A `‸` marks the cursor.

use guardline::internal::editor::{self, Hover, Range};
use guardline::{ByName, File, Unlimited};

const TANK: &str = "\
/* 🌊 is two units */
SYSTEM tank {
  INTERFACE {
    PARAMETER {
      REAL top = 4;  // the rim, in m
      /* Where the pump
       * starts. */
      REAL mark = top / 8;
    }
    STATE { REAL h [0, 2 * top]; BOOL on; /* the pump runs */ }
    INPUT { REAL rain [0, 1]; }
    OUTPUT { REAL y; }
  }
  IMPLEMENTATION {
    AUX { REAL flow, spare; BOOL low; }
    // Nearly dry.
    AD {
      // Below the mark.
      low = h <= mark;
    }
    DA { flow = {IF on THEN 1}; }
    CONTINUOUS { h = h + flow + rain; }
  }
}
CHECK c { SET top = 16; INIT h == mark; HORIZON 5; NEVER on: h > top; }
";

/// The tank with `old` replaced by `new`, and the position of the cursor in that.
fn edited(old: &str, new: &str) -> (String, usize) {
    edited_in(TANK, old, new)
}

pub fn edited_in(text: &str, old: &str, new: &str) -> (String, usize) {
    assert!(text.contains(old), "{old}");
    let text = text.replacen(old, new, 1);
    (text.replace('‸', ""), text[..text.find('‸').unwrap()].encode_utf16().count())
}

fn at(marked: &str) -> (String, usize) {
    edited(&marked.replace('‸', ""), marked)
}

fn slice(text: &str, Range { from, to }: Range) -> String {
    String::from_utf16(&text.encode_utf16().collect::<Vec<_>>()[from..to]).unwrap()
}

fn hover(marked: &str) -> Option<Hover> {
    let (text, position) = at(marked);
    editor::hover(&text, position, &ByName::default())
}

/// The tokens of the last line, each as `text:class`, less the punctuation.
pub fn colours(text: &str) -> String {
    let line = text[..text.trim_end().rfind('\n').unwrap()].encode_utf16().count();
    let spelt = editor::highlight(text).into_iter().filter(|token| token.from > line).map(|token| {
        let class = serde_json::to_value(token.class).unwrap();
        format!("{}:{}", slice(text, Range { from: token.from, to: token.to }), class.as_str().unwrap())
    });
    spelt.filter(|token| !token.ends_with("punctuation")).collect::<Vec<_>>().join(" ")
}

pub fn labels((text, position): (String, usize)) -> String {
    let options = editor::complete(&text, position).map(|found| found.options).unwrap_or_default();
    options.iter().map(|option| &*option.label).collect::<Vec<_>>().join(" ")
}

/// The kind, bounds, value, definition and comment.
pub fn facts(Hover { kind, bounds, value, definition, comment, .. }: Hover) -> String {
    [Some(kind), bounds, value, definition, comment].map(Option::unwrap_or_default).join("|")
}

#[test]
fn names_are_coloured_by_kind_even_in_broken_text() {
    assert_eq!(
        colours(&format!("{TANK}CHECK h {{ NEVER on: on & y<-pi * rain + sqrt(flow) + STEP $ nope /* open")),
        "CHECK:keyword h:label NEVER:keyword on:label on:state &:operator y:output <:operator -:operator pi:parameter \
         *:operator rain:input +:operator sqrt:function flow:auxiliary +:operator STEP:keyword $:invalid \
         nope:undeclared /* open:comment"
    );
    assert_eq!(
        colours(&(crate::system("STATE { REAL IN, INIT; }", "") + "CHECK c { INIT IN IN [0, INIT]; }")),
        "CHECK:keyword c:label INIT:keyword IN:state IN:keyword 0:literal INIT:state"
    );
}

#[test]
fn completion_offers_what_fits_the_place() {
    const FUNCTIONS: &str = "pi exp log sqrt sin cos";
    let reals = format!("h rain flow spare top mark {FUNCTIONS}");
    let constants = format!("top mark {FUNCTIONS}");
    for (old, new, expected) in [
        ("CHECK c", "‸ CHECK c", "CHECK"),
        (TANK, "SY‸", "SYSTEM AUTOMATON CHECK"),
        (TANK, "SYSTEM s { ‸", "INTERFACE IMPLEMENTATION"),
        ("INPUT {", "‸ INPUT {", "STATE INPUT OUTPUT PARAMETER"),
        ("DA {", "LO‸\n DA {", "AUX AD DA LOGIC LINEAR CONTINUOUS AUTOMATA OUTPUT MUST"),
        ("REAL y;", "‸", "REAL BOOL"),
        ("REAL y;", "REAL y, ‸", ""),
        ("[0, 1]", "[0, t‸", &constants),
        ("top / 8", "top / ‸", &constants),
        ("flow = {", "‸ flow = {", "spare"),
        ("flow = {", "fl‸ow = {", "flow spare"),
        ("{IF on THEN 1};", "‸", "IF"),
        ("IF on", "IF ~‸", "on low TRUE FALSE"),
        ("THEN 1", "T‸", "THEN"),
        ("THEN 1", "THEN ‸", &reals),
        ("THEN 1", "THEN 1 ‸", "ELSE"),
        ("THEN 1", "THEN 1‸", ""),
        ("+ rain;", "+ (REAL ‸", "on low TRUE FALSE"),
        ("+ rain;", "+ (REAL on) + r‸", &reals),
        ("CONTINUOUS {", "LINEAR { spare = ; AUTOMATA { ‸", "on"),
        ("CONTINUOUS {", "OUTPUT { ‸", "y"),
        ("the rim", "the ‸", ""),
        ("SET top", "‸SET top", "SET VARY INIT INPUTS HORIZON NEVER ALWAYS EVENTUALLY POSSIBLY"),
        ("SET top", "VARY ‸", "top mark"),
        ("h == mark", "‸", &format!("h on {constants} TRUE FALSE")),
        ("h == mark", "h ‸", "IN"),
        ("HORIZON 5", "HORIZON ‸", "FOREVER top mark"),
        ("NEVER on:", "NEVER ‸", ""),
        ("h > top; }", "‸", &format!("h on rain flow spare low y {constants} TRUE FALSE STEP")),
    ] {
        assert_eq!(labels(edited(old, new)), expected, "{new}");
    }
    let (text, position) = at("+ ra‸in");
    assert_eq!(slice(&text, editor::complete(&text, position).unwrap().range), "ra");
}

#[test]
fn every_snippet_is_good_syntax_where_it_is_offered() {
    let places = ["‸CHECK c", "‸INPUT {", "‸DA {", "‸REAL y;", "‸SET top"].map(at);
    places
        .into_iter()
        .chain([edited(TANK, "‸"), edited("{IF on THEN 1}", "‸")])
        .for_each(assert_snippets_parse);
}

pub fn assert_snippets_parse((text, position): (String, usize)) {
    for option in editor::complete(&text, position).unwrap().options {
        let fields = option.snippet.unwrap();
        let mut parts = fields.split("${");
        let filled = parts.next().unwrap().to_owned()
            + &parts.map(|part| part.replacen('}', "", 1)).collect::<String>();
        let [before, after] = [(0, position), (position, text.encode_utf16().count())]
            .map(|(from, to)| slice(&text, Range { from, to }));
        File::new("", format!("{before}{filled} {after}"))
            .formatted()
            .unwrap_or_else(|bad| panic!("{filled}: {bad}"));
    }
}

#[test]
fn hover_tells_kind_numbers_definition_and_comment() {
    let facts = |marked| facts(hover(marked).unwrap());
    assert_eq!(facts("h = ‸h + flow"), "real state|[0, 8]||h = h + flow + rain;|");
    assert_eq!(facts("IF on‸"), "Boolean state||||the pump runs");
    assert_eq!(facts("2 * t‸op"), "real parameter||4||the rim, in m");
    assert_eq!(facts("<= ‸mark"), "real parameter||0.5|mark = top / 8|Where the pump starts.");
    assert_eq!(facts("== ‸mark"), "real parameter||2|mark = top / 8|Where the pump starts.");
    assert_eq!(facts("BOOL ‸low"), "Boolean auxiliary|||low = h <= mark;|Below the mark.");
    assert_eq!(facts("‸NEVER"), "true on no run, at any step||||");
    assert_eq!(["NEVER ‸on", "the ‸rim", "HORIZON 5‸"].map(hover), [None, None, None]);

    let (text, position) = edited("h = h + flow + rain;", "h = ‸h + + ; oops");
    let found = editor::hover(&text, position, &ByName::from_iter([("top", "1".to_owned())])).unwrap();
    assert_eq!((slice(&text, found.range), found.bounds.unwrap()), ("h".to_owned(), "[0, 2]".to_owned()));
}

#[test]
fn definition_goes_to_the_item_and_from_there_to_the_declaration() {
    for (from, to) in [("+ fl‸ow", "‸flow = {"), ("flow‸ = {", "REAL ‸flow"), ("> ‸top", "REAL ‸top")]
    {
        let (text, position) = at(from);
        assert_eq!(editor::definition(&text, position).unwrap().from, at(to).1, "{from}");
    }
    assert_eq!(editor::definition(TANK, at("NEVER ‸on").1), None);
}

#[test]
fn half_typed_text_is_answered_at_any_position() {
    assert_answers_when_cut(TANK);
}

pub fn assert_answers_when_cut(whole: &str) {
    let cuts = whole.char_indices().map(|(at, _)| at);
    for text in cuts.flat_map(|at| {
        [whole[..at].to_owned(), whole[at..].to_owned(), format!("{} ≤ {}", &whole[..at], &whole[at..])]
    }) {
        let length = text.encode_utf16().count();
        let tokens = editor::highlight(&text);
        assert!(tokens.windows(2).all(|pair| pair[0].from < pair[0].to && pair[0].to <= pair[1].from));
        for position in [4, length / 2, length, length + 9] {
            let ranges = [
                editor::complete(&text, position).map(|found| found.range),
                editor::hover(&text, position, &ByName::default()).map(|found| found.range),
                editor::definition(&text, position),
            ];
            assert!(ranges.iter().flatten().all(|range| range.from <= range.to && range.to <= length));
        }
        if let Ok(plain) = editor::plain_hysdel(&File::new("", &text)) {
            assert!(!plain.text.contains("HORIZON"), "{text}");
        }
        assert!(editor::starter_check(&text, &Unlimited).is_none_or(|insertion| insertion.at <= length));
    }
}
