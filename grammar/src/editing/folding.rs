//! What can be folded away: sections, entries, brackets and comments that take several lines.

use std::cmp::Reverse;
use std::ops::Range;

use super::structure::{bracket_pairs, entry_span, sections};
use crate::document::Analysis;
use crate::lines::LineIndex;
use crate::rewrite::starts_line;
use crate::syntax::lexer::is_space;
use crate::syntax::{Parsed, TokenKind};

/// Text of which only the first line need be shown.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fold {
    /// It leaves out a closing bracket that starts a line, so that this stays in view.
    pub span: Range<usize>,
    /// It is a comment, or a run of them.
    pub is_comment: bool,
}

/// In order, and at most one for each line that they start on.
pub fn folds(analysis: &Analysis) -> Vec<Fold> {
    let document = analysis.parsed();
    let lines = LineIndex::new(document.text());
    let mut code: Vec<Range<usize>> = sections(document)
        .into_iter()
        .map(|section| section.span)
        .collect();
    for placed in document
        .items()
        .iter()
        .filter(|placed| placed.item.is_entry())
    {
        code.push(entry_span(placed));
        code.extend(
            bracket_pairs(&placed.item)
                .map(|(open, close)| open.span.to(close.span).at(placed.start)),
        );
    }
    let takes_lines = |span: &Range<usize>| lines.line(span.start) < lines.line(span.end);
    let code = code
        .into_iter()
        .filter(takes_lines)
        .map(|span| (without_closer(document.text(), span), false));
    let comments = comment_runs(document, &lines)
        .into_iter()
        .map(|span| (span, true));
    let spans = code.chain(comments).filter(|(span, _)| takes_lines(span));
    let mut folds: Vec<Fold> = spans
        .map(|(span, is_comment)| Fold { span, is_comment })
        .collect();
    folds.sort_by_key(|fold| (fold.span.start, Reverse(fold.span.end)));
    folds.dedup_by_key(|fold| lines.line(fold.span.start));
    folds
}

fn without_closer(text: &str, span: Range<usize>) -> Range<usize> {
    let inside = text[..span.end]
        .trim_end_matches(';')
        .strip_suffix([')', ']', '}']);
    match inside.filter(|inside| starts_line(text, inside.len())) {
        Some(inside) => span.start..inside.trim_end_matches(is_space).len(),
        None => span,
    }
}

/// Each block comment, and each run of line comments that have their lines to themselves.
fn comment_runs(document: &Parsed, lines: &LineIndex) -> Vec<Range<usize>> {
    let mut runs: Vec<Range<usize>> = Vec::new();
    let mut last_line = None;
    for placed in document.items() {
        for token in placed
            .item
            .tokens
            .iter()
            .filter(|token| token.kind.is_comment())
        {
            let span = token.span.at(placed.start);
            let line = lines.line(span.start);
            let joins =
                token.kind == TokenKind::LineComment && starts_line(document.text(), span.start);
            match runs.last_mut() {
                Some(run) if joins && last_line == Some(line - 1) => run.end = span.end,
                _ => runs.push(span),
            }
            last_line = joins.then_some(line);
        }
    }
    runs
}
