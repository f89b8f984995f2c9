//! Signals with values, arrays, `COUNT`, `NEXT` and `UNCHANGED`.

use ltlf_grammar::Fix;
use ltlf_grammar::editing::{complete, hover, rename};

use crate::support::{File, file, tlsf};
use crate::traces::{all_hold, step};

fn typed(declarations: &str, sections: &str) -> File {
    file(format!(
        "// @allow unused-signal, unused-definition
INFO {{ SEMANTICS: Finite,Mealy }}
GLOBAL {{ PARAMETERS {{ n = 3; }} DEFINITIONS {{ enum gear = LOW: 0 HIGH: 1; }} }}
MAIN {{
  INPUTS {{ x: 0..n-1; a; cell[2][n]; {declarations} }}
  OUTPUTS {{ act: {{WALK, SHUT, LOCK}}; y: 1..4; }}
  {sections}
}}
"
    ))
}

/// Whether the user's clauses hold on the trace.
fn holds(model: &File, steps: &[&[(&str, i64)]]) -> bool {
    let specification = model.specification();
    let problem = specification.problem();
    all_hold(
        problem,
        false,
        &steps.iter().map(|values| step(problem, values)).collect(),
    )
}

#[test]
fn declarations_become_plain_signals_and_variables() {
    let model = typed(
        "pan[2]: {OFF, ON}; lamp[1..2]; gear lift[2]; box: gear;",
        "",
    );
    let specification = model.specification();
    let problem = specification.problem();
    let labels = Vec::from_iter(problem.variables.iter().map(|v| &*v.label));
    assert_eq!(
        labels,
        [
            "x", "pan[0]", "pan[1]", "lift[0]", "lift[1]", "box", "act", "y"
        ]
    );
    let names = model.roles();
    assert!(
        names.contains("cell_1_2 lamp_1 lamp_2 lift_0_0 lift_1_0 pan_0_0 pan_1_0 x_0 x_1 /"),
        "{names}"
    );
    assert_eq!(
        model.clauses(),
        ["Initially G(!x[1] | !x[0])", "Preset G(!act[1] | !act[0])"]
    );
}

#[test]
fn lists_name_arrays_rows_and_elements() {
    let hiding = |list: &str| typed("pan[2]: 0..3;", "").with(|o| o.hidden = Some(list.to_owned()));
    let hidden = |list: &str| hiding(list).roles().split(" / ").nth(1).unwrap().to_owned();
    assert_eq!(hidden("x, cell[1][2]"), "cell_1_2 x_0 x_1");
    assert_eq!(
        hidden("cell[0] pan_1"),
        "cell_0_0 cell_0_1 cell_0_2 pan_1_0 pan_1_1"
    );
    let mut model = typed("pan[3]: 0..3;", "");
    model.text.insert_str(0, "// @unobservable pan\n");
    let reveal = model
        .specification()
        .reveal(&model.ids(&["pan_1_0", "pan_1_1"]))
        .unwrap();
    assert_eq!(reveal.title, "Let the controller observe `pan[1]`");
    assert!(
        model
            .after(&reveal)
            .text
            .starts_with("// @unobservable pan[0], pan[2]\n")
    );
}

#[test]
fn a_signal_picks_an_element() {
    let model = typed(
        "row: 0..1;",
        "GUARANTEE { cell[row][x] && COUNT cell[row] == 1 && COUNT cell < 3; }",
    );
    assert!(holds(
        &model,
        &[&[("row", 1), ("x", 2), ("cell_1_2", 1), ("cell_0_2", 1)]]
    ));
    assert!(!holds(&model, &[&[("row", 0), ("x", 2), ("cell_1_2", 1)]]));
    let model = typed("lamp[1..4];", "GUARANTEE { lamp[y] && x IN {0, 2}; }");
    assert!(holds(&model, &[&[("y", 4), ("x", 2), ("lamp_4", 1)]]));
    assert!(!holds(&model, &[&[("y", 4), ("x", 1), ("lamp_4", 1)]]));
}

#[test]
fn signals_may_share_named_values() {
    let model = typed(
        "last: {LOCK, WAIT, WALK};",
        "GUARANTEE { last == act && act != SHUT; }",
    );
    assert!(holds(&model, &[&[("last_1", 1)]]));
    assert!(holds(&model, &[&[("act_1", 1)]]));
    assert!(!holds(&model, &[&[]]));
}

