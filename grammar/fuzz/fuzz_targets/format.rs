//! Formatting keeps the problem, and formatting again changes nothing.

#![no_main]

use ltlf_grammar::{Document, FormatError};
use ltlf_grammar_fuzz::read;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let (document, overrides) = read(text);
    let before = document.analyze(&overrides);
    let formatted = match before.format() {
        Ok(formatted) => formatted.text,
        Err(error) => return assert!(!matches!(error, FormatError::Unfaithful)),
    };
    let after = Document::new(formatted.as_str(), document.language()).analyze(&overrides);
    let problems = [&before, &after].map(|analysis| analysis.specification().map(|s| s.problem()));
    assert_eq!(problems[0], problems[1]);
    assert_eq!(after.format().unwrap().text, formatted);
});
