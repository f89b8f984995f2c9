//! Zielonka's algorithm on sets of states, for any condition on the colours that recur.
//!
//! It is written from the side of the player who moves second in a step, here `second`: that player
//! wins by a step that is a *gain*, and loses by one that is neither a gain nor stays in the region.
//! The recursion is a stack of frames, so it can pause after any image, and list all its diagrams.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::plan::{Plan, Planner};
use crate::bdd::{Bdd, Diagrams, Limited, Substitution, Var};
use crate::infinite::turns::Turns;

/// What stays the same throughout one game.
pub(super) struct Rules<'a> {
    pub(super) diagrams: &'a mut Diagrams,
    /// For conditions: variable `n` says that colour `n` recurs.
    pub(super) logic: &'a mut Diagrams,
    pub(super) turns: Turns,
    pub(super) next: &'a Substitution,
    /// The player whose strategy is wanted: `true` for the second.
    pub(super) planned: Option<bool>,
}

#[derive(Clone, Copy)]
pub(super) struct Arena {
    pub(super) region: Bdd,
    /// The steps that go on with the game, if they end in the region.
    pub(super) allowed: Bdd,
    /// The states and first moves that can be answered with a gain.
    pub(super) gain: Bdd,
    /// The gains themselves; kept only for a strategy of the second player.
    pub(super) gains: Bdd,
}

#[derive(Clone, Copy, PartialEq)]
enum Stage {
    /// Taking out what the second player (`true`), and then the first, can force at once.
    Trimming(bool),
    Surveying,
    Choosing,
    /// Taking out of a subgame what the owner can force.
    Narrowing,
    Waiting,
    /// Taking out what the owner's opponent has won.
    Conceding,
}

#[derive(Clone)]
struct Frame {
    stage: Stage,
    /// The part that is still undecided, in which neither player can force an exit.
    arena: Arena,
    sub: Arena,
    /// The states taken out of an arena whose predecessors have not been looked at.
    fresh: Bdd,
    second_wins: Bdd,
    condition: Bdd,
    /// The winner if every colour recurs: `true` for the second player.
    owner: bool,
    /// The least sets of colours without which the owner loses.
    needs: Arc<[Vec<Var>]>,
    need: usize,
    /// For how many of those in a row the owner has won everything.
    streak: usize,
    planner: Planner,
}

pub(super) struct Game {
    colours: Vec<Bdd>,
    frames: Vec<Frame>,
    /// Whether only the state in which all latches are false matters.
    from_start: bool,
}

/// The states that the second player wins, and the wanted strategy.
pub(super) type Solved = (Bdd, Plan);

impl Frame {
    fn new(stage: Stage, arena: Arena, condition: Bdd, planner: Planner) -> Frame {
        Frame {
            stage,
            arena,
            sub: arena,
            fresh: Bdd::FALSE,
            second_wins: Bdd::FALSE,
            condition,
            owner: false,
            needs: Arc::default(),
            need: 0,
            streak: 0,
            planner,
        }
    }
}

impl Game {
    pub(super) fn new(arena: Arena, condition: Bdd, colours: Vec<Bdd>, from_start: bool) -> Game {
        let frame = Frame::new(Stage::Trimming(false), arena, condition, Planner::new(0));
        Game {
            colours,
            frames: vec![frame],
            from_start,
        }
    }

    pub(super) fn diagrams(&mut self) -> impl Iterator<Item = &mut Bdd> {
        let in_frames = self.frames.iter_mut().flat_map(|frame| {
            let arenas = [&mut frame.arena, &mut frame.sub].into_iter();
            let arenas =
                arenas.flat_map(|a| [&mut a.region, &mut a.allowed, &mut a.gain, &mut a.gains]);
            (arenas.chain([&mut frame.fresh, &mut frame.second_wins]))
                .chain(frame.planner.diagrams())
        });
        in_frames.chain(&mut self.colours)
    }

