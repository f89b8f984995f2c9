use insta::assert_snapshot;

use super::{fixture, tlsf};
use crate::editing::{CompletionKind, complete, signature};

/// The labels, after the word that they replace. Directives are abridged to `@…`.
fn offered(source: &str) -> String {
    let f = fixture(source);
    let found = complete(&f.analysis, f.cursor);
    let word = &f.analysis.model.text(f.cursor.source)[found.span];
    let is_inserted_as_comment =
        |text: &Option<String>| text.as_ref().is_some_and(|text| text.starts_with("//"));
    let mut labels: Vec<&str> = found
        .items
        .iter()
        .map(|item| {
            if is_inserted_as_comment(&item.text) {
                "@…"
            } else {
                &item.label
            }
        })
        .collect();
    labels.dedup();
    format!("[{word}] {}", labels.join(" "))
        .trim_end()
        .to_owned()
}

fn each_offered(sources: &[&str]) -> String {
    sources
        .iter()
        .map(|source| offered(source) + "\n")
        .collect()
}

fn help(source: &str) -> String {
    let f = fixture(source);
    let Some(mut signature) = signature(&f.analysis, f.cursor.offset) else {
        return String::new();
    };
    if let Some(active) = signature.parameters.get(signature.active) {
        signature.label.insert(active.end, '»');
        signature.label.insert(active.start, '«');
    }
    signature.label
}

