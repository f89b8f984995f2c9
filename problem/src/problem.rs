//! A synthesis problem: signals with roles, and the clauses that relate them.

use serde::{Deserialize, Serialize};

use crate::formula::{Formula, Formulas, Node};
use crate::print::Brackets;
use crate::signal::{Role, Signal, SignalId};
use crate::variable::Variable;

/// A position in [`Problem::clauses`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct ClauseId(pub u32);

impl ClauseId {
    /// The position, for indexing.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Who moves first in a step.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Semantics {
    /// The controller sees the step's observable inputs before it sets the outputs.
    #[default]
    Mealy,
    /// The controller sets the outputs first.
    Moore,
}

/// How long the traces of a problem are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Traces {
    /// The controller stops, after one step at the earliest.
    #[default]
    Finite,
    /// The controller never stops, so the weak and the strong next are the same.
    Infinite,
}

/// How the values of a quantified signal along a trace are chosen.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Quantifier {
    /// The formula holds for all of them.
    Forall,
    /// The formula holds for some.
    Exists,
}

/// The place of a clause in `Initially -> (Preset & (Assumption -> Guarantee))`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Section {
    /// An assumption on which every requirement depends.
    Initially,
    /// A requirement that holds even if an `Assumption` is broken.
    Preset,
    /// An assumption. An entry of TLSF's `REQUIRE` is stored with its `G`.
    Assumption,
    /// A requirement. An entry of TLSF's `ASSERT` is stored with its `G`.
    Guarantee,
}

impl Section {
    /// Whether the environment, rather than the controller, is held to such a clause.
    pub fn is_assumption(self) -> bool {
        matches!(self, Section::Initially | Section::Assumption)
    }
}

/// The goal that a clause belongs to. Each goal has its own assumptions, and both must be met.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Goal {
    /// The goal on the inputs as they are read; the only goal unless inputs are unreliable.
    Main,
    /// The goal that holds whatever the unreliable inputs really were.
    Backup,
}

/// One requirement or assumption: the unit that explanations point at.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Clause {
    /// What must hold from the first step.
    pub formula: Formula,
    /// Whether it is assumed or required.
    pub section: Section,
    /// The goal that it serves.
    pub goal: Goal,
    /// Whether it is part of the language rather than of what the user asked: it keeps a
    /// [`Variable`] in its range, or defines an auxiliary signal. No variant drops or blames it.
    #[serde(default)]
    pub implicit: bool,
}

impl Clause {
    /// A clause of the main goal.
    pub fn new(section: Section, formula: Formula) -> Clause {
        Clause {
            formula,
            section,
            goal: Goal::Main,
            implicit: false,
        }
    }
}

/// A fully expanded specification. It holds no spans, so equal problems share a cached result.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Problem {
    /// The arena of all the formulas below.
    pub formulas: Formulas,
    /// Every declared signal, used or not.
    pub signals: Vec<Signal>,
    /// The requirements and assumptions.
    pub clauses: Vec<Clause>,
    /// Who moves first in a step.
    pub semantics: Semantics,
    /// How long the traces are.
    #[serde(default)]
    pub traces: Traces,
    /// The signals that together stand for a number or a named value.
    #[serde(default)]
    pub variables: Vec<Variable>,
    /// The quantifiers in front of the whole formula, the outermost first. Their signals are
    /// [hidden](Role::Hidden). Other hidden signals are universal: auxiliary ones inside all of
    /// these, and the rest outside.
    #[serde(default)]
    pub quantifiers: Vec<(Quantifier, SignalId)>,
}

impl Problem {
    /// Declares a signal.
    pub fn add_signal(&mut self, signal: Signal) -> SignalId {
        self.signals.push(signal);
        SignalId(self.signals.len() as u32 - 1)
    }

    /// Adds a requirement or an assumption.
    pub fn add_clause(&mut self, clause: Clause) -> ClauseId {
        self.clauses.push(clause);
        ClauseId(self.clauses.len() as u32 - 1)
    }

    /// The signals with `role`, in order of declaration.
    pub fn signals_with(&self, role: Role) -> impl Iterator<Item = SignalId> + '_ {
        (0..self.signals.len() as u32)
            .map(SignalId)
            .filter(move |id| self.signals[id.index()].role == role)
    }

    /// The one formula that the clauses stand for, in a copy of the arena that also holds it.
    pub fn whole_formula(&self) -> (Formulas, Formula) {
        let mut arena = self.formulas.clone();
        let mut goals = [Goal::Main, Goal::Backup].map(|goal| {
            let mut formula = None;
            for section in [
                Section::Guarantee,
                Section::Assumption,
                Section::Preset,
                Section::Initially,
            ] {
                let clauses = self.clauses.iter();
                let clauses = clauses.filter(|c| c.goal == goal && c.section == section);
                let parts: Vec<Formula> = clauses.map(|c| c.formula).collect();
                if parts.is_empty() {
                    continue;
                }
                let part = arena.all(parts);
                formula = Some(match (section.is_assumption(), formula) {
                    (true, rest) => arena.add(Node::Implies(part, rest.unwrap_or(Formula::TRUE))),
                    (false, Some(rest)) => arena.add(Node::And(part, rest)),
                    (false, None) => part,
                });
            }
            formula
        });
        let whole = arena.all(goals.iter_mut().filter_map(Option::take));
        (arena, whole)
    }

    /// Drops the formulas that no clause uses, and numbers the rest by their place in the clauses.
    ///
    /// Problems with the same signals and clauses are equal afterwards, however they were built.
    pub fn compact(&mut self) {
        let roots: Vec<Formula> = self.clauses.iter().map(|c| c.formula).collect();
        let mut arena = Formulas::default();
        let copies = arena.import(&self.formulas, &roots, |signal| signal);
        for (clause, copy) in self.clauses.iter_mut().zip(copies) {
            clause.formula = copy;
        }
        self.formulas = arena;
    }

    /// `formula` as a person would write it, with the specification's own names.
    pub fn display(&self, formula: Formula) -> impl std::fmt::Display + '_ {
        let label = |signal: SignalId| self.signals[signal.index()].label.as_str();
        self.formulas.display(formula, Brackets::Sparing, label)
    }
}
