//! `\forall` and `\exists` in front of a formula.

use crate::support::{File, file};

fn prefix(file: &File) -> String {
    let specification = file.specification();
    let problem = specification.problem();
    let each = problem.quantifiers.iter();
    let each = each.map(|(kind, id)| format!("{kind:?} {}", problem.signals[id.index()].name));
    Vec::from_iter(each).join(", ")
}

#[test]
fn they_bind_signals_that_need_no_role() {
    let text = "// @inputs i\n// @outputs o\n\\forall a, \"b c\": ∃ Free:\n  G(a & \"b c\" -> Free & i & o)";
    assert_eq!(prefix(&file(text)), "Forall a, Forall b c, Exists Free");
    assert_eq!(file(text).roles(), "i / Free a b c / o");
    assert_eq!(file(text).codes(), [""; 0]);
    assert_eq!(
        prefix(&file("\\exists k: k[0] & k[1] & o")),
        "Exists k, Exists k_0, Exists k_1"
    );
    assert_eq!(
        prefix(&file("\\exists a: a U o\n\\forall b: b | i")),
        "Exists a, Forall b"
    );
}

#[test]
fn mistakes_are_named() {
    for (text, code) in [
        ("G(\\forall a: a)", "syntax-error"),
        ("\\forall a o", "syntax-error"),
        ("\\forall a: \\exists a: a & o", "duplicate-name"),
        ("// @outputs o\n\\exists a: a\nF a & o", "duplicate-name"),
        ("// @infinite\n\\exists a: a & o", "unsupported"),
        ("// @outputs a, o\n\\exists a: a & o", "overridden-role"),
    ] {
        assert_eq!(file(text).codes(), [code], "{text}");
    }
}

#[test]
fn converting_keeps_them_or_says_why_not() {
    let existential = file("\\forall a: \\exists b: G(b <-> Y a) & F(o & u)").specification();
    let converted = file(existential.to_ltlf().unwrap());
    assert_eq!(prefix(&converted), "Forall a, Exists b, Forall past0");
    assert_eq!(converted.codes(), [""; 0]);
    assert!(
        existential
            .to_tlsf()
            .unwrap_err()
            .to_string()
            .contains("\\exists")
    );
    let universal = file("\\forall a: G(a -> o)").specification();
    assert_eq!(file(universal.to_tlsf().unwrap()).roles(), "- / a / o");
}
