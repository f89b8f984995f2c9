//! The arena, the printer and the meaning of sections.

use ltlf_problem::*;

fn with_signals<const N: usize>(names: [&str; N]) -> (Problem, [Formula; N]) {
    let mut problem = Problem::default();
    let atoms = names.map(|name| {
        let signal = problem.add_signal(Signal::new(name, Role::Input));
        problem.formulas.add(Node::Signal(signal))
    });
    (problem, atoms)
}

fn whole(problem: &Problem, brackets: Brackets) -> String {
    let (arena, formula) = problem.whole_formula();
    let name = |id: SignalId| &problem.signals[id.index()].name;
    arena.display(formula, brackets, name).to_string()
}

#[test]
fn sections_nest_as_in_tlsf_and_goals_are_conjoined() {
    let (mut problem, [a, b, c, d, e]) = with_signals(["a", "b", "c", "d", "e"]);
    assert_eq!(whole(&problem, Brackets::Full), "true");
    problem.add_clause(Clause::new(Section::Guarantee, d));
    problem.add_clause(Clause::new(Section::Initially, a));
    problem.add_clause(Clause::new(Section::Assumption, c));
    problem.add_clause(Clause::new(Section::Preset, b));
    assert_eq!(whole(&problem, Brackets::Full), "(a -> (b & (c -> d)))");
    let mut backup = Clause::new(Section::Guarantee, e);
    backup.goal = Goal::Backup;
    problem.add_clause(backup);
    assert_eq!(
        whole(&problem, Brackets::Sparing),
        "(a -> (b & (c -> d))) & e"
    );
}

#[test]
fn sparing_brackets_leave_chains_open() {
    let (mut problem, [a, b, c]) = with_signals(["a", "b", "c"]);
    let chain = problem.formulas.all([a, b, c]);
    let always = problem.formulas.add(Node::Always(chain));
    let not = problem.formulas.add(Node::Not(a));
    let next = problem.formulas.add(Node::StrongNext(not));
    let until = problem.formulas.add(Node::Until(next, always));
    assert_eq!(problem.display(until).to_string(), "X[!] !a U G(a & b & c)");
    assert_eq!(problem.formulas.conjuncts(chain), [a, b, c]);
}

#[test]
fn compacting_forgets_how_a_problem_was_built() {
    let build = |junk: bool| {
        let (mut problem, [a, b]) = with_signals(["a", "b"]);
        if junk {
            problem.formulas.add(Node::Always(a));
        }
        let formula = problem.formulas.add(Node::Until(b, a));
        problem.add_clause(Clause::new(Section::Guarantee, formula));
        problem.compact();
        problem
    };
    assert_eq!(build(true), build(false));
}

#[test]
fn a_deep_formula_is_printed_and_serialised_without_recursion() {
    let (mut problem, [mut formula]) = with_signals(["a"]);
    for _ in 0..100_000 {
        formula = problem.formulas.add(Node::Not(formula));
    }
    problem.add_clause(Clause::new(Section::Guarantee, formula));
    assert_eq!(problem.display(formula).to_string().len(), 100_001);
    let json = serde_json::to_string(&problem).unwrap();
    assert_eq!(serde_json::from_str::<Problem>(&json).unwrap(), problem);
}

#[test]
fn an_arena_with_a_forward_reference_is_refused() {
    let error = serde_json::from_str::<Formulas>(r#"["False","True",{"Not":2}]"#).unwrap_err();
    assert!(error.to_string().contains("out of order"), "{error}");
}
