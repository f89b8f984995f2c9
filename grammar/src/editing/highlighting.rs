//! The colours that no pattern can find: what each name is, and where glued operators end.

use std::ops::Range;

use super::names::{NameKind, Names};
use crate::diagnostic::Source;
use crate::document::Analysis;

/// A stretch of one line that has a colour.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Highlight {
    /// Its bytes.
    pub span: Range<usize>,
    /// `None` for the operators in a word such as `GFa`.
    pub kind: Option<NameKind>,
    /// The name is declared here.
    pub is_declaration: bool,
}

/// The names in the specification or in its `.part` file, in order. Unknown names are left out.
pub fn highlights(analysis: &Analysis, source: Source) -> Vec<Highlight> {
    let names = Names::of(analysis);
    let mut highlights = Vec::new();
    for name in names
        .all
        .iter()
        .filter(|name| name.location.source == source)
    {
        let start = name.location.span.start;
        if name.glued > 0 {
            highlights.push(Highlight {
                span: start - name.glued..start,
                kind: None,
                is_declaration: false,
            });
        }
        if let kind @ Some(_) = names.kind(name) {
            let span = start..names.end_with_suffix(name);
            highlights.push(Highlight {
                span,
                kind,
                is_declaration: name.is_declaration,
            });
        }
    }
    highlights
}
