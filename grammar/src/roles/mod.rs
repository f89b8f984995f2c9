//! Who sets each signal, and who sees it.
//!
//! [`Signals`] is the table of signals, and [`assign`] applies the lists of signals to it.

mod assign;
pub(crate) mod edits;
mod infer;
mod select;
mod signals;

use ltlf_problem::Role;

pub(crate) use assign::assign;
pub(crate) use signals::{SignalInfo, Signals};

fn role_noun(role: Role) -> &'static str {
    match role {
        Role::Input => "an input",
        Role::Hidden => "a hidden input",
        Role::Output => "an output",
    }
}
