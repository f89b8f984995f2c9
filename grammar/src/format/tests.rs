use insta::assert_snapshot;

use super::{FormatError, guard};
use crate::document::{Analysis, Document};
use crate::options::{Language, Overrides};
use crate::syntax::Parsed;

fn analyze(text: &str) -> Analysis {
    Document::new(text, Language::detect(text)).analyze(&Overrides::default())
}

/// Also checks that the result is a fixed point with the same problem.
#[track_caller]
fn format(text: &str) -> String {
    let before = analyze(text);
    let formatted = before
        .format()
        .unwrap_or_else(|e| panic!("{e}: {:#?}\n{text}", before.diagnostics()));
    let after = analyze(&formatted.text);
    assert_eq!(
        after.format().unwrap().text,
        formatted.text,
        "from {text:?}"
    );
    let [old, new] =
        [&before, &after].map(|analysis| analysis.specification().map(|s| s.problem()));
    assert!(old == new);
    formatted.text
}

const DENSE: &str = r#"INFO{TITLE:"A  title" SEMANTICS:Mealy , Finite TAGS:a,b}GLOBAL{PARAMETERS{n=2*2-1;}
DEFINITIONS{enum mode=Off:00 On:1*,01;few={0,1..n}(\){2};count=|few|+|{|few|}|;
sign(x,y)=x<=0:y otherwise:!y;head(f)=f~a U _:a otherwise:f;}}
MAIN{INPUTS{r[n];mode m}OUTPUTS{g [ n ];};ASSUME{}
GUARANTEE{&&[0<=i<n,j IN few]G(r[i]->X[!]g[(i+1)%SIZEOF g]);F[!1:n-1]sign(1,m==On);X[2!]! !g[MIN few]}}"#;

