//! Joins the expansions of the items into one problem.

use ltlf_problem::{Clause, Formula, Goal, Node, Problem, Role, Section, Signal, SignalId, Traces};

use super::import::Importer;
use crate::analysis::{Model, Scope};
use crate::syntax::Block;

/// The problem of a file without errors. Its signals are the model's, and then the real values of
/// the unreliable inputs, and the auxiliary ones. Its clauses are the model's, and then the
/// definitions of those; for each of which this also returns the clause that needs it.
pub(super) fn link(model: &Model) -> (Problem, Vec<usize>) {
    let mut problem = Problem::default();
    problem.semantics = model.reading.semantics;
    if !model.reading.is_finite {
        problem.traces = Traces::Infinite;
    }
    problem.signals = model
        .signals
        .all
        .iter()
        .map(|signal| signal.to_signal())
        .collect();
    let real_value = |(id, unreliable): (SignalId, bool)| match unreliable {
        true => problem.add_signal(real_value(model, id)),
        false => id,
    };
    let in_backup: Vec<SignalId> = model
        .signals
        .iter()
        .map(|(id, signal)| (id, signal.is_unreliable))
        .map(real_value)
        .collect();

    add_variables(model, &in_backup, &mut problem);

    problem.quantifiers.clone_from(&model.signals.quantifiers);

    let mut importer = Importer::new(&model.signals);
    let mut formulas = Vec::with_capacity(model.clauses.len());
    for group in model
        .clauses
        .chunk_by(|a, b| (a.item, a.goal) == (b.item, b.goal))
    {
        let expansion = model.expansion(&group[0]);
        let roots: Vec<Formula> = group
            .iter()
            .map(|clause| model.piece(clause).formula)
            .collect();
        let goal = group[0].goal;
        let rename = |id: SignalId| match goal {
            Goal::Backup => in_backup[id.index()],
            Goal::Main => id,
        };
        let copies = importer.import(
            &mut problem,
            expansion,
            &roots,
            (goal, formulas.len()),
            rename,
        );
        for (source, copy) in group.iter().zip(copies) {
            let formula = match source.scope {
                Scope::EveryStep => problem.formulas.add(Node::Always(copy)),
                _ => copy,
            };
            let mut clause = Clause::new(source.section, formula);
            clause.goal = source.goal;
            clause.implicit = matches!(
                model.document.items()[source.item].item.block,
                Block::Inputs | Block::Outputs
            );
            problem.add_clause(clause);
            formulas.push(copy);
        }
    }
    keep_outputs_in_range(&mut problem);
    let origins = importer.finish(&mut problem);
    if model.reading.is_strict {
        hold_while_required(model, &formulas, &mut problem);
    }
    (problem, origins)
}

/// Nothing is asked of a controller that breaks `INITIALLY`, not even the ranges of its outputs. So
/// a code outside a range must not count as breaking it.
fn keep_outputs_in_range(problem: &mut Problem) {
    let is_range = |clause: &&Clause| {
        let is_always = matches!(problem.formulas[clause.formula], Node::Always(_));
        clause.implicit && clause.section == Section::Preset && is_always
    };
    let ranges: Vec<Formula> = problem
        .clauses
        .iter()
        .filter(is_range)
        .map(|c| c.formula)
        .collect();
    let is_initial =
        |clause: &&mut Clause| !clause.implicit && clause.section == Section::Initially;
    for clause in problem
        .clauses
        .iter_mut()
        .filter(is_initial)
        .filter(|_| !ranges.is_empty())
    {
        let mut read = problem.formulas.signals([clause.formula]).into_iter();
        // A memory may be about outputs too.
        if read.any(|id| {
            problem.signals[id.index()].role == Role::Output
                || problem.signals[id.index()].auxiliary
        }) {
            let in_range = problem.formulas.all(ranges.iter().copied());
            clause.formula = problem
                .formulas
                .add(Node::Implies(in_range, clause.formula));
        }
    }
}

/// Adds the variables whose bits have one role, and the real values of the unreliable ones.
fn add_variables(model: &Model, in_backup: &[SignalId], problem: &mut Problem) {
    for read in &model.signals.variables {
        let mut real = read.clone();
        real.bits = read.bits.iter().map(|bit| in_backup[bit.index()]).collect();
        real.name.push('\'');
        real.label.push('\'');
        let real = (real.bits != read.bits).then_some(real);
        for variable in std::iter::once(read.clone()).chain(real) {
            let role = |bit: &SignalId| problem.signals[bit.index()].role;
            if variable
                .bits
                .iter()
                .all(|bit| role(bit) == role(&variable.bits[0]))
            {
                problem.variables.push(variable);
            }
        }
    }
}

/// The hidden signal `a'` that the backup goal reads in place of the unreliable input `a`.
fn real_value(model: &Model, id: SignalId) -> Signal {
    let mut signal = model.signals[id].to_signal();
    // Names may contain primes, so the usual one can be taken.
    let is_taken = |name: &str| model.signals.id(name).is_some();
    let mut suffix = "'".to_owned();
    while is_taken(&format!("{}{suffix}", signal.name)) {
        suffix = format!("_real{suffix}");
    }
    signal.name += &suffix;
    signal.label += &suffix;
    signal.role = Role::Hidden;
    signal.read_as = Some(id);
    signal
}

/// Turns each `ASSERT` of a `Strict` file into `assertion W !REQUIRE`.
fn hold_while_required(model: &Model, formulas: &[Formula], problem: &mut Problem) {
    for goal in [Goal::Main, Goal::Backup] {
        let in_goal = || {
            model
                .clauses
                .iter()
                .enumerate()
                .filter(move |(_, clause)| clause.goal == goal)
        };
        let required = in_goal().filter(|(_, clause)| {
            (clause.section, clause.scope) == (Section::Assumption, Scope::EveryStep)
        });
        let required = problem.formulas.all(required.map(|(at, _)| formulas[at]));
        let broken = problem.formulas.add(Node::Not(required));
        for (at, _) in in_goal().filter(|(_, clause)| clause.scope == Scope::WhileRequired) {
            problem.clauses[at].formula =
                problem.formulas.add(Node::WeakUntil(formulas[at], broken));
        }
    }
    problem.compact();
}
