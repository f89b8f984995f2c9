//! Incremental parsing and expansion: as little work as can be, and the same result as from scratch.

use std::sync::Arc;

use super::Document;
use crate::document::Analysis;
use crate::options::{Language, Overrides};

const TLSF: &str = "// @unobservable r[0]\r
INFO { TITLE: \"𝔾 \\\" door\" SEMANTICS: Moore,Finite TARGET: Moore }
GLOBAL {
  PARAMETERS { n = 3; m = n - 1 }
  DEFINITIONS {
    enum mode = UP: 10 DOWN: 0*;
    any(bus) = ||[0 <= i < SIZEOF bus] bus[i];
    wait(k, f) = k <= 0 : f
                 otherwise : X wait(k - 1, f);
    few = {0, 1 .. m} (-) {1};
  }
}
MAIN {
  INPUTS { a; r[n]; mode lift; } /* nested /* 😀 */ */
  OUTPUTS { c; g[m]; }
  ASSUME { G any(r); F a }
  GUARANTEE {
    wait(m, c);\r
    &&[i IN few] (r[i] -> F c);
    G(lift == UP -> any(g));
    a U c;
  }
}
";

const LTLF: &str = "// @inputs a, Go, \"𝔾 b\"\r\n// @unobservable h\nG(a -> X c) &\n  F Go\r\nGFh; /* 😀 */ \"𝔾 b\" U r[1]\n# note\n(a\n | X[2!] c)\r!c";

const PIECES: [&str; 36] = [
    "/*",
    "*/",
    "//",
    "\n",
    "\r\n",
    "\r",
    " ",
    ";",
    "{",
    "}",
    "(",
    ")",
    "[",
    "]",
    "\"",
    "😀",
    "𝔾",
    "=",
    ":",
    "a",
    "n",
    "1",
    "!",
    "X ",
    " && ",
    " U ",
    "|",
    "-",
    ">",
    "N",
    "ASSERT {",
    "MAIN",
    "\nq = 2",
    "// @next strong\n",
    "// @backup\n",
    "// @inputs N, G\n",
];

/// Everything about the items but their identities.
fn outline(document: &Document) -> Vec<impl PartialEq + std::fmt::Debug> {
    let items = document
        .parsed
        .items()
        .iter()
        .map(|placed| (placed.start, &*placed.item));
    let parts = items.map(|(start, i)| {
        (
            start,
            &i.text,
            i.block,
            i.shape,
            &i.tokens,
            &i.content,
            &i.tree,
            &i.scopes,
            &i.directives,
        )
    });
    parts.collect()
}

#[test]
fn random_edits_give_the_same_result_as_reading_from_scratch() {
    let overrides = Overrides::default();
    let mut valid = 0;
    for seed in 0..300 {
        let mut random = fastrand::Rng::with_seed(seed);
        let (text, language) = [(TLSF, Language::Tlsf), (LTLF, Language::Ltlf)][seed as usize % 2];
        let mut document = Document::new(text, language);
        let mut undo = Vec::new();
        for _ in 0..16 {
            let (range, piece) = undo.pop_if(|_| random.bool()).unwrap_or_else(|| {
                let boundaries: Vec<usize> = document
                    .text()
                    .char_indices()
                    .map(|(at, _)| at)
                    .chain([document.text().len()])
                    .collect();
                let first = random.usize(..boundaries.len());
                let length = [0, 0, 1, 1, 3, 60][random.usize(..6)];
                let range =
                    boundaries[first]..boundaries[(first + length).min(boundaries.len() - 1)];
                let piece = if random.u8(..4) == 0 {
                    ""
                } else {
                    PIECES[random.usize(..PIECES.len())]
                };
                undo.push((
                    range.start..range.start + piece.len(),
                    document.text()[range.clone()].to_owned(),
                ));
                (range, piece.to_owned())
            });
            document.edit(range, &piece);
            let fresh = Document::new(document.text(), language);
            assert_eq!(outline(&document), outline(&fresh), "seed {seed}");
            let [edited, fresh] = [&document, &fresh].map(|document| document.analyze(&overrides));
            assert_eq!(edited.diagnostics(), fresh.diagnostics(), "seed {seed}");
            assert_eq!(
                edited.specification().map(|s| s.problem()),
                fresh.specification().map(|s| s.problem()),
                "seed {seed}"
            );
            valid += usize::from(fresh.specification().is_some());
        }
    }
    assert!(
        valid > 500,
        "only {valid} versions had a problem to compare"
    );
}

/// The code of the items that replacing `old` by `new` parses again, and of those that it expands again.
fn work(old: &str, new: &str) -> (Vec<String>, Vec<String>) {
    let mut document = Document::new(TLSF, Language::Tlsf);
    let before = document.analyze(&Overrides::default());
    let start = TLSF.find(old).unwrap();
    document.edit(start..start + old.len(), new);
    let after: Analysis = document.analyze(&Overrides::default());
    let (mut parsed, mut expanded) = (Vec::new(), Vec::new());
    for (placed, expansion) in document.parsed.items().iter().zip(&after.model.expansions) {
        let code = placed.item.text(placed.item.span()).to_owned();
        if before
            .parsed()
            .items()
            .iter()
            .all(|old| old.item.id != placed.item.id)
        {
            parsed.push(code.clone());
        }
        let mut old = before.model.expansions.iter().flatten();
        if expansion
            .as_ref()
            .is_some_and(|new| old.all(|old| !Arc::ptr_eq(old, new)))
        {
            expanded.push(code);
        }
    }
    (parsed, expanded)
}

#[test]
fn an_edit_costs_only_what_it_touches_and_what_depends_on_that() {
    let (parsed, expanded) = work("F a", "G F a");
    assert_eq!(
        (parsed, expanded),
        (vec!["G F a".to_owned()], vec!["G F a".to_owned()])
    );

    let (parsed, expanded) = work("n - 1", "n - 2");
    assert_eq!(parsed, ["m = n - 2"]);
    assert_eq!(
        expanded,
        [
            "g[m]",
            "wait(m, c)",
            "&&[i IN few] (r[i] -> F c)",
            "G(lift == UP -> any(g))"
        ]
    );
}
