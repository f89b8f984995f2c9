//! Obligations in as few latches as their structure allows.

use rustc_hash::FxHashMap;

use super::obligations::{Automaton, Obligation, gather};
use crate::bdd::{Bdd, Diagrams, Limited};
use crate::encoding::term::{Shape, Term, Terms};

/// Fewer alternatives are better off with a latch each.
const MANY_ALTERNATIVES: usize = if cfg!(test) { 2 } else { 12 };

/// Obligations that share latches.
pub(super) enum Pack {
    /// Active in every step after the first, so it needs no latch.
    Always(usize),
    /// Each implies those before it, as nearer deadlines do. So one number says which are active.
    Chain(Vec<usize>),
    /// Exactly one of the two is active.
    Either([usize; 2]),
    /// At most one is active, so one number says which.
    OneOf(Vec<usize>),
}

impl Pack {
    pub(super) fn members(&self) -> &[usize] {
        match self {
            Pack::Always(only) => std::slice::from_ref(only),
            Pack::Either(pair) => pair,
            Pack::Chain(members) | Pack::OneOf(members) => members,
        }
    }

    /// How many values its register can hold.
    pub(super) fn values(&self) -> usize {
        self.members().len() + usize::from(matches!(self, Pack::Chain(_) | Pack::OneOf(_)))
    }
}

/// Joins the obligations that are always activated together.
pub(super) fn merge_twins(diagrams: &mut Diagrams, automaton: Automaton) -> Limited<Automaton> {
    let mut classes = FxHashMap::default();
    let mut members: Vec<Vec<&Obligation>> = Vec::new();
    let mut class_of = Vec::new();
    for (incoming, obligation) in incoming(&automaton).into_iter().zip(&automaton) {
        let class = *classes.entry(incoming).or_insert(members.len());
        members.resize(members.len().max(class + 1), Vec::new());
        members[class].push(obligation);
        class_of.push(class);
    }
    let merge = |twins: Vec<&Obligation>| {
        let edges = twins.iter().flat_map(|twin| &twin.edges);
        let edges = gather(diagrams, edges.map(|&(to, guard)| (class_of[to], guard)))?;
        let (stops, passes): (Vec<_>, Vec<_>) =
            twins.iter().map(|twin| (twin.stop, !twin.fail)).unzip();
        Ok(Obligation {
            terms: twins.iter().flat_map(|twin| &twin.terms).copied().collect(),
            stop: diagrams.and_all(Bdd::TRUE, &stops)?,
            fail: !diagrams.and_all(Bdd::TRUE, &passes)?,
            edges,
        })
    };
    members.into_iter().map(merge).collect()
}

/// For each obligation, those that activate it, and in which steps.
pub(super) fn incoming(automaton: &Automaton) -> Vec<Vec<(usize, Bdd)>> {
    let mut incoming = vec![Vec::new(); automaton.len()];
    for (from, obligation) in automaton.iter().enumerate() {
        for &(to, guard) in &obligation.edges {
            incoming[to].push((from, guard));
        }
    }
    incoming
}

/// Every obligation but the first, in one pack.
pub(super) fn packs(
    diagrams: &mut Diagrams,
    terms: &Terms,
    automaton: &Automaton,
) -> Limited<Vec<Pack>> {
    let incoming = incoming(automaton);
    let mut packs = Vec::new();
    let mut free = vec![true; automaton.len()];
    free[0] = false;
    for (at, incoming) in incoming.iter().enumerate() {
        if [0, at]
            .iter()
            .all(|&from| incoming.contains(&(from, Bdd::TRUE)))
        {
            free[at] = false;
            packs.push(Pack::Always(at));
        }
    }

    let mut by_term = FxHashMap::<Term, usize>::default();
    for (at, obligation) in automaton.iter().enumerate() {
        let [term] = obligation.terms[..] else {
            continue;
        };
        by_term.insert(term, at);
        if let Some(&other) = by_term.get(&!term)
            && free[at]
            && free[other]
            && are_opposite(
                diagrams,
                automaton,
                &packs,
                [&incoming[at], &incoming[other]],
            )?
        {
            (free[at], free[other]) = (false, false);
            packs.push(match term.is_negated() {
                true => Pack::Either([other, at]),
                false => Pack::Either([at, other]),
            });
        }
    }

    // An obligation about one signal stays beside that signal.
    let is_compound = |at: usize| !matches!(automaton[at].terms[..], [only] if matches!(terms[only], Shape::Signal(_)));
    for source in Vec::from_iter(
        packs
            .iter()
            .filter(|pack| pack.values() == 1)
            .map(|pack| pack.members()[0]),
    ) {
        let targets = automaton[source].edges.iter().map(|&(to, _)| to);
        let candidates: Vec<usize> = targets
            .filter(|&to| {
                free[to]
                    && is_compound(to)
                    && incoming[to]
                        .iter()
                        .all(|edge| [0, source].contains(&edge.0))
            })
            .collect();
        if candidates.len() >= MANY_ALTERNATIVES {
            let members = alternatives(diagrams, automaton, &incoming, candidates)?;
            if members.len() >= MANY_ALTERNATIVES {
                members.iter().for_each(|&at| free[at] = false);
                packs.push(Pack::OneOf(members));
            }
        }
    }

    let (mut weaker, mut stronger) = (vec![None; free.len()], vec![None; free.len()]);
    for at in successors_first(automaton) {
        for &(next, _) in &automaton[at].edges {
            for (strong, weak) in [(at, next), (next, at)] {
                if at != next
                    && free[at]
                    && free[next]
                    && weaker[strong].is_none()
                    && stronger[weak].is_none()
                    && !std::iter::successors(Some(weak), |&link| weaker[link])
                        .any(|link| link == strong)
                    && implies(diagrams, automaton, &weaker, strong, weak)?
                {
                    (weaker[strong], stronger[weak]) = (Some(weak), Some(strong));
                }
            }
        }
    }
    let weakest = (0..free.len()).filter(|&at| free[at] && weaker[at].is_none());
    let chain = |at| Pack::Chain(std::iter::successors(Some(at), |&link| stronger[link]).collect());
    packs.extend(weakest.map(chain));
    Ok(packs)
}

