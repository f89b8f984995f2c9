//! What TLSF text means.

use ltlf_grammar::Next;
use ltlf_problem::Semantics;

use crate::support::{file, tlsf};

#[track_caller]
fn assert_expands(definitions: &str, cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        assert_eq!(
            tlsf(definitions, &format!("GUARANTEE {{ {text} }}")).formulas(),
            *expected,
            "{text}"
        );
    }
}

#[track_caller]
fn assert_hold(definitions: &str, conditions: &[&str]) {
    conditions
        .iter()
        .for_each(|condition| assert_expands(definitions, &[(condition, "true")]));
}

#[test]
fn sections_and_their_aliases_keep_their_order() {
    let sections = "GUARANTEES { F c } INVARIANTS { c;; } ASSUMPTIONS { F a } REQUIREMENTS { b } PRESET { !c } INITIALLY { a } GUARANTEE { a; b }";
    let expected = [
        "Guarantee F c",
        "Guarantee G c",
        "Assumption F a",
        "Assumption G b",
        "Preset !c",
        "Initially a",
        "Guarantee a",
        "Guarantee b",
    ];
    assert_eq!(tlsf("", sections).clauses(), expected);
}

#[test]
fn strict_assertions_hold_until_a_requirement_fails() {
    let mut strict = tlsf("", "REQUIRE { a; b } ASSERT { c } GUARANTEE { F c }");
    strict.text = strict.text.replace("Mealy,Finite", "Strict, Moore");
    assert_eq!(
        strict.clauses(),
        [
            "Assumption G a",
            "Assumption G b",
            "Preset c W !(a & b)",
            "Guarantee F c"
        ]
    );
    assert_eq!(strict.specification().problem().semantics, Semantics::Moore);
}

#[test]
fn finite_traces_have_to_be_asked_for() {
    let infinite = file("INFO { SEMANTICS: Mealy } MAIN { OUTPUTS { c } GUARANTEE { X c } }");
    assert!(!infinite.specification().is_finite());
    for finite in [
        file(format!("// @finite\n{}", infinite.text)),
        infinite.clone().with(|o| o.finite = true),
    ] {
        assert!(finite.specification().is_finite());
        assert!(finite.specification().other_reading().is_some());
        assert_eq!(finite.codes(), [""; 0]);
        assert_eq!(
            finite.with(|o| o.next = Some(Next::Strong)).formulas(),
            "X[!] c"
        );
    }
}

#[test]
fn precedence_and_word_operators() {
    assert_expands(
        "",
        &[
            ("a && b U c", "(a & b) U c"),
            ("a -> b W c U a R b R c", "((((a -> b) W c) U a) R b) R c"),
            (
                "NOT a AND b OR c IMPLIES a EQUIV b",
                "((!a & b) | c) -> (a <-> b)",
            ),
            ("F X a /* one /* nested */ comment */", "F X a"),
            ("!(!a <-> b)", "!(!a <-> b)"),
            (
                "X[n - 1] a || X[!1] b || X[1!] c",
                "X X a | X[!] b | X[!] c",
            ),
            (
                "F[!1:2] a && G[0:1] b && G[2:1] c",
                "X[!](a | X[!] a) & b & X b & true",
            ),
        ],
    );
}

#[test]
fn arithmetic() {
    assert_hold(
        "",
        &[
            "12 / 2 * 3 == 2",
            "12 / 6 / 2 == 4",
            "1 + 2 * 3 - 4 - 1 == 2",
            "(0 - 1) % n == 2 && (0 - 7) / 2 == 0 - 4",
            "7 MOD 4 PLUS 2 MUL 3 MINUS 8 DIV 4 EQ 7",
            "1 LE 2 AND 2 LEQ 2 AND 3 GE 2 AND 3 GEQ 3 AND 1 NEQ 2 AND 1 /= 2",
            "SIZEOF r - 1 == 2",
            "+[0 <= i <= n] i == 6 && PROD[0 < i < 5] i == 24",
        ],
    );
}

