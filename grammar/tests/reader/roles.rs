//! Where signals get their roles from.

use crate::support::{file, tlsf};

fn list(text: &str) -> Option<String> {
    Some(text.to_owned())
}

#[test]
fn roles_are_inferred_from_one_side_or_the_first_letter() {
    assert_eq!(file("i1 & Out & u").roles(), "i1 / u / Out");
    assert_eq!(file("// @inputs a\na & b & u").roles(), "a / - / b u");
    assert_eq!(
        file("// @outputs a\n// @unobservable h\na & b & h").roles(),
        "b / h / a"
    );
    assert_eq!(
        file("i & o & u").with(|o| o.hidden = list("")).roles(),
        "i u / - / o"
    );
    assert_eq!(file("// @inputs\n// @outputs\ni").codes(), ["missing-role"]);
}

#[test]
fn every_style_of_part_file() {
    for part in [
        ".inputs: a h\n.outputs: c\n.unobservables: h\n",
        ".inputs a\r\n.outputs c\r\n.unobservables h",
        "inputs A\routputs C\runobservables H",
        "\u{feff}# roles\n.inputs : a, h # both\n\n.outputs:c\n.unobservables:\t/^h$/\n.unobservables:",
        ".OUTPUTS: “c”\n.unobservables:\u{a0}h",
    ] {
        assert_eq!(file("a & h & c").part(part).roles(), "a / h / c", "{part}");
    }
    assert_eq!(
        file("c").part(".inputs: spare\n.outputs: c").roles(),
        "spare / - / c"
    );
}

#[test]
fn case_is_ignored_only_without_an_exact_match_or_a_rival() {
    assert_eq!(
        file("a & c")
            .part("inputs a\nunobservables A\noutputs c")
            .roles(),
        "a / A / c"
    );
    assert_eq!(
        file("a & c").with(|o| o.inputs = list("A")).roles(),
        "a / - / c"
    );
    assert!(
        file("ab & aB")
            .part("inputs AB")
            .codes()
            .contains(&"conflicting-roles")
    );
    assert_eq!(
        tlsf("", "").part("inputs A\nunobservables R_1 B").roles(),
        "a r_0 r_2 / b r_1 / c"
    );
}

#[test]
fn options_outrank_directives_which_outrank_the_part_file() {
    let base = file("// @unobservable b\na & b & c").part("inputs b\nunobservables a\noutputs c");
    assert_eq!(base.roles(), "a / b / c");
    assert_eq!(base.codes(), ["overridden-role"]);
    assert_eq!(
        base.clone().with(|o| o.part_is_explicit = true).roles(),
        "b / a / c"
    );
    assert_eq!(
        base.clone().with(|o| o.hidden = list("")).roles(),
        "a b / - / c"
    );
    assert_eq!(
        base.with(|o| (o.inputs, o.outputs) = (list("a,c"), list("b")))
            .roles(),
        "a c / - / b"
    );
}

#[test]
fn buses_bits_and_patterns() {
    let hiding = |text| tlsf("", "").with(|o| o.hidden = list(text)).roles();
    assert_eq!(hiding("r"), "a b / r_0 r_1 r_2 / c");
    assert_eq!(hiding("r[0],r_2"), "a b r_1 / r_0 r_2 / c");
    assert_eq!(hiding("/^[a-c]{1,2}$/"), "r_0 r_1 r_2 / a b / c");
    assert_eq!(
        file("// @inputs x\n// @outputs x_1\nx_0 & x[1] & x[0]").roles(),
        "x_0 / - / x_1"
    );
}

#[test]
fn a_bit_that_the_part_file_leaves_out_follows_the_others_with_a_warning() {
    let counter = file("p_0 & p_1 & p_2 & c");
    let short = counter.clone().part("inputs p_0 p_1\noutputs c");
    assert_eq!(
        (short.roles(), short.codes()),
        ("p_0 p_1 p_2 / - / c".to_owned(), vec!["inferred-role"])
    );
    assert_eq!(
        counter.part("inputs p_0\noutputs c p_1").codes(),
        ["missing-role"]
    );
}

#[test]
fn a_name_leads_to_its_signals() {
    let game = file("// @unobservable h\nGFh & r[0] & r[1]").output_c();
    let at = |piece| {
        game.specification()
            .signals_at(game.text.find(piece).unwrap())
    };
    assert_eq!(at("h\n"), Some((17..18, game.ids(&["h"]))));
    assert_eq!(at("h &"), Some((21..22, game.ids(&["h"]))));
    assert_eq!(at("r[1]").unwrap().1, game.ids(&["r_0", "r_1"]));
    assert_eq!(at("&"), None);
}

#[test]
fn a_misspelt_hidden_name_gets_no_verdict() {
    let hiding = |names| {
        file(format!("// @unobservable {names}\nlocked & c"))
            .output_c()
            .codes()
    };
    assert_eq!(hiding("lokced"), ["unknown-name"]);
    assert_eq!(hiding("locked, locker"), ["unused-signal"]);
    assert_eq!(hiding("jammed"), ["unused-signal"]);
    assert_eq!(hiding("locked2"), ["unused-signal"]);
}

#[test]
fn punctuation_around_a_hidden_name_never_reveals_it() {
    for (list, code) in [
        (" (a)", "unknown-name"),
        (" {a}", "unknown-name"),
        (" `a`", "unknown-name"),
        (" a.", "unknown-name"),
        ("(a)", "invalid-directive"),
        ("\"a\"", "invalid-directive"),
    ] {
        let text = format!("// @unobservable{list}\na <-> c");
        assert_eq!(file(text).output_c().codes(), [code], "{list}");
    }
}