/// Those of the `candidates` of which no obligation activates two, in a step that does not break it.
fn alternatives(
    diagrams: &mut Diagrams,
    automaton: &Automaton,
    incoming: &[Vec<(usize, Bdd)>],
    candidates: Vec<usize>,
) -> Limited<Vec<usize>> {
    let (mut members, mut taken) = (Vec::new(), FxHashMap::<usize, Bdd>::default());
    'candidates: for at in candidates {
        let mut joined = Vec::new();
        for &(from, guard) in &incoming[at] {
            let steps = diagrams.and(guard, !automaton[from].fail)?;
            let so_far = taken.get(&from).copied().unwrap_or(Bdd::FALSE);
            if !diagrams.implies(steps, !so_far)? {
                continue 'candidates;
            }
            joined.push((from, diagrams.or(so_far, steps)?));
        }
        taken.extend(joined);
        members.push(at);
    }
    Ok(members)
}

/// Whether each step that breaks nothing activates exactly one of two obligations.
fn are_opposite(
    diagrams: &mut Diagrams,
    automaton: &Automaton,
    packs: &[Pack],
    incoming: [&[(usize, Bdd)]; 2],
) -> Limited<bool> {
    let ([(0, a0), (a, a1)], [(0, b0), (b, b1)]) = (incoming[0], incoming[1]) else {
        return Ok(false);
    };
    let mut always = packs.iter().map_while(|pack| match pack {
        Pack::Always(at) => Some(at),
        _ => None,
    });
    let (first, later) = (diagrams.iff(*a0, *b0)?, diagrams.iff(*a1, *b1)?);
    Ok(a == b
        && always.any(|at| at == a)
        && diagrams.implies(first, automaton[0].fail)?
        && diagrams.implies(later, automaton[*a].fail)?)
}

/// Whether every trace that meets `strong` meets `weak`, as far as the `weaker` links show.
fn implies(
    diagrams: &mut Diagrams,
    automaton: &Automaton,
    weaker: &[Option<usize>],
    strong: usize,
    weak: usize,
) -> Limited<bool> {
    let (strong, weak) = (&automaton[strong], &automaton[weak]);
    if !diagrams.implies(strong.stop, weak.stop)? || !diagrams.implies(weak.fail, strong.fail)? {
        return Ok(false);
    }
    for &(wanted, guard) in &weak.edges {
        let mut covered = strong.fail;
        for &(to, guard) in &strong.edges {
            diagrams.step()?;
            if to == wanted || weaker[to] == Some(wanted) {
                covered = diagrams.or(covered, guard)?;
            }
        }
        if !diagrams.implies(guard, covered)? {
            return Ok(false);
        }
    }
    Ok(true)
}

/// The obligations, each after those that it activates, except on cycles.
fn successors_first(automaton: &Automaton) -> Vec<usize> {
    let (mut order, mut entered) = (Vec::new(), vec![false; automaton.len()]);
    let mut pending = vec![(0, false)];
    while let Some((at, leaving)) = pending.pop() {
        if leaving {
            order.push(at);
        } else if !std::mem::replace(&mut entered[at], true) {
            pending.push((at, true));
            pending.extend(automaton[at].edges.iter().map(|&(to, _)| (to, false)));
        }
    }
    order
}