#[test]
fn a_conjunct_with_next_asks_nothing_of_the_last_step() {
    let (one, two): (&[_], &[_]) = (&[("x", 1), ("y", 1), ("a", 1)], &[("x", 2), ("y", 4)]);
    for (rule, alone, before_two) in [
        ("NEXT(x) == x + 1", true, true),
        ("NEXT(x) == y + 9", true, false),
        ("NEXT(x) != 2", true, false),
        ("UNCHANGED(x, a)", true, false),
        ("UNCHANGED(cell, act)", true, true),
        ("!NEXT(a) && x == 2", false, false),
        ("a -> NEXT(x) == 2 && y == 4", true, false),
        ("&&[1 <= i <= 2] (x == i -> NEXT(y) > 2 * i)", true, true),
        ("COUNT NEXT(cell) > 0 || cell[0][NEXT(x)]", true, false),
    ] {
        for section in ["ASSERT {", "REQUIRE {", "GUARANTEE { G"] {
            let model = typed("", &format!("{section} ({rule}); }}"));
            assert_eq!(
                [holds(&model, &[one]), holds(&model, &[one, two])],
                [alone, before_two],
                "{section} {rule}"
            );
        }
    }
    let goal = typed("", "GUARANTEE { F (NEXT(x) != 0); }");
    assert_eq!(
        [holds(&goal, &[one]), holds(&goal, &[one, two])],
        [false, true]
    );
    assert_eq!(
        typed("", "REQUIRE { UNCHANGED(a); }").clauses()[2],
        "Assumption G((!a | X a) & (a | X !a))"
    );
}

#[test]
fn mistakes_have_a_message_at_their_place() {
    let cases = [
        ("", "x"),
        ("", "act == 1"),
        ("", "act < LOCK"),
        ("w: {OPEN, SHUT};", "act == OPEN"),
        ("w: {OPEN, AJAR};", "act == w"),
        ("", "x == LOCK"),
        ("", "cell[0]"),
        ("", "cell[x][0]"),
        ("", "cell[0][x + 1]"),
        ("", "cell[0] == 1"),
        ("", "X[x] a"),
        ("", "y / x == 1"),
        ("", "x == 3"),
        ("", "&&[0 <= i < n] (x == i + 1 -> a)"),
        ("", "NEXT(x, y) == 1"),
        ("", "UNCHANGD(x)"),
        ("w: n..2;", "a"),
        ("w: 0..10000000000;", "a"),
        ("w: 0..999;", "w * w == 4"),
        ("w[300][300];", "a"),
        ("w: {1, 2};", "a"),
        ("w: bool;", "a"),
        ("w: {ON, ON};", "a"),
        ("w: {a, b};", "x == 0"),
    ];
    let render = |(declaration, formula): (&str, &str)| {
        let model = typed(declaration, &format!("GUARANTEE {{ {formula}; }}"));
        let analysis = model.analysis();
        let found = analysis.diagnostics().iter();
        let found = found.map(|d| {
            format!(
                "\n  {} at `{}`: {}",
                d.code,
                &model.text[d.location.span.clone()],
                d.message
            )
        });
        format!("{declaration} {formula}{}\n", String::from_iter(found))
            .trim_start()
            .to_owned()
    };
    insta::assert_snapshot!(cases.map(render).concat());
}

#[test]
fn the_editor_knows_the_new_forms() {
    let model = typed(
        "",
        "ASSERT { act == LOCK -> UNCHANGED(x) && Y cell[1][0]; }",
    );
    let (analysis, at) = (model.analysis(), |word: &str| {
        model.text.rfind(word).unwrap()
    });
    let summary = |word| hover(&analysis, at(word).into()).unwrap().summary;
    assert!(summary("act").ends_with("It is one of `WALK, SHUT, LOCK`."));
    assert!(summary("x)").ends_with("It is a number from 0 to 2."));
    assert!(summary("cell").ends_with("Each of its 2 × 3 elements is true or false."));
    assert!(summary("UNCHANGED").contains("the same value in the next step"));
    assert!(summary("Y").contains("false in the first step"));
    let proposals = complete(&analysis, at("LOCK").into()).items;
    for wanted in ["LOCK", "NEXT", "COUNT", "O"] {
        assert!(
            proposals.iter().any(|item| item.label == wanted),
            "{wanted}"
        );
    }
    let renamed = model.after(&Fix::new(
        "",
        rename(&analysis, at("LOCK").into(), "BOLT").unwrap(),
    ));
    assert_eq!(renamed.text, model.text.replace("LOCK", "BOLT"));
    assert!(rename(&analysis, at("LOCK").into(), "WALK").is_err());
    let formatted = typed("t : - 2 .. 2 ; m[ 2 ] [ 1 .. 3 ] : { A , B };", "")
        .analysis()
        .format();
    assert!(
        formatted
            .unwrap()
            .text
            .contains("    t: -2..2;\n    m[2][1..3]: {A, B};\n")
    );
    assert_eq!(
        file("∀a ,b :Y(a)S b").analysis().format().unwrap().text,
        "∀ a, b: Y (a) S b\n"
    );
}

#[test]
fn the_small_extensions_of_other_tools_are_read() {
    assert_eq!(
        tlsf("", "GUARANTEE { &&[i IN {0..2}] r[i] }").formulas(),
        "r[0] & r[1] & r[2]"
    );
    let open = file(
        "INFO { SEMANTICS: Finite,Mealy } GLOBAL { PARAMETERS { k; } } MAIN { OUTPUTS { o; } GUARANTEE { X[k] o } }",
    );
    assert_eq!(open.codes(), ["invalid-option"]);
    assert_eq!(
        open.with(|o| o.parameters.push(("k".into(), 2))).formulas(),
        "X X o"
    );
    assert_eq!(tlsf("k;", "").codes(), ["syntax-error"]);
}
