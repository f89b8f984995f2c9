//! Which move to look at next: the controller's easiest, and the environment's hardest.
//!
//! This is only advice. Whatever the estimates say, a move comes from the set that was asked for.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::arena::{Arena, Owner};
use super::burden::{Counter, ROUNDING};
use crate::Player;
use crate::bdd::{Bdd, Limited, Var};

/// The shares of assignments that meet and that miss an obligation.
///
/// They add up to one, but either may be too small to survive being subtracted from it.
#[derive(Clone, Copy, Default)]
struct Ease {
    met: f64,
    missed: f64,
}

impl Ease {
    fn exceeds(self, other: Ease) -> bool {
        self.met * other.missed > other.met * self.missed * ROUNDING
    }

    fn add(&mut self, other: Ease, weight: f64) {
        self.met += weight * other.met;
        self.missed += weight * other.missed;
    }
}

/// The parts of a diagram that the values chosen so far leave, by top variable, with their weights.
type Frontier = BTreeMap<(Var, Bdd), f64>;

#[derive(Default)]
pub(super) struct Guide {
    estimates: FxHashMap<Bdd, Ease>,
    /// For the first mover and the second.
    counters: [Counter; 2],
}

impl Guide {
    /// Estimates are kept by handle, so they must go when garbage is collected.
    pub(super) fn forget(&mut self) {
        self.estimates.clear();
    }

    /// The state after a move that is neither `won` nor `blocked` and could still decide the step,
    /// or `None` if the environment can force a blocked move.
    ///
    /// The two sets are disjoint, and the controller cannot force a won move. `opening` holds the
    /// first mover's values, which are kept from call to call until their outcome is known.
    pub(super) fn successor(
        &mut self,
        arena: &mut Arena,
        transition: Bdd,
        won: Bdd,
        blocked: Bdd,
        opening: &mut Option<Bdd>,
    ) -> Limited<Option<Bdd>> {
        if arena.can_force(Player::Environment, blocked)? {
            return Ok(None);
        }
        let first = arena.first_mover;
        let shunned = if first == Player::Controller {
            blocked
        } else {
            won
        };
        let openings = arena.openings(first, !shunned)?;
        let opening = match *opening {
            Some(kept) if arena.diagrams.implies(kept, openings)? => kept,
            _ => {
                let mut chosen = self.choose(arena, first, openings, |arena| {
                    let d = &mut arena.diagrams;
                    let open = d.and_all(openings, &[!won, !blocked])?;
                    let is_easy = Bdd::constant(first == Player::Environment);
                    let settled = d.ite(openings, won, is_easy)?;
                    d.ite(open, transition, settled)
                })?;
                if first == Player::Environment && arena.has_worlds() {
                    chosen = harden(arena, transition, openings, chosen)?;
                }
                *opening.insert(chosen)
            }
        };

        let d = &mut arena.diagrams;
        let transition = d.restrict(transition, opening)?;
        let (won, blocked) = (d.restrict(won, opening)?, d.restrict(blocked, opening)?);
        let replies = d.and(!won, !blocked)?;
        let reply = self.choose(arena, first.opponent(), replies, |arena| {
            arena.diagrams.ite(
                replies,
                transition,
                Bdd::constant(first == Player::Controller),
            )
        })?;
        arena.diagrams.restrict(transition, reply).map(Some)
    }

    /// A measure that grows with the share of assignments that satisfy `state`.
    pub(super) fn ease_of(&mut self, arena: &mut Arena, state: Bdd) -> Limited<f64> {
        let ease = self.estimate(arena, state)?;
        Ok(ease.met.log2() - ease.missed.log2())
    }

    /// Values from `allowed` for all of `player`'s variables, as a cube, that suit it in `outcome`.
    fn choose(
        &mut self,
        arena: &mut Arena,
        player: Player,
        allowed: Bdd,
        outcome: impl FnOnce(&mut Arena) -> Limited<Bdd>,
    ) -> Limited<Bdd> {
        let (mut outcome, mut built, mut left) = (Some(outcome), None, allowed);
        let mut literals = Vec::new();
        let mut frontier = Frontier::new();
        let mut vars = arena.vars_of(player);
        while vars != Bdd::TRUE {
            let var = arena.diagrams.top(vars);
            vars = arena.diagrams.children(vars).1;
            let (if_false, if_true) = arena.diagrams.cofactors(left, var);
            let value = if if_false == Bdd::FALSE || if_true == Bdd::FALSE {
                if_false == Bdd::FALSE
            } else {
                // Forced moves are common, and need no estimate at all.
                if let Some(outcome) = outcome.take() {
                    let outcome = *built.insert(outcome(arena)?);
                    frontier.insert((arena.diagrams.top(outcome), outcome), 1.0);
                }
                descend(arena, &mut frontier, var, &literals)?;
                let eases = self.eases_at(arena, &mut frontier, var)?;
                match player {
                    Player::Controller => eases[1].exceeds(eases[0]),
                    Player::Environment => eases[0].exceeds(eases[1]),
                }
            };
            literals.push((var, value));
            left = if value { if_true } else { if_false };
        }
        let estimated = arena.diagrams.cube(literals)?;
        let counter = &mut self.counters[usize::from(player != arena.first_mover)];
        if let Some(outcome) = built.filter(|_| arena.has_worlds() && counter.is_worthwhile())
            && let Some(better) = counter.improve(arena, player, outcome, estimated)?
            && arena.diagrams.implies(better, allowed)?
        {
            return Ok(better);
        }
        Ok(estimated)
    }

