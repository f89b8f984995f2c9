//! What may be typed at a place: names, operators, keywords, directives and snippets.

mod code;
mod lists;
mod snippets;

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::names::{Index, NameKind, Names, Occurrence};
use super::signature::Signature;
use super::structure::token_at;
use super::{Cursor, comments};
use crate::diagnostic::Source;
use crate::diagnostic::wording::excerpt;
use crate::document::Analysis;
use crate::names::glue;
use crate::names::spelling::spell;
use crate::options::Language;
use crate::syntax::TokenKind;
use crate::syntax::tree::Content;

/// With more names than this, only the first that contain the typed word are offered.
const MOST_NAMES: usize = 500;

/// The proposals for one place.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Completions {
    /// The part of a word before the cursor, which a proposal replaces.
    pub span: Range<usize>,
    /// The likeliest first. The editor filters them by what has been typed.
    pub items: Vec<Completion>,
    /// Some names are left out, so it is worth asking again after the next letter.
    pub is_partial: bool,
}

/// One proposal.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Completion {
    /// What the menu shows, and what is matched with the typed word.
    pub label: String,
    /// What it is.
    pub kind: CompletionKind,
    /// A few words beside the label, such as the role of a signal.
    pub detail: Option<String>,
    /// What it means, in Markdown.
    pub description: Option<String>,
    /// What to insert. `None` if it is of use only as a snippet.
    pub text: Option<String>,
    /// What to insert instead if the editor can: TextMate syntax, with places such as `${1:a}`.
    pub snippet: Option<String>,
}

/// What a proposal is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CompletionKind {
    /// Something that the file declares or uses.
    Name(NameKind),
    /// An operator or a constant.
    Operator,
    /// A section, a directive, or a fixed word.
    Keyword,
    /// A common pattern.
    Snippet,
}

impl Completion {
    fn new(label: impl Into<String>, kind: CompletionKind) -> Completion {
        let label = label.into();
        Completion {
            text: Some(label.clone()),
            label,
            kind,
            detail: None,
            description: None,
            snippet: None,
        }
    }

    fn keyword(word: &str, description: &str) -> Completion {
        Completion {
            description: Some(description.to_owned()),
            ..Completion::new(word, CompletionKind::Keyword)
        }
    }

    fn name(label: impl Into<String>, kind: NameKind) -> Completion {
        Completion {
            detail: Some(kind.noun().to_owned()),
            ..Completion::new(label, CompletionKind::Name(kind))
        }
    }
}

/// What may be typed at `cursor`. Nothing, in a string or an ordinary comment.
pub fn complete(analysis: &Analysis, cursor: Cursor) -> Completions {
    let names = Names::of(analysis);
    let Some(before) = names.model.text(cursor.source).get(..cursor.offset) else {
        return Completions::default();
    };
    let document = analysis.parsed();
    let is_in_word = |c: char| c.is_alphanumeric() || matches!(c, '_' | '@' | '\'');
    let span = before.trim_end_matches(is_in_word).len()..cursor.offset;
    let found = Completions {
        span,
        ..Completions::default()
    };
    let mut proposer = Proposer {
        names,
        cursor,
        before,
        found,
    };
    let token = cursor
        .offset
        .checked_sub(1)
        .and_then(|last| token_at(document, last));
    let token = token.map(|(placed, token)| (token.kind, token.span.at(placed.start)));
    match token {
        _ if cursor.source == Source::Part => proposer.in_part_file(),
        Some((TokenKind::LineComment, span)) => proposer.in_comment(span.start),
        Some((TokenKind::BlockComment | TokenKind::Quoted, span)) if cursor.offset < span.end => {}
        Some((TokenKind::UnclosedComment | TokenKind::UnclosedQuote, _)) => {}
        _ => proposer.in_code(),
    }
    proposer.found
}

struct Proposer<'a> {
    names: Names<'a>,
    cursor: Cursor,
    /// The text up to the cursor.
    before: &'a str,
    found: Completions,
}

