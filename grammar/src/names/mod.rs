//! What the names of a file stand for, and how the file is to be read. Nothing is expanded yet.

mod check;
pub(crate) mod glue;
mod info;
pub(crate) mod lists;
mod part;
mod reading;
pub(crate) mod spelling;
pub(crate) mod symbols;

pub(crate) use check::check;
pub(crate) use lists::Lists;
pub use part::part_lists;
pub(crate) use reading::Reading;
pub(crate) use symbols::Symbols;

use crate::syntax::ItemId;
use crate::syntax::directive::DirectiveKind;

/// All that an expansion can learn from looking up a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Meaning {
    Unknown,
    /// In TLSF: this item declares it.
    Item(ItemId),
    /// In TLSF: an option gives this parameter its value.
    Number(i64),
    /// In `.ltlf`: a list of signals names it.
    Listed,
    /// In `.ltlf`: a `/regex/` in such a list matches it.
    Matched,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ListKind {
    Inputs,
    Outputs,
    Hidden,
    Unreliable,
}

impl ListKind {
    pub(crate) fn directive(self) -> DirectiveKind {
        match self {
            ListKind::Inputs => DirectiveKind::Inputs,
            ListKind::Outputs => DirectiveKind::Outputs,
            ListKind::Hidden => DirectiveKind::Unobservable,
            ListKind::Unreliable => DirectiveKind::Unreliable,
        }
    }

    fn option(self) -> &'static str {
        match self {
            ListKind::Inputs => "--ins",
            ListKind::Outputs => "--outs",
            ListKind::Hidden => "--unobservable-ins",
            ListKind::Unreliable => "--unreliable-ins",
        }
    }
}