#[test]
fn tlsf_gets_a_line_for_each_entry() {
    assert_snapshot!(format(DENSE), @r#"
    INFO {
      TITLE: "A  title"
      SEMANTICS: Mealy,Finite
      TAGS: a,b
    }

    GLOBAL {
      PARAMETERS {
        n = 2 * 2 - 1;
      }

      DEFINITIONS {
        enum mode = Off: 00 On: 1*, 01;
        few = {0, 1 .. n} (\) {2};
        count = |few| + |{|few|}|;
        sign(x, y) =
          x <= 0 : y
          otherwise : !y;
        head(f) =
          f ~ a U _ : a
          otherwise : f;
      }
    }

    MAIN {
      INPUTS {
        r[n];
        mode m
      }

      OUTPUTS {
        g[n];
      };
      ASSUME {}

      GUARANTEE {
        &&[0 <= i < n, j IN few] G (r[i] -> X[!] g[(i + 1) % SIZEOF g]);
        F[!1:n - 1] sign(1, m == On);
        X[2!] !!g[MIN few]
      }
    }
    "#);
}

#[test]
fn ltlf_keeps_its_spellings_and_lines() {
    let text = "\n\n#  roles \t\nGF(i1)=>[]<>~o1;□(i1→○ o1)\n\n\n\nX[3!]GFi2&&F[ 1 .. 2 ]\"o 2\"\u{a0}xor o[ 3 ]\n(\ni1&\n(i2|\ni3)\n)->(\no1\n)";
    assert_snapshot!(format(text), @r#"
    #  roles
    GF (i1) => [] <> ~o1;
    □ (i1 → ○ o1)

    X[3!] GFi2 && F[1..2] "o 2" xor o[3]
    (
      i1 &
      (i2 |
        i3)
    ) -> (
      o1
    )
    "#);
}

#[test]
fn words_and_bars_never_run_together() {
    for body in [
        "NOT a AND NOT (NOT NOT 1 IN {1})",
        "FORALL[i IN {1} CUP {2}] X[i] a",
        "| |a| | + | ||[i IN a] a|",
    ] {
        let text = format!(
            "INFO {{ SEMANTICS: Mealy }} GLOBAL {{ DEFINITIONS {{ f(a) = {body}; }} }} MAIN {{}}"
        );
        assert!(format(&text).contains(body), "{}", format(&text));
    }
}

#[test]
fn comments_stay_where_they_are() {
    let text = "INFO { SEMANTICS: Mealy,Finite } // after INFO
// before MAIN
MAIN // before the brace
{ INPUTS { // after the brace

a; /* about a */ b;

// last
} OUTPUTS { /* none yet */ }
GUARANTEE {
        /* a block
         * that moves
         */
        /* one that
      does not */
a/* inside */&&
// on its own
b // before the semicolon
; } }
// the end";
    assert_snapshot!(format(text), @r"
    INFO {
      SEMANTICS: Mealy,Finite
    } // after INFO

    // before MAIN
    MAIN // before the brace
    {
      INPUTS { // after the brace
        a; /* about a */
        b;

        // last
      }

      OUTPUTS { /* none yet */
      }

      GUARANTEE {
        /* a block
         * that moves
         */
        /* one that
          does not */
        a /* inside */ &&
          // on its own
          b // before the semicolon
          ;
      }
    }
    // the end
    ");
}

#[test]
fn continued_lines_show_the_structure() {
    let text = "INFO { SEMANTICS: Mealy,Finite }
GLOBAL { DEFINITIONS {
f(x, y) =
x > 0 : y &&
X y
otherwise :
y;
} }
MAIN { INPUTS { r[2]; } GUARANTEE {
&&[0 <= i < 2]
G (r[i] ->
f(1,
r[0]) &&
r[1]);
r[0]
|| r[1];
} }";
    assert_snapshot!(format(text), @r"
    INFO {
      SEMANTICS: Mealy,Finite
    }

    GLOBAL {
      DEFINITIONS {
        f(x, y) =
          x > 0 : y &&
            X y
          otherwise :
            y;
      }
    }

    MAIN {
      INPUTS {
        r[2];
      }

      GUARANTEE {
        &&[0 <= i < 2]
          G (r[i] ->
            f(1,
              r[0]) &&
            r[1]);
        r[0]
          || r[1];
      }
    }
    ");
}

#[test]
fn columns_are_straightened_only_where_the_author_made_some() {
    let text = "INFO {
TITLE:  \"t\"
SEMANTICS: Mealy,Finite
}
GLOBAL { PARAMETERS {
n = 1; // one
long = 2; // two

m   = 3;  // three
longer = 10; // ten
} DEFINITIONS {
f(x) =
x<=0      : 1 +
2
// otherwise
otherwise : 0;
} } MAIN {}";
    assert_snapshot!(format(text), @r#"
    INFO {
      TITLE:     "t"
      SEMANTICS: Mealy,Finite
    }

    GLOBAL {
      PARAMETERS {
        n = 1; // one
        long = 2; // two

        m      = 3;  // three
        longer = 10; // ten
      }

      DEFINITIONS {
        f(x) =
          x <= 0    : 1 +
            2
          // otherwise
          otherwise : 0;
      }
    }

    MAIN {}
    "#);
}

#[test]
fn line_ends_and_a_byte_order_mark_stay() {
    assert_eq!(
        format("\u{feff}i&o\r\n\r\n/* a\r\n b */\r\no"),
        "\u{feff}i & o\r\n\r\n/* a\r\n b */\r\no\r\n"
    );
    assert_eq!(format("i&o\r\r\ro"), "i & o\r\ro\r");
}

#[test]
fn only_missing_roles_are_forgiven() {
    assert_eq!(format("G(a->b)"), "G (a -> b)\n");
    for text in [
        "G(i->o",
        "// @unobservible u\ni",
        "INFO{SEMANTICS:Mealy}MAIN{ASSERT{a;}}",
        "",
    ] {
        assert_eq!(analyze(text).format(), Err(FormatError::Invalid), "{text}");
    }
}

#[test]
fn a_range_leaves_the_other_lines() {
    let formatted = analyze("i&o\ni|o\ni^o").format_range(4..7).unwrap();
    assert_eq!(formatted.text, "i&o\ni | o\ni^o");
}

#[test]
fn the_guard_sees_any_change_of_meaning() {
    let document = Parsed::new("// @next weak\nX i\no // c", Language::Ltlf);
    assert_eq!(
        guard::check(&document, "// @next weak \n\nX  i\no // c\n"),
        Ok(())
    );
    for changed in [
        "// @next weak\nXi\no // c",
        "// @next weak\nX i o // c",
        "// @next weak\nX i\no",
        "// @nextweak\nX i\no // c",
    ] {
        assert_eq!(
            guard::check(&document, changed),
            Err(FormatError::Unfaithful),
            "{changed}"
        );
    }
}

#[test]
fn any_gaps_and_comments_between_the_tokens_are_handled() {
    const GAPS: [&str; 12] = [
        "",
        " ",
        " ",
        "   ",
        "\t",
        "\n",
        "\n\n\n",
        "\r\n  ",
        "/* c */",
        " // c \n",
        "\n  /* c\n   d */ ",
        "\n// c\n",
    ];
    let mut rng = fastrand::Rng::with_seed(1);
    let mut formatted = 0;
    for text in [DENSE, "GF(i)->X[2!]!o;(i U o)&F[1:2]i\no[1]"] {
        let document = analyze(text).document().clone();
        for _ in 0..200 {
            let mut scattered = String::new();
            let mut end = 0;
            for placed in Parsed::new(document.text(), document.language()).items() {
                for span in placed
                    .item
                    .tokens
                    .iter()
                    .map(|token| token.span.at(placed.start))
                {
                    scattered.extend([&text[end..span.end], GAPS[rng.usize(..GAPS.len())]]);
                    end = span.end;
                }
            }
            if analyze(&scattered).specification().is_some() {
                format(&scattered);
                formatted += 1;
            }
        }
    }
    assert!(formatted > 100, "only {formatted} variants were valid");
}

#[test]
fn deep_nesting_neither_overflows_nor_inflates() {
    let depth = 20_000;
    let text = format!("{}i{}", "(o &\n".repeat(depth), "\n)".repeat(depth));
    assert!(format(&text).len() < 20 * text.len());
}
