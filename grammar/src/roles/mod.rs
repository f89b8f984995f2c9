//! Who sets each signal, and who sees it.
//!
//! [`Lists`] gathers what options, directives and the `.part` file say; [`Signals`] is the table of
//! signals; [`assign`] applies the one to the other.

mod assign;
pub(crate) mod edits;
mod lists;
mod part;
mod select;
mod signals;

pub(crate) use assign::assign;
pub(crate) use lists::{ListKind, Lists};
pub(crate) use signals::{SignalInfo, Signals};
