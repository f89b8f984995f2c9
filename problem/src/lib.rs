//! The vocabulary that the reader and the solver share: formulas, signals and problems.
//!
//! Nothing here knows about files or spans. The solver names a requirement by its [`ClauseId`],
//! and the reader keeps the span of each id.

mod formula;
mod print;
mod problem;
mod signal;
mod variable;

pub use formula::{Formula, Formulas, Node};
pub use print::{Brackets, FormulaDisplay};
pub use problem::{Clause, ClauseId, Goal, Problem, Quantifier, Section, Semantics, Traces};
pub use signal::{Role, Signal, SignalId};
pub use variable::{Domain, NamedCode, Value, Variable};
