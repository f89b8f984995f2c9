//! Ways of winning that make a realizable verdict worthless.

use ltlf_problem::{ClauseId, Formula, Formulas, Goal, Node, Problem, Section};
use rustc_hash::FxHashMap;

use super::{Explanation, Oracle, Subset, Suspicion};
use crate::question::{Variant, assumptions_of, clauses_where, requirements_of, without};

pub(super) fn find(oracle: &mut Oracle, problem: &Problem, found: &mut Explanation) {
    let mut suspicions = of_assumptions(oracle, problem);
    if suspicions.is_empty() && found.steps.is_none_or(|steps| steps == 1) {
        suspicions.extend(of_stopping_at_once(oracle, problem));
    }
    if !oracle.is_spent() || found.suspicions.is_empty() {
        found.suspicions = suspicions;
    }
}

/// What is wrong with the assumptions of `problem`, which is realizable.
pub(super) fn of_assumptions(oracle: &mut Oracle, problem: &Problem) -> Vec<Suspicion> {
    let assumed = |goal| clauses_where(problem, |c| c.section.is_assumption() && c.goal == goal);
    let of_each_goal = [Goal::Main, Goal::Backup].map(assumed).into_iter();
    let of_each_goal = of_each_goal.filter(|clauses| !clauses.is_empty());
    of_each_goal
        .filter_map(|clauses| of_goal(oracle, problem, clauses))
        .collect()
}

fn of_goal(oracle: &mut Oracle, problem: &Problem, all: Vec<ClauseId>) -> Option<Suspicion> {
    let contradict = |oracle: &mut Oracle, kept: &[ClauseId]| {
        oracle.unrealizable(&Variant::of(problem).satisfying(kept))
    };
    if contradict(oracle, &all)? {
        return Some(Suspicion::ContradictoryAssumptions(
            oracle.minimize(all, contradict),
        ));
    }
    // An assumption that can be broken is harmless if the controller also wins without doing so:
    // when it may not cut the trace short to break it, or when the assumption is gone.
    let culprits = breakable(oracle, problem, all.clone())??;
    let mut fair = Variant::of(problem);
    for id in &all {
        let clause = &mut fair.0.clauses[id.index()];
        clause.formula = patient(&mut fair.0.formulas, clause.formula);
    }
    let mut kept = all;
    while let Some(broken) = breakable(oracle, &fair, kept.clone())? {
        kept = without(&kept, &broken.members);
        let others = without(&assumptions_of(problem), &broken.members);
        fair = fair.assuming(&others);
    }
    oracle
        .unrealizable(&fair)?
        .then_some(Suspicion::BreaksAssumptions(culprits))
}

/// A minimal part of `clauses` that the controller can make false, if there is one.
fn breakable(
    oracle: &mut Oracle,
    problem: &Problem,
    clauses: Vec<ClauseId>,
) -> Option<Option<Subset<ClauseId>>> {
    let can_break = |oracle: &mut Oracle, kept: &[ClauseId]| match kept {
        [] => Some(false),
        _ => oracle.realizable(&Variant::of(problem).breaking(kept)),
    };
    Some(can_break(oracle, &clauses)?.then(|| oracle.minimize(clauses, can_break)))
}

/// A weaker `root` that does not count the end of the trace against the environment.
fn patient(arena: &mut Formulas, root: Formula) -> Formula {
    // For each subformula, a weaker and a stronger version; a negation swaps them.
    let mut versions: FxHashMap<Formula, [Formula; 2]> = FxHashMap::default();
    for formula in arena.subformulas([root]) {
        let node = arena[formula];
        let both = [0, 1].map(|side| {
            let (same, other) = (|f| versions[&f][side], |f| versions[&f][1 - side]);
            let version = match (node, side == 0) {
                (Node::Not(a), _) => Node::Not(other(a)),
                (Node::Implies(a, b), _) => Node::Implies(other(a), same(b)),
                (Node::Iff(a, b), _) => Node::And(
                    arena.add(Node::Implies(other(a), same(b))),
                    arena.add(Node::Implies(other(b), same(a))),
                ),
                (Node::WeakNext(a) | Node::StrongNext(a), true) => Node::WeakNext(same(a)),
                (Node::WeakNext(a) | Node::StrongNext(a), false) => Node::StrongNext(same(a)),
                _ => node.map(same),
            };
            arena.add(version)
        });
        versions.insert(formula, both);
    }
    versions[&root][0]
}

fn of_stopping_at_once(oracle: &mut Oracle, problem: &Problem) -> Option<Suspicion> {
    let mut idle = Variant::of(problem);
    let mut waiting = Vec::new();
    for id in requirements_of(problem) {
        let clause = &mut idle.0.clauses[id.index()];
        let (formula, has_response) = untriggered(&mut idle.0.formulas, clause.formula);
        clause.formula = formula;
        waiting.extend(has_response.then_some(id));
    }
    if waiting.is_empty() {
        return None;
    }
    let last_step = |arena: &mut Formulas| arena.add(Node::WeakNext(Formula::FALSE));
    let idle = idle.adding(Section::Preset, last_step);
    oracle
        .realizable(&idle)?
        .then_some(Suspicion::StopsAtOnce(waiting))
}

/// A formula that holds of a single step only if `root` does, and does so without achieving
/// anything that it waits for. Also tells whether `root` has a response: something that it asks
/// of later steps, or on a condition.
fn untriggered(arena: &mut Formulas, root: Formula) -> (Formula, bool) {
    let mut idle: FxHashMap<Formula, (Formula, bool)> = FxHashMap::default();
    for formula in arena.subformulas([root]) {
        let node = arena[formula];
        let (version, has_response) = match node {
            Node::WeakNext(a) => (node, a != Formula::FALSE),
            Node::StrongNext(_) | Node::Eventually(_) | Node::Until(..) => (Node::False, false),
            Node::Implies(condition, then) => {
                let (version, has_response) = idle[&then];
                (
                    Node::Implies(condition, version),
                    has_response || version != then,
                )
            }
            Node::And(..) | Node::Or(..) | Node::Always(_) => (
                node.map(|f| idle[&f].0),
                node.operands().any(|f| idle[&f].1),
            ),
            _ => (node, false),
        };
        idle.insert(formula, (arena.add(version), has_response));
    }
    idle[&root]
}
