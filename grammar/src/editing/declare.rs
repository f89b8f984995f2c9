//! Declaring an unknown bus or parameter of a TLSF file.
//!
//! A single signal has its fixes on the diagnostic. These need a look at every use of the name,
//! which is too slow for each error of each keystroke.

use std::ops::Range;

use super::names::{Index, Names, Occurrence};
use super::structure::{Prefix, code_after, sections};
use crate::diagnostic::wording::quote;
use crate::lines::{line_start, newline};
use crate::syntax::{Block, TokenKind};
use crate::{Analysis, Document, Fix, TextEdit, rewrite};

/// For a parameter, and for the width of a bus whose indices do not tell.
const FIRST_GUESS: u32 = 2;

/// The ways to declare the first name in `selection`, if it is unknown and used as a bus or as a number.
pub fn declarations(analysis: &Analysis, selection: Range<usize>) -> Vec<Fix> {
    let (document, names) = (analysis.document(), Names::of(analysis));
    let unknown = names
        .first_in(&selection)
        .filter(|name| names.kind(name).is_none() && name.list.is_none());
    let Some(unknown) = unknown else {
        return Vec::new();
    };
    let fix = |noun: &str, edit: Option<TextEdit>| {
        Some(Fix::new(
            format!("Declare {} as {noun}", quote(&unknown.name)),
            [edit?],
        ))
    };
    if unknown.index != Index::None {
        let needed =
            |other: &Occurrence| other.bit().map_or(FIRST_GUESS, |bit| bit.saturating_add(1));
        let indexed = names
            .like(unknown)
            .filter(|other| other.index != Index::None);
        let entry = format!(
            "{}[{}]",
            unknown.name,
            indexed.map(needed).max().unwrap_or(FIRST_GUESS)
        );
        let sides = [
            (Block::Inputs, "a bus of inputs"),
            (Block::Outputs, "a bus of outputs"),
        ];
        let fixes =
            sides.map(|(block, noun)| fix(noun, rewrite::add_entry(document, block, &entry)));
        return fixes.into_iter().flatten().collect();
    }
    let span = &unknown.location.span;
    let is_called = |prefix: &Prefix| {
        let next = code_after(&prefix.placed.item, span.end - prefix.placed.start).next();
        next.is_some_and(|token| token.kind == TokenKind::OpenCall)
    };
    let is_number = Prefix::before(document, span.start)
        .is_some_and(|p| p.is_in_square_brackets() && !is_called(&p));
    let edit =
        is_number.then(|| add_parameter(document, &format!("{} = {FIRST_GUESS}", unknown.name)));
    Vec::from_iter(fix("a parameter", edit.flatten()))
}

/// Adds `entry` to `PARAMETERS`, and that section and `GLOBAL` if they are missing.
fn add_parameter(document: &Document, entry: &str) -> Option<TextEdit> {
    let (text, sections) = (document.text(), sections(document));
    let section = |block| sections.iter().find(|section| section.block == block);
    if section(Block::Parameters).is_some() {
        return rewrite::add_entry(document, Block::Parameters, entry);
    }
    let parameters = format!("  PARAMETERS {{\n    {entry};\n  }}\n");
    let (next, addition) = match section(Block::Definitions) {
        Some(definitions) => (definitions, format!("{parameters}\n")),
        None => (
            section(Block::Main)?,
            format!("GLOBAL {{\n{parameters}}}\n\n"),
        ),
    };
    let start = next.span.start;
    let offset = if rewrite::starts_line(text, start) {
        line_start(text, start)
    } else {
        start
    };
    Some(TextEdit::insert(
        offset,
        addition.replace('\n', newline(text)),
    ))
}
