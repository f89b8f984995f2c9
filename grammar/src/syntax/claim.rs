//! The formulas in `// @possible` and `// @ensures`, each parsed as an item of its own.

use std::ops::Range;
use std::sync::Arc;

use super::directive::{Directive, DirectiveKind, precedes_arguments};
use super::lexer::Lexer;
use super::segment::{Segment, Shape};
use super::{Block, Item, Parsed, Placed, Token, TokenKind};
use crate::options::Language;

#[derive(Clone, Debug)]
pub(crate) struct Claim {
    pub(crate) kind: DirectiveKind,
    /// From the `@` to the end of the formula.
    pub(crate) span: Range<usize>,
    pub(crate) formula: Placed,
}

impl Claim {
    /// Whether it is a remark that happens to start with the word: it is empty, or starts with
    /// two names in a row.
    pub(crate) fn is_prose(&self) -> bool {
        let is_name = |token: &Token| token.kind == TokenKind::Name;
        let tokens = &self.formula.item.tokens;
        tokens.is_empty() || tokens.len() > 1 && tokens[..2].iter().all(is_name)
    }
}

impl Parsed {
    pub(crate) fn claims(&self) -> impl Iterator<Item = Claim> {
        let directives = self.directives().filter(|(_, d)| d.kind.is_claim());
        directives.map(|(start, directive)| self.claim(start, directive))
    }

    fn claim(&self, item_start: usize, directive: &Directive) -> Claim {
        let (word, end) = (
            directive.word.at(item_start),
            item_start + directive.span.end(),
        );
        let rest = self.text()[word.end..end].trim_start_matches(precedes_arguments);
        let block = match self.language() {
            Language::Tlsf => Block::Guarantee,
            Language::Ltlf => Block::Top,
        };
        let lexer = Lexer::new(rest, self.dialect(), block);
        let tokens: Vec<Token> = lexer.filter(|token| !token.kind.is_comment()).collect();
        let (start, length) = (end - rest.len(), tokens.last().map_or(0, |t| t.span.end()));
        let segment = Segment {
            tokens,
            length,
            shape: Shape::Entry,
        };
        let item = Arc::new(Item::parse(&rest[..length], segment, self.dialect(), block));
        Claim {
            kind: directive.kind,
            span: word.start..if length == 0 {
                word.end
            } else {
                start + length
            },
            formula: Placed { start, item },
        }
    }
}
