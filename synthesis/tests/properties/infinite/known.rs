//! Problems whose verdicts follow from an argument.

use fastrand::Rng;
use ltlf_problem::Node::{Always, And, Eventually, Iff, Implies, Not, Until, WeakNext};
use ltlf_problem::{Clause, Formula, Node, Problem, Role, Section, Semantics, Signal, Traces};
use ltlf_synthesis::{Budget, Exhausted, Player, solve, verify_strategy};

use super::{budget, plays, strategy};

struct Draft(Problem);

impl Draft {
    fn new(semantics: Semantics) -> Draft {
        let mut problem = Problem::default();
        (problem.traces, problem.semantics) = (Traces::Infinite, semantics);
        Draft(problem)
    }

    fn signal(&mut self, role: Role) -> Formula {
        let name = format!("s{}", self.0.signals.len());
        let signal = self.0.add_signal(Signal::new(name, role));
        self.add(Node::Signal(signal))
    }

    fn add(&mut self, node: Node) -> Formula {
        self.0.formulas.add(node)
    }

    /// `formula` below `operators`, of which the first is outermost.
    fn under(&mut self, operators: &[fn(Formula) -> Node], formula: Formula) -> Formula {
        (operators.iter().rev()).fold(formula, |inner, operator| self.add(operator(inner)))
    }

    fn require(&mut self, operators: &[fn(Formula) -> Node], node: Node) {
        let formula = self.add(node);
        let formula = self.under(operators, formula);
        self.0.add_clause(Clause::new(Section::Guarantee, formula));
    }

    /// The winner, whose strategy has been checked.
    fn winner(&self) -> Player {
        let strategy = strategy(&self.0, &budget()).unwrap();
        plays::check(&self.0, &strategy, &mut Rng::with_seed(0));
        assert_eq!(
            verify_strategy(&self.0, &strategy, &Budget::default()),
            Ok(Ok(()))
        );
        strategy.player()
    }
}

/// An environment that had to choose the hidden input step by step could win none of these.
#[test]
fn a_hidden_history_may_depend_on_the_whole_play() {
    type Case = (
        &'static [fn(Formula) -> Node],
        &'static [fn(Formula) -> Node],
        &'static [fn(Formula) -> Node],
    );
    // `G(u <-> X o)`, `F(u <-> X o)`, `G F(u <-> X X o)` and `G F u <-> G F o`.
    let cases: [Case; 4] = [
        (&[Always], &[], &[WeakNext]),
        (&[Eventually], &[], &[WeakNext]),
        (&[Always, Eventually], &[], &[WeakNext, WeakNext]),
        (&[], &[Always, Eventually], &[Always, Eventually]),
    ];
    for (outer, left, right) in cases {
        for semantics in [Semantics::Mealy, Semantics::Moore] {
            for (role, winner) in [
                (Role::Hidden, Player::Environment),
                (Role::Input, Player::Controller),
            ] {
                let mut draft = Draft::new(semantics);
                let (u, o) = (draft.signal(role), draft.signal(Role::Output));
                let same = Iff(draft.under(left, u), draft.under(right, o));
                draft.require(outer, same);
                assert_eq!(draft.winner(), winner, "{:?}", draft.0);
            }
        }
    }
}

#[test]
fn only_a_mealy_controller_can_copy() {
    for (semantics, winner) in [
        (Semantics::Mealy, Player::Controller),
        (Semantics::Moore, Player::Environment),
    ] {
        let mut draft = Draft::new(semantics);
        let copy = Iff(draft.signal(Role::Input), draft.signal(Role::Output));
        draft.require(&[Always, Eventually], copy);
        assert_eq!(draft.winner(), winner);
    }
}

/// Its automaton has a state for each set of links.
#[test]
fn a_long_chain_of_untils_needs_no_automaton() {
    let mut draft = Draft::new(Semantics::Mealy);
    let mut chain = draft.signal(Role::Input);
    for _ in 0..15 {
        let end = draft.signal(Role::Input);
        chain = draft.add(Until(chain, end));
    }
    let o = draft.signal(Role::Output);
    let often = draft.under(&[Always, Eventually], o);
    draft.require(&[], Iff(chain, often));
    assert_eq!(draft.winner(), Player::Controller);
}

/// Each of 12 clients is served in the end, but never two at once.
fn arbiter() -> Draft {
    let (mut draft, mut grants) = (Draft::new(Semantics::Mealy), Vec::new());
    for _ in 0..12 {
        let (request, grant) = (draft.signal(Role::Input), draft.signal(Role::Output));
        let (served, refused) = (draft.add(Eventually(grant)), draft.add(Not(request)));
        draft.require(&[Always], Implies(request, served));
        let waits = draft.add(Not(grant));
        draft.require(&[], Implies(refused, waits));
        for &other in &grants {
            draft.require(&[Always, Not], And(other, grant));
        }
        grants.push(grant);
    }
    draft
}

#[test]
fn a_limit_gives_its_reason_and_no_verdict() {
    let (problem, all) = (arbiter().0, Budget::default());
    assert_eq!(solve(&problem, &all.with_work(100)), Err(Exhausted::Work));
    assert_eq!(
        solve(&problem, &all.with_memory(1000)),
        Err(Exhausted::Memory)
    );
    let past = all.with_deadline(std::time::Instant::now());
    assert_eq!(solve(&problem, &past), Err(Exhausted::Time));
    assert_eq!(arbiter().winner(), Player::Controller);
}
