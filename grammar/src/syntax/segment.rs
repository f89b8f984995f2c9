//! Finds where an item ends.
//!
//! Items tile the file. Each starts with the white space and comments before it, and ends with its
//! last token. To find that end, nothing is read past the end of the *next* item: incremental
//! parsing relies on this.

use super::lexer::{Dialect, Lexer};
use super::token::Entry;
use super::{Block, Token, TokenKind};
use crate::options::Language;

/// The tokens of one item.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Segment {
    pub(crate) tokens: Vec<Token>,
    pub(crate) length: usize,
    pub(crate) shape: Shape,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shape {
    /// An entry of a section, or a formula of an `.ltlf` file.
    Entry,
    /// An entry that the next one follows without a `;`.
    UnterminatedEntry,
    /// A word and, unless it was forgotten, a `{`.
    Header,
    /// The `}` of a section.
    Footer,
    /// What follows the last token of the file. Every file has this item.
    End,
}

/// What a token means for the item that is being read.
enum Step {
    Continue,
    /// The item ends with this token.
    Last(Shape),
    /// The item ended with its first so many tokens.
    Ended(usize, Shape),
}

/// The item at the start of `text`, which stands in `block`.
pub(crate) fn segment(text: &str, dialect: &Dialect, block: Block) -> Segment {
    let mut scanner = Scanner {
        text,
        lexer: Lexer::new(text, dialect, block),
        block,
        previous: None,
        kept: 0,
        brackets: 0,
        braces: 0,
        in_header: false,
        in_body: false,
        last_line_break: None,
    };
    let mut tokens = Vec::new();
    let (kept, shape) = loop {
        let Some(token) = scanner.lexer.next() else {
            if scanner.previous.is_some() {
                break (scanner.kept, Shape::Entry);
            }
            let (length, shape) = (text.len(), Shape::End);
            return Segment {
                tokens,
                length,
                shape,
            };
        };
        tokens.push(token);
        if token.kind.is_comment() {
            continue;
        }
        let step = match dialect.language {
            Language::Tlsf => scanner.tlsf_step(token),
            Language::Ltlf => scanner.ltlf_step(token),
        };
        match step {
            Step::Continue => (scanner.previous, scanner.kept) = (Some(token.kind), tokens.len()),
            Step::Last(shape) => break (tokens.len(), shape),
            Step::Ended(kept, shape) => break (kept, shape),
        }
    };
    tokens.truncate(kept);
    tokens.shrink_to_fit();
    let length = tokens[kept - 1].span.end();
    Segment {
        tokens,
        length,
        shape,
    }
}

struct Scanner<'a> {
    text: &'a str,
    lexer: Lexer<'a>,
    block: Block,
    /// The last token that was no comment, and how many tokens there are up to and with it.
    previous: Option<TokenKind>,
    kept: usize,
    brackets: usize,
    braces: usize,
    in_header: bool,
    /// The `=` of a definition has been read.
    in_body: bool,
    /// How many tokens precede the last place where a new definition could have started.
    last_line_break: Option<usize>,
}

impl Scanner<'_> {
    /// No expression has two operands in a row, so a line that starts with the second is a new one.
    fn breaks_line(&self, token: Token) -> bool {
        token.on_new_line
            && token.kind.starts_operand()
            && self.previous.is_some_and(TokenKind::ends_operand)
    }

    fn ltlf_step(&self, token: Token) -> Step {
        match token.kind {
            TokenKind::Semicolon => Step::Last(Shape::Entry),
            _ if self.breaks_line(token) => Step::Ended(self.kept, Shape::Entry),
            _ => Step::Continue,
        }
    }

    fn tlsf_step(&mut self, token: Token) -> Step {
        let is_first = self.previous.is_none();
        if self.in_header {
            return Step::Last(Shape::Header);
        }
        if token.kind == TokenKind::Name {
            let opens = Block::from_keyword(&self.text[token.span.range()]);
            let may_open = opens.is_some() || self.block.is_container();
            if may_open && self.lexer.peek() == Some('{') {
                self.in_header = true;
                return self.end_before(is_first, Step::Continue);
            }
            if opens.is_some() && self.block.is_container() {
                return self.end_before(is_first, Step::Last(Shape::Header));
            }
            if self.block == Block::Info && self.lexer.peek() == Some(':') {
                return self.end_before(is_first, Step::Continue);
            }
        }
        match token.kind {
            TokenKind::Semicolon => Step::Last(Shape::Entry),
            TokenKind::CloseBrace if self.braces == 0 => {
                self.end_before(is_first, Step::Last(Shape::Footer))
            }
            _ => self.entry_step(token),
        }
    }

    /// For a token that starts an item: ends the one before it, if that is what is being read.
    fn end_before(&self, is_first: bool, if_first: Step) -> Step {
        match is_first {
            true => if_first,
            false => Step::Ended(self.kept, Shape::Entry),
        }
    }

    /// Looks out for a forgotten `;`.
    fn entry_step(&mut self, token: Token) -> Step {
        let breaks = self.brackets == 0 && self.braces == 0 && self.breaks_line(token);
        match self.block.entry() {
            Some(Entry::Signal | Entry::Formula) if breaks => {
                return Step::Ended(self.kept, Shape::UnterminatedEntry);
            }
            // The cases of a definition follow each other like that too: only a second `=` tells.
            Some(Entry::Definition) if breaks && self.in_body => {
                self.last_line_break = Some(self.kept);
            }
            _ => {}
        }
        match (token.kind, self.last_line_break) {
            (TokenKind::Equals, Some(kept)) => return Step::Ended(kept, Shape::UnterminatedEntry),
            (TokenKind::Equals, None) => self.in_body = true,
            (TokenKind::Colon, _) => self.last_line_break = None,
            (TokenKind::OpenBrace, _) => self.braces += 1,
            (TokenKind::CloseBrace, _) => self.braces -= 1,
            (kind, _) if kind.closer().is_some() => self.brackets += 1,
            (kind, _) if kind.is_closer() => self.brackets = self.brackets.saturating_sub(1),
            _ => {}
        }
        Step::Continue
    }
}
