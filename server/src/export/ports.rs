//! The visible signals as their author thinks of them: truth values, numbers and names.

use ltlf_problem::{Problem, Role, SignalId, Variable};
use rustc_hash::FxHashMap;

/// One value that a program takes or gives, and that a log has a column for.
#[derive(Clone, Copy)]
pub(crate) struct Port<'a> {
    /// As in JSON: `coin_0`.
    pub(crate) name: &'a str,
    /// As in the specification: `coin[0]`.
    pub(crate) label: &'a str,
    /// Its signal, or the first of them.
    pub(crate) signal: SignalId,
    /// `None` for a truth value.
    pub(crate) variable: Option<&'a Variable>,
}

impl<'a> Port<'a> {
    /// A signal on its own, even if it is a bit of a variable.
    pub(crate) fn flag(problem: &'a Problem, signal: SignalId) -> Port<'a> {
        let declared = &problem.signals[signal.index()];
        Port {
            name: &declared.name,
            label: &declared.label,
            signal,
            variable: None,
        }
    }

    /// Those with `role`, in order of declaration.
    pub(crate) fn all(problem: &'a Problem, role: Role) -> Vec<Port<'a>> {
        let mut variable_of = FxHashMap::default();
        for variable in &problem.variables {
            variable_of.extend(variable.bits.iter().map(|&bit| (bit, variable)));
        }
        let port = |signal: SignalId| match variable_of.get(&signal) {
            None => Some(Port::flag(problem, signal)),
            Some(&variable) => (variable.bits[0] == signal).then_some(Port {
                name: &variable.name,
                label: &variable.label,
                signal,
                variable: Some(variable),
            }),
        };
        let written = |signal: &SignalId| !problem.signals[signal.index()].auxiliary;
        problem
            .signals_with(role)
            .filter(written)
            .filter_map(port)
            .collect()
    }

    /// The observable inputs, and then the outputs.
    pub(crate) fn visible(problem: &'a Problem) -> Vec<Port<'a>> {
        [Role::Input, Role::Output]
            .map(|role| Port::all(problem, role))
            .concat()
    }

    /// Its signals, the least significant first.
    pub(crate) fn bits(&self) -> &[SignalId] {
        self.variable
            .map_or(std::slice::from_ref(&self.signal), |v| &v.bits)
    }
}
