//! Any bytes decode or are refused, and parsing after an edit agrees with parsing from scratch.

#![no_main]

use ltlf_grammar::{Document, decode};
use ltlf_grammar_fuzz::{check_places, read};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(decoded) = decode(bytes) else { return };
    assert_eq!(
        decoded.encoding.encode(&decoded.text).as_deref(),
        Some(bytes)
    );

    let (mut document, overrides) = read(&decoded.text);
    check_places(&document.analyze(&overrides), &overrides);

    // The last bytes choose a piece of the text, and where it is pasted.
    let [.., a, b, c, d] = *bytes else { return };
    let place =
        |byte: u8| usize::from(byte) * document.text().len() / 128 % (document.text().len() + 1);
    let (from, to) = (place(a), place(c));
    let pasted = document.text().get(from..from + usize::from(b % 16));
    let pasted = pasted.unwrap_or_default().to_owned();
    document.edit(to..to + usize::from(d % 16), &pasted);
    let fresh = Document::new(document.text(), document.language());
    assert_eq!(
        document.analyze(&overrides).diagnostics(),
        fresh.analyze(&overrides).diagnostics()
    );
});
