//! Renaming. The result is read again, and refused unless every name still means what it did.

use ltlf_problem::{Role, SignalId};

use super::Cursor;
use super::names::{NameKind, Names, Occurrence};
use crate::diagnostic::wording::quote;
use crate::diagnostic::{Location, Source, TextEdit};
use crate::document::{Analysis, Document};
use crate::options::Language;
use crate::syntax::Block;
use crate::syntax::lexer::{is_reserved_in_ltlf, is_reserved_in_tlsf, is_word};

/// Why a name was not changed. Each holds the new name, in backticks.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum RenameError {
    /// The cursor is not on a name.
    #[error("There is no name here.")]
    NoName,
    /// The new name is not one word.
    #[error("{0} is not a name: use letters, digits and `_`, and do not start with a digit.")]
    Malformed(String),
    /// The new name is a word of the language.
    #[error("{0} is an operator or a keyword.")]
    Reserved(String),
    /// The new name would be confused with something else.
    #[error("{0} already means something else in this file.")]
    Taken(String),
    /// A pattern would match the signal no longer, or newly.
    #[error("As {0}, the signal would have another role.")]
    ChangesRole(String),
}

/// The text that [`rename`] would replace at `cursor`.
pub fn rename_target(analysis: &Analysis, cursor: Cursor) -> Option<Location> {
    Some(Names::of(analysis).at(cursor)?.location.clone())
}

/// The edits, to the specification and its `.part` file, that rename what is at `cursor`.
///
/// If the role of a signal came from its old name, they also write that role down.
pub fn rename(
    analysis: &Analysis,
    cursor: Cursor,
    new_name: &str,
) -> Result<Vec<TextEdit>, RenameError> {
    let names = Names::of(analysis);
    let target = names.at(cursor).ok_or(RenameError::NoName)?;
    check_spelling(new_name, analysis.document().language())?;
    // Glued to `GF`, the new name might be split elsewhere.
    let replace = |occurrence: &Occurrence| {
        let space = if occurrence.glued > 0 { " " } else { "" };
        TextEdit::replace(occurrence.location.clone(), format!("{space}{new_name}"))
    };
    let mut edits: Vec<TextEdit> = names.like(target).map(replace).collect();
    let result = edited(analysis, &edits);
    let renamed = Names::of(&result);
    if !binds_alike(&names, &renamed, target, new_name) || errors(&result) > errors(analysis) {
        return Err(RenameError::Taken(quote(new_name)));
    }
    let lost = lost_roles(&names, &renamed);
    if !lost.is_empty() {
        let refusal = || RenameError::ChangesRole(quote(new_name));
        let declarations = declare_again(&result, &lost).ok_or_else(refusal)?;
        let declarations: Vec<_> = declarations
            .into_iter()
            .map(|edit| before(&edits, edit))
            .collect();
        edits.extend(declarations);
        TextEdit::sort(&mut edits);
        if !lost_roles(&names, &Names::of(&edited(analysis, &edits))).is_empty() {
            return Err(refusal());
        }
    }
    Ok(edits)
}

fn check_spelling(name: &str, language: Language) -> Result<(), RenameError> {
    let is_reserved = match language {
        Language::Tlsf => is_reserved_in_tlsf(name) || Block::from_keyword(name).is_some(),
        Language::Ltlf => is_reserved_in_ltlf(name),
    };
    match (is_word(name, language), is_reserved) {
        (false, _) => Err(RenameError::Malformed(quote(name))),
        (true, true) => Err(RenameError::Reserved(quote(name))),
        (true, false) => Ok(()),
    }
}

fn edited(analysis: &Analysis, edits: &[TextEdit]) -> Analysis {
    let model = &analysis.model;
    let apply = |source| {
        let own = edits.iter().filter(|edit| edit.location.source == source);
        TextEdit::apply(model.text(source), own)
    };
    let mut overrides = model.overrides.clone();
    overrides.part = overrides.part.map(|_| apply(Source::Part));
    Document::new(apply(Source::Specification), model.document.language()).analyze(&overrides)
}

fn errors(analysis: &Analysis) -> usize {
    analysis
        .diagnostics()
        .iter()
        .filter(|d| d.is_error_in_text())
        .count()
}

/// Whether the occurrences of `target`, and only they, have become one thing called `new_name`.
fn binds_alike(old: &Names, new: &Names, target: &Occurrence, new_name: &str) -> bool {
    let renamed = (target.binder, new_name);
    let agree = |(old, new): (&Occurrence, &Occurrence)| match old.subject() == target.subject() {
        true => new.subject() == renamed,
        false => new.subject() == old.subject() && new.subject() != renamed,
    };
    old.all.len() == new.all.len() && old.all.iter().zip(&new.all).all(agree)
}

/// The signals in the `new` formulas whose role is not what it was, each with the old one.
fn lost_roles(old: &Names, new: &Names) -> Vec<(Option<SignalId>, Role)> {
    let is_code = |occurrence: &&Occurrence| occurrence.list.is_none();
    let pairs = old
        .all
        .iter()
        .filter(is_code)
        .zip(new.all.iter().filter(is_code));
    let lost = pairs.filter_map(|(before, after)| match old.kind(before) {
        kind @ Some(NameKind::Signal(role)) if kind != new.kind(after) => {
            Some((new.single_signal(after), role))
        }
        _ => None,
    });
    lost.collect()
}

fn declare_again(renamed: &Analysis, lost: &[(Option<SignalId>, Role)]) -> Option<Vec<TextEdit>> {
    let mut ids: Vec<SignalId> = lost.iter().map(|&(id, _)| id).collect::<Option<_>>()?;
    ids.sort();
    ids.dedup();
    let is_ltlf = renamed.document().language() == Language::Ltlf;
    let fix = is_ltlf.then(|| renamed.model.role_editor().declare(&ids, lost[0].1))??;
    Some(fix.edits)
}

/// An `insertion` into the text that `edits` produce, as one into the text that they start from.
fn before(edits: &[TextEdit], mut insertion: TextEdit) -> TextEdit {
    let Location { source, span } = &mut insertion.location;
    let mut offset = span.start;
    for edit in edits.iter().filter(|edit| edit.location.source == *source) {
        if edit.location.span.start < offset {
            offset = offset + edit.location.span.len() - edit.text.len();
        }
    }
    *span = offset..offset;
    insertion
}
