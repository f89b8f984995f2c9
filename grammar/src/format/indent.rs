//! How far the lines of one item are indented.

use super::spacing::Place;
use crate::syntax::operator::BinaryOp;
use crate::syntax::segment::Shape;
use crate::syntax::{Block, Item, TokenKind};

/// One level of indentation.
pub(super) const INDENT: &str = "  ";

/// Without a bound, a bracket on each line would make the output grow with the square of the input.
const DEEPEST: u8 = 24;

/// The inside of a bracket, or of the item as a whole.
#[derive(Clone, Copy)]
struct Frame {
    /// The level of the line that opened it.
    outer: u8,
    /// The level of the lines that start in it.
    inner: u8,
    /// The operator whose square bracket this is.
    operator: Option<TokenKind>,
}

impl Frame {
    fn on_line(level: u8, operator: Option<TokenKind>) -> Frame {
        Frame {
            outer: level,
            inner: deeper(level),
            operator,
        }
    }
}

fn deeper(level: u8) -> u8 {
    DEEPEST.min(level + 1)
}

/// Follows the code of an item, token by token.
pub(super) struct Indenter {
    shape: Shape,
    frame: Frame,
    enclosing: Vec<Frame>,
    /// The level of the line on which the present operand started.
    line: u8,
    previous: Option<TokenKind>,
}

impl Indenter {
    pub(super) fn new(item: &Item) -> Indenter {
        let level = match item.block {
            Block::Top => 0,
            block if block.parent() == Block::Top => 1,
            _ => 2,
        };
        Indenter {
            shape: item.shape,
            frame: Frame::on_line(level, None),
            enclosing: Vec::new(),
            line: level,
            previous: None,
        }
    }

    /// The operator in whose square brackets the next token stands.
    pub(super) fn bracket(&self) -> Option<TokenKind> {
        self.frame.operator
    }

    /// The level of a line that starts with `first`.
    pub(super) fn start_line(&mut self, first: TokenKind) -> u8 {
        use TokenKind::*;
        let below = self.frame.inner.max(deeper(self.line));
        let level = match self.previous {
            None if self.shape == Shape::Footer && first == CloseBrace => {
                self.line.saturating_sub(1)
            }
            None => self.line,
            _ if first.is_closer() || self.shape == Shape::Header => self.frame.outer,
            // All that follows an arrow is its right side.
            Some(Binary(BinaryOp::Implies | BinaryOp::Iff)) => {
                self.frame.inner = below;
                below
            }
            Some(Unary(_) | CloseBounds) => below,
            _ => self.frame.inner,
        };
        if !first.is_comment() {
            self.line = level;
        }
        level
    }

    /// Moves past a token that is no comment.
    pub(super) fn pass(&mut self, kind: TokenKind, place: Place) {
        if kind.closer().is_some() && self.shape != Shape::Header {
            let operator = self.previous.filter(|_| kind == TokenKind::OpenBounds);
            self.enclosing.push(self.frame);
            self.frame = Frame::on_line(self.line, operator);
        } else if kind.is_closer() {
            self.line = self.frame.outer;
            self.frame = self.enclosing.pop().unwrap_or(self.frame);
        } else if kind == TokenKind::Comma {
            self.start_case();
        } else if kind == TokenKind::Colon && place == Place::Expression {
            self.frame.inner = deeper(self.line);
        }
        self.previous = Some(kind);
    }

    /// Forgets the extra indentation of the case, or the argument, that has ended.
    pub(super) fn start_case(&mut self) {
        self.frame.inner = deeper(self.frame.outer);
    }
}