impl<'a> Proposer<'a> {
    fn word(&self) -> &'a str {
        &self.before[self.found.span.start..]
    }

    fn language(&self) -> Language {
        self.names.model.document.language()
    }

    /// Lets the word reach further back, over the characters that `belongs` accepts.
    fn widen_word(&mut self, belongs: impl Fn(char) -> bool) {
        self.found.span.start = self.before.trim_end_matches(belongs).len();
    }

    /// In `GFre`, only `re` is the start of a name, unless some name starts with all of it.
    fn skip_glued_operators(&mut self) {
        let word = self.word();
        let typed = self.names.at(self.cursor).map(|name| &name.location);
        let continues =
            |name: &Occurrence| Some(&name.location) != typed && name.name.starts_with(word);
        if !self.names.all.iter().any(continues) {
            self.found.span.start +=
                glue::operators(word, |name| self.names.model.lists.meaning(name));
        }
    }

    /// Offers each name of the whole file that is `wanted`, once.
    fn offer_names(&mut self, wanted: impl Fn(&Occurrence, NameKind) -> bool) {
        let (names, is_ltlf) = (&self.names, self.language() == Language::Ltlf);
        // In `.ltlf`, the half-typed word is itself a signal.
        let typed = names.at(self.cursor).map(|name| &name.location);
        let mut seen = FxHashSet::default();
        let candidates = names.all.iter().filter(|name| {
            let counts = Some(&name.location) != typed
                && name.binder.is_none()
                && (is_ltlf || name.is_declaration);
            counts && name.index != Index::Computed && seen.insert((&name.name, name.index))
        });
        let candidates = candidates.filter_map(|name| Some((name, names.kind(name)?)));
        let mut candidates: Vec<_> = candidates
            .filter(|&(name, kind)| wanted(name, kind))
            .collect();
        if candidates.len() > MOST_NAMES {
            let word = self.word().to_lowercase();
            candidates.retain(|(name, _)| name.name.to_lowercase().contains(&word));
            candidates.sort_by_key(|(name, _)| name.name.len());
            candidates.truncate(MOST_NAMES);
            self.found.is_partial = true;
        }
        let items: Vec<_> = candidates
            .into_iter()
            .map(|(name, kind)| self.describe(name, kind))
            .collect();
        self.found.items.extend(items);
    }

    fn describe(&self, name: &Occurrence, kind: NameKind) -> Completion {
        let model = self.names.model;
        let Some(symbol) = model.symbols.get(&name.name) else {
            let written = &model.text(name.location.source)
                [name.location.span.end..self.names.end_with_suffix(name)];
            let label = match name.bit() {
                Some(bit) if written.is_empty() && spell(&name.name) == name.name => {
                    format!("{}[{bit}]", name.name)
                }
                Some(bit) => spell(&format!("{}_{bit}", name.name)),
                None => spell(&name.name),
            };
            return Completion::name(label, kind);
        };
        let mut completion = Completion::name(&*name.name, kind);
        completion.description = comments::description(&model.document, symbol.item);
        let item = &model.document.items()[symbol.item].item;
        match (&item.content, kind) {
            (Content::Definition(definition), NameKind::Function) => {
                let Signature {
                    label, parameters, ..
                } = Signature::of_definition(item, definition);
                let places = parameters
                    .into_iter()
                    .zip(1..)
                    .map(|(at, number)| format!("${{{number}:{}}}", &label[at]));
                let call = format!("{}({})", name.name, places.collect::<Vec<_>>().join(", "));
                let has_brackets =
                    model.text(self.cursor.source)[self.cursor.offset..].starts_with('(');
                completion.snippet = (!has_brackets).then_some(call);
                completion.detail = Some(label);
            }
            (Content::Definition(_), _) => {
                completion.detail = Some(excerpt(item.text(item.span())))
            }
            _ => {}
        }
        completion
    }
}
