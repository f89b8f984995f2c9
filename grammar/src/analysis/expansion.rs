//! Expands the items of a file, from one budget of steps.

use std::sync::Arc;

use ltlf_problem::Goal;
use rustc_hash::FxHashMap;

use super::Model;
use crate::diagnostic::wording::count;
use crate::diagnostic::{Code, Diagnostic, Report};
use crate::expand::{Cache, Environment, Expansion, Stop, expand_claim};
use crate::limits::{EXPANSION_STEPS, STEPS_PER_BYTE};
use crate::options::Language;
use crate::syntax::tree::Content;
use crate::syntax::{ItemId, Placed};

pub(super) struct Expander<'a> {
    environment: Environment<'a>,
    steps: usize,
    /// A limit has been passed, or errors flood in.
    is_hopeless: bool,
    /// Of the items, once a diagnostic needs one.
    starts: Option<FxHashMap<ItemId, usize>>,
}

impl<'a> Expander<'a> {
    pub(super) fn new(environment: Environment<'a>) -> Expander<'a> {
        Expander {
            environment,
            steps: EXPANSION_STEPS,
            is_hopeless: false,
            starts: None,
        }
    }

    /// The expansion of each item that needs one.
    pub(super) fn items(
        &mut self,
        goals: &[Option<Goal>],
        unused: &[bool],
        cache: &mut Cache,
        report: &mut Report,
    ) -> Vec<Option<Arc<Expansion>>> {
        let environment = self.environment;
        let is_alone = |goal| {
            environment.language == Language::Ltlf
                && goals.iter().filter(|&&other| other == Some(goal)).count() == 1
        };
        let alone = [is_alone(Goal::Main), is_alone(Goal::Backup)];
        let expand = |(position, placed): (usize, &Placed)| {
            let is_needed = match &placed.item.content {
                Content::Formula(_) | Content::Enumeration { .. } => true,
                Content::Signal { shape, .. } => !shape.is_single(),
                // A value that is used shows its mistakes there.
                Content::Definition(definition) => {
                    definition.parameters.is_empty() && unused[position]
                }
                _ => false,
            };
            let whole_goal =
                goals[position].is_some_and(|goal| alone[usize::from(goal == Goal::Backup)]);
            let work = |steps| cache.expansion(environment, position, whole_goal, steps);
            is_needed.then(|| self.one(placed, report, work))?
        };
        environment.items.iter().enumerate().map(expand).collect()
    }

    pub(super) fn claim(&mut self, placed: &Placed, report: &mut Report) -> Option<Arc<Expansion>> {
        let environment = self.environment;
        self.one(placed, report, |steps| {
            Arc::new(expand_claim(environment, &placed.item, steps))
        })
    }

    /// Gives `work` the steps that are left, and reports what it finds.
    fn one(
        &mut self,
        placed: &Placed,
        report: &mut Report,
        work: impl FnOnce(usize) -> Arc<Expansion>,
    ) -> Option<Arc<Expansion>> {
        if self.is_hopeless || placed.item.is_broken {
            return None;
        }
        let own_steps = STEPS_PER_BYTE * placed.item.span().range().len();
        let expansion = work(self.steps + own_steps);
        let here = || placed.item.span().at(placed.start);
        let Some(left) = self
            .steps
            .checked_sub(expansion.steps.saturating_sub(own_steps))
        else {
            let message = format!(
                "expanding the file up to here takes more than the limit of {}",
                count(EXPANSION_STEPS, "step")
            );
            report.push(Diagnostic::new(Code::LimitExceeded, here(), message));
            self.is_hopeless = true;
            return None;
        };
        self.steps = left;
        let (items, starts) = (self.environment.items, &mut self.starts);
        let mut place = |item: &ItemId, diagnostic: &Diagnostic| {
            if *item == placed.item.id {
                return diagnostic.clone().shifted(placed.start);
            }
            let all = || {
                items
                    .iter()
                    .map(|placed| (placed.item.id, placed.start))
                    .collect()
            };
            let diagnostic = diagnostic
                .clone()
                .shifted(starts.get_or_insert_with(all)[item]);
            diagnostic.with_related(here(), "while expanding this")
        };
        report.extend(
            expansion
                .warnings
                .iter()
                .map(|(item, warning)| place(item, warning)),
        );
        if let Some(Stop::Mistake(item, mistake)) = &expansion.stop {
            self.is_hopeless =
                mistake.code == Code::LimitExceeded || !report.has_room_for(mistake.code);
            report.push(place(item, mistake));
        }
        Some(expansion)
    }
}

/// A verdict must never rest on a part of the file. This holds even if another check has a gap.
pub(super) fn require_complete(model: &Model, report: &mut Report) {
    let claims = model
        .claims
        .iter()
        .map(|claim| &claim.formula)
        .zip(&model.claim_expansions);
    let mut items = model
        .document
        .items()
        .iter()
        .zip(&model.expansions)
        .chain(claims);
    let stopped = items.find(|(_, expansion)| expansion.as_ref().is_some_and(|e| e.stop.is_some()));
    if let Some((placed, _)) = stopped.filter(|_| !report.has_errors()) {
        let span = placed.item.span().at(placed.start);
        report.push(Diagnostic::new(
            Code::Syntax,
            span,
            "this cannot be expanded",
        ));
    }
}
