//! Decides what stands between each two tokens: spaces, or a line break.

use std::ops::Range;

use super::indent::Indenter;
use super::piece::{Column, Gap, Piece};
use super::spacing::{Place, wants_space};
use crate::lines::line_breaks;
use crate::syntax::operator::UnaryOp;
use crate::syntax::segment::Shape;
use crate::syntax::tree::Content;
use crate::syntax::{Item, Parsed, Placed, Span, Token, TokenKind};

pub(super) fn pieces(document: &Parsed) -> Vec<Piece> {
    let mut layout = Layout {
        text: document.text(),
        pieces: Vec::new(),
        owes_break: false,
        blank_line: None,
    };
    let mut previous = None;
    for placed in document.items() {
        layout.item(placed, previous);
        previous = Some(placed.item.shape);
    }
    layout.pieces
}

struct Layout<'a> {
    text: &'a str,
    pieces: Vec<Piece>,
    /// The next code starts a line. Comments may still trail the present one.
    owes_break: bool,
    /// Whether the next break leaves a blank line, if that is not the author's choice.
    blank_line: Option<bool>,
}

impl Layout<'_> {
    fn item(&mut self, placed: &Placed, previous_item: Option<Shape>) {
        let item = &*placed.item;
        self.owes_break = true;
        self.blank_line = match (previous_item, item.shape) {
            (Some(Shape::Header), _) => Some(false),
            (Some(Shape::Footer), Shape::Header) => Some(true),
            _ => None,
        };
        let case_boundaries = case_boundaries(item);
        let mut indenter = Indenter::new(item);
        let mut previous_code = None;
        for &token in &item.tokens {
            let place = Place::of(item, indenter.bracket());
            let span = token.span.at(placed.start);
            let after = self.pieces.last().map_or(0, |piece| piece.span.end());
            let written = &self.text[after..span.start];
            let gap = match self.line_break(item, token, written) {
                Some(blank_line) => {
                    (self.owes_break, self.blank_line) = (false, None);
                    let level = indenter.start_line(token.kind);
                    Gap::Break { blank_line, level }
                }
                None => Gap::Spaces(self.has_space(token.kind, span.clone(), place).into()),
            };
            self.pieces.push(Piece {
                kind: token.kind,
                span: Span::new(span.start, span.end),
                gap,
                column: Column::of(previous_code, token.kind, place),
                was_padded: written.chars().nth(1).is_some() || written == "\t",
            });
            if !token.kind.is_comment() {
                previous_code = Some(token.kind);
                indenter.pass(token.kind, place);
                self.owes_break = case_boundaries.binary_search(&token.span.end()).is_ok();
                if self.owes_break {
                    indenter.start_case();
                }
            }
        }
    }

    /// If `token` starts a line, whether a blank line precedes it.
    fn line_break(&self, item: &Item, token: Token, written: &str) -> Option<bool> {
        let Some(previous) = self.pieces.last().map(|piece| piece.kind) else {
            return Some(false);
        };
        let written_breaks = line_breaks(written);
        let ends_section = item.shape == Shape::Footer && !token.kind.is_comment();
        let breaks = match token.kind {
            _ if previous == TokenKind::LineComment => true,
            _ if ends_section => previous != TokenKind::OpenBrace,
            TokenKind::Semicolon => false,
            TokenKind::OpenBrace if item.shape == Shape::Header => false,
            kind => written_breaks > 0 || (self.owes_break && !kind.is_comment()),
        };
        breaks.then(|| !ends_section && self.blank_line.unwrap_or(written_breaks > 1))
    }

    fn has_space(&self, kind: TokenKind, span: Range<usize>, place: Place) -> bool {
        self.pieces.last().is_some_and(|previous| {
            let is_letter = |at: usize| self.text.as_bytes()[at].is_ascii_alphabetic();
            let letters_meet = is_letter(previous.span.end() - 1) && is_letter(span.start);
            match previous.kind {
                // Letters that touch, as in `GF`, stay so: an option may declare them as a signal.
                TokenKind::Unary(_) if letters_meet => previous.span.end() < span.start,
                // `NOT`, unlike `!`.
                TokenKind::Unary(UnaryOp::Not) if is_letter(previous.span.start()) => true,
                _ => letters_meet || wants_space(previous.kind, kind, place),
            }
        })
    }
}

/// Where the tokens end after which a case starts, in a definition that has several.
fn case_boundaries(item: &Item) -> Vec<usize> {
    let Content::Definition(definition) = &item.content else {
        return Vec::new();
    };
    let [all_but_last @ .., _] = &definition.cases[..] else {
        return Vec::new();
    };
    let equals = item.code().find(|token| token.kind == TokenKind::Equals);
    let equals = equals
        .filter(|_| !all_but_last.is_empty())
        .map(|token| token.span);
    let values = all_but_last.iter().map(|case| item.tree.span(case.value));
    equals.into_iter().chain(values).map(Span::end).collect()
}
