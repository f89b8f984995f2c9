//! Bounds and parameters, as the user would move them.

use ltlf_grammar::variants::{bounds, parameters};

use crate::support::{File, file};

fn model(sections: &str) -> File {
    file(format!(
        "// @allow unused-definition
INFO {{ SEMANTICS: Finite,Mealy }}
GLOBAL {{ PARAMETERS {{ n = 3; slack = 1; sensor = 0; }} DEFINITIONS {{ soon(k, f) = F[!0:k] f; }} }}
MAIN {{ INPUTS {{ i[n]; }} OUTPUTS {{ o; }} ASSERT {{ sensor == 0 -> o || i[0]; }} {sections} }}"
    ))
}

/// For each bound: its value, and the edit that moves it by two steps.
fn moves(model: &File) -> Vec<String> {
    let analysis = model.analysis();
    let each = bounds(&analysis).filter_map(|bound| {
        let moved = bound.moved(&analysis, 2)?;
        let how = match (moved.parameter, moved.edit) {
            (Some((name, _, new)), Some(_)) => format!("{name} = {new}"),
            (Some((name, _, new)), None) => format!("--param {name}={new}"),
            (None, edit) => edit?.text,
        };
        Some(format!("{}: {how}", bound.value))
    });
    each.collect()
}

#[test]
fn a_bound_moves_by_what_the_user_wrote_and_never_by_a_size() {
    assert_eq!(moves(&model("GUARANTEE { F[!0:5] o; }")), ["5: 7"]);
    let deadline = model("GUARANTEE { F[!0:n + slack] o; }");
    assert_eq!(moves(&deadline), ["4: slack = 3"]);
    assert_eq!(
        moves(&deadline.with(|o| o.parameters.push(("slack".into(), 4)))),
        ["7: --param slack=6"]
    );
    assert_eq!(moves(&model("GUARANTEE { F[!0:n] o; }")), ["3:  + 2"]);
    assert!(moves(&model("GUARANTEE { soon(6, o); }")).contains(&"6: 8".to_owned()));
    assert_eq!(moves(&model("REQUIRE { !G[!0:4] i[1]; }")), ["4: 2"]);
}

#[test]
fn only_a_switch_among_the_parameters_is_flipped() {
    let model = model("GUARANTEE { F[!0:slack] o; }");
    let analysis = model.analysis();
    let moved = parameters(&analysis)
        .into_iter()
        .filter_map(|p| p.moved(&analysis, 1)?.parameter);
    assert_eq!(Vec::from_iter(moved), [("sensor".to_owned(), 0, 1)]);
}
