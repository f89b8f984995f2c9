//! Makes sure that formatting kept the meaning: the same items, made of the same tokens.

use super::FormatError;
use crate::limits::FILE_BYTES;
use crate::syntax::lexer::is_space;
use crate::syntax::{Item, Parsed, Token, TokenKind};

pub(super) fn check(original: &Parsed, formatted: &str) -> Result<(), FormatError> {
    if formatted.len() > FILE_BYTES {
        return Err(FormatError::TooLarge);
    }
    // A copy reads the same words as names.
    let mut reread = original.clone();
    reread.edit(0..original.text().len(), formatted);
    let (old, new) = (original.items(), reread.items());
    match all_pairs(old, new, |old, new| is_same_item(&old.item, &new.item)) {
        true => Ok(()),
        false => Err(FormatError::Unfaithful),
    }
}

fn all_pairs<T>(old: &[T], new: &[T], are_same: impl Fn(&T, &T) -> bool) -> bool {
    old.len() == new.len() && old.iter().zip(new).all(|(old, new)| are_same(old, new))
}

fn is_same_item(old: &Item, new: &Item) -> bool {
    let is_same_token = |a: &Token, b: &Token| {
        a.kind == b.kind && is_same_text(a.kind, old.text(a.span), new.text(b.span))
    };
    (old.block, old.shape) == (new.block, new.shape)
        && all_pairs(&old.tokens, &new.tokens, is_same_token)
}

fn is_same_text(kind: TokenKind, old: &str, new: &str) -> bool {
    match kind {
        TokenKind::LineComment => old.trim_end_matches(is_space) == new.trim_end_matches(is_space),
        TokenKind::BlockComment => {
            let visible = |c: &char| !is_space(*c);
            old.chars().filter(visible).eq(new.chars().filter(visible))
        }
        _ => old == new,
    }
}
