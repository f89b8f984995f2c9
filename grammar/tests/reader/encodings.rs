//! Files as people save them.

use ltlf_grammar::{DecodeError, LineIndex, decode, limits};

use crate::support::{file, tlsf};

const TEXT: &str = "// “Tür”\r\nG(i\u{a0}-> ¬o)";

#[test]
fn each_encoding_gives_the_text_and_takes_it_back() {
    let marked = format!("\u{feff}{TEXT}");
    let mut stored = vec![b"// \x93T\xfcr\x94\r\nG(i\xa0-> \xaco)".to_vec()];
    for text in [TEXT, &marked] {
        stored.push(text.as_bytes().to_vec());
        stored.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
        stored.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
    }
    for bytes in &stored {
        let decoded = decode(bytes).unwrap();
        assert_eq!(decoded.text, TEXT);
        assert_eq!(decoded.encoding.encode(TEXT).as_ref(), Some(bytes));
    }
    assert_eq!(decode(&stored[0]).unwrap().encoding.encode("→"), None);
}

#[test]
fn what_is_not_text_is_refused_with_the_cause() {
    assert_eq!(decode(b"\x7fELF\x02\x01\x01\0"), Err(DecodeError::Binary));
    assert_eq!(decode(b"\xff\xfe\0\0G\0\0\0"), Err(DecodeError::Utf32));
    assert_eq!(decode(b"\xff\xfeG\0i"), Err(DecodeError::Damaged("UTF-16")));
    assert_eq!(
        decode(&vec![b' '; limits::FILE_BYTES + 1]),
        Err(DecodeError::TooLarge)
    );
}

#[test]
fn line_ends_spaces_and_quotes_do_not_change_the_problem() {
    let mut game = tlsf(
        "",
        "// @unobservable a, b\nGUARANTEE { // why\n G(a -> c) }",
    );
    game.text = game.text.replace("INFO {", "INFO { TITLE: \"a door\"");
    for clean in [game, file("// @inputs \"a b\"\n# why\nG \"a b\"\nF c\n")] {
        let curly = clean.text.replace(" \"", " “").replace('"', "”");
        let replacements = [
            ("\n", "\r\n"),
            ("\n", "\r"),
            ("\n", " \t\n"),
            (", ", ",\u{a0}"),
            ("// ", "//\u{a0}"),
            ("G ", "G\t"),
        ];
        let variants = replacements.map(|(from, to)| clean.text.replace(from, to));
        for text in variants
            .into_iter()
            .chain([curly, format!("\u{feff}{}", clean.text.trim_end())])
        {
            assert_eq!(
                file(&text).specification().problem(),
                clean.specification().problem(),
                "{text}"
            );
        }
    }
}

#[test]
fn positions_count_characters_and_every_kind_of_line_end() {
    let index = LineIndex::new("a\r\né𝔾x\rb\n");
    assert_eq!(
        [0, 3, 9, 11, 13].map(|offset| index.position(offset)),
        [(1, 1), (2, 1), (2, 3), (3, 1), (4, 1)]
    );
    assert_eq!(
        [1, 2, 9].map(|line| index.line_span(line)),
        [0..1, 3..10, 13..13]
    );
}
