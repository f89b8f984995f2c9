//! Common shapes on which a bad variable order takes exponential work. Work is counted, not timed.

use ltlf_problem::{Clause, Formula, Node, Problem, Role, Section, Signal};
use ltlf_synthesis::{Budget, Verdict, solve};

const WIDTH: usize = 30;
/// A bad order needs about 2³⁰ steps.
const POLYNOMIAL_WORK: u64 = 20_000_000;

/// A problem with one bus of inputs and one of outputs, as pairs of their bits.
fn with_pairs() -> (Problem, Vec<(Formula, Formula)>) {
    let mut problem = Problem::default();
    let [inputs, outputs] = [("i", Role::Input), ("o", Role::Output)].map(|(name, role)| {
        let bit = |at| {
            let signal = problem.add_signal(Signal::new(format!("{name}{at}"), role));
            problem.formulas.add(Node::Signal(signal))
        };
        (0..WIDTH).map(bit).collect::<Vec<_>>()
    });
    (problem, inputs.into_iter().zip(outputs).collect())
}

fn state(problem: &mut Problem, section: Section, node: Node) {
    let formula = problem.formulas.add(node);
    problem.add_clause(Clause::new(section, formula));
}

fn verdict(problem: &Problem) -> Verdict {
    solve(problem, &Budget::default().with_work(POLYNOMIAL_WORK)).unwrap()
}

#[test]
fn requests_stay_beside_grants_that_exclude_each_other() {
    let (mut problem, pairs) = with_pairs();
    for (at, &(request, grant)) in pairs.iter().enumerate() {
        let served = problem.formulas.add(Node::Eventually(grant));
        state(
            &mut problem,
            Section::Guarantee,
            Node::Implies(request, served),
        );
        for &(_, rival) in &pairs[..at] {
            let both = problem.formulas.add(Node::And(grant, rival));
            let apart = problem.formulas.add(Node::Not(both));
            state(&mut problem, Section::Guarantee, Node::Always(apart));
        }
    }
    assert_eq!(verdict(&problem), Verdict::Realizable);
}

#[test]
fn each_goal_stays_beside_its_signal_under_a_shared_invariant() {
    let (mut problem, pairs) = with_pairs();
    for (open, enter) in pairs {
        let safe = problem.formulas.add(Node::Implies(enter, open));
        state(&mut problem, Section::Assumption, Node::Eventually(open));
        state(&mut problem, Section::Guarantee, Node::Eventually(enter));
        state(&mut problem, Section::Guarantee, Node::Always(safe));
    }
    assert_eq!(verdict(&problem), Verdict::Realizable);
}

#[test]
fn untils_may_nest_to_the_left() {
    let (mut problem, pairs) = with_pairs();
    let signals = pairs
        .into_iter()
        .flat_map(|(input, output)| [output, input]);
    let chain = signals.reduce(|hold, goal| problem.formulas.add(Node::Until(hold, goal)));
    problem.add_clause(Clause::new(Section::Guarantee, chain.unwrap()));
    assert_eq!(verdict(&problem), Verdict::Unrealizable);
}
