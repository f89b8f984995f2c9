//! From the tree of one item to formulas.
//!
//! An item is expanded on its own, into an arena of its own, and notes each name of the file that it
//! looks up. Its [`Expansion`] stays valid while those names keep their [`Meaning`].

mod arrays;
mod cache;
mod calls;
mod collections;
mod comparison;
mod declaration;
mod describe;
mod enumeration;
mod evaluator;
mod facts;
mod gates;
mod integers;
mod layout;
mod next;
mod operators;
mod past;
mod pattern;
mod temporal;
mod term;
mod value;
mod words;

use ltlf_problem::{Formula, Formulas, Node, Quantifier, SignalId};

pub(crate) use cache::{Cache, SharedCache};
use evaluator::{Evaluator, Outcome};
pub(crate) use facts::Facts;
pub(crate) use layout::Layout;

use crate::diagnostic::Diagnostic;
use crate::names::symbols::Symbols;
use crate::names::{Lists, Meaning};
use crate::options::{Language, Next};
use crate::syntax::operator::BinaryOp;
use crate::syntax::tree::{Content, Expr, ExprId};
use crate::syntax::{Block, Item, ItemId, Placed, Span};

/// The file, as an item sees it.
#[derive(Clone, Copy)]
pub(crate) struct Environment<'a> {
    pub(crate) language: Language,
    pub(crate) next: Next,
    pub(crate) items: &'a [Placed],
    pub(crate) symbols: &'a Symbols,
    pub(crate) lists: &'a Lists,
}

impl Environment<'_> {
    fn meaning(&self, name: &str) -> Meaning {
        if self.language == Language::Ltlf {
            return self.lists.meaning(name);
        }
        match self.symbols.get(name) {
            None => Meaning::Unknown,
            Some(symbol) => match symbol.overridden {
                Some(number) => Meaning::Number(number),
                None => Meaning::Item(self.items[symbol.item].item.id),
            },
        }
    }
}

/// A signal that an item mentions. Its position in [`Expansion::atoms`] is its `SignalId` there.
#[derive(Debug)]
pub(crate) struct Atom {
    /// With a bit as `coin_0`.
    pub(crate) name: Box<str>,
    /// How many of its suffixes are written in square brackets, as in `coin[0]`.
    pub(crate) indices: u8,
    /// In `.ltlf`, where the item first mentions it.
    pub(crate) span: Span,
    /// What it stands for, if it is no signal of the file and has no name.
    pub(crate) memory: Option<Memory>,
}

/// `Y (kept S started)`, which becomes an auxiliary signal of the problem.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Memory {
    pub(crate) kept: Formula,
    pub(crate) started: Formula,
}

/// What becomes one clause.
#[derive(Debug)]
pub(crate) struct Piece {
    pub(crate) span: Span,
    /// Without the `G` that its section may add.
    pub(crate) formula: Formula,
    /// It stands left of the `->` of an `.ltlf` goal.
    pub(crate) is_premise: bool,
    /// About the formula with that `G`.
    pub(crate) facts: Facts,
}

/// Why an expansion ended early.
#[derive(Debug)]
pub(crate) enum Stop {
    /// It met a syntax error or an unknown name, which is reported elsewhere.
    Reported,
    OutOfSteps,
    /// The spans count from the start of this item, which may be a definition that was called.
    Mistake(ItemId, Box<Diagnostic>),
}

#[derive(Debug, Default)]
pub(crate) struct Expansion {
    pub(crate) formulas: Formulas,
    pub(crate) atoms: Vec<Atom>,
    pub(crate) pieces: Vec<Piece>,
    /// For the declaration of anything but one plain signal.
    pub(crate) layout: Option<Layout>,
    /// Those in front of the formula, the outermost first, each with its atom and where it is named.
    pub(crate) quantifiers: Vec<(Quantifier, SignalId, Span)>,
    pub(crate) uses_plain_next: bool,
    /// Each bound of a temporal operator as it was evaluated: where it is written, and its value.
    pub(crate) bounds: Vec<(ItemId, ExprId, usize)>,
    /// Each with the item that its spans count from.
    pub(crate) warnings: Vec<(ItemId, Diagnostic)>,
    pub(crate) stop: Option<Stop>,
    pub(crate) steps: usize,
    dependencies: Vec<(Box<str>, Meaning)>,
}

