//! Random problems in which every order of some indices is as good as another.

use fastrand::Rng;
use ltlf_problem::{
    Clause, Domain, Formula, Formulas, Node, Problem, Role, Section, Semantics, Signal, SignalId,
    Variable,
};

/// Rows of signals and numbers that hold an index, with clauses about all, some or pairs of indices.
pub(super) fn problem(rng: &mut Rng) -> Problem {
    let mut problem = Problem::default();
    problem.semantics = [Semantics::Mealy, Semantics::Moore][rng.usize(..2)];
    let length = rng.usize(3..=4);
    let roles = [Role::Output, Role::Input, Role::Hidden, Role::Output];
    // For each row or number, the formula that it has index `i`.
    let mut rows: Vec<Vec<Formula>> = Vec::new();
    for (letter, role) in ["a", "b", "c", "d"].into_iter().zip(roles) {
        let is_number = letter != "a" && rng.bool();
        if letter != "a" && rng.u8(..4) == 0 {
            continue;
        }
        rows.push(match is_number {
            true => {
                let (bits, values) = number(&mut problem, letter, role, length);
                if role == Role::Hidden && rng.bool() {
                    keep(&mut problem, &bits);
                }
                values
            }
            false => row(&mut problem, letter, role, length),
        });
    }
    for _ in 0..rng.usize(2..=4) {
        let (seed, is_about_pairs, arena) = (rng.u64(..), rng.u8(..3) == 0, &mut problem.formulas);
        let pairs = (0..length).flat_map(|i| (0..length).map(move |j| (i, j)));
        let instance = |(i, j): (usize, usize)| {
            let atoms = Vec::from_iter(rows.iter().flat_map(|row| [row[i], row[j]]));
            formula(arena, &atoms, 2, &mut Rng::with_seed(seed))
        };
        let all = Vec::from_iter(
            pairs
                .filter(|(i, j)| (i != j) == is_about_pairs)
                .map(instance),
        );
        let joined = match rng.u8(..3) {
            0 => arena.any(all),
            _ => arena.all(all),
        };
        let outer = [
            Node::Always,
            Node::Always,
            Node::Eventually,
            Node::StrongNext,
        ];
        let clause = arena.add(outer[rng.usize(..4)](joined));
        let section = [Section::Assumption, Section::Guarantee][usize::from(rng.u8(..4) > 0)];
        problem.add_clause(Clause::new(section, clause));
    }
    problem
}

fn row(problem: &mut Problem, letter: &str, role: Role, length: usize) -> Vec<Formula> {
    let signal = |at| {
        let id = problem.add_signal(Signal::new(format!("{letter}{at}"), role));
        problem.formulas.add(Node::Signal(id))
    };
    (0..length).map(signal).collect()
}

/// The bits of a new number, and for each of its values the formula that it has it.
fn number(
    problem: &mut Problem,
    letter: &str,
    role: Role,
    values: usize,
) -> (Vec<Formula>, Vec<Formula>) {
    let first = problem.signals.len() as u32;
    let width = values.next_power_of_two().ilog2();
    let bits = row(problem, letter, role, width as usize);
    let (low, high) = (0, values as i64 - 1);
    let signals = (first..first + width).map(SignalId).collect();
    (problem.variables).push(Variable::new(
        letter,
        signals,
        Domain::Integers { low, high },
    ));
    let arena = &mut problem.formulas;
    let is = |code: usize| {
        let literal = |at: usize| negated_if(arena, bits[at], code >> at & 1 == 0);
        let literals = Vec::from_iter((0..bits.len()).map(literal));
        arena.all(literals)
    };
    let values = (0..values).map(is).collect();
    (bits, values)
}

/// Assumes that `bits` never change.
fn keep(problem: &mut Problem, bits: &[Formula]) {
    for (&bit, negate) in bits.iter().flat_map(|bit| [(bit, false), (bit, true)]) {
        let arena = &mut problem.formulas;
        let now = negated_if(arena, bit, negate);
        let next = arena.add(Node::WeakNext(now));
        let stays = arena.add(Node::Implies(now, next));
        let always = arena.add(Node::Always(stays));
        problem.add_clause(Clause::new(Section::Assumption, always));
    }
}

fn negated_if(arena: &mut Formulas, formula: Formula, negate: bool) -> Formula {
    match negate {
        true => arena.add(Node::Not(formula)),
        false => formula,
    }
}

fn formula(arena: &mut Formulas, atoms: &[Formula], depth: usize, rng: &mut Rng) -> Formula {
    if depth == 0 || rng.u8(..5) == 0 {
        let atom = atoms[rng.usize(..atoms.len())];
        let literal = negated_if(arena, atom, rng.bool());
        return match rng.u8(..8) {
            0 => arena.add(Node::WeakNext(literal)),
            _ => literal,
        };
    }
    let [a, b] = [(); 2].map(|()| formula(arena, atoms, depth - 1, rng));
    arena.add([Node::And, Node::Or, Node::Or, Node::Iff][rng.usize(..4)](
        a, b,
    ))
}
