//! Sums up the worlds of a situation in a [`Belief`], whose size does not grow with their number.

use std::cmp::Reverse;

use ltlf_problem::{ClauseId, Formula};
use rustc_hash::FxHashMap;

use super::leftover::{leftover, spell};
use super::tally::tallies;
use super::tracker::Tracker;
use super::worlds::{Duty, Group, Worlds};
use super::{Belief, Left, Obligation, Standing, World};
use crate::bdd::{Bdd, Limited};

const WORLDS_SHOWN: usize = 8;
/// Among countless worlds, the first few are only examples.
const SAMPLES_SHOWN: usize = 2;
const OBLIGATIONS_SHOWN: usize = 8;
const STANDINGS_SHOWN: usize = 4;
const PROMISES_SHOWN: usize = 4;
/// In bytes. A longer obligation is cut short, and a longer promise is left out.
const LONGEST_OBLIGATION: usize = 200;
const LONGEST_PROMISE: usize = 40;

/// A requirement, with its duty before the first step.
type Requirement = (ClauseId, Duty);

impl Tracker<'_> {
    pub(crate) fn describe(&mut self, worlds: &Worlds, id: u64) -> Limited<Belief> {
        let shared_fails = worlds.shared.iter().any(|duty| !duty.met);
        let fails = |group: &Group| {
            group.binding && (shared_fails || group.duties.iter().any(|duty| !duty.met))
        };
        let (failing, passing): (Vec<&Group>, Vec<&Group>) =
            worlds.groups.iter().partition(|group| fails(group));
        let most = if worlds.capped {
            SAMPLES_SHOWN
        } else {
            WORLDS_SHOWN
        };
        let shown = failing.iter().chain(&passing).take(most);
        Ok(Belief {
            id,
            count: worlds.groups.len(),
            capped: worlds.capped,
            failing: failing.len(),
            worlds: shown.map(|group| self.world(worlds, group)).collect(),
            standings: self.standings(worlds)?,
            tallies: tallies(
                &mut self.tableau,
                &self.requirements,
                &self.purposes,
                worlds,
            )?,
        })
    }

    fn world(&mut self, worlds: &Worlds, group: &Group) -> World {
        let shared = self.requirements.shared.iter().zip(worlds.shared.iter());
        let varying = self.requirements.varying.iter().zip(&group.duties);
        let mut open: Vec<(Requirement, Duty)> = (shared.chain(varying))
            .filter(|(_, duty)| !duty.met || duty.next != Bdd::TRUE)
            .map(|(&requirement, &duty)| (requirement, duty))
            .collect();
        open.sort_by_key(|&((clause, initial), duty)| {
            (duty.next != Bdd::FALSE, duty.met, duty == initial, clause)
        });
        let more_obligations = open.len().saturating_sub(OBLIGATIONS_SHOWN);
        open.truncate(OBLIGATIONS_SHOWN);
        let obligation = |(requirement, duty)| self.obligation(requirement, duty, group);
        World {
            history: group.history(),
            obligations: open.into_iter().map(obligation).collect(),
            more_obligations,
            promises: self.promises(group),
        }
    }

    fn obligation(&mut self, (clause, initial): Requirement, duty: Duty, of: &Group) -> Obligation {
        let left = match duty.next {
            Bdd::TRUE => Left::Nothing,
            Bdd::FALSE => Left::Impossible,
            next if next == initial.next => Left::Everything,
            _ => {
                let arena = &mut self.leftovers;
                let formula = self.problem.clauses[clause.index()].formula;
                let rest = leftover(arena, formula, of.witness.as_deref());
                let text = spell(self.problem, arena, rest, LONGEST_OBLIGATION);
                Left::Formula(text.unwrap_or_else(|beginning| beginning + "…"))
            }
        };
        Obligation {
            clause,
            fails: of.binding && !duty.met,
            left,
        }
    }

    fn promises(&mut self, group: &Group) -> Vec<String> {
        let arena = &mut self.leftovers;
        let mut promises = Vec::new();
        let premises = self.promises.assumptions.iter();
        let premises = premises.map(|id| self.problem.clauses[id.index()]);
        for premise in premises.filter(|c| !c.implicit).map(|c| c.formula) {
            let rest = leftover(arena, premise, group.witness.as_deref());
            if rest == premise {
                continue;
            }
            let as_written = arena.conjuncts(premise);
            for part in arena.conjuncts(rest) {
                if part != Formula::TRUE
                    && !as_written.contains(&part)
                    && let Ok(text) = spell(self.problem, arena, part, LONGEST_PROMISE)
                    && !promises.contains(&text)
                {
                    promises.push(text);
                }
            }
        }
        // A part of a long list would make different worlds look alike.
        if promises.len() > PROMISES_SHOWN {
            promises.clear();
        }
        promises
    }

    fn standings(&mut self, worlds: &Worlds) -> Limited<Vec<Standing>> {
        let mut standings = Vec::new();
        let everywhere = worlds.groups.len();
        // Requirements that read no hidden signal differ between worlds only in whether they bind.
        let shared_tally = tally(worlds.groups.iter().map(|group| (group.binding, group)));
        for (index, &duty) in worlds.shared.iter().enumerate() {
            let requirement = self.requirements.shared[index];
            let ways = match (duty.met, worlds.groups.first()) {
                (true, Some(any)) => vec![(duty, any, everywhere)],
                _ => (shared_tally.iter().map(|&(_, group, n)| (duty, group, n))).collect(),
            };
            standings.extend(self.ways_of_standing(requirement, ways, everywhere));
        }
        for index in 0..self.requirements.varying.len() {
            let mut keys = Vec::new();
            for group in &worlds.groups {
                self.tableau.diagrams.step()?;
                let duty = group.duties[index];
                keys.push(((duty, duty.met || group.binding), group));
            }
            let ways = tally(keys).into_iter();
            let ways = ways.map(|((duty, _), group, n)| (duty, group, n)).collect();
            let requirement = self.requirements.varying[index];
            standings.extend(self.ways_of_standing(requirement, ways, everywhere));
        }
        standings.sort_by_key(|standing| standing.obligation.clause);
        Ok(standings)
    }

    fn ways_of_standing(
        &mut self,
        requirement: Requirement,
        mut ways: Vec<(Duty, &Group, usize)>,
        everywhere: usize,
    ) -> Vec<Standing> {
        if matches!(ways[..], [(duty, ..)] if duty == requirement.1) {
            return Vec::new();
        }
        ways.sort_by_key(|&(duty, group, count)| (duty.met || !group.binding, Reverse(count)));
        let standing = |(duty, group, count)| Standing {
            obligation: self.obligation(requirement, duty, group),
            worlds: count,
            witness: (count < everywhere).then(|| group.history()),
        };
        ways.into_iter()
            .take(STANDINGS_SHOWN)
            .map(standing)
            .collect()
    }
}

/// The distinct keys in order of appearance, each with its first group and how many have it.
fn tally<'a, Key: Copy + Eq + std::hash::Hash>(
    keyed: impl IntoIterator<Item = (Key, &'a Group)>,
) -> Vec<(Key, &'a Group, usize)> {
    let (mut counts, mut positions) = (Vec::new(), FxHashMap::default());
    for (key, group) in keyed {
        let position = *positions.entry(key).or_insert_with(|| {
            counts.push((key, group, 0));
            counts.len() - 1
        });
        counts[position].2 += 1;
    }
    counts
}
