//! Who sets each signal, and who sees it.
//!
//! [`Lists`] gathers what options, directives and the `.part` file say; [`Signals`] is the table of
//! signals; [`assign`] applies the one to the other.

mod assign;
pub(crate) mod edits;
mod infer;
mod lists;
mod part;
mod select;
mod signals;

use ltlf_problem::Role;

pub(crate) use assign::assign;
pub(crate) use lists::{ListKind, Lists};
pub(crate) use signals::{SignalInfo, Signals, split_bit};

fn role_noun(role: Role) -> &'static str {
    match role {
        Role::Input => "an input",
        Role::Hidden => "a hidden input",
        Role::Output => "an output",
    }
}
