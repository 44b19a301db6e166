//! The formatter: what it prints, and that it changes nothing but layout.

use std::fs;
use std::path::Path;

use fastrand::Rng;
use guardline_random::{RandomModel, Shape};
use guardline_syntax::{TokenKind, format, read};

/// Each token with its kind. Of a comment, the words.
fn stream(text: &str) -> Vec<(TokenKind, String)> {
    let words = |text: String| text.split_whitespace().collect::<Vec<_>>().join(" ");
    read(text).tokens.iter().map(|token| (token.kind, words(token.spelling(text)))).collect()
}

#[track_caller]
fn formatted(text: &str) -> String {
    let once = format(text).unwrap_or_else(|errors| panic!("{errors:?}\n{text}"));
    assert!(stream(&once) == stream(text), "the tokens changed:\n{text}\n{once}");
    let twice = format(&once).unwrap();
    assert!(twice == once, "a second pass changed it:\n{once}\n{twice}");
    once
}

#[test]
fn a_careless_model_gets_a_careful_layout() {
    let careless = "

/* A tank.
   Two lines. */
SYSTEM tank
{INTERFACE{

\tPARAMETER{REAL k=.5,r=sqrt (2)^ - 1;/* gain */
REAL top=1E3; // litres
}
STATE { REAL h[- 1,top] ;BOOL on; }}


IMPLEMENTATION{AUX{REAL z;BOOL d;}
        /* The switch
         * and its guard.
         */
AD{d=h<-1;}
DA{z={ IF ! d&&on THEN-k*( h+1 )[0,1,0]
ELSE 2*-h+(REAL(d|on)) }
;

}MUST{
}
AUTOMATA{on=d<-∼on;}}}CHECK c{INIT(h IN[0,1])&h≥−1;HORIZON 3;NEVER high :h>2/* m */|on;}";
    let careful = "\
/* A tank.
   Two lines. */
SYSTEM tank {
  INTERFACE {
    PARAMETER {
      REAL k = .5, r = sqrt(2)^-1;  /* gain */
      REAL top = 1E3;               // litres
    }
    STATE {
      REAL h [-1, top];
      BOOL on;
    }
  }

  IMPLEMENTATION {
    AUX {
      REAL z;
      BOOL d;
    }
    /* The switch
     * and its guard.
     */
    AD {
      d = h < -1;
    }
    DA {
      z = {IF !d && on THEN -k * (h + 1) [0, 1, 0]
          ELSE 2 * -h + (REAL (d | on))};
    }
    MUST { }
    AUTOMATA {
      on = d <- ~on;
    }
  }
}

CHECK c {
  INIT (h IN [0, 1]) & h >= -1;
  HORIZON 3;
  NEVER high: h > 2 /* m */ | on;
}
";
    assert_eq!(formatted(careless), careful);
    assert_eq!(formatted(&careless.replace('\n', "\r\n")), careful.replace('\n', "\r\n"));
    assert_eq!(formatted(&careless.replace('\n', "\r")), careful);
}

const CARELESS_AUTOMATON: &str = "AUTOMATON ball{STATE{REAL h,v;}
LOCATION up{FLOW{h ′=v;v'=-max (h,1)^2;// drag
}INVARIANT h>=0;WHEN h<=0&v<-1 GOTO up RESET
{v=-v;h=0;}MAY GOTO down RESET{}COST-(-2);
MAY TRUE GOTO down COST 1 RESET{ /* stop */
v=0;}
;MAY v>0 GOTO up RESET{
}COST 2;}

LOCATION down{}}CHECK c{ACTL p:AG(up->A [ -h<0 U(down)])&AF-v<1;}CONTROL k{TARGET down;PATHS 2;}";

#[test]
fn an_automaton_gets_a_line_for_each_flow_and_transition() {
    let careful = "\
AUTOMATON ball {
  STATE {
    REAL h, v;
  }
  LOCATION up {
    FLOW {
      h' = v;
      v' = -max(h, 1)^2;  // drag
    }
    INVARIANT h >= 0;
    WHEN h <= 0 & v < -1 GOTO up RESET { v = -v; h = 0; }
    MAY GOTO down RESET { } COST -(-2);
    MAY TRUE GOTO down COST 1 RESET {  /* stop */
      v = 0;
    };
    MAY v > 0 GOTO up RESET { } COST 2;
  }

  LOCATION down { }
}

