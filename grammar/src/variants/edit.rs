//! From edits to the specification that they make.

use crate::diagnostic::{Fix, Source, TextEdit};
use crate::document::Analysis;
use crate::options::Expectation;
use crate::specification::Specification;

/// The analysis after `edits`, which must not overlap, with the same options and `.part` file.
pub fn edited(analysis: &Analysis, edits: &[TextEdit]) -> Analysis {
    let mut edits = edits.to_vec();
    edits.retain(|edit| edit.location.source == Source::Specification);
    TextEdit::sort(&mut edits);
    let mut document = analysis.document().clone();
    if let (Some(first), Some(last)) = (edits.first(), edits.last()) {
        // As one edit, so that a long formula is parsed again only once.
        let (start, end) = (first.location.span.start, last.location.span.end);
        let text = TextEdit::apply(&document.text()[..end], &edits);
        document.edit(start..end, &text[start..]);
    }
    document.analyze(&analysis.model.overrides)
}

/// `fix`, which leads to `verdict`, with the edit that keeps the file's `@expect` true if it has one.
pub fn with_expectation(specification: &Specification, fix: Fix, verdict: Expectation) -> Fix {
    let update = specification.expectation();
    let update = update.and_then(|_| specification.expect(verdict));
    let edits = update.into_iter().flat_map(|update| update.edits);
    let new: Vec<TextEdit> = edits.filter(|edit| !fix.edits.contains(edit)).collect();
    Fix::new(fix.title, fix.edits.into_iter().chain(new))
}
