//! Reads TLSF and LTLf specifications, from bytes to an expanded [`ltlf_problem::Problem`].
//!
//! ```
//! use ltlf_grammar::{Document, Language, Overrides};
//!
//! let mut document = Document::new("// @inputs bell\nG(bell -> F open", Language::Ltlf);
//! let analysis = document.analyze(&Overrides::default());
//! assert_eq!(analysis.diagnostics()[0].message, "this `(` is never closed; expected `)`");
//!
//! let end = document.text().len();
//! document.edit(end..end, ")");
//! let analysis = document.analyze(&Overrides::default());
//! assert_eq!(analysis.specification().unwrap().problem().signals.len(), 2);
//! ```
//!
//! The stages, each of which knows only those above it:
//!
//! | Module | From | To | After an edit |
//! | --- | --- | --- | --- |
//! | `syntax` | text | items, each with tokens, a tree and errors | the items touched |
//! | `names` | all items, options, the `.part` file | symbols, lists of signals, the reading | all, cheaply |
//! | `expand` | an item | formulas | the items that depend on a change |
//! | `roles` | signals and lists | who sets and who sees each signal | all, cheaply |
//! | `analysis` | the above, run in order | signals, clauses, diagnostics | all, cheaply |
//! | `specification` | an analysis without errors | the problem, edits to it, other formats | on demand |
//! | `document` | edits | the public face of the above | |
//! | `editing`, `format`, `variants` | any analysis | answers for an editor, a layout, other texts | on demand |
//!
//! Nothing here reads or writes a file.

mod analysis;
mod bounded;
mod diagnostic;
mod document;
pub mod editing;
mod encoding;
mod expand;
mod format;
pub mod limits;
mod lines;
pub mod markdown;
mod names;
mod options;
mod rewrite;
mod roles;
mod specification;
mod stack;
mod syntax;
pub mod variants;

pub use diagnostic::{Code, Diagnostic, Fix, Location, Related, Severity, Source, TextEdit};
pub use document::{Analysis, Document};
pub use encoding::{DecodeError, Decoded, Encoding, decode};
pub use format::{FormatError, Formatted};
pub use lines::LineIndex;
pub use names::part_lists;
pub use options::{Expectation, Language, Next, Overrides};
pub use specification::{
    Claim, ClaimKind, ClauseSource, OtherReading, SignalSource, Specification, TooLarge,
};
