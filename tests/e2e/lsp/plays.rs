//! Stepping through the game, as the explorer does.

use serde_json::{Value, json};

use super::client::{Editor, assert_says, play};
use super::specifications::{DOOR, ECHO};

fn length(play: &Value) -> usize {
    play["steps"].as_array().unwrap().len()
}

#[test]
fn the_user_plays_the_environment_against_the_controller() {
    let mut editor = Editor::start();
    let echo = editor.open("echo.ltlf", ECHO);
    let telling = play(&mut editor, &echo, "get", json!({}));
    assert_eq!(
        (length(&telling), &telling["winner"]),
        (2, &json!("controller"))
    );
    assert_eq!(length(&play(&mut editor, &echo, "start", json!({}))), 0);

    for ask in [true, false] {
        let first = play(
            &mut editor,
            &echo,
            "step",
            json!({"values": {"ask": ask}, "after": 0}),
        );
        assert_eq!(first["steps"][0]["stop"]["wins"], false);
        let second = play(&mut editor, &echo, "step", json!({"values": {}}));
        assert_eq!(second["steps"][1]["outputs"], json!({"answer": ask}));
        assert_eq!(second["steps"][1]["stop"], json!({"wins": true}));
        assert_eq!(
            (&second["over"], &second["selected"]),
            (&json!(true), &json!(2))
        );
    }
    let too_far = editor.error("ltlf/play/step", json!({"uri": echo.uri, "values": {}}));
    assert_says(&too_far["message"], "stopped");
    assert_eq!(length(&play(&mut editor, &echo, "back", json!({}))), 1);
    let foreign = json!({"uri": echo.uri, "values": {"answer": true}});
    assert_eq!(editor.error("ltlf/play/step", foreign)["code"], -32602);
    assert_eq!(
        play(&mut editor, &echo, "start", json!({"telling": true})),
        telling
    );
}

#[test]
fn stopping_against_the_counter_strategy_breaks_a_named_requirement() {
    let mut editor = Editor::start();
    let door = editor.open(
        "door.ltlf",
        &DOOR.replace("G (bell <-> light)", "F (bell | light | !light)"),
    );
    for (push, broken) in [(true, "G (locked -> !push)"), (false, "!locked -> F push")] {
        let result = play(
            &mut editor,
            &door,
            "goto",
            json!({"path": [{"push": push}]}),
        );
        assert_eq!(result["winner"], "environment");
        assert!(result["opening"]["bell"].is_boolean());
        let step = &result["steps"][0];
        assert_eq!(step["known"], json!({"locked": null}));
        assert_eq!(step["stop"]["history"], json!([{"locked": push}]));
        assert_eq!(door.slice(&step["stop"]["broken"]["range"]), broken);
    }
}

#[test]
fn the_next_belief_states_are_those_that_steps_reach() {
    let mut editor = Editor::start();
    let echo = editor.open("echo.ltlf", ECHO);
    let next = play(&mut editor, &echo, "next", json!({"path": []}));
    let moves = next["moves"].as_array().unwrap();
    assert_eq!((moves.len(), &next["more"]), (2, &json!(false)));
    assert_ne!(
        moves[0]["step"]["belief"]["id"],
        moves[1]["step"]["belief"]["id"]
    );
    for successor in moves {
        let reached = play(
            &mut editor,
            &echo,
            "goto",
            json!({"path": [successor["when"]]}),
        );
        assert_eq!(reached["steps"][0], successor["step"]);
    }
}

#[test]
fn steps_sent_without_waiting_take_effect_in_order() {
    let mut editor = Editor::start();
    let door = editor.open("door.ltlf", DOOR);
    editor.ask("ltlf/play/start", json!({"uri": door.uri}));
    for push in [false, true, false] {
        editor.ask(
            "ltlf/play/step",
            json!({"uri": door.uri, "values": {"push": push}}),
        );
    }
    let result = play(&mut editor, &door, "get", json!({}));
    let pushes: Vec<&Value> = (0..length(&result))
        .map(|n| &result["steps"][n]["outputs"]["push"])
        .collect();
    assert_eq!(pushes, [false, true, false]);
}

#[test]
fn the_selected_step_drives_the_hovers() {
    let mut editor = Editor::start();
    let door = editor.open("door.ltlf", DOOR);
    play(
        &mut editor,
        &door,
        "goto",
        json!({"path": [{}, {"push": true}]}),
    );
    let at_the_end = editor.hover(&door, "@unobservable");
    play(&mut editor, &door, "select", json!({"step": 1}));
    assert_ne!(editor.hover(&door, "@unobservable"), at_the_end);
    assert_eq!(play(&mut editor, &door, "get", json!({}))["selected"], 1);
}

#[test]
fn an_edit_replays_as_much_as_still_fits() {
    let mut editor = Editor::start();
    let mut echo = editor.open("echo.ltlf", ECHO);
    play(
        &mut editor,
        &echo,
        "goto",
        json!({"path": [{"ask": true}, {}]}),
    );
    editor.set_text(
        &mut echo,
        "// @inputs new, ask\n// @outputs answer\nanswer <-> (ask | new)\n",
    );
    let shorter = play(&mut editor, &echo, "get", json!({}));
    assert_eq!((length(&shorter), &shorter["dropped"]), (1, &json!(1)));
    assert_eq!(shorter["version"], echo.version);
    assert_eq!(
        shorter["steps"][0]["inputs"],
        json!({"new": false, "ask": true})
    );

    editor.set_text(&mut echo, ECHO);
    assert_eq!(length(&play(&mut editor, &echo, "get", json!({}))), 2);
}
