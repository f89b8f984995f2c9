//! Declaring an unknown name of a TLSF file, as whatever its uses suggest.
//!
//! The diagnostic has the fixes for a single signal. These also serve in an entry that does not
//! parse, and look at every use of the name, which is too slow for each error of each keystroke.

use std::ops::Range;

use super::names::{Index, Names, Occurrence};
use super::structure::{Prefix, code_after, sections};
use crate::diagnostic::wording::quote;
use crate::diagnostic::{Fix, TextEdit};
use crate::document::Analysis;
use crate::lines::{line_start, newline};
use crate::rewrite;
use crate::syntax::{Block, Parsed, TokenKind};

/// For a parameter, and for the width of a bus whose indices do not tell.
const FIRST_GUESS: u32 = 2;

/// The ways to declare the first name in `selection`, if it is unknown.
pub fn declarations(analysis: &Analysis, selection: Range<usize>) -> Vec<Fix> {
    let (document, names) = (analysis.parsed(), Names::of(analysis));
    let is_unknown = |name: &&Occurrence| names.kind(name).is_none() && name.list.is_none();
    let unknown = names.first_in(&selection).filter(is_unknown);
    let prefix = unknown.and_then(|name| Prefix::before(document, name.location.span.end));
    let (Some(unknown), Some(prefix)) = (unknown, prefix) else {
        return Vec::new();
    };
    let (name, item) = (&*unknown.name, &prefix.placed.item);
    let fix = |noun: &str, edit: Option<TextEdit>| {
        Some(Fix::new(
            format!("Declare {} as {noun}", quote(name)),
            [edit?],
        ))
    };
    let as_signal = |entry: &str, nouns: [&str; 2]| {
        let sides = [Block::Inputs, Block::Outputs].into_iter().zip(nouns);
        sides
            .filter_map(|(block, noun)| fix(noun, rewrite::add_entry(document, block, entry)))
            .collect()
    };
    let next = code_after(item, unknown.location.span.end - prefix.placed.start).next();
    match next.map(|token| token.kind) {
        Some(TokenKind::OpenCall) => Vec::new(),
        _ if prefix.is_in_square_brackets() => {
            let edit = add_parameter(document, &format!("{name} = {FIRST_GUESS}"));
            Vec::from_iter(fix("a parameter", edit))
        }
        Some(TokenKind::OpenIndex) if !matches!(item.block, Block::Inputs | Block::Outputs) => {
            let needed =
                |other: &Occurrence| other.bit().map_or(FIRST_GUESS, |bit| bit.saturating_add(1));
            let indexed = names
                .like(unknown)
                .filter(|other| other.index != Index::None);
            let width = indexed.map(needed).max().unwrap_or(FIRST_GUESS);
            as_signal(
                &format!("{name}[{width}]"),
                ["a bus of inputs", "a bus of outputs"],
            )
        }
        _ if item.block.holds_formulas() => as_signal(name, ["an input", "an output"]),
        _ => Vec::new(),
    }
}

/// Adds `entry` to `PARAMETERS`, and that section and `GLOBAL` if they are missing.
fn add_parameter(document: &Parsed, entry: &str) -> Option<TextEdit> {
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