CHECK c {
  ACTL p: AG (up -> A[-h < 0 U (down)]) & AF -v < 1;
}

CONTROL k {
  TARGET down;
  PATHS 2;
}
";
    assert_eq!(formatted(CARELESS_AUTOMATON), careful);
    let (guard, reset) = (["level >= limit"; 5].join(" & "), "{ level = 0; limit = limit + 1; }");
    let long = formatted(&format!("AUTOMATON a {{ LOCATION l {{ WHEN {guard} GOTO l RESET {reset}; }} }}"));
    assert!(long.contains(&format!("GOTO l\n        RESET {reset};\n")), "{long}");
}

#[test]
fn a_long_line_breaks_before_its_loosest_operator() {
    let case = "(valve_is_open & level + margin >= limit)";
    assert_eq!(
        formatted(&format!("CHECK c {{ NEVER p: {case} | {case} | {case}; }}")),
        format!("CHECK c {{\n  NEVER p: {case} | {case}\n      | {case};\n}}\n")
    );
}

#[test]
fn checks_alone_keep_an_arrow_that_may_be_a_comparison() {
    assert_eq!(formatted("CHECK c{INIT x<-1&(STEP<-b);}"), "CHECK c {\n  INIT x <-1 & (STEP <- b);\n}\n");
}

#[test]
fn only_syntax_errors_are_refused() {
    assert_eq!(format("CHECK c { HORIZON 1 }").unwrap_err()[0].message, "missing `;` after `1`");
    assert_eq!(formatted(""), "");
    assert_eq!(formatted("CHECK c{INIT unknown;}/* open \n"), "CHECK c {\n  INIT unknown;\n}  /* open\n");
}

#[test]
fn real_files_keep_their_tokens_and_settle_at_once() {
    for folder in ["public/examples", "../shared/hysdel", "../shared/models"] {
        let Ok(entries) = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(folder))
        else {
            eprintln!("skipped: {folder} is missing");
            continue;
        };
        for path in entries.map(|entry| entry.unwrap().path()) {
            if path.extension().is_some_and(|extension| extension == "hys" || extension == "ha") {
                formatted(&fs::read_to_string(path).unwrap());
            }
        }
    }
}

/// The same tokens, with a comment or a break after about one in `rarity`.
fn scattered(source: &str, rarity: usize, rng: &mut Rng) -> String {
    let gaps = [
        "\n",
        "\n\n\n",
        "\t",
        "\r\n",
        " /* a */ ",
        " // b \n",
        "\n// c\n",
        "\n\n/* d */ ",
        " /* e\n\t  f\n\n g */ ",
        "\n      /* h\n        i */\n\n",
        " //* j */\n",
    ];
    let mut messy = String::new();
    for token in read(source).tokens {
        let word = &source[token.span.range()];
        messy += word;
        // A line break would part a function that is no reserved word from its bracket.
        messy += if rng.usize(..rarity) == 0 && word != "max" { gaps[rng.usize(..gaps.len())] } else { " " };
    }
    messy
}

#[test]
fn automata_keep_their_tokens_with_comments_and_breaks_anywhere() {
    let mut rng = Rng::with_seed(4);
    let wide = CARELESS_AUTOMATON.replace("v=-v;", &"v = -0.8 * v + 0.1 * h;".repeat(7));
    for round in 0..1000 {
        let source = [CARELESS_AUTOMATON, &wide][round % 2].replace("// drag", "");
        formatted(&scattered(&source, 2 + round % 31, &mut rng));
    }
}

#[test]
fn random_models_keep_their_tokens_with_comments_and_breaks_anywhere() {
    let mut rng = Rng::with_seed(3);
    for round in 0..300 {
        let shape = Shape::random(&mut rng);
        let source =
            RandomModel::new(&mut rng, shape).source + "CHECK c { INIT x0 IN [-1, 1]; NEVER p: x0<-1; }";
        let tidy = formatted(&source);
        assert!(tidy.lines().all(|line| line.len() <= 120 && line == line.trim_end()), "{tidy}");
        formatted(&scattered(&source, 2 + round % 30, &mut rng));
    }
}
