//! A strategy in random plays, which are judged by the definition alone.

use fastrand::Rng;
use ltlf_problem::{Problem, Role, Semantics};
use ltlf_synthesis::{Player, Strategy};

use super::reference::{Lasso, bits, mask};

/// Asserts that `strategy` keeps to its turn and its signals, never stops, and loses no play.
///
/// With hidden inputs, no single history can show that a counter-strategy has lost.
pub(super) fn check(problem: &Problem, strategy: &Strategy, rng: &mut Rng) {
    let ((formulas, whole), circuit) = (problem.whole_formula(), strategy.circuit());
    let is_controller = circuit.player == Player::Controller;
    let role = if is_controller {
        Role::Output
    } else {
        Role::Input
    };
    let is_first = is_controller == (problem.semantics == Semantics::Moore);
    let react = |latches: &Vec<bool>, step: u32| {
        let tick = circuit.react(latches, |signal| step >> signal.0 & 1 == 1);
        assert!(!is_first || tick.set == circuit.react(latches, |_| false).set);
        assert_eq!(bits(&tick.set) & !mask(problem, role), 0);
        (tick.set, tick.next.expect("nobody stops"))
    };
    for _ in 0..30 {
        let start = vec![false; circuit.latches.len()];
        let play = Lasso::random(rng).against(problem, role, start, react);
        if is_controller || mask(problem, Role::Hidden) == 0 {
            assert_eq!(play.satisfies(&formulas, whole), is_controller, "{play:?}");
        }
    }
}
