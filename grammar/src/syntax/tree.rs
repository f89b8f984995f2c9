//! The syntax tree of one item, for both languages.
//!
//! Expressions lie in a flat arena, operands first, so that no depth of nesting makes dropping or
//! comparing a tree recursive. A chain such as `a & b & …` can be millions deep on the left.

use std::ops::Index;

use ltlf_problem::Quantifier;

use super::operator::{BigOp, BinaryOp, UnaryOp};
use super::{Block, Span};

/// What an item is.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Content {
    /// Only comments, a stray `;`, or text that could not be parsed.
    Nothing,
    /// `KEYWORD {`
    Header(Block),
    /// The `}` of the section that the item stands in.
    Footer,
    /// `KEY: value, value`
    Info {
        key: Span,
        values: Vec<Span>,
    },
    Signal {
        name: Span,
        shape: SignalShape,
    },
    /// Also a parameter.
    Definition(Definition),
    Enumeration {
        name: Span,
        values: Vec<EnumValue>,
    },
    /// A requirement or an assumption.
    Formula(ExprId),
}

impl Content {
    /// The names that it declares for the whole file: its own, and then those of its values.
    pub(crate) fn declared_names(&self) -> impl Iterator<Item = Span> {
        let (own, variants, labels) = match self {
            Content::Signal { name, shape } => match &shape.kind {
                SignalKind::Named(labels) => (Some(*name), &[][..], &labels[..]),
                _ => (Some(*name), &[][..], &[][..]),
            },
            Content::Definition(definition) => (Some(definition.name), &[][..], &[][..]),
            Content::Enumeration { name, values } => (Some(*name), &values[..], &[][..]),
            _ => (None, &[][..], &[][..]),
        };
        let variants = variants.iter().map(|value| value.name);
        own.into_iter()
            .chain(variants)
            .chain(labels.iter().copied())
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct SignalShape {
    pub(crate) dimensions: Vec<Dimension>,
    pub(crate) kind: SignalKind,
}

impl SignalShape {
    /// Whether it is one plain signal.
    pub(crate) fn is_single(&self) -> bool {
        self.dimensions.is_empty() && self.kind == SignalKind::Boolean
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dimension {
    /// `[width]`
    Width(ExprId),
    /// `[first..last]`
    Bounds(ExprId, ExprId),
}

/// What a signal, or each element of an array, holds.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum SignalKind {
    Boolean,
    /// `enumeration name`
    Enumerated(Span),
    /// `name: low..high`
    Integer(ExprId, ExprId),
    /// `name: {FIRST, SECOND}`
    Named(Vec<Span>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Definition {
    pub(crate) name: Span,
    pub(crate) parameters: Vec<Span>,
    /// Empty if the body could not be parsed, or there is none, as in `PARAMETERS { k; }`.
    pub(crate) cases: Vec<Case>,
}

/// `guard : value`
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Case {
    pub(crate) guard: Option<ExprId>,
    pub(crate) value: ExprId,
}

/// `name: 01, 1*`
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct EnumValue {
    pub(crate) name: Span,
    pub(crate) patterns: Vec<Span>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ExprId(u32);

/// A list of expressions; see [`Tree::list`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct ListId(u32);

/// The text of a name or a number is the text of its span.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Expr {
    /// Stands for brackets whose contents could not be parsed.
    Error,
    Bool(bool),
    Last,
    Number,
    /// A signal, a parameter, a definition or a value of an enumeration.
    Name,
    /// A name in quotes.
    Quoted,
    /// A name bound in this item, by its position in [`Scopes::binders`](super::scope::Scopes).
    Local(u32),
    Wildcard,
    Otherwise,
    Paren(ExprId),
    Index {
        bus: ExprId,
        index: ExprId,
    },
    Call {
        callee: ExprId,
        arguments: ListId,
    },
    Unary(UnaryOp, ExprId),
    /// `X[n]`, whose `from` and `to` are the same, `F[a:b]`, `G[a:b]`, or the like for the past.
    Bounded {
        op: UnaryOp,
        strong: bool,
        from: ExprId,
        to: ExprId,
        body: ExprId,
    },
    Binary(BinaryOp, ExprId, ExprId),
    Big {
        op: BigOp,
        ranges: ListId,
        body: ExprId,
    },
    Set(ListId),
    /// `{first, second .. last}` or `{first .. last}`
    Range {
        first: ExprId,
        second: Option<ExprId>,
        last: ExprId,
    },
    /// `\forall a, b: body`
    Quantified {
        quantifier: Quantifier,
        names: ListId,
        body: ExprId,
    },
}

/// After a syntax error it may also hold fragments that the item's content does not reach.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Tree {
    nodes: Vec<(Expr, Span)>,
    lists: Vec<Vec<ExprId>>,
}

impl Tree {
    pub(super) fn add(&mut self, expr: Expr, start: usize, end: usize) -> ExprId {
        self.nodes.push((expr, Span::new(start, end)));
        ExprId(self.nodes.len() as u32 - 1)
    }

    pub(super) fn binary(&mut self, op: BinaryOp, left: ExprId, right: ExprId) -> ExprId {
        let (start, end) = (self.span(left).start(), self.span(right).end());
        self.add(Expr::Binary(op, left, right), start, end)
    }

    pub(super) fn add_list(&mut self, list: Vec<ExprId>) -> ListId {
        self.lists.push(list);
        ListId(self.lists.len() as u32 - 1)
    }

    pub(super) fn shrink_to_fit(&mut self) {
        self.nodes.shrink_to_fit();
    }

    pub(super) fn nodes_mut(&mut self) -> impl Iterator<Item = (&mut Expr, Span)> {
        self.nodes.iter_mut().map(|(expr, span)| (expr, *span))
    }

    /// Every expression, operands before their users.
    pub(crate) fn ids(&self) -> impl DoubleEndedIterator<Item = ExprId> + use<> {
        (0..self.nodes.len() as u32).map(ExprId)
    }

    pub(crate) fn span(&self, id: ExprId) -> Span {
        self.nodes[id.0 as usize].1
    }

    pub(crate) fn list(&self, id: ListId) -> &[ExprId] {
        &self.lists[id.0 as usize]
    }

    /// `id` without the round brackets around it.
    pub(crate) fn unbracketed(&self, mut id: ExprId) -> ExprId {
        while let Expr::Paren(inner) = self[id] {
            id = inner;
        }
        id
    }
}

impl Index<ExprId> for Tree {
    type Output = Expr;

    fn index(&self, id: ExprId) -> &Expr {
        &self.nodes[id.0 as usize].0
    }
}
