use insta::assert_snapshot;

use super::{fixture, tlsf};
use crate::diagnostic::{Fix, Severity};
use crate::editing::{declarations, rename, role_changes};

fn renamed(source: &str, new_name: &str) -> String {
    let f = fixture(source);
    rename(&f.analysis, f.cursor, new_name)
        .map_or_else(|error| error.to_string(), |edits| f.changed_lines(&edits))
}

fn actions(source: &str) -> String {
    let f = fixture(source);
    let fixes = [
        role_changes(&f.analysis, f.selection()),
        declarations(&f.analysis, f.selection()),
    ]
    .concat();
    let show = |fix: &Fix| {
        format!(
            "{}\n  {}\n",
            fix.title,
            f.changed_lines(&fix.edits).replace('\n', "\n  ")
        )
    };
    fixes.iter().map(show).collect()
}

#[test]
fn renaming_reaches_directives_and_the_part_file() {
    assert_snapshot!(renamed(&(tlsf("$0coin[1]; (coin[0]") + "\n---\n.inputs: COIN_1 jam"), "side"), @r"
    // @unobservable side[0], jam
    INPUTS { side[n]; jam; /* The slot is blocked. */ mode key; }
    GUARANTEE { side[1]; (side[0] }
    .inputs: side_1 jam
    ");
    assert_eq!(
        renamed("GFa & \"a\"\n---\n.inputs $0A", "Go"),
        "GF Go & \"Go\"\n.inputs Go"
    );
}

#[test]
fn a_role_that_came_from_the_old_name_is_written_down() {
    assert_snapshot!(renamed("$0i -> F o & Xi", "request"), @r"
    // @inputs request
    // @outputs o
    request -> F o & X request
    ");
    assert_snapshot!(renamed("r$01 & r2 & g\n// @inputs /^r/\n// @outputs g", "ask"), @r"
    ask & r2 & g
    // @inputs /^r/, ask
    ");
}

#[test]
fn a_rename_that_would_change_the_meaning_is_refused() {
    let refusals = [
        renamed("i $0& o", "x"),
        renamed("$0i & o", "two words"),
        renamed("$0i & o", "GF"),
        renamed(&tlsf("$0go"), "AND"),
        renamed("$0i & o", "o"),
        renamed(&tlsf("$0go"), "differ"),
        renamed(&tlsf("&&[0 <= i < $0n] coin[i + n]"), "i"),
        renamed(&tlsf("&&[0 <= $0i < 2] coin[i % n]"), "n"),
        renamed(&tlsf("$0go"), "coin_1"),
        renamed("// @inputs $0a\n// @unobservable /^h/\na & h & o", "hat"),
    ];
    assert_snapshot!(refusals.join("\n"), @r"
    There is no name here.
    `two words` is not a name: use letters, digits and `_`, and do not start with a digit.
    `GF` is an operator or a keyword.
    `AND` is an operator or a keyword.
    `o` already means something else in this file.
    `differ` already means something else in this file.
    `i` already means something else in this file.
    `n` already means something else in this file.
    `coin_1` already means something else in this file.
    As `hat`, the signal would have another role.
    ");
}

#[test]
fn inputs_are_hidden_and_revealed_despite_errors() {
    assert_snapshot!(actions(&tlsf("$0coin[1]; (")), @r"
    Hide `coin[1]` from the controller
      // @unobservable coin[0], jam, coin[1]
    Let the controller observe `coin[0]`
      // @unobservable jam
    ");
    assert_snapshot!(actions("G($0a & h\n---\n.inputs: a\n.unobservables: h"), @r"
    Hide `a` from the controller
      .unobservables: h a
    ");
    assert_snapshot!(actions("G(a & $0h)\n---\n.inputs: a\n.unobservables: h"), @r"
    Let the controller observe `h`
      .inputs: a h
      .unobservables:
    ");
    assert_eq!(actions(&tlsf("$0go")), "");
}

#[test]
fn unknown_names_are_declared_as_their_use_suggests() {
    assert_snapshot!(actions(&tlsf("$0lamp[0] && lamp[4];")), @r"
    Declare `lamp` as a bus of inputs
      INPUTS { coin[n]; jam; /* The slot is blocked. */ mode key; lamp[5]; }
    Declare `lamp` as a bus of outputs
      OUTPUTS { go; lamp[5]; }
    ");
    assert!(actions(&tlsf("G ($0lamp")).ends_with("as an output\n  OUTPUTS { go; lamp; }\n"));
    let with_definitions =
        "INFO { SEMANTICS: Mealy }\nGLOBAL {\n  DEFINITIONS {}\n}\nMAIN { INPUTS { r[$0k]; } }";
    let without_global = "INFO { SEMANTICS: Mealy }\nMAIN { INPUTS { r[$0k]; } }";
    for source in [&tlsf("X[$0k] go"), with_definitions, without_global] {
        let f = fixture(source);
        let [fix] = &declarations(&f.analysis, f.selection())[..] else {
            panic!("no single fix in {source}");
        };
        let fixed = fixture(&f.edited(&fix.edits)).analysis;
        assert!(
            fixed
                .diagnostics()
                .iter()
                .all(|d| d.severity != Severity::Error),
            "{:?}",
            fixed.diagnostics()
        );
    }
}
