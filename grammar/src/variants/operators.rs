//! Finds expressions and their operators in the text.

use std::ops::Range;

use rustc_hash::FxHashSet;

use crate::analysis::Model;
use crate::names::symbols::SymbolKind;
use crate::syntax::tree::{Expr, ExprId};
use crate::syntax::{Placed, Token};

/// An expression of some item.
#[derive(Clone, Copy)]
pub(super) struct Site<'a> {
    pub(super) placed: &'a Placed,
    pub(super) id: ExprId,
}

impl<'a> Site<'a> {
    pub(super) fn all_in(placed: &'a Placed) -> impl DoubleEndedIterator<Item = Site<'a>> {
        placed.item.tree.ids().map(move |id| Site { placed, id })
    }

    /// Another expression of the same item.
    pub(super) fn at(self, id: ExprId) -> Site<'a> {
        Site { id, ..self }
    }

    pub(super) fn expr(self) -> Expr {
        self.placed.item.tree[self.id]
    }

    pub(super) fn unbracketed(self) -> Site<'a> {
        self.at(self.placed.item.tree.unbracketed(self.id))
    }

    pub(super) fn span(self) -> Range<usize> {
        self.placed.item.tree.span(self.id).at(self.placed.start)
    }

    pub(super) fn text(self) -> &'a str {
        self.placed.item.text(self.placed.item.tree.span(self.id))
    }

    /// The text of a stretch of the file that lies in this item.
    pub(super) fn text_of(self, span: &Range<usize>) -> &'a str {
        &self.placed.item.text[span.start - self.placed.start..span.end - self.placed.start]
    }

    /// The tokens in a stretch of the file that lies in this item, comments included.
    pub(super) fn tokens_in(self, span: &Range<usize>) -> &'a [Token] {
        let tokens = &self.placed.item.tokens;
        let before = |at| tokens.partition_point(|t| self.placed.start + t.span.start() < at);
        &tokens[before(span.start)..before(span.end)]
    }

    /// Its operator, with any bounds; or all of it, if it has none.
    pub(super) fn operator(self) -> Range<usize> {
        let gap = match self.expr() {
            Expr::Unary(_, body) | Expr::Bounded { body, .. } => {
                self.span().start..self.at(body).span().start
            }
            Expr::Binary(_, left, right) => self.at(left).span().end..self.at(right).span().start,
            _ => return self.span(),
        };
        let mut code = self.tokens_in(&gap).iter().filter(|t| !t.kind.is_comment());
        code.next().map_or(gap, |first| {
            let last = code.next_back().unwrap_or(first);
            first.span.to(last.span).at(self.placed.start)
        })
    }

    /// Whether an operator in front of it takes all of it.
    pub(super) fn is_tight(self) -> bool {
        !matches!(self.expr(), Expr::Binary(..) | Expr::Big { .. })
    }
}

/// The expressions that lie within `span` of the item at `position`, and then those of the
/// definitions that they use, directly or not.
pub(super) fn reached_from<'a>(
    model: &'a Model,
    position: usize,
    span: &Range<usize>,
) -> Vec<Site<'a>> {
    let items = model.document.items();
    let is_inside = |site: &Site| span.start <= site.span().start && site.span().end <= span.end;
    let mut sites: Vec<Site> = Site::all_in(&items[position]).filter(is_inside).collect();
    let mut seen = FxHashSet::default();
    let mut next = 0;
    while let Some(&site) = sites.get(next) {
        next += 1;
        if site.expr() == Expr::Name
            && let Some(symbol) = model.symbols.get(site.text())
            && matches!(symbol.kind, SymbolKind::Definition | SymbolKind::Parameter)
            && seen.insert(symbol.item)
        {
            sites.extend(Site::all_in(&items[symbol.item]));
        }
    }
    sites
}
