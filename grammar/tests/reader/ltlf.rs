//! What `.ltlf` text means.

use ltlf_grammar::Next;
use ltlf_problem::ClauseId;

use crate::support::{File, file};

#[track_caller]
fn assert_reads(cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        assert_eq!(file(*text).output_c().formulas(), *expected, "{text}");
    }
}

#[test]
fn every_spelling() {
    assert_reads(&[
        ("G(~a && b /\\ c ∧ ¬d)", "G(!a & b & c & !d)"),
        ("a || b \\/ c ∨ d", "a | b | c | d"),
        ("G(a => b → c)", "G(a -> (b -> c))"),
        ("a <=> b ↔ c", "a <-> (b <-> c)"),
        ("(a ^ b) | (a xor c)", "!(a <-> b) | !(a <-> c)"),
        ("[]<>a | □◇○b", "G F a | G F X b"),
        ("a V b", "a R b"),
        ("a M b", "b U (a & b)"),
        (
            "X 1 | X 0 | X TRUE | X tt | X ff",
            "X true | X false | X true | X true | X false",
        ),
        ("F last", "F X false"),
        ("WX a | wX b | N c", "X a | X b | X c"),
        ("\"G\" U “b c”", "G U b c"),
        ("a # one\n /* two */ | b // three", "a | b"),
    ]);
}

#[test]
fn bounded_operators() {
    assert_reads(&[
        ("X[3] a", "X X X a"),
        ("X[0] a", "a"),
        ("X[2!] a | X[!2] b", "X[!] X[!] a | X[!] X[!] b"),
        ("F[1:3] a", "X(a | X(a | X a))"),
        ("F[0..1] a", "a | X a"),
        ("G[1:2!] a", "X[!](a & X[!] a)"),
    ]);
}

#[test]
fn precedence_is_spots() {
    assert_reads(&[
        ("!a U b | c", "(!a U b) | c"),
        ("a U b R c W d", "a U (b R (c W d))"),
        ("a | b ^ c & d", "a | !(b <-> (c & d))"),
        ("a <-> b -> c | d", "a <-> (b -> (c | d))"),
    ]);
}

#[test]
fn operators_may_be_glued_to_lower_case_or_declared_names() {
    assert_reads(&[
        ("GFa", "G F a"),
        ("GF(a) | XX!b", "G F a | X X !b"),
        (
            "GRANT | F COUNT | X1 | FooBar",
            "GRANT | F COUNT | X1 | FooBar",
        ),
        ("Xtrue | Ga[2]", "X true | G a[2]"),
        ("// @inputs RANT\nGRANT", "G RANT"),
        ("// @inputs Go, Fa\nGo | GFa", "Go | G Fa"),
        ("// @inputs /^G/\nGo", "Go"),
    ]);
    assert_eq!(file("G Full").output_c().codes(), ["glued-operator"]);
    assert_eq!(
        file("G Full").output_c().fixed("one name").formulas(),
        "G Full"
    );
}

#[test]
fn a_declared_name_wins_over_an_operator() {
    assert_reads(&[(
        "// @inputs N, M, last\nG N\nM\nN U (M | last)",
        "G N; M; N U (M | last)",
    )]);
    let upper_case_part = file("G(g -> x)").part("inputs G\noutputs X");
    assert_eq!(upper_case_part.roles(), "g / - / x");
}

#[test]
fn formulas_end_where_the_next_line_cannot_continue_them() {
    assert_reads(&[
        ("a\nb; c\n\n!d;", "a; b; c; !d"),
        ("a\n| b |\nc\n(d)", "a | b | c; d"),
        ("G\nX[!]\na\rb[0]\r\nc", "G X[!] a; b[0]; c"),
    ]);
}

#[test]
fn clauses_are_the_top_level_conjuncts() {
    let clauses = |text| file(text).output_c().clauses();
    assert_eq!(
        clauses("(a & b) -> (G a -> c & (b -> c))"),
        [
            "Assumption a",
            "Assumption b",
            "Assumption G a",
            "Guarantee c",
            "Guarantee b -> c"
        ]
    );
    assert_eq!(clauses("a -> c\nb"), ["Guarantee a -> c", "Guarantee b"]);

    let specification = file("G a &\r  (F  c)").output_c().specification();
    let second = specification.clause(ClauseId(1));
    assert_eq!((second.line, second.text, second.span), (2, "F  c", 9..13));
}

#[test]
fn plain_next_follows_option_then_directive_then_evidence() {
    let reading = |file: File| {
        let specification = file.output_c().specification();
        (
            specification.next(),
            specification.other_reading().is_some(),
        )
    };
    assert_eq!(reading(file("X a")), (Next::Weak, true));
    assert_eq!(reading(file("F a")), (Next::Weak, false));
    assert_eq!(reading(file("X a & X[!] b")), (Next::Weak, false));
    assert_eq!(reading(file("X a & N b")), (Next::Strong, false));
    assert_eq!(reading(file("X a & N b & X[!] c")), (Next::Weak, true));
    assert_eq!(
        reading(file("// @next weak\nX a & N b")),
        (Next::Weak, false)
    );
    assert_eq!(
        reading(file("// @next weak\nX a").with(|o| o.next = Some(Next::Strong))),
        (Next::Strong, false)
    );
}

#[test]
fn the_other_reading_comes_with_a_warning_that_settles_it() {
    let open = file("F a & X c").output_c();
    let other = open.specification().other_reading().unwrap();
    assert_eq!(
        other
            .problem
            .display(other.problem.clauses[1].formula)
            .to_string(),
        "X[!] c"
    );
    assert_eq!(other.warning.location.span, 6..7);
    assert_eq!(
        *open
            .after(&other.warning.fixes[1])
            .specification()
            .problem(),
        other.problem
    );
}

#[test]
fn comments_and_spacing_leave_the_problem_alone() {
    let [plain, spaced] = ["G(i->F o)&X i", "// why\nG (i -> F (o))\n  & X i;\n"]
        .map(|text| file(text).specification());
    assert_eq!(plain.problem(), spaced.problem());
}
