//! How names and operators are written.

use crate::options::Language;
use crate::syntax::lexer::{is_reserved_in_ltlf, is_word};

/// `name` as a list or an `.ltlf` formula has to write it.
pub(crate) fn spell(name: &str) -> String {
    match is_word(name, Language::Ltlf) && !is_reserved_in_ltlf(name) {
        true => name.to_owned(),
        false => format!("\"{}\"", name.replace('\\', "\\\\").replace('"', "\\\"")),
    }
}

/// `coin_0` as `coin` and `0`.
pub(crate) fn split_bit(name: &str) -> Option<(&str, &str)> {
    let is_number = |bit: &str| !bit.is_empty() && bit.bytes().all(|digit| digit.is_ascii_digit());
    name.rsplit_once('_').filter(|(_, bit)| is_number(bit))
}

/// `text` has no quoted names, so these can only be operators.
pub(crate) fn with_tlsf_operators(text: &str) -> String {
    text.replace('&', "&&").replace('|', "||")
}

/// `name` without its last `indices`: `cell` for `cell_1_2` and two.
pub(crate) fn stem(name: &str, indices: u8) -> &str {
    (0..indices).fold(name, |name, _| split_bit(name).map_or(name, |(bus, _)| bus))
}

/// `name` as the file writes it: `coin[0]` for `coin_0`, if that has one of `indices`.
pub(crate) fn label(name: &str, indices: u8) -> String {
    let (bus, suffixes) = name.split_at(stem(name, indices).len());
    let indices = suffixes.split('_').skip(1);
    indices.fold(bus.to_owned(), |label, index| format!("{label}[{index}]"))
}
