//! A problem's formula in monadic second-order logic on strings, with its hidden inputs quantified.

use ltlf_problem::{Formula, Formulas, Node, Problem, Quantifier, Role, SignalId};
use rustc_hash::FxHashSet;

use super::ExportError;
use super::listing::{LIMIT, lengths};

/// A MONA program for the observable traces that satisfy the formula under every hidden history.
pub(crate) fn mona(problem: &Problem) -> Result<String, ExportError> {
    let (formulas, whole) = problem.whole_formula();
    if lengths(&formulas, [whole].into_iter())[whole.index()] > LIMIT {
        return Err(ExportError::TooLong);
    }
    let sets = set_names(problem);
    let list = |role| {
        let names = problem
            .signals_with(role)
            .map(|id| sets[id.index()].as_str());
        names.collect::<Vec<_>>().join(", ")
    };
    let mut program = "# Each signal is the set of the steps in which it holds.\n".to_owned();
    for (signal, set) in problem.signals.iter().zip(&sets) {
        if set[PREFIX.len()..] != signal.name {
            program += &format!("# {set} is {:?}\n", signal.name);
        }
    }
    program += "m2l-str;\n";
    for (role, what) in [
        (Role::Input, "observable inputs"),
        (Role::Output, "outputs"),
    ] {
        let declared = list(role);
        if !declared.is_empty() {
            program += &format!("var2 {declared}; # {what}\n");
        }
    }
    let is_bound = |id: &SignalId| problem.quantifiers.iter().any(|(_, bound)| bound == id);
    let unbound = problem
        .signals_with(Role::Hidden)
        .filter(|id| !is_bound(id));
    let (auxiliary, hidden): (Vec<_>, _) =
        unbound.partition(|id| problem.signals[id.index()].auxiliary);
    let mut quantify = |word: &str, signals: &[SignalId], what: &str| {
        let names: Vec<&str> = signals.iter().map(|id| sets[id.index()].as_str()).collect();
        if !names.is_empty() {
            program += &format!("{word} {}: # {what}\n", names.join(", "));
        }
    };
    quantify("all2", &hidden, "hidden inputs");
    for &(quantifier, id) in &problem.quantifiers {
        let word = if quantifier == Quantifier::Forall {
            "all2"
        } else {
            "ex2"
        };
        quantify(word, &[id], "a quantifier of the formula");
    }
    quantify("all2", &auxiliary, "the memory of past operators");
    program += "ex1 t0: t0 = 0 & ";
    translate(&formulas, whole, &sets, &mut program);
    Ok(program + ";\n")
}

/// Keeps the names of signals apart from MONA's keywords and from the names of steps.
const PREFIX: &str = "s_";

fn set_names(problem: &Problem) -> Vec<String> {
    let mut taken = FxHashSet::default();
    let mut names = Vec::new();
    for (number, signal) in problem.signals.iter().enumerate() {
        let plain = signal
            .name
            .replace(|c: char| !c.is_ascii_alphanumeric(), "_");
        let mut name = format!("{PREFIX}{plain}");
        while !taken.insert(name.clone()) {
            name += &format!("_{number}");
        }
        names.push(name);
    }
    names
}

enum Piece {
    Text(String),
    /// A formula, at the step that the variable `t<number>` names.
    At(Formula, usize),
}

/// Appends the meaning of `root` at step `t0`. It keeps its own stack, since formulas can be deep.
fn translate(formulas: &Formulas, root: Formula, sets: &[String], out: &mut String) {
    use Piece::{At, Text};
    let mut pending = vec![At(root, 0)];
    while let Some(piece) = pending.pop() {
        let (formula, now) = match piece {
            Text(text) => {
                *out += &text;
                continue;
            }
            At(formula, now) => (formula, now),
        };
        let (j, k) = (now + 1, now + 2);
        let later = format!("t{j}: t{now} <= t{j}");
        let between = format!("t{k}: t{now} <= t{k} & t{k}");
        // Each `#` in the pattern stands for the next operand.
        let (pattern, operands): (String, &[(Formula, usize)]) = match formulas[formula] {
            Node::False => ("false".into(), &[]),
            Node::True => ("true".into(), &[]),
            Node::Signal(signal) => (format!("(t{now} in {})", sets[signal.index()]), &[]),
            Node::Not(a) => ("~#".into(), &[(a, now)]),
            Node::And(a, b) => ("(# & #)".into(), &[(a, now), (b, now)]),
            Node::Or(a, b) => ("(# | #)".into(), &[(a, now), (b, now)]),
            Node::Implies(a, b) => ("(# => #)".into(), &[(a, now), (b, now)]),
            Node::Iff(a, b) => ("(# <=> #)".into(), &[(a, now), (b, now)]),
            Node::WeakNext(a) => (format!("(all1 t{j}: t{j} = t{now} + 1 => #)"), &[(a, j)]),
            Node::StrongNext(a) => (format!("(ex1 t{j}: t{j} = t{now} + 1 & #)"), &[(a, j)]),
            Node::Eventually(a) => (format!("(ex1 {later} & #)"), &[(a, j)]),
            Node::Always(a) => (format!("(all1 {later} => #)"), &[(a, j)]),
            Node::Until(a, b) => (
                format!("(ex1 {later} & # & (all1 {between} < t{j} => #))"),
                &[(b, j), (a, k)],
            ),
            Node::Release(a, b) => (
                format!("(all1 {later} => # | (ex1 {between} < t{j} & #))"),
                &[(b, j), (a, k)],
            ),
            Node::WeakUntil(a, b) => (
                format!("(all1 {later} => # | (ex1 {between} <= t{j} & #))"),
                &[(a, j), (b, k)],
            ),
        };
        let start = pending.len();
        let mut operands = operands.iter();
        for text in pattern.split('#') {
            pending.push(Text(text.to_owned()));
            pending.extend(operands.next().map(|&(operand, step)| At(operand, step)));
        }
        pending[start..].reverse();
    }
}