    /// The ease that is left if `var`, to which the frontier has descended, is false and if it is true.
    fn eases_at(
        &mut self,
        arena: &mut Arena,
        frontier: &mut Frontier,
        var: Var,
    ) -> Limited<[Ease; 2]> {
        let here = ..(var + 1, Bdd::TRUE);
        // Weights only matter in proportion, and must not vanish over hundreds of variables.
        let mut total: f64 = frontier.range(here).map(|(_, weight)| weight).sum();
        if total > 0.0 && total < 1e-100 {
            frontier
                .values_mut()
                .for_each(|weight| *weight = (*weight / total).min(1e100));
            total = 1.0;
        }
        let mut eases = [Ease::default(); 2];
        for (&(_, node), &weight) in frontier.range(here) {
            let (low, high) = arena.diagrams.children(node);
            eases[0].add(self.estimate(arena, low)?, weight / total);
            eases[1].add(self.estimate(arena, high)?, weight / total);
        }
        Ok(eases)
    }

    /// The ease of `f` if each player sets its variables to its own advantage.
    fn estimate(&mut self, arena: &mut Arena, f: Bdd) -> Limited<Ease> {
        if f.is_constant() {
            let met = f64::from(f == Bdd::TRUE);
            return Ok(Ease {
                met,
                missed: 1.0 - met,
            });
        }
        if let Some(&ease) = self.estimates.get(&f) {
            return Ok(ease);
        }
        arena.diagrams.step()?;
        let (low, high) = arena.diagrams.children(f);
        let (low, high) = (self.estimate(arena, low)?, self.estimate(arena, high)?);
        let ease = match arena.owners[arena.diagrams.top(f) as usize] {
            Owner::Player(player, _) if (player == Player::Controller) == low.exceeds(high) => low,
            Owner::Player(..) => high,
            _ => Ease {
                met: (low.met + high.met) / 2.0,
                missed: (low.missed + high.missed) / 2.0,
            },
        };
        self.estimates.insert(f, ease);
        Ok(ease)
    }
}

/// Inputs from `allowed` that are no easier than `inputs` for any outputs, and as hard as can be.
///
/// An estimate sees no harm in a request that the best outputs meet at once, but others do not.
fn harden(arena: &mut Arena, transition: Bdd, allowed: Bdd, mut inputs: Bdd) -> Limited<Bdd> {
    let d = &mut arena.diagrams;
    let rest = d.and(arena.outputs, arena.next_state)?;
    loop {
        let now = d.restrict(transition, inputs)?;
        let eases = d.and_exists(transition, !now, rest)?;
        let hardens = d.and_exists(!transition, now, rest)?;
        let mut harder = d.and_all(allowed, &[!eases, hardens])?;
        if harder == Bdd::FALSE {
            return Ok(inputs);
        }
        // Changing as many as possible saves rounds.
        let mut literals = Vec::new();
        for (var, old) in d.pick(inputs).unwrap_or_default() {
            let sides = <[Bdd; 2]>::from(d.cofactors(harder, var));
            let value = old == (sides[usize::from(!old)] == Bdd::FALSE);
            harder = sides[usize::from(value)];
            literals.push((var, value));
        }
        inputs = d.cube(literals)?;
    }
}

/// Moves the frontier down to `var`: along `chosen` values, and evenly over other variables.
fn descend(
    arena: &mut Arena,
    frontier: &mut Frontier,
    var: Var,
    chosen: &[(Var, bool)],
) -> Limited<()> {
    while let Some(entry) = frontier.first_entry().filter(|entry| entry.key().0 < var) {
        arena.diagrams.step()?;
        let ((top, node), weight) = entry.remove_entry();
        let (low, high) = arena.diagrams.children(node);
        let shares = match chosen.binary_search_by_key(&top, |&(var, _)| var) {
            Ok(at) if chosen[at].1 => [0.0, 1.0],
            Ok(_) => [1.0, 0.0],
            Err(_) => [0.5, 0.5],
        };
        for (child, share) in [low, high].into_iter().zip(shares) {
            if share > 0.0 && !child.is_constant() {
                *frontier
                    .entry((arena.diagrams.top(child), child))
                    .or_default() += weight * share;
            }
        }
    }
    Ok(())
}
