//! Gives each expanded formula its place in the problem.

use std::ops::Range;

use ltlf_problem::{Goal, Role, Section};

use super::Model;
use crate::expand::{Expansion, Piece};
use crate::options::Language;
use crate::syntax::Block;
use crate::syntax::tree::{Content, SignalKind};

/// In which steps the formula of a clause has to hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Scope {
    FirstStep,
    /// `G formula`
    EveryStep,
    /// `formula W !REQUIRE`, for an `ASSERT` under `Strict`.
    WhileRequired,
}

/// A clause, before the arenas of the items are joined.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Clause {
    /// The position of its item, and that of its piece in the item's expansion.
    pub(crate) item: usize,
    piece: usize,
    pub(crate) section: Section,
    pub(crate) scope: Scope,
    pub(crate) goal: Goal,
}

impl Model {
    pub(crate) fn expansion(&self, clause: &Clause) -> &Expansion {
        self.expansions[clause.item]
            .as_ref()
            .expect("clauses come from expansions")
    }

    pub(crate) fn piece(&self, clause: &Clause) -> &Piece {
        &self.expansion(clause).pieces[clause.piece]
    }

    pub(crate) fn span(&self, clause: &Clause) -> Range<usize> {
        self.piece(clause)
            .span
            .at(self.document.items()[clause.item].start)
    }
}

/// The clauses in the order of the text. In TLSF, a backup goal has its own copy of each assumption.
pub(super) fn collect(model: &Model, goals: &[Option<Goal>]) -> Vec<Clause> {
    let shares_assumptions =
        model.document.language() == Language::Tlsf && goals.contains(&Some(Goal::Backup));
    let mut clauses = Vec::new();
    for (item, (placed, expansion)) in model
        .document
        .items()
        .iter()
        .zip(&model.expansions)
        .enumerate()
    {
        let Some(expansion) = expansion else {
            continue;
        };
        for (
            piece,
            &Piece {
                is_premise,
                formula,
                ..
            },
        ) in expansion.pieces.iter().enumerate()
        {
            // A signal has to hold one of its values, and whoever sets it answers for that.
            let is_output = || {
                let mut atoms = expansion.formulas.signals([formula]).into_iter();
                atoms.all(|atom| {
                    let id = model.signals.id(&expansion.atoms[atom.index()].name);
                    id.is_some_and(|id| model.signals[id].role == Some(Role::Output))
                })
            };
            let (block, is_range) = match &placed.item.content {
                Content::Signal { shape, .. } => (
                    if is_output() {
                        Block::Assert
                    } else {
                        Block::Require
                    },
                    !matches!(shape.kind, SignalKind::Enumerated(_)),
                ),
                _ => (placed.item.block, false),
            };
            let (section, scope) = match block {
                // A code outside a range is no move at all, whatever else has been broken.
                Block::Require if is_range => (Section::Initially, Scope::EveryStep),
                Block::Assert if is_range => (Section::Preset, Scope::EveryStep),
                Block::Initially => (Section::Initially, Scope::FirstStep),
                Block::Preset => (Section::Preset, Scope::FirstStep),
                Block::Require => (Section::Assumption, Scope::EveryStep),
                Block::Assert if model.reading.is_strict => (Section::Preset, Scope::WhileRequired),
                Block::Assert => (Section::Guarantee, Scope::EveryStep),
                _ if is_premise || block == Block::Assume => {
                    (Section::Assumption, Scope::FirstStep)
                }
                _ => (Section::Guarantee, Scope::FirstStep),
            };
            let clause = Clause {
                item,
                piece,
                section,
                scope,
                goal: goals[item].unwrap_or(Goal::Main),
            };
            clauses.push(clause);
            if shares_assumptions && section.is_assumption() {
                clauses.push(Clause {
                    goal: Goal::Backup,
                    ..clause
                });
            }
        }
    }
    clauses
}
