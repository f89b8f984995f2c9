//! Gates as statements. A gate that is used once is written where it is used.

use ltlf_problem::SignalId;
use ltlf_synthesis::{Gate, Wire};
use rustc_hash::FxHashMap;

/// An expression with more characters gets a variable.
const LONGEST: usize = 56;

/// How a language spells straight-line Boolean code.
pub(super) struct Syntax {
    pub(super) constants: [&'static str; 2],
    pub(super) not: &'static str,
    pub(super) and: &'static str,
    pub(super) or: &'static str,
    /// What stands before a new local variable.
    pub(super) local: &'static str,
    /// What ends a statement.
    pub(super) end: &'static str,
}

#[derive(Clone, Default)]
struct Expression {
    text: String,
    /// Its outermost operator, if that is binary.
    operator: Option<&'static str>,
}

/// The body of a function.
pub(super) struct Logic<'a> {
    syntax: &'a Syntax,
    /// For each gate: its value, and the opposite.
    expressions: Vec<[Expression; 2]>,
    body: String,
}

impl<'a> Logic<'a> {
    /// Computes what the `results` need. `locals` has the variable and the source of each signal.
    pub(super) fn new(
        syntax: &'a Syntax,
        gates: &[Gate],
        results: impl Iterator<Item = Wire>,
        locals: &FxHashMap<SignalId, (String, String)>,
    ) -> Logic<'a> {
        let mut uses = vec![0; gates.len()];
        results.for_each(|wire| uses[wire.gate()] += 1);
        for (at, gate) in gates.iter().enumerate().rev() {
            if let (Gate::And(a, b), 1..) = (gate, uses[at]) {
                uses[a.gate()] += 1;
                uses[b.gate()] += 1;
            }
        }
        let mut logic = Logic {
            syntax,
            expressions: Vec::with_capacity(gates.len()),
            body: String::new(),
        };
        for (gate, &uses) in gates.iter().zip(&uses) {
            if let (Gate::Signal(signal), 1..) = (gate, uses) {
                let (local, source) = &locals[signal];
                logic.assign(&format!("{}{local}", syntax.local), source);
            }
        }
        let mut variables = 0;
        for (gate, uses) in gates.iter().zip(uses) {
            let both = match *gate {
                _ if uses == 0 => Default::default(),
                Gate::False => syntax.constants.map(atom),
                Gate::Signal(signal) => logic.variable(&locals[&signal].0),
                Gate::Latch(at) => logic.variable(&format!("memory[{at}]")),
                Gate::And(a, b) => {
                    let both = [
                        logic.joined(syntax.and, [a, b]),
                        logic.joined(syntax.or, [!a, !b]),
                    ];
                    // The form with fewer negations reads better.
                    let is_inverted = both[1].text.len() < both[0].text.len();
                    let shorter = &both[usize::from(is_inverted)].text;
                    if uses > 1 || shorter.len() > LONGEST {
                        variables += 1;
                        logic.assign(&format!("{}w{variables}", syntax.local), shorter);
                        let mut named = logic.variable(&format!("w{variables}"));
                        named.rotate_left(usize::from(is_inverted));
                        named
                    } else {
                        both
                    }
                }
            };
            logic.expressions.push(both);
        }
        logic
    }

    fn variable(&self, name: &str) -> [Expression; 2] {
        [atom(name), atom(&format!("{}{name}", self.syntax.not))]
    }

    fn expression(&self, wire: Wire) -> &Expression {
        &self.expressions[wire.gate()][usize::from(wire.is_inverted())]
    }

    fn joined(&self, operator: &'static str, operands: [Wire; 2]) -> Expression {
        let [a, b] = operands.map(|wire| match self.expression(wire) {
            part if part.operator.is_none_or(|own| own == operator) => part.text.clone(),
            part => format!("({})", part.text),
        });
        Expression {
            text: format!("{a} {operator} {b}"),
            operator: Some(operator),
        }
    }

    pub(super) fn assign(&mut self, place: &str, value: &str) {
        self.body += &format!("    {place} = {value}{}\n", self.syntax.end);
    }

    /// Adds a local variable with the value of `wire`, which must be among the results.
    pub(super) fn define(&mut self, name: &str, wire: Wire) {
        let value = self.expression(wire).text.clone();
        self.assign(&format!("{}{name}", self.syntax.local), &value);
    }

    /// The whole body, which ends by filling the array `after` and returning a value.
    pub(super) fn finish(mut self, after: &[Wire], returned: Wire) -> String {
        for (at, &wire) in after.iter().enumerate() {
            let value = self.expression(wire).text.clone();
            self.assign(&format!("after[{at}]"), &value);
        }
        let returned = &self.expression(returned).text;
        format!("{}    return {returned}{}", self.body, self.syntax.end)
    }
}

fn atom(text: &str) -> Expression {
    Expression {
        text: text.to_owned(),
        operator: None,
    }
}
