use super::{Fixture, fixture, tlsf};
use crate::diagnostic::{Location, Source};
use crate::editing::*;

/// Asks everything about the place, and checks that each span in the answers is in the text.
fn ask_everything(f: &Fixture, cursor: Cursor) {
    let (analysis, source) = (&f.analysis, cursor.source);
    let mut places: Vec<Location> = references(analysis, cursor)
        .into_iter()
        .map(|r| r.location)
        .collect();
    places.extend(definition(analysis, cursor));
    places.extend(hover(analysis, cursor).map(|hover| Location {
        source,
        span: hover.span,
    }));
    places.push(Location {
        source,
        span: complete(analysis, cursor).span,
    });
    signature(analysis, cursor.offset);
    let selection = || cursor.offset..cursor.offset + 5;
    for fix in [
        role_changes(analysis, selection()),
        declarations(analysis, selection()),
    ]
    .concat()
    {
        f.edited(&fix.edits);
    }
    if let Ok(edits) = rename(analysis, cursor, "fresh") {
        let clauses = |f: &Fixture| {
            f.analysis
                .specification()
                .map(|spec| spec.problem().clauses.len())
        };
        assert!(clauses(f).is_none() || clauses(f) == clauses(&fixture(&f.edited(&edits))));
    }
    let ranges = selections(analysis, &[cursor.offset]).remove(0);
    assert!(
        ranges.is_sorted_by(|inner, outer| outer.start <= inner.start && inner.end <= outer.end)
    );
    places.extend(
        ranges
            .into_iter()
            .chain(folds(analysis).into_iter().map(|fold| fold.span))
            .map(Location::from),
    );
    places.extend(
        outline(analysis)
            .into_iter()
            .map(|symbol| symbol.span.into()),
    );
    let highlights = highlights(analysis, source);
    assert!(highlights.is_sorted_by(|first, second| first.span.end <= second.span.start));
    places.extend(highlights.into_iter().map(|highlight| Location {
        source,
        span: highlight.span,
    }));
    places.iter().for_each(|place| _ = f.text(place));
}

#[test]
fn any_damage_and_any_offset_get_an_answer() {
    const PIECES: [&str; 24] = [
        "",
        "",
        "(",
        ")",
        "[",
        "]",
        "{",
        "}",
        ";",
        ",",
        "\"",
        "“é”",
        "/*",
        "//",
        "\r\n",
        "\n",
        " ",
        "😀",
        "@",
        "_0",
        "G",
        "=",
        "\\",
        "// @inputs ",
    ];
    let sources = [
        tlsf("&&[0 <= i < n] differ(coin[i], X[!] go); key == On;") + "\n---\n.inputs: COIN_0 key",
        "// @unobservable c[0], /h/\nGFc_1 & \"a b\" U h\nF[1:2] c[0];\n---\n.inputs: C \"a b\""
            .to_owned(),
        "G(i -> Xo) & u".to_owned(),
    ];
    let cases = std::env::var("LTLF_CASES").map_or(1, |factor| factor.parse().unwrap());
    for seed in 0..300 * cases {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut source: Vec<char> = rng.choice(&sources).unwrap().chars().collect();
        for _ in 0..rng.usize(..4) {
            let start = rng.usize(..=source.len());
            source.splice(
                start..source.len().min(start + rng.usize(..3)),
                rng.choice(PIECES).unwrap().chars(),
            );
        }
        let source = String::from_iter(source);
        println!("seed {seed}: {source:?}");
        let f = fixture(&source);
        for source in [
            Source::Specification,
            Source::Specification,
            Source::Specification,
            Source::Part,
        ] {
            let offset = rng.usize(..f.analysis.model.text(source).len() + 3);
            ask_everything(&f, Cursor { source, offset });
        }
    }
}

#[test]
fn deep_nesting_overflows_nothing() {
    let nested =
        |open: &str, close: &str| format!("{}$0go{}", open.repeat(10_000), close.repeat(10_000));
    for source in [
        nested("G(i &\n", ")"),
        nested("(", ""),
        tlsf(&nested("differ(jam, ", ")")),
    ] {
        let f = fixture(&source);
        ask_everything(&f, f.cursor);
        assert!(selections(&f.analysis, &[f.cursor.offset])[0].len() < 60);
    }
}