    /// Does a little more. An error leaves the game as it was.
    pub(super) fn advance(&mut self, rules: &mut Rules) -> Limited<Option<Solved>> {
        let depth = self.frames.len() - 1;
        let mut frame = self.frames[depth].clone();
        let is_moot =
            self.from_start && !rules.diagrams.eval(self.frames[0].arena.region, |_| false);
        rules.diagrams.step()?;
        match frame.stage {
            _ if is_moot => return Ok(Some((frame.second_wins, frame.planner.conceded()))),
            Stage::Trimming(second) => {
                if !frame.concede(rules, second)? {
                    frame.stage = [Stage::Trimming(true), Stage::Surveying][usize::from(second)];
                }
            }
            Stage::Surveying => frame.survey(rules, &self.colours)?,
            Stage::Choosing
                if frame.streak == frame.needs.len() || frame.arena.region == Bdd::FALSE =>
            {
                let solved = frame.finish(rules)?;
                if depth == 0 {
                    return Ok(Some(solved));
                }
                let mut parent = self.frames[depth - 1].clone();
                parent.resume(rules, solved, &self.colours)?;
                self.frames.pop();
                self.frames[depth - 1] = parent;
                return Ok(None);
            }
            Stage::Choosing => frame.choose(rules, &self.colours)?,
            Stage::Narrowing => {
                let (taken, moves) = rules.attract(&mut frame.sub, frame.fresh, frame.owner)?;
                frame.planner.approach(rules.diagrams, moves)?;
                frame.fresh = taken;
                if taken == Bdd::FALSE {
                    let without = frame.needs[frame.need]
                        .iter()
                        .map(|&colour| (colour, false));
                    let without = rules.logic.cube(without)?;
                    let condition = rules.logic.restrict(frame.condition, without)?;
                    let planner = frame.planner.below();
                    self.frames
                        .push(Frame::new(Stage::Surveying, frame.sub, condition, planner));
                    frame.stage = Stage::Waiting;
                }
            }
            Stage::Waiting => unreachable!("a frame waits only for one above it"),
            Stage::Conceding => {
                if !frame.concede(rules, !frame.owner)? {
                    frame.stage = Stage::Choosing;
                }
            }
        }
        self.frames[depth] = frame;
        Ok(None)
    }
}

impl Frame {
    /// Gives a player the states one step from what that player has won. Says if there were any.
    fn concede(&mut self, rules: &mut Rules, second: bool) -> Limited<bool> {
        let (taken, moves) = rules.attract(&mut self.arena, self.fresh, second)?;
        if rules.planned == Some(second) {
            self.planner
                .concede(rules.diagrams, taken, &Plan::of(moves))?;
        }
        if second {
            self.second_wins = rules.diagrams.or(self.second_wins, taken)?;
        }
        self.fresh = taken;
        Ok(taken != Bdd::FALSE)
    }

    /// Finds the colours that can still be seen, and what the owner needs of them.
    fn survey(&mut self, rules: &mut Rules, colours: &[Bdd]) -> Limited<()> {
        let (diagrams, Arena { region, .. }) = (&mut *rules.diagrams, self.arena);
        let named = rules.logic.support(self.condition);
        if region == Bdd::FALSE {
            self.condition = Bdd::FALSE;
        } else if named.len() > 1 {
            let staying = diagrams.compose(region, rules.next)?;
            let open = diagrams.and(region, !self.arena.gain)?;
            let steps = diagrams.and_all(open, &[self.arena.allowed, staying])?;
            let mut known = Vec::new();
            for colour in named {
                for seen in [false, true] {
                    if diagrams.implies(steps, colours[colour as usize].negated_if(!seen))? {
                        known.push((colour, seen));
                        break;
                    }
                }
            }
            let known = rules.logic.cube(known)?;
            self.condition = rules.logic.restrict(self.condition, known)?;
        }
        self.owner = rules.logic.eval(self.condition, |_| true);
        let lost = self.condition.negated_if(self.owner);
        self.needs = least_absences(rules.logic, lost, &mut FxHashMap::default())?.into();
        if rules.planned == Some(self.owner) {
            self.planner.count_to(self.needs.len())?;
        }
        self.stage = Stage::Choosing;
        Ok(())
    }

    /// The steps that show a colour of the present need.
    fn needed(&self, diagrams: &mut Diagrams, colours: &[Bdd]) -> Limited<Bdd> {
        let mut needed = self.needs[self.need]
            .iter()
            .map(|&colour| colours[colour as usize]);
        needed.try_fold(Bdd::FALSE, |all, colour| diagrams.or(all, colour))
    }

    /// Starts the subgame in which a step that shows a needed colour wins for the owner.
    fn choose(&mut self, rules: &mut Rules, colours: &[Bdd]) -> Limited<()> {
        let needed = self.needed(rules.diagrams, colours)?;
        self.sub = self.arena;
        if self.owner {
            rules.add_gains(&mut self.sub, self.arena.region, needed)?;
        }
        self.sub.allowed = rules.diagrams.and(self.arena.allowed, !needed)?;
        (self.fresh, self.stage) = (Bdd::FALSE, Stage::Narrowing);
        self.planner.start_need();
        Ok(())
    }

