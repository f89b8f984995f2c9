//! What the fuzz targets share.

use ltlf_grammar::{Analysis, Document, Language, Location, Overrides, Source};

/// Reads `text` as a specification and then, after a line `====`, its `.part` file.
pub fn read(text: &str) -> (Document, Overrides) {
    let mut overrides = Overrides::default();
    let (text, part) = match text.split_once("\n====\n") {
        Some((text, part)) => (text, Some(part.to_owned())),
        None => (text, None),
    };
    overrides.part = part;
    (Document::new(text, Language::detect(text)), overrides)
}

/// Panics unless every place that a diagnostic or a fix names can be cut out of its text.
pub fn check_places(analysis: &Analysis, overrides: &Overrides) {
    let check = |place: &Location| {
        let text = match place.source {
            Source::Specification => analysis.document().text(),
            Source::Part => overrides.part.as_deref().unwrap_or_default(),
            Source::Options => "",
        };
        assert!(text.get(place.span.clone()).is_some(), "{place:?}");
    };
    for diagnostic in analysis.diagnostics() {
        assert_ne!(diagnostic.message, "this cannot be expanded");
        check(&diagnostic.location);
        diagnostic
            .related
            .iter()
            .for_each(|related| check(&related.location));
        let edits = diagnostic.fixes.iter().flat_map(|fix| &fix.edits);
        edits.for_each(|edit| check(&edit.location));
    }
}
