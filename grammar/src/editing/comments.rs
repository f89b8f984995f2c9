//! The comment that describes a declaration: the one just above it, or else the one after it.

use crate::lines::{LINE_ENDS, line_breaks};
use crate::markdown::prose;
use crate::rewrite::starts_line;
use crate::syntax::{Item, Parsed, Token};

const LONGEST: usize = 1_000;

/// The description of the item at `position`, as one paragraph of Markdown.
pub(super) fn description(document: &Parsed, position: usize) -> Option<String> {
    let placed = &document.items()[position];
    let item = &*placed.item;
    let mut below = item.span().start();
    let leading = &item.tokens[..item
        .tokens
        .partition_point(|token| token.span.start() < below)];
    let above = leading.iter().rev().take_while(|comment| {
        let gap =
            &item.text[comment.span.end()..std::mem::replace(&mut below, comment.span.start())];
        line_breaks(gap) < 2 && starts_line(document.text(), placed.start + comment.span.start())
    });
    let above = &leading[leading.len() - above.count()..];
    let after = || {
        let next = &*document.items().get(position + 1)?.item;
        let comment = next
            .tokens
            .first()
            .filter(|token| token.kind.is_comment() && !token.on_new_line)?;
        paragraph(next, &[*comment])
    };
    paragraph(item, above).or_else(after)
}

fn paragraph(item: &Item, comments: &[Token]) -> Option<String> {
    let lines = comments
        .iter()
        .flat_map(|comment| item.text(comment.span).split(LINE_ENDS));
    let bare = lines.map(|line| {
        line.trim()
            .trim_end_matches("*/")
            .trim_start_matches(['/', '*', ' '])
    });
    let words = bare
        .filter(|line| !line.starts_with('@'))
        .flat_map(str::split_whitespace);
    let mut paragraph = String::new();
    for word in words {
        if paragraph.len() + word.len() > LONGEST {
            paragraph += "…";
            break;
        }
        paragraph.extend([word, " "]);
    }
    Some(prose(paragraph.trim_end())).filter(|paragraph| !paragraph.is_empty())
}
