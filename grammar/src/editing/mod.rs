//! What an editor asks about a specification, answered in byte offsets.
//!
//! Every function works on an [`Analysis`](crate::Analysis) with or without errors: they go by
//! tokens where the tree has holes. None recurses, and each takes time about in proportion to the
//! file. An offset may be any number; one that is not in the text finds nothing.

mod actions;
mod comments;
mod completion;
mod declare;
mod folding;
mod highlighting;
mod hover;
mod names;
mod navigation;
mod operators;
mod outline;
mod rename;
mod selection;
mod signature;
mod structure;
#[cfg(test)]
mod tests;
mod vocabulary;

pub use actions::role_changes;
pub use completion::{Completion, CompletionKind, Completions, complete};
pub use declare::declarations;
pub use folding::{Fold, folds};
pub use highlighting::{Highlight, highlights};
pub use hover::{Hover, hover};
pub use names::NameKind;
pub use navigation::{Reference, definition, references};
pub use outline::{Symbol, SymbolKind, outline};
pub use rename::{RenameError, rename, rename_target};
pub use selection::selections;
pub use signature::{Signature, signature};

use crate::diagnostic::Source;

/// A place between two characters of the specification or of its `.part` file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cursor {
    /// Which text.
    pub source: Source,
    /// A byte offset into it.
    pub offset: usize,
}

/// A place in the specification.
impl From<usize> for Cursor {
    fn from(offset: usize) -> Cursor {
        let source = Source::Specification;
        Cursor { source, offset }
    }
}