#[test]
fn names_come_with_their_roles_and_calls_with_their_arguments() {
    let f = fixture(&tlsf("G (go -> $0"));
    let names = complete(&f.analysis, f.cursor)
        .items
        .into_iter()
        .filter(|item| matches!(item.kind, CompletionKind::Name(_)));
    let lines = names.map(|item| {
        let fields = [
            Some(item.label),
            item.detail,
            item.snippet,
            item.description,
        ];
        fields.into_iter().flatten().collect::<Vec<_>>().join(" | ")
    });
    assert_snapshot!(lines.collect::<Vec<_>>().join("\n"), @r"
    n | n = 2
    m | m = n + 1
    differ | differ(a, b) | differ(${1:a}, ${2:b}) | Exactly one of the two.
    Off | enumeration value
    On | enumeration value
    coin | observable input
    jam | hidden input | The slot is blocked.
    key | observable input
    go | output
    ");
}

#[test]
fn a_formula_gets_what_fits_its_place() {
    let sources = [
        "g$0",
        "go $0",
        "&&[0 <= i < n] (coin[$0",
        "(&&[0 <= i < n] coin[i]) && coin[n$0]",
    ]
    .map(tlsf);
    assert_snapshot!(each_offered(&sources.each_ref().map(String::as_str)), @r"
    [g] n m differ Off On coin jam key go SIZEOF SIZE MIN MAX COUNT G F X X[!] true false Y Z O H NEXT UNCHANGED response reaction precedence exclusion constant finally count forall exists atmostone
    [] U W R S T IN n m differ Off On coin jam key go
    [] i n m differ Off On coin jam key go SIZEOF SIZE MIN MAX COUNT
    [n] n m differ Off On coin jam key go SIZEOF SIZE MIN MAX COUNT
    ");
    assert!(offered("GLOBAL { DEFINITIONS { f(x, y) = x && $0 } }").starts_with("[] x y f "));
}

#[test]
fn ltlf_offers_the_other_signals_but_not_the_half_typed_word() {
    let sources = [
        "// @inputs req, \"a b\"\nc[0] & d_1 & (re$0",
        "req & GFre$0",
        "// @inputs Grant\no & Gr$0",
        "i\n$0",
        "$0",
    ];
    assert_snapshot!(each_offered(&sources), @r#"
    [re] req "a b" c[0] d_1 G F X X[!] true false Y Z O H last response reaction precedence exclusion constant finally
    [re] req G F X X[!] true false Y Z O H last response reaction precedence exclusion constant finally
    [Gr] Grant o G F X X[!] true false Y Z O H last response reaction precedence exclusion constant finally
    [] i G F X X[!] true false Y Z O H last response reaction precedence exclusion constant finally @…
    [] G F X X[!] true false Y Z O H last response reaction precedence exclusion constant finally @… specification
    "#);
}

#[test]
fn each_section_gets_its_keywords() {
    let sources = [
        "INFO { }\n$0",
        "MAIN { GUARANTEE$0 }",
        "GLOBAL { $0",
        "INFO { TITLE: \"t\"\n SE$0 }",
        "INFO { SEMANTICS: Mealy,$0 }",
        "INFO { TARGET: M$0 }",
        "GLOBAL { DEFINITIONS { $0 } }",
        "GLOBAL { DEFINITIONS { f($0 } }",
        "GLOBAL { DEFINITIONS { enum e = A: 0; } } MAIN { INPUTS { a; $0 } }",
    ];
    assert_snapshot!(each_offered(&sources), @r"
    [] GLOBAL MAIN @…
    [GUARANTEE] INPUTS OUTPUTS INITIALLY PRESET REQUIRE ASSERT ASSUME GUARANTEE
    [] PARAMETERS DEFINITIONS
    [SE] TITLE DESCRIPTION SEMANTICS TARGET TAGS @…
    [] Mealy Moore Finite Strict
    [M] Mealy Moore
    [] enum cases enumeration
    []
    [] e
    ");
}

#[test]
fn directives_and_part_files_get_their_words() {
    let hiding = tlsf("").replace("jam\n", "jam, $0\n");
    let sources = [
        "// @$0\ni",
        "// @un$0\nMAIN {}",
        "i\n@un$0",
        "# @next $0",
        "// @inputs a, $0\na & b",
        &hiding,
        "a & b\n---\n.in$0",
        "a & b\n---\n.inputs: a $0",
    ];
    assert_snapshot!(each_offered(&sources), @r"
    [@] @inputs @outputs @unobservable @unreliable @backup @next @semantics @infinite @expect @allow @possible @ensures
    [@un] @unobservable @unreliable @backup @next @finite @expect @allow @possible @ensures
    [@un] @…
    [] weak strong
    [] b
    [] coin key
    [.in] .inputs .outputs .unobservables
    [] b
    ");
    assert!(offered("// @allow unused-s$0").starts_with("[unused-s] unused-signal "));
}

#[test]
fn remarks_and_strings_get_nothing() {
    for source in [
        "// see $0\ni",
        "/* $0 */ i",
        "i & \"$0\"",
        "// @inputs i // $0\ni",
        "i\n---\n# $0",
    ] {
        assert_eq!(offered(source), "[]", "{source}");
    }
}

#[test]
fn a_flood_of_names_is_narrowed_by_the_typed_word() {
    let names: Vec<String> = (0..2_000).map(|number| format!("i{number}")).collect();
    let f = fixture(&format!("{} & i199$0", names.join(" & ")));
    let found = complete(&f.analysis, f.cursor);
    let names = found
        .items
        .iter()
        .filter(|item| matches!(item.kind, CompletionKind::Name(_)));
    assert_eq!((found.is_partial, names.count()), (true, 11));
}

#[test]
fn signature_help_follows_the_innermost_open_bracket() {
    assert_eq!(help(&tlsf("differ($0")), "differ(«a», b)");
    assert_eq!(
        help(&tlsf("differ(differ(go, go), (coin[$0")),
        "differ(a, «b»)"
    );
    assert_eq!(help(&tlsf("differ(go, go, $0)")), "differ(a, b)");
    assert_eq!(help(&tlsf("differ(go, go)$0")), "");
    assert_eq!(help(&tlsf("differ(go; $0")), "");
    assert_eq!(help(&tlsf("&&[$0")), "&&[«low <= i < high»] a");
    assert_eq!(help("F[1:$0"), "F[m:«n»] a");
}