#[test]
fn sets() {
    assert_hold(
        "",
        &[
            "{0, 2 .. 7} == {6, 4, 2, 0, 0} && {5, 3 .. 0} == {1, 3, 5} && {3, 4 .. 2} == {}",
            "{1, 2} (+) {3} (*) {3, 4} == {1, 2, 3}",
            "{1, 2, 3} (\\) {2} == {1} CUP {3} && {1, 2} SETMINUS {1, 2} (-) {2} == {2}",
            "|{1, 2}| + SIZE {{1}} == 3 && MIN {4, 2} + MAX {4, 2} == 6",
            "2 IN {1, 2} && !(3 <- {1, 2}) && a ELEM {a, b}",
            "CUP[0 <= i < 2] {i, 5} == {0, 1, 5} && (*)[0 <= i < 2] {i, 5} == {5}",
        ],
    );
}

#[test]
fn big_operators() {
    assert_expands(
        "",
        &[
            ("&&[0 <= i < n] r[i] -> c", "(r[0] & r[1] & r[2]) -> c"),
            (
                "||[0 <= i < 2, i < j <= 2] (r[i] && r[j])",
                "(r[0] & r[1]) | (r[0] & r[2]) | (r[1] & r[2])",
            ),
            ("FORALL[f IN {a, b}] X f", "X a & X b"),
            ("EXISTS[0 < i < 1] a", "false"),
            ("&&[0 <= n < n] r[n]", "r[0] & r[1] & r[2]"),
            (
                "&&[0 <= i < 2] (||[i <= i < 2] r[i] -> r[i])",
                "((r[0] | r[1]) -> r[0]) & (r[1] -> r[1])",
            ),
        ],
    );
}

#[test]
fn the_first_guard_that_holds_wins() {
    let definitions = "
        log(x) = x <= 1 : 0  otherwise : 1 + log(x / 2);
        sign(x) = otherwise : 0  x > 0 : 1  x > 5 : 2;
        divides'(d, x) = d != 0 && x % d == 0 : true  otherwise : false;
        size(s) = |s| == 0 : 0
                  |s| > 0 : 1;";
    assert_hold(
        definitions,
        &[
            "log(9) == 3",
            "sign(7) == 1 && sign(0) == 0",
            "!divides'(0, 4) && divides'(2, 4)",
            "size({4}) == 1",
        ],
    );
}

#[test]
fn patterns_take_formulas_apart() {
    let definitions =
        "dual(f) = f ~ x U y : dual(x) R dual(y)  f ~ !x : x  f ~ X _ : c  otherwise : !f;";
    assert_expands(definitions, &[("dual(a U (!b U X a))", "!a R (b R c)")]);
}

#[test]
fn enumerations_start_at_bit_zero_and_rule_out_the_rest() {
    let sections = "INPUTS { mode m; full w; } OUTPUTS { mode o; } GUARANTEE { m == UP; m != IDLE; o == m; w == ON }";
    let expected = [
        "Assumption G(!m[0] | !m[1])",
        "Guarantee G(!o[0] | !o[1])",
        "Guarantee m[0] & !m[1]",
        "Guarantee !!m[0]",
        "Guarantee (o[0] <-> m[0]) & (o[1] <-> m[1])",
        "Guarantee w[0]",
    ];
    assert_eq!(
        tlsf(
            "enum mode = UP: 10 IDLE: 0*; enum full = ON: 1 OFF: 0;",
            sections
        )
        .clauses(),
        expected
    );
    let sparse = tlsf("enum wide = LOW: 00** HIGH: 1111;", "INPUTS { wide w }");
    assert_eq!(
        sparse.formulas(),
        "G((!w[0] & !w[1]) | (w[0] & w[1] & w[2] & w[3]))"
    );
}

#[test]
fn an_option_overrides_a_parameter() {
    let wide = tlsf("", "GUARANTEE { r[n - 1] }")
        .with(|o| o.parameters = vec![("n".into(), 9), ("n".into(), 4)]);
    assert_eq!(wide.formulas(), "r[3]");
    assert_eq!(wide.roles(), "a b r_0 r_1 r_2 r_3 / - / c");
}

#[test]
fn operator_words_are_names_where_no_operator_fits() {
    let sections = "INPUTS { R; IN[MAX]; } GUARANTEE { R R IN[MAX - 1] }";
    assert_eq!(tlsf("MAX = 2;", sections).formulas(), "R R IN[1]");
}
