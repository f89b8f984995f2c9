//! Every export is read back, by other people's readers where there are any.

mod aiger;
mod dot;
mod hoa;
mod listing;
mod mona;
#[allow(dead_code, unused_imports, reason = "the solver's tests use the rest")]
#[path = "../../../../synthesis/tests/properties/support/mod.rs"]
mod support;

use std::process::Command;

use ltlf_problem::{Clause, Formula, Formulas, Node, Problem, Role, Section, Signal};
use ltlf_synthesis::{Budget, Machine, Strategy, synthesize};

use super::{ExportError, Request, StrategyFormat, write};

/// Names that would end a string, start an escape or be markup in one format or another.
const AWKWARD_NAMES: [&str; 4] = ["say \"hi\"", r"back\slash\N\", "<b>&lt;é", "stop"];

fn solved(problem: &Problem) -> Machine {
    synthesize(problem, &Budget::default()).unwrap()
}

fn strategy(
    format: StrategyFormat,
    problem: &Problem,
    machine: &Machine,
) -> Result<String, ExportError> {
    let (request, strategy) = (Request::new(format), Strategy::Machine(machine.clone()));
    Ok(write(&request, problem, &strategy, &Budget::default())?.text)
}

fn export(format: StrategyFormat, problem: &Problem) -> String {
    strategy(format, problem, &solved(problem)).unwrap()
}

/// A problem with one requirement, which `build` makes from the signals.
fn problem_of(
    signals: impl IntoIterator<Item = (impl Into<String>, Role)>,
    build: impl FnOnce(&mut Formulas, &[Formula]) -> Formula,
) -> Problem {
    let mut problem = Problem::default();
    let mut atoms = Vec::new();
    for (name, role) in signals {
        let signal = problem.add_signal(Signal::new(name, role));
        atoms.push(problem.formulas.add(Node::Signal(signal)));
    }
    let formula = build(&mut problem.formulas, &atoms);
    problem.add_clause(Clause::new(Section::Guarantee, formula));
    problem
}

/// Two inputs that two outputs must copy.
fn awkwardly_named() -> Problem {
    let roles = [Role::Input, Role::Input, Role::Output, Role::Output];
    problem_of(AWKWARD_NAMES.into_iter().zip(roles), |formulas, atoms| {
        let copies = [0, 1].map(|at| formulas.add(Node::Iff(atoms[at], atoms[at + 2])));
        formulas.all(copies)
    })
}

/// Whether to go on with a test that needs `tool`. Continuous integration must have them all.
fn is_installed(tool: &str) -> bool {
    let installed = Command::new(tool).arg("-?").output().is_ok();
    if !installed {
        let required = std::env::var("CI").is_ok_and(|value| value == "true");
        assert!(!required, "`{tool}` is not installed");
        // Unlike `eprintln!`, this is shown although the test passes.
        let notice = format!("skipped: a test needs `{tool}`, which is not installed\n");
        std::io::Write::write_all(&mut std::io::stderr(), notice.as_bytes()).unwrap();
    }
    installed
}

/// What `tool` prints for a file that holds `input`. It must succeed without a complaint.
fn run(tool: &str, arguments: &[&str], input: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("input");
    std::fs::write(&path, input).unwrap();
    let output = Command::new(tool)
        .args(arguments)
        .arg(path)
        .output()
        .unwrap();
    let [out, complaints] = [output.stdout, output.stderr].map(|s| String::from_utf8(s).unwrap());
    assert!(
        output.status.success() && complaints.is_empty(),
        "{input}\n{out}{complaints}"
    );
    out
}
