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

/// `name` as the file writes it: `coin[0]` for `coin_0`, if that `is_bit`.
pub(crate) fn label(name: &str, is_bit: bool) -> String {
    match split_bit(name).filter(|_| is_bit) {
        Some((bus, bit)) => format!("{bus}[{bit}]"),
        None => name.to_owned(),
    }
}
