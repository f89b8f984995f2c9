//! Lists of signals, as they are typed in directives, `.part` files and options.

use std::borrow::Cow;
use std::ops::Range;

use super::TokenKind;
use super::lexer::{is_space, quoted, unquote};
use crate::options::Language;

pub(crate) const QUOTES: [char; 4] = ['"', '“', '”', '„'];

fn is_separator(c: char) -> bool {
    is_space(c) || c == ',' || c == ';'
}

/// The entries of the list in `text[within]`, up to any comment.
pub(crate) fn entries(text: &str, within: Range<usize>) -> Vec<Range<usize>> {
    let from = |start| first_entry(text, start..within.end);
    std::iter::successors(from(within.start), |last| from(last.end)).collect()
}

/// The first of the [`entries`].
pub(crate) fn first_entry(text: &str, within: Range<usize>) -> Option<Range<usize>> {
    let rest = text[within.clone()].trim_start_matches(is_separator);
    if rest.is_empty() || rest.starts_with('#') || rest.starts_with("//") {
        return None;
    }
    let length = if rest.starts_with(QUOTES) {
        quoted(rest, Language::Ltlf).1
    } else if rest.starts_with('/') {
        let ends = |&end: &usize| rest[end..].chars().next().is_none_or(is_separator);
        let mut slashes = rest.match_indices('/').skip(1).map(|(at, _)| at + 1);
        slashes.find(ends).unwrap_or(rest.len())
    } else {
        let word = &rest[..rest
            .find(|c| is_separator(c) || c == '#')
            .unwrap_or(rest.len())];
        word.find("//").unwrap_or(word.len())
    };
    let start = within.end - rest.len();
    Some(start..start + length)
}

/// What an entry of a list stands for.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Selector<'a> {
    /// A signal or a bus, with `coin[0]` as `coin_0`.
    Name(Cow<'a, str>),
    /// The text between the slashes of `/regex/`.
    Pattern(&'a str),
}

impl<'a> Selector<'a> {
    pub(crate) fn parse(entry: &'a str) -> Result<Selector<'a>, &'static str> {
        if let Some(rest) = entry.strip_prefix('/') {
            let pattern = rest.strip_suffix('/').map(Selector::Pattern);
            return pattern.ok_or("this pattern lacks its closing `/`");
        }
        if !entry.starts_with(QUOTES) {
            return Ok(Selector::Name(canonical_name(entry)));
        }
        match quoted(entry, Language::Ltlf).0 {
            TokenKind::Quoted => Ok(Selector::Name(
                canonical_name(&unquote(entry)).into_owned().into(),
            )),
            _ => Err("this quotation mark is never closed"),
        }
    }
}

/// `coin[0]` as `coin_0`; any other name as it is.
pub(crate) fn canonical_name(name: &str) -> Cow<'_, str> {
    split_index(name).map_or(name.into(), |(bus, index)| format!("{bus}_{index}").into())
}

/// The two parts of `coin[0]`.
pub(crate) fn split_index(name: &str) -> Option<(&str, u32)> {
    let (bus, index) = name.strip_suffix(']')?.rsplit_once('[')?;
    Some((bus, index.parse().ok()?))
}
