//! The longest play of a controller against an environment that keeps its promises.

use rustc_hash::FxHashMap;

use super::board::Board;
use super::runner::{Memory, Runner, completed};
use crate::bdd::{Bdd, Limited};
use crate::belief::Values;

/// Every step keeps histories as long as the play so far, so a play cannot be very long.
pub(super) const LONGEST_PLAY: usize = 256;
/// The work that goes into finding a longer play than the first.
const SEARCH: u64 = 1 << 20;

/// A move of the environment, and where it leads.
struct Node {
    chosen: Values,
    depth: usize,
    memory: Memory,
    /// The residual of the assumptions; false once the controller has left no way to keep them.
    assumed: Bdd,
    /// Whether the assumptions hold, in some world, if the trace ends here.
    is_kept: bool,
}

/// The environment's part in a play against the controller.
pub(crate) struct HonestPlay {
    pub(crate) moves: Vec<Values>,
    /// Whether the assumptions hold of the whole play, under some hidden history.
    pub(crate) keeps_promises: bool,
}

/// The longest play that is found, or if `any` will do, the first that keeps the promises. The
/// signals of its first step satisfy `first`.
pub(super) fn longest_play(board: &mut Board, first: Bdd, any: bool) -> Limited<HonestPlay> {
    let strategy = board.strategy;
    let steps_left = match strategy {
        Runner::Machine(machine) => machine.steps_left().map(|left| (machine, left)),
        Runner::Circuit(_) => None,
    };
    let most_left = |memory: &Memory| match (memory, &steps_left) {
        (Memory::Stopped, _) => 0,
        (&Memory::State(state), Some((machine, left))) => left[machine.states[state]],
        _ => LONGEST_PLAY,
    };
    let start = board.start(0)?;
    let mut pending = honest_steps(board, &start.memory, start.situation.assumed, first, 1)?;
    pending.sort_by_key(|node| most_left(&node.memory));
    let mut deepest: FxHashMap<(Memory, Bdd), usize> = FxHashMap::default();
    // Plays that end with the promises kept beat all others, and then the longer ones win.
    let (mut path, mut best, mut best_is_kept) = (Vec::new(), Vec::new(), false);
    let mut give_up_at = u64::MAX;
    while let Some(node) = pending.pop()
        && !(any && best_is_kept)
        && board.tracker.tableau.diagrams.steps() < give_up_at
    {
        path.truncate(node.depth - 1);
        path.push(node.chosen);
        if node.memory == Memory::Stopped || node.depth == LONGEST_PLAY {
            if (node.is_kept, path.len()) > (best_is_kept, best.len()) {
                (best, best_is_kept) = (path.clone(), node.is_kept);
            }
            give_up_at = give_up_at.min(board.tracker.tableau.diagrams.steps() + SEARCH);
            continue;
        }
        let is_hopeless = best_is_kept && node.depth + most_left(&node.memory) <= best.len();
        let seen_at = deepest
            .entry((node.memory.clone(), node.assumed))
            .or_default();
        if !is_hopeless && std::mem::replace(seen_at, node.depth.max(*seen_at)) < node.depth {
            let depth = node.depth + 1;
            let mut next = honest_steps(board, &node.memory, node.assumed, Bdd::TRUE, depth)?;
            next.sort_by_key(|node| most_left(&node.memory));
            pending.extend(next);
        }
    }
    Ok(HonestPlay {
        moves: best,
        keeps_promises: best_is_kept,
    })
}

/// A move for each answer of the controller that the environment can get within its promises.
/// Of equally good ones, the last is preferred.
fn honest_steps(
    board: &mut Board,
    memory: &Memory,
    assumed: Bdd,
    condition: Bdd,
    depth: usize,
) -> Limited<Vec<Node>> {
    let step = board.step_against(memory, assumed)?;
    let tableau = &mut board.tracker.tableau;
    let step = tableau.diagrams.and(step, condition)?;
    let step = tableau.only(step, &board.losers)?;
    let legal = match tableau.viable_values(step)? {
        Bdd::FALSE => Bdd::TRUE,
        legal => legal,
    };
    // An environment that does something now and then shows more than one that sits still.
    let place = |signal| board.losers.binary_search(&signal).unwrap_or(0);
    let wish = |signal| (place(signal) + depth) % 3 == 1;
    let lively = tableau.wishing(legal, &board.losers, wish)?;
    let lively = tableau.cube(&lively)?;
    let others = tableau.diagrams.and(legal, !lively)?;
    let mut answers = board.strategy.answers(tableau, memory, others)?.0;
    answers.extend(board.strategy.answers(tableau, memory, lively)?.0);
    let mut nodes = Vec::new();
    for answer in answers {
        let ending = tableau.diagrams.and(answer.when, tableau.if_ending(step))?;
        let chosen = tableau.pick(ending).or_else(|| tableau.pick(answer.when));
        let chosen = completed(&chosen.unwrap_or_default(), &board.losers);
        let cube = tableau.cube(&chosen)?;
        let rest = tableau.diagrams.restrict(step, cube)?;
        nodes.push(Node {
            chosen,
            depth,
            memory: answer.next,
            assumed: tableau.if_continuing(rest),
            is_kept: ending != Bdd::FALSE,
        });
    }
    Ok(nodes)
}
