//! The requests that the text alone can answer. `ltlf_grammar::editing` does the work; these modules
//! only translate, and leave out what the client cannot take.

pub(super) mod actions;
pub(super) mod capabilities;
pub(super) mod completion;
pub(super) mod formatting;
pub(super) mod navigation;
pub(super) mod ranges;
pub(super) mod semantic_tokens;
pub(super) mod symbols;
mod view;
pub(super) mod workspace;

pub(super) use view::View;
