//! Sections and brackets, found from the tokens so that errors do not hide them.

use std::ops::Range;

use crate::syntax::segment::Shape;
use crate::syntax::tree::Content;
use crate::syntax::{Block, Item, Parsed, Placed, Token, TokenKind};

/// A section of a TLSF file.
pub(super) struct Section {
    pub(super) block: Block,
    pub(super) keyword: Range<usize>,
    /// From the keyword to the `}`, or to the last entry if there is none.
    pub(super) span: Range<usize>,
}

/// In the order of their keywords.
pub(super) fn sections(document: &Parsed) -> Vec<Section> {
    let mut sections: Vec<Section> = Vec::new();
    let mut open: Vec<usize> = Vec::new();
    for placed in document
        .items()
        .iter()
        .filter(|placed| placed.item.shape != Shape::End)
    {
        if let (Content::Header(block), Some(word)) =
            (&placed.item.content, placed.item.code().next())
        {
            while open
                .pop_if(|at| sections[*at].block != block.parent())
                .is_some()
            {}
            open.push(sections.len());
            let keyword = word.span.at(placed.start);
            sections.push(Section {
                block: *block,
                span: keyword.clone(),
                keyword,
            });
        }
        for &at in &open {
            sections[at].span.end = placed.end();
        }
        if placed.item.content == Content::Footer {
            open.pop();
        }
    }
    sections
}

/// An entry from its first token to its `;`.
pub(super) fn entry_span(placed: &Placed) -> Range<usize> {
    placed.start + placed.item.span().start()..placed.end()
}

/// The tokens that start at or after `offset` in `item`, without comments.
pub(super) fn code_after(item: &Item, offset: usize) -> impl Iterator<Item = Token> {
    let first = item
        .tokens
        .partition_point(|token| token.span.start() < offset);
    item.tokens[first..]
        .iter()
        .copied()
        .filter(|token| !token.kind.is_comment())
}

/// The token that holds the byte at `offset` of the file.
pub(super) fn token_at(document: &Parsed, offset: usize) -> Option<(&Placed, Token)> {
    token_in(document.item_at(offset)?, offset)
}

/// The same, if it is a token of `placed`.
pub(super) fn token_in(placed: &Placed, offset: usize) -> Option<(&Placed, Token)> {
    let tokens = &placed.item.tokens;
    let token =
        tokens.get(tokens.partition_point(|token| placed.start + token.span.end() <= offset))?;
    (placed.start + token.span.start() <= offset).then_some((placed, *token))
}

/// The opening and closing tokens of the brackets in `item`, inner ones first.
pub(super) fn bracket_pairs(item: &Item) -> impl Iterator<Item = (Token, Token)> {
    let mut open: Vec<Token> = Vec::new();
    item.code().filter_map(move |token| {
        if token.kind.closer().is_some() {
            open.push(token);
        }
        let opener = open.pop_if(|opener| opener.kind.closer() == Some(token.kind))?;
        Some((opener, token))
    })
}

/// A bracket that has not been closed at some point.
#[derive(Clone, Copy)]
pub(super) struct OpenBracket {
    pub(super) kind: TokenKind,
    /// The name or operator before it.
    pub(super) head: Option<Token>,
    /// The commas, colons and `..` in it so far.
    pub(super) separators: usize,
}

/// The code of one entry up to a point.
pub(super) struct Prefix<'a> {
    pub(super) placed: &'a Placed,
    pub(super) last: Option<Token>,
    /// The outermost first.
    pub(super) open: Vec<OpenBracket>,
}

impl<'a> Prefix<'a> {
    /// The entry that is being written at `offset`, which may lie past its last token.
    pub(super) fn before(document: &'a Parsed, offset: usize) -> Option<Prefix<'a>> {
        let mut placed = document.item_at(offset)?;
        if offset <= placed.start + placed.item.span().start() {
            let previous = placed
                .start
                .checked_sub(1)
                .and_then(|end| document.item_at(end));
            let is_unfinished =
                |previous: &&Placed| previous.item.is_entry() && !previous.item.text.ends_with(';');
            placed = previous.filter(is_unfinished).unwrap_or(placed);
        }
        let mut prefix = Prefix {
            placed,
            last: None,
            open: Vec::new(),
        };
        for token in placed
            .item
            .code()
            .take_while(|token| placed.start + token.span.end() <= offset)
        {
            prefix.pass(token);
        }
        Some(prefix)
    }

    fn pass(&mut self, token: Token) {
        match (token.kind, self.open.last_mut()) {
            (kind, _) if kind.closer().is_some() => self.open.push(OpenBracket {
                kind,
                head: self.last,
                separators: 0,
            }),
            (kind, Some(innermost)) if innermost.kind.closer() == Some(kind) => _ = self.open.pop(),
            (TokenKind::Comma | TokenKind::Colon | TokenKind::DotDot, Some(innermost)) => {
                innermost.separators += 1
            }
            _ => {}
        }
        self.last = Some(token);
    }

    /// Whether it ends inside square brackets, where numbers belong.
    pub(super) fn is_in_square_brackets(&self) -> bool {
        let is_square = |bracket: &OpenBracket| {
            matches!(bracket.kind, TokenKind::OpenIndex | TokenKind::OpenBounds)
        };
        self.open.iter().any(is_square)
    }
}
