//! From a solved game to the winner's strategy.

use indexmap::IndexSet;
use ltlf_problem::SignalId;
use rustc_hash::FxHashMap;

use super::arena::{Arena, Owner};
use super::wide::Options;
use crate::bdd::{Bdd, Limited, Var};
use crate::machine::merge::{Reactions, merge_states};
use crate::machine::{Machine, Move, Player, Reaction, ReactionId, Target};
use crate::strategy::{Strategy, Winning};

/// A state with this many more moves than successors makes the strategy a circuit.
const MOST_ANSWERS: usize = if cfg!(test) { 1 } else { 256 };

/// The strategy with which `player` wins, given where it may go on from each state.
///
/// The controller may take any move that is no harder than such a successor, and the environment
/// any that is no easier; the strategy then carries on as if it had reached the successor itself.
pub(super) fn strategy(
    arena: &mut Arena,
    player: Player,
    successors: impl Fn(Bdd) -> Vec<Bdd>,
) -> Limited<Winning> {
    let lost = match player {
        Player::Controller => None,
        Player::Environment => arena.stop_avoiding()?,
    };
    let options = |arena: &mut Arena, state| options(arena, player, state, successors(state), lost);
    match machine(arena, player, &options)? {
        Some(machine) => Ok(Strategy::Machine(merge_states(machine)).into()),
        None => Ok(super::wide::table(arena, player, &options)?.into()),
    }
}

fn machine(
    arena: &mut Arena,
    player: Player,
    options: &dyn Fn(&mut Arena, Bdd) -> Limited<Options>,
) -> Limited<Option<Machine>> {
    let mut states = IndexSet::from([arena.initial]);
    let mut reactions = Reactions::default();
    let mut roots = Vec::new();
    while let Some(&state) = states.get_index(roots.len()) {
        let options = options(arena, state)?;
        let Some(choices) = choices(arena, player, options)? else {
            return Ok(None);
        };
        let mut cases = Vec::new();
        for (when, set, successor) in choices {
            let to = successor.map_or(Target::Stop, |next| {
                Target::State(states.insert_full(next).0)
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
    Ok(Some(reactions.into_machine(player, roots)))
}

/// With sets of worlds, the environment may also go on in a single one of those that are `lost`.
/// It gives no real answer to a move that symmetry has skipped.
pub(super) fn options(
    arena: &mut Arena,
    player: Player,
    state: Bdd,
    mut successors: Vec<Bdd>,
    lost: Option<Bdd>,
) -> Limited<Options> {
    let stops = arena.stopping_moves(state)?;
    let mut options = Vec::new();
    if player == Player::Controller {
        options.push((stops, None));
    }
    if lost.is_some() {
        successors.retain(|&successor| successor != Bdd::FALSE);
    } else if successors.is_empty() {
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
    if let Some(lost) = lost {
        if !arena.symmetries.is_empty() {
            options.push((arena.redundant_moves(state)?, Some(state)));
        }
        let reached = arena.diagrams.and_all(!stops, &[lost, !transition])?;
        add_refuges(arena, reached, &mut options)?;
    }
    Ok(options)
}

/// Adds single worlds of those that the moves reach, until the environment has an answer to each.
fn add_refuges(arena: &mut Arena, reached: Bdd, options: &mut Options) -> Limited<()> {
    let unanswered: Vec<Bdd> = options.iter().map(|option| !option.0).collect();
    let mut answered = !arena.diagrams.and_all(Bdd::TRUE, &unanswered)?;
    let fatal = arena.diagrams.exists(reached, arena.next_state)?;
    let answerable = arena.diagrams.or(answered, fatal)?;
    let openings = arena.openings(Player::Environment, answerable)?;
    let latches = arena.diagrams.support(arena.next_state);
    while !arena.can_force(Player::Environment, answered)? {
        let open = match arena.first_mover {
            Player::Controller => !arena.openings(Player::Environment, answered)?,
            Player::Environment => {
                let opening = arena.diagrams.pick(openings).unwrap_or_default();
                let inputs = arena.diagrams.support(arena.inputs).into_iter();
                let opening = arena
                    .diagrams
                    .cube(inputs.map(|var| (var, opening.contains(&(var, true)))))?;
                arena.diagrams.and(opening, !answered)?
            }
        };
        let wanted = arena.diagrams.and(reached, open)?;
        let example = arena
            .diagrams
            .pick(wanted)
            .expect("the environment can force a lost world");
        let is_set = |var| example.binary_search(&(var, true)).is_ok();
        let world = arena
            .diagrams
            .cube(latches.iter().map(|&var| (var, is_set(var))))?;
        let moves = arena.diagrams.restrict(reached, world)?;
        answered = arena.diagrams.or(answered, moves)?;
        options.push((moves, Some(!world)));
    }
    Ok(())
}

type Values = Vec<(SignalId, bool)>;

/// Values of the opponent, the player's answer, and the successor.
type Choice = (Bdd, Values, Option<Bdd>);

/// Splits the opponent's values into cases, unless there are too many.
fn choices(arena: &mut Arena, player: Player, options: Options) -> Limited<Option<Vec<Choice>>> {
    let most = options.len() + MOST_ANSWERS;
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
                if cases.len() > most {
                    return Ok(None);
                }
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
    Ok(Some(cases))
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
