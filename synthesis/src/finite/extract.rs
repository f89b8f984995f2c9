//! From a solved game to the winner's machine.

use ltlf_problem::SignalId;
use rustc_hash::FxHashMap;

use super::arena::{Arena, Owner};
use crate::bdd::{Bdd, Limited, Var};
use crate::machine::merge::Reactions;
use crate::{Machine, Move, Player, Reaction, ReactionId, Target};

/// The machine with which `player` wins, given where it may go on from each state.
///
/// The controller may take any move that is no harder than such a successor, and the environment
/// any that is no easier; the machine then carries on as if it had reached the successor itself.
pub(super) fn machine(
    arena: &mut Arena,
    player: Player,
    successors: impl Fn(Bdd) -> Vec<Bdd>,
) -> Limited<Machine> {
    let mut states = vec![arena.initial];
    let mut numbers = FxHashMap::from_iter([(arena.initial, 0)]);
    let mut reactions = Reactions::default();
    let mut roots = Vec::new();
    while let Some(&state) = states.get(roots.len()) {
        let options = options(arena, player, state, successors(state))?;
        let mut cases = Vec::new();
        for (when, set, successor) in choices(arena, player, options)? {
            let to = successor.map_or(Target::Stop, |successor| {
                Target::State(*numbers.entry(successor).or_insert_with(|| {
                    states.push(successor);
                    states.len() - 1
                }))
            });
            cases.push((when, reactions.add(Reaction::Move(Move { set, to }))));
        }
        roots.push(decide(
            arena,
            cases,
            &mut reactions,
            &mut FxHashMap::default(),
        )?);
    }
    Ok(reactions.into_machine(player, roots))
}

/// Sets of winning moves, best first, each with the state to go on in; `None` means stopping.
type Options = Vec<(Bdd, Option<Bdd>)>;

fn options(
    arena: &mut Arena,
    player: Player,
    state: Bdd,
    successors: Vec<Bdd>,
) -> Limited<Options> {
    let stops = arena.stopping_moves(state)?;
    let mut options = Vec::new();
    if player == Player::Controller {
        options.push((stops, None));
    }
    if successors.is_empty() {
        return Ok(options);
    }
    let transition = arena.transition(state)?;
    for successor in successors {
        let moves = match player {
            Player::Controller => arena.moves_no_harder(transition, successor)?,
            Player::Environment => {
                let moves = arena.moves_no_easier(transition, successor)?;
                arena.diagrams.and(moves, !stops)?
            }
        };
        options.push((moves, Some(successor)));
    }
    Ok(options)
}

type Values = Vec<(SignalId, bool)>;

/// Splits the opponent's values into cases, each with the player's values and the successor.
fn choices(
    arena: &mut Arena,
    player: Player,
    options: Options,
) -> Limited<Vec<(Bdd, Values, Option<Bdd>)>> {
    let uniform = uniform_answer(arena, player, &options)?;
    let mut cases = Vec::new();
    let mut uncovered = Bdd::TRUE;
    for (moves, successor) in options {
        let mut wanted = arena.diagrams.and(moves, uncovered)?;
        while let Some(example) = arena.diagrams.pick(wanted) {
            let mut values = uniform.clone().unwrap_or(example);
            values.retain(|&(var, _)| arena.is_set_by(var, player));
            let answered = answered_by(arena, player, &values, wanted)?;
            if answered != Bdd::FALSE {
                uncovered = arena.diagrams.and(uncovered, !answered)?;
                let mut set: Values = values
                    .iter()
                    .map(|&(var, value)| (signal(arena, var), value))
                    .collect();
                set.sort_unstable();
                cases.push((answered, set, successor));
            }
            wanted = match uniform {
                Some(_) => Bdd::FALSE,
                None => arena.diagrams.and(wanted, !answered)?,
            };
        }
    }
    assert_eq!(
        uncovered,
        Bdd::FALSE,
        "the winner has an answer to every move"
    );
    Ok(cases)
}

/// The opponent's values for which `values` make the move one of `moves`, whatever is left unset.
fn answered_by(
    arena: &mut Arena,
    player: Player,
    values: &[(Var, bool)],
    moves: Bdd,
) -> Limited<Bdd> {
    let cube = arena.diagrams.cube(values.iter().copied())?;
    let answered = arena.diagrams.restrict(moves, cube)?;
    arena.diagrams.forall(answered, arena.vars_of(player))
}

/// Values that answer every move of the opponent with the fewest of the best options, if any do.
///
/// One answer for all cases is the simplest to read, and the first mover has no other kind.
fn uniform_answer(
    arena: &mut Arena,
    player: Player,
    options: &Options,
) -> Limited<Option<Vec<(Var, bool)>>> {
    let (mut enough, mut count) = (Bdd::FALSE, 0);
    while !arena.can_force(player, enough)? {
        enough = arena.diagrams.or(enough, options[count].0)?;
        count += 1;
    }
    let answers = arena
        .diagrams
        .forall(enough, arena.vars_of(player.opponent()))?;
    let Some(needed) = arena.diagrams.pick(answers) else {
        return Ok(None);
    };
    // Which option applies must not depend on a signal that is left unset.
    let cube = arena.diagrams.cube(needed.iter().copied())?;
    let mut values: std::collections::BTreeMap<Var, bool> = needed.iter().copied().collect();
    let mut covered = Bdd::FALSE;
    for &(moves, _) in &options[..count] {
        let answered = answered_by(arena, player, &needed, moves)?;
        covered = arena.diagrams.or(covered, answered)?;
    }
    for &(moves, _) in options[..count].iter().filter(|_| covered != Bdd::TRUE) {
        let rest = arena.diagrams.restrict(moves, cube)?;
        let support = arena.diagrams.support(rest).into_iter();
        values.extend(
            support
                .filter(|&var| arena.is_set_by(var, player))
                .map(|var| (var, false)),
        );
    }
    Ok(Some(values.into_iter().collect()))
}

fn signal(arena: &Arena, var: Var) -> SignalId {
    match arena.owners[var as usize] {
        Owner::Player(_, signal) => signal,
        _ => unreachable!("moves are over the players' variables"),
    }
}

/// The decision diagram that tells `cases` apart, which are disjoint and cover everything.
fn decide(
    arena: &mut Arena,
    cases: Vec<(Bdd, ReactionId)>,
    reactions: &mut Reactions,
    done: &mut FxHashMap<Vec<(Bdd, ReactionId)>, ReactionId>,
) -> Limited<ReactionId> {
    if let [(_, only)] = cases[..] {
        return Ok(only);
    } else if let Some(&known) = done.get(&cases) {
        return Ok(known);
    }
    let var = cases
        .iter()
        .map(|&(when, _)| arena.diagrams.top(when))
        .fold(Var::MAX, Var::min);
    let (mut low, mut high) = (Vec::new(), Vec::new());
    for &(when, reaction) in &cases {
        arena.diagrams.step()?;
        let (if_false, if_true) = arena.diagrams.cofactors(when, var);
        low.extend((if_false != Bdd::FALSE).then_some((if_false, reaction)));
        high.extend((if_true != Bdd::FALSE).then_some((if_true, reaction)));
    }
    let (low, high) = (
        decide(arena, low, reactions, done)?,
        decide(arena, high, reactions, done)?,
    );
    let reaction = reactions.add(Reaction::Branch {
        signal: signal(arena, var),
        low,
        high,
    });
    done.insert(cases, reaction);
    Ok(reaction)
}
