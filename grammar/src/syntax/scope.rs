//! Tells the names that an item binds itself from those that it takes from the file.
//!
//! It works on tokens, so names are resolved in the parts of an item that did not parse, too.

use rustc_hash::FxHashMap;

use super::operator::{BinaryOp, Comparison};
use super::tree::{Content, Expr, ExprId, Tree};
use super::{Span, Token, TokenKind};

/// A name that an item binds: a parameter of a definition, the variable of a big operator, or a
/// variable in a pattern. The parameters come first, in order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Binder {
    pub(crate) name: Span,
    /// Where the name is visible.
    pub(crate) scope: Span,
}

/// A name where it is used, or where it is bound locally.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Mention {
    pub(crate) span: Span,
    /// A position in [`Scopes::binders`]; `None` for a name of the whole file.
    pub(crate) binder: Option<u32>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Scopes {
    pub(crate) binders: Vec<Binder>,
    /// Every name in the item, in order, but for those that it declares for the whole file.
    pub(crate) mentions: Vec<Mention>,
}

/// What a range of a big operator says about its variable.
pub(crate) enum Domain {
    /// `i IN set`
    Set(ExprId),
    /// `low <= i < high`, each bound with whether it is left out.
    Between {
        low: (ExprId, bool),
        high: (ExprId, bool),
    },
}

/// The variable of `range` and its values, if `range` has one of the forms that bind a variable.
pub(crate) fn bound_variable(tree: &Tree, range: ExprId) -> Option<(ExprId, Domain)> {
    use Comparison::*;
    let (variable, domain) = match tree[tree.unbracketed(range)] {
        Expr::Binary(BinaryOp::Member, variable, set) => (variable, Domain::Set(set)),
        Expr::Binary(BinaryOp::Compare(second), left, last) => {
            let Expr::Binary(BinaryOp::Compare(first), start, variable) = tree[left] else {
                return None;
            };
            let start = (start, matches!(first, Less | Greater));
            let last = (last, matches!(second, Less | Greater));
            let (low, high) = match (first, second) {
                (Less | LessOrEqual, Less | LessOrEqual) => (start, last),
                (Greater | GreaterOrEqual, Greater | GreaterOrEqual) => (last, start),
                _ => return None,
            };
            (variable, Domain::Between { low, high })
        }
        _ => return None,
    };
    matches!(tree[variable], Expr::Name | Expr::Local(_)).then_some((variable, domain))
}

/// Resolves the names in `tokens`, and turns those in `tree` that are local into [`Expr::Local`].
pub(super) fn resolve(text: &str, tokens: &[Token], content: &Content, tree: &mut Tree) -> Scopes {
    match content {
        Content::Signal { shape, .. } if !shape.is_single() => {}
        Content::Definition(_) | Content::Formula(_) | Content::Nothing => {}
        _ => return Scopes::default(),
    }
    let declared: Vec<usize> = content.declared_names().map(Span::start).collect();
    let is_name = |t: &&Token| matches!(t.kind, TokenKind::Name | TokenKind::Quoted);
    let names = tokens.iter().filter(is_name).map(|token| token.span);
    let mut mentions: Vec<Mention> = names
        .filter(|span| declared.binary_search(&span.start()).is_err())
        .map(|span| Mention { span, binder: None })
        .collect();
    let binders = binders(text, &mentions, content, tree);
    if !binders.is_empty() {
        bind(text, &binders, &mut mentions);
        for (expr, span) in tree.nodes_mut().filter(|(expr, _)| **expr == Expr::Name) {
            let mention = mentions.get(position(&mentions, span));
            if let Some(binder) = mention.filter(|m| m.span == span).and_then(|m| m.binder) {
                *expr = Expr::Local(binder);
            }
        }
    }
    Scopes { binders, mentions }
}

/// The position of the first mention that starts in or after `span`.
fn position(mentions: &[Mention], span: Span) -> usize {
    mentions.partition_point(|mention| mention.span.start() < span.start())
}

fn binders(text: &str, mentions: &[Mention], content: &Content, tree: &Tree) -> Vec<Binder> {
    let mut binders = Vec::new();
    let mut cases = &[][..];
    if let Content::Definition(definition) = content {
        let binder = |&name: &Span| Binder {
            name,
            scope: Span::new(name.end(), text.len()),
        };
        binders.extend(definition.parameters.iter().map(binder));
        cases = &definition.cases;
    }
    let mut patterns_start = usize::MAX;
    for id in tree.ids().rev() {
        let end = tree.span(id).end();
        match tree[id] {
            Expr::Big { ranges, .. } => {
                for &range in tree.list(ranges) {
                    let scope = Span::new(tree.span(range).end(), end);
                    let variable = bound_variable(tree, range);
                    binders.extend(variable.map(|(name, _)| Binder {
                        name: tree.span(name),
                        scope,
                    }));
                }
            }
            // A `~` inside a pattern binds nothing more.
            Expr::Binary(BinaryOp::Match, _, pattern) if end <= patterns_start => {
                let pattern = tree.span(pattern);
                patterns_start = pattern.start();
                let case = cases.partition_point(|case| tree.span(case.value).end() < end);
                let scope_end = cases
                    .get(case)
                    .map_or(end, |case| tree.span(case.value).end());
                let inside = mentions[position(mentions, pattern)..].iter();
                let inside = inside.take_while(|mention| mention.span.end() <= end);
                let scope = Span::new(end, scope_end);
                binders.extend(inside.map(|mention| Binder {
                    name: mention.span,
                    scope,
                }));
            }
            _ => {}
        }
    }
    binders
}

/// Sweeps over the mentions with, for each name, a stack of the binders that have become visible.
fn bind(text: &str, binders: &[Binder], mentions: &mut [Mention]) {
    let mut waiting: Vec<usize> = (0..binders.len()).collect();
    waiting.sort_by_key(|&binder| std::cmp::Reverse(binders[binder].scope.start()));
    let mut visible: FxHashMap<&str, Vec<usize>> = FxHashMap::default();
    for mention in mentions.iter_mut() {
        let at = mention.span.start();
        while let Some(binder) = waiting.pop_if(|binder| binders[*binder].scope.start() <= at) {
            visible
                .entry(&text[binders[binder].name.range()])
                .or_default()
                .push(binder);
        }
        if let Some(stack) = visible.get_mut(&text[mention.span.range()]) {
            while stack
                .pop_if(|binder| binders[*binder].scope.end() <= at)
                .is_some()
            {}
            mention.binder = stack.last().map(|&binder| binder as u32);
        }
    }
    for (index, binder) in binders.iter().enumerate() {
        mentions[position(mentions, binder.name)].binder = Some(index as u32);
    }
}