    fn resume(&mut self, rules: &mut Rules, (wins, plan): Solved, colours: &[Bdd]) -> Limited<()> {
        let diagrams = &mut *rules.diagrams;
        let lost = diagrams.and(self.sub.region, wins.negated_if(self.owner))?;
        if lost == Bdd::FALSE {
            if rules.planned == Some(self.owner) {
                let needed = self.needed(diagrams, colours)?;
                self.planner
                    .meet_need(diagrams, self.need, needed, self.sub.region, plan)?;
            }
            (self.streak, self.stage) = (self.streak + 1, Stage::Choosing);
        } else {
            if rules.planned == Some(!self.owner) {
                self.planner.concede(diagrams, lost, &plan)?;
            }
            if !self.owner {
                self.second_wins = diagrams.or(self.second_wins, lost)?;
            }
            self.arena.region = diagrams.and(self.arena.region, !lost)?;
            (self.fresh, self.streak, self.stage) = (lost, 0, Stage::Conceding);
        }
        self.need = (self.need + 1) % self.needs.len();
        self.sub = self.arena;
        Ok(())
    }

    /// The owner wins what is left.
    fn finish(&mut self, rules: &mut Rules) -> Limited<Solved> {
        let region = self.arena.region;
        if rules.planned == Some(self.owner) && region != Bdd::FALSE {
            let plan = match self.needs.len() {
                0 if self.owner => {
                    rules.add_gains(&mut self.arena, region, Bdd::TRUE)?;
                    Plan::of(self.arena.gains)
                }
                0 => Plan::of(!self.arena.gain),
                _ => self.planner.in_turn(rules.diagrams)?,
            };
            self.planner.concede(rules.diagrams, region, &plan)?;
        }
        let kept = if self.owner { region } else { Bdd::FALSE };
        Ok((
            rules.diagrams.or(self.second_wins, kept)?,
            self.planner.conceded(),
        ))
    }
}

impl Rules<'_> {
    /// Counts the allowed steps that are `among` and lead to `states` as gains.
    pub(super) fn add_gains(&mut self, arena: &mut Arena, states: Bdd, among: Bdd) -> Limited<()> {
        let arriving = self.diagrams.compose(states, self.next)?;
        let arriving = self.diagrams.and(arriving, among)?;
        let answerable = (self.diagrams).and_exists(arena.allowed, arriving, self.turns.second)?;
        if self.planned == Some(true) {
            // An earlier gain must be taken: subgames count on it.
            let new = self.diagrams.and(answerable, !arena.gain)?;
            let steps = self.diagrams.and_all(new, &[arriving, arena.allowed])?;
            arena.gains = self.diagrams.or(arena.gains, steps)?;
        }
        arena.gain = self.diagrams.or(arena.gain, answerable)?;
        Ok(())
    }

    /// Takes out the states from which a player forces an exit, now that `fresh` has gone to that
    /// player. Gives those states, and the moves that do it if they are wanted.
    fn attract(&mut self, arena: &mut Arena, fresh: Bdd, second: bool) -> Limited<(Bdd, Bdd)> {
        let mut hopes = *arena;
        if arena.region == Bdd::FALSE {
            return Ok((Bdd::FALSE, Bdd::FALSE));
        } else if second {
            self.add_gains(arena, fresh, Bdd::TRUE)?;
            hopes = *arena;
        } else {
            let planned = self.planned.take();
            let added = self.add_gains(&mut hopes, arena.region, Bdd::TRUE);
            self.planned = planned;
            added?;
        }
        let holds = self.diagrams.forall(hopes.gain, self.turns.first)?;
        let taken = self.diagrams.and(arena.region, holds.negated_if(!second))?;
        arena.region = self.diagrams.and(arena.region, holds.negated_if(second))?;
        let moves = match self.planned {
            Some(true) if second => arena.gains,
            Some(false) if !second => !hopes.gain,
            _ => Bdd::FALSE,
        };
        Ok((taken, self.diagrams.and(taken, moves)?))
    }
}

/// The least sets of variables that make `f` true if they are false and the others true.
fn least_absences(
    logic: &mut Diagrams,
    f: Bdd,
    known: &mut FxHashMap<Bdd, Vec<Vec<Var>>>,
) -> Limited<Vec<Vec<Var>>> {
    if f.is_constant() {
        return Ok(Vec::from_iter((f == Bdd::TRUE).then(Vec::new)));
    } else if let Some(sets) = known.get(&f) {
        return Ok(sets.clone());
    }
    let (low, high) = logic.children(f);
    let (without, mut sets) = (least_absences(logic, high, known)?, Vec::new());
    for mut set in least_absences(logic, low, known)? {
        (0..=without.len()).try_for_each(|_| logic.step())?;
        if !(without.iter()).any(|smaller| smaller.iter().all(|var| set.contains(var))) {
            set.push(logic.top(f));
            sets.push(set);
        }
    }
    sets.extend(without);
    known.insert(f, sets.clone());
    Ok(sets)
}