impl Expansion {
    /// The atoms that are signals of the file.
    pub(crate) fn named_atoms(&self) -> impl Iterator<Item = &Atom> {
        self.atoms.iter().filter(|atom| atom.memory.is_none())
    }
}

/// Expands the formula of a claim, as one piece.
pub(crate) fn expand_claim<'a>(
    environment: Environment<'a>,
    item: &'a Item,
    steps: usize,
) -> Expansion {
    let mut evaluator = Evaluator::new(environment, item, steps);
    let outcome = match item.content {
        Content::Formula(root) if !item.is_broken => (evaluator.formula(root))
            .and_then(|formula| evaluator.add_piece(item.span(), formula, false, false)),
        _ => Err(Stop::Reported),
    };
    evaluator.finish(outcome.err())
}

/// Expands the item at `position` in at most `steps`. An `.ltlf` formula that is a `whole_goal` is
/// split into assumptions and requirements.
fn expand(environment: Environment, position: usize, whole_goal: bool, steps: usize) -> Expansion {
    let item = &*environment.items[position].item;
    let mut evaluator = Evaluator::new(environment, item, steps);
    let outcome = evaluator.whole_item(item, position, whole_goal);
    evaluator.finish(outcome.err())
}

impl<'a> Evaluator<'a> {
    fn whole_item(&mut self, item: &'a Item, position: usize, whole_goal: bool) -> Outcome<()> {
        match &item.content {
            &Content::Formula(root) if self.environment.language == Language::Ltlf => {
                let body = self.quantifiers(root)?;
                for (conjunct, is_premise) in conjuncts(item, body, whole_goal) {
                    let formula = self.formula(conjunct)?;
                    self.add_piece(item.tree.span(conjunct), formula, is_premise, false)?;
                }
            }
            &Content::Formula(root) => {
                let mut formula = self.formula(root)?;
                let always = matches!(item.block, Block::Require | Block::Assert);
                if always {
                    formula = self.sparing_the_last_step(formula)?;
                }
                self.add_piece(item.tree.span(root), formula, false, always)?;
            }
            Content::Signal { name, shape } => self.declare(*name, shape)?,
            Content::Definition(definition) => {
                self.global(item.text(definition.name), definition.name)?;
            }
            Content::Enumeration { .. } => self.check_enumeration(position)?,
            _ => {}
        }
        Ok(())
    }

    fn add_piece(
        &mut self,
        span: Span,
        formula: Formula,
        is_premise: bool,
        always: bool,
    ) -> Outcome<()> {
        let whole = if always {
            self.add(Node::Always(formula))?
        } else {
            formula
        };
        let mut facts = self.facts[whole.index()];
        facts.size = facts
            .size
            .saturating_add(std::mem::take(&mut self.size_of_memories));
        self.expansion.pieces.push(Piece {
            span,
            formula,
            is_premise,
            facts,
        });
        Ok(())
    }
}

/// The top-level conjuncts of `root` in order, each with whether it is a premise of the goal.
fn conjuncts(item: &Item, root: ExprId, whole_goal: bool) -> Vec<(ExprId, bool)> {
    let mut found = Vec::new();
    let mut pending = vec![(root, false, whole_goal)];
    while let Some((id, is_premise, is_goal)) = pending.pop() {
        let id = item.tree.unbracketed(id);
        match item.tree[id] {
            Expr::Binary(BinaryOp::Implies, left, right) if is_goal => {
                pending.extend([(right, false, true), (left, true, false)]);
            }
            Expr::Binary(BinaryOp::And, left, right) => {
                pending.extend([(right, is_premise, false), (left, is_premise, false)]);
            }
            _ => found.push((id, is_premise)),
        }
    }
    found
}
