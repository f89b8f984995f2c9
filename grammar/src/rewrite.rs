//! Edits that add or remove whole lines, in the style of the file.

use std::ops::Range;

use crate::diagnostic::TextEdit;
use crate::lines::{LINE_ENDS, line_end, line_start, newline};
use crate::syntax::directive::DirectiveKind;
use crate::syntax::lexer::is_space;
use crate::syntax::tree::Content;
use crate::syntax::{Block, Parsed, Placed};

/// Adds directives with their arguments: before the first directive of the file's head, or else at
/// the very top.
pub(crate) fn add_directives(
    document: &Parsed,
    directives: &[(DirectiveKind, String)],
) -> TextEdit {
    let text = document.text();
    let top = text.len() - text.trim_start_matches('\u{feff}').len();
    let first = document.items().first().and_then(|head| {
        let start = head.item.directives.first()?.span.start();
        (start < head.item.span().start() && starts_line(text, start))
            .then(|| line_start(text, start))
    });
    let line = |(kind, arguments): &(DirectiveKind, String)| {
        let space = if arguments.is_empty() { "" } else { " " };
        format!("// {}{space}{arguments}{}", kind.word(), newline(text))
    };
    TextEdit::insert(
        first.unwrap_or(top).max(top),
        directives.iter().map(line).collect::<String>(),
    )
}

/// Gives the directive of `kind` this `value`, adding the directive if there is none.
pub(crate) fn set_directive(document: &Parsed, kind: DirectiveKind, value: &str) -> Vec<TextEdit> {
    let present = document
        .directives()
        .filter(|(_, directive)| directive.kind == kind);
    let arguments = present
        .flat_map(|(start, directive)| directive.arguments.first().map(|span| span.at(start)));
    let mut edits: Vec<TextEdit> = arguments
        .map(|span| TextEdit::replace(span, value))
        .collect();
    if edits.is_empty() {
        edits.push(add_directives(document, &[(kind, value.to_owned())]));
    }
    edits
}

/// Removes the line comment around `offset`, and its line if nothing else is on it.
pub(crate) fn remove_comment(document: &Parsed, offset: usize) -> TextEdit {
    let mut comments = document
        .directives()
        .map(|(start, directive)| directive.span.at(start));
    remove(
        document.text(),
        comments
            .find(|span| span.contains(&offset))
            .unwrap_or(offset..offset),
    )
}

/// Adds `entry` to the last TLSF section of kind `block`, or to a new one at the end of `MAIN`.
pub(crate) fn add_entry(document: &Parsed, block: Block, entry: &str) -> Option<TextEdit> {
    let (text, items) = (document.text(), document.items());
    let footer = |block| {
        items.iter().rposition(|placed| {
            placed.item.content == Content::Footer && placed.item.block == block
        })
    };
    let position = footer(block).or_else(|| footer(Block::Main))?;
    let last = &items[position.checked_sub(1)?];
    let brace = items[position].end() - 1;
    let addition = match items[position].item.block == block {
        true => format!("{entry};"),
        false => format!("{} {{ {entry}; }}", block.keyword()?),
    };
    let lacks_semicolon = last.item.block == block && !last.item.text.ends_with(';');
    let lead = if lacks_semicolon { ";" } else { "" };
    if !starts_line(text, brace) {
        return Some(TextEdit::insert(last.end(), format!("{lead} {addition}")));
    }
    let indentation = match last.item.content {
        Content::Header(_) => format!("{}  ", indentation(text, brace)),
        _ => indentation(text, last.start + last.item.span().start()).to_owned(),
    };
    // A comment after the last entry stays with that entry.
    let between = &text[last.end()..line_start(text, brace)];
    let kept = if between.contains("/*") {
        ""
    } else {
        &between[..line_end(between, 0)]
    };
    let replacement = format!("{lead}{kept}{}{indentation}{addition}", newline(text));
    Some(TextEdit::replace(
        last.end()..last.end() + kept.len(),
        replacement,
    ))
}

/// Whether only white space precedes `offset` on its line.
pub(crate) fn starts_line(text: &str, offset: usize) -> bool {
    let before = text[..offset].trim_end_matches(|c| is_space(c) && !LINE_ENDS.contains(&c));
    before.is_empty() || before.ends_with(LINE_ENDS)
}

fn indentation(text: &str, offset: usize) -> &str {
    let line = &text[line_start(text, offset)..offset];
    &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
}

/// Removes the code of an item, and leaves the comments before it.
pub(crate) fn remove_item(document: &Parsed, placed: &Placed) -> TextEdit {
    remove(
        document.text(),
        placed.start + placed.item.span().start()..placed.end(),
    )
}

/// Removes `span`, and its lines if nothing else is on them.
fn remove(text: &str, mut span: Range<usize>) -> TextEdit {
    let after = &text[span.end..];
    if starts_line(text, span.start) && (after.is_empty() || after.starts_with(LINE_ENDS)) {
        let line_end = if after.starts_with("\r\n") {
            2
        } else {
            after.len().min(1)
        };
        let margin = text[line_start(text, span.start)..span.start].trim_start_matches('\u{feff}');
        span = span.start - margin.len()..span.end + line_end;
    }
    TextEdit::replace(span, "")
}
