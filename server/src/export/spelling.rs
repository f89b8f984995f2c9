//! Conditions and moves for people, in the names and values that the specification declares.

use ltlf_problem::{Brackets, Formula, Formulas, Node, Problem, SignalId, Value, Variable};
use rustc_hash::FxHashMap;

/// A condition is put in values if it has at most so many parts, and the bits of its variables at
/// most so many combinations.
const MOST_PARTS: usize = 400;
const MOST_BITS: usize = 10;

pub(super) struct Spelling<'a> {
    problem: &'a Problem,
    variables: FxHashMap<SignalId, &'a Variable>,
}

impl<'a> Spelling<'a> {
    pub(super) fn of(problem: &'a Problem) -> Spelling<'a> {
        let each = |variable: &'a Variable| variable.bits.iter().map(move |&bit| (bit, variable));
        let variables = problem.variables.iter().flat_map(each).collect();
        Spelling { problem, variables }
    }

    fn label(&self, signal: SignalId) -> &'a str {
        &self.problem.signals[signal.index()].label
    }

    /// Such as `open, !push, act=LOCK`. Any value will do for a bit that is not set, so it is false.
    pub(super) fn values(&self, set: &[(SignalId, bool)]) -> String {
        let holds = |bit| set.binary_search(&(bit, true)).is_ok();
        let spell = |&(signal, value): &(SignalId, bool)| {
            let variable = self.variables.get(&signal);
            match variable.and_then(|variable| Some((variable, variable.decode(holds)?))) {
                Some((variable, value)) => format!("{}={value}", variable.label),
                None => format!("{}{}", if value { "" } else { "!" }, self.label(signal)),
            }
        };
        let mut parts: Vec<String> = set.iter().map(spell).collect();
        parts.dedup();
        parts.join(", ")
    }

    /// Such as `tilt=LEVEL & !bell`, for a formula without temporal operators.
    pub(super) fn condition(&self, formulas: &Formulas, when: Formula) -> String {
        let mut variables: Vec<&Variable> = Vec::new();
        if !self.variables.is_empty() && formulas.subformulas([when]).len() <= MOST_PARTS {
            let signals = formulas.signals([when]).into_iter();
            variables.extend(signals.filter_map(|bit| self.variables.get(&bit)));
            variables.sort_by_key(|variable| variable.bits[0]);
            variables.dedup_by_key(|variable| variable.bits[0]);
        }
        let bits: usize = variables.iter().map(|variable| variable.bits.len()).sum();
        if !(1..=MOST_BITS).contains(&bits) {
            return (formulas.display(when, Brackets::Sparing, |id| self.label(id))).to_string();
        }
        let mut cases = Cases {
            arena: Formulas::default(),
            first: self.problem.signals.len(),
            tests: Vec::new(),
        };
        let root = cases.arena.import(formulas, &[when], |id| id)[0];
        let root = cases.split(root, &variables);
        let name = |id: SignalId| match id.index().checked_sub(cases.first) {
            Some(test) => cases.tests[test].as_str(),
            None => self.label(id),
        };
        match root {
            Formula::FALSE => "a value is out of range".to_owned(),
            _ => (cases.arena.display(root, Brackets::Sparing, name)).to_string(),
        }
    }
}

/// A condition in which signals past the problem's own stand for tests such as `at=1/2`.
struct Cases {
    arena: Formulas,
    first: usize,
    tests: Vec<String>,
}

impl Cases {
    fn split(&mut self, root: Formula, variables: &[&Variable]) -> Formula {
        let Some((variable, others)) = variables.split_first() else {
            return root;
        };
        let mut by_rest: Vec<(Formula, Vec<Value>)> = Vec::new();
        for code in 0..1u32 << variable.bits.len() {
            let bit = |id| Some(code >> variable.bits.iter().position(|&b| b == id)? & 1 == 1);
            let Some(value) = variable.decode(|id| bit(id) == Some(true)) else {
                continue;
            };
            let rest = self.restricted(root, bit);
            let rest = self.split(rest, others);
            match by_rest.iter_mut().find(|(known, _)| *known == rest) {
                Some((_, values)) => values.push(value),
                None => by_rest.push((rest, vec![value])),
            }
        }
        if let [(only, _)] = by_rest[..] {
            return only;
        }
        by_rest
            .into_iter()
            .fold(Formula::FALSE, |any, (rest, values)| {
                let test = format!("{}={}", variable.label, alternatives(&values));
                let at = self
                    .tests
                    .iter()
                    .position(|known| *known == test)
                    .unwrap_or_else(|| {
                        self.tests.push(test);
                        self.tests.len() - 1
                    });
                let test = self
                    .arena
                    .add(Node::Signal(SignalId((self.first + at) as u32)));
                let case = self.folded(Node::And(test, rest));
                self.folded(Node::Or(any, case))
            })
    }

    fn restricted(&mut self, root: Formula, value: impl Fn(SignalId) -> Option<bool>) -> Formula {
        let mut copies = FxHashMap::default();
        for formula in self.arena.subformulas([root]) {
            let copy = match self.arena[formula] {
                Node::Signal(id) => value(id).map_or(formula, |holds| {
                    [Formula::FALSE, Formula::TRUE][usize::from(holds)]
                }),
                node => self.folded(node.map(|operand| copies[&operand])),
            };
            copies.insert(formula, copy);
        }
        copies[&root]
    }

    fn folded(&mut self, node: Node) -> Formula {
        use Node::{And, Not, Or};
        match node {
            Not(Formula::TRUE) | And(Formula::FALSE, _) | And(_, Formula::FALSE) => Formula::FALSE,
            Not(Formula::FALSE) | Or(Formula::TRUE, _) | Or(_, Formula::TRUE) => Formula::TRUE,
            And(Formula::TRUE, other) | And(other, Formula::TRUE) => other,
            Or(Formula::FALSE, other) | Or(other, Formula::FALSE) => other,
            _ => self.arena.add(node),
        }
    }
}

/// `2..5` for a run of three or more numbers, and otherwise `LEFT/RIGHT`.
pub(crate) fn alternatives(values: &[Value]) -> String {
    let mut values = values.to_vec();
    values.dedup();
    let follows = |a: &Value, b: &Value| matches!((a, b), (Value::Integer(a), Value::Integer(b)) if a + 1 == *b);
    let run = |run: &[Value]| match run {
        [first, _, .., last] => format!("{first}..{last}"),
        _ => Vec::from_iter(run.iter().map(Value::to_string)).join("/"),
    };
    Vec::from_iter(values.chunk_by(follows).map(run)).join("/")
}
