//! Expands the items of a file, from one budget of steps.

use std::sync::Arc;

use ltlf_problem::Goal;
use rustc_hash::FxHashMap;

use super::Model;
use crate::diagnostic::wording::count;
use crate::diagnostic::{Code, Diagnostic, Report};
use crate::expand::{Cache, Environment, Expansion, Stop};
use crate::limits::{EXPANSION_STEPS, STEPS_PER_BYTE};
use crate::options::Language;
use crate::syntax::ItemId;
use crate::syntax::tree::{Content, SignalShape};

/// The expansion of each item that needs one. It ends at a limit, or when errors flood in.
pub(super) fn expand_all(
    environment: Environment,
    goals: &[Option<Goal>],
    unused: &[bool],
    cache: &mut Cache,
    report: &mut Report,
) -> Vec<Option<Arc<Expansion>>> {
    let items = environment.items;
    let is_alone = |goal| {
        environment.language == Language::Ltlf
            && goals.iter().filter(|&&other| other == Some(goal)).count() == 1
    };
    let alone = [is_alone(Goal::Main), is_alone(Goal::Backup)];
    let mut steps = EXPANSION_STEPS;
    let mut expansions = vec![None; items.len()];
    let mut is_hopeless = false;
    let mut starts: Option<FxHashMap<ItemId, usize>> = None;
    for (position, placed) in items.iter().enumerate() {
        let is_needed = match &placed.item.content {
            Content::Formula(_) | Content::Enumeration { .. } => true,
            Content::Signal { shape, .. } => *shape != SignalShape::Single,
            // A value that is used shows its mistakes there.
            Content::Definition(definition) => definition.parameters.is_empty() && unused[position],
            _ => false,
        };
        if !is_needed || placed.item.is_broken {
            continue;
        }
        let whole_goal =
            goals[position].is_some_and(|goal| alone[usize::from(goal == Goal::Backup)]);
        let own_steps = STEPS_PER_BYTE * placed.item.span().range().len();
        let expansion = cache.expansion(environment, position, whole_goal, steps + own_steps);
        let here = || placed.item.span().at(placed.start);
        let Some(left) = steps.checked_sub(expansion.steps.saturating_sub(own_steps)) else {
            let message = format!(
                "expanding the file up to here takes more than the limit of {}",
                count(EXPANSION_STEPS, "step")
            );
            report.push(Diagnostic::new(Code::LimitExceeded, here(), message));
            break;
        };
        steps = left;
        report.extend(
            expansion
                .warnings
                .iter()
                .map(|warning| warning.clone().shifted(placed.start)),
        );
        if let Some(Stop::Mistake(item, mistake)) = &expansion.stop {
            is_hopeless = mistake.code == Code::LimitExceeded || !report.has_room_for(mistake.code);
            let starts = starts.get_or_insert_with(|| {
                items
                    .iter()
                    .map(|placed| (placed.item.id, placed.start))
                    .collect()
            });
            let mistake = Diagnostic::clone(mistake).shifted(starts[item]);
            report.push(match *item == placed.item.id {
                true => mistake,
                false => mistake.with_related(here(), "while expanding this"),
            });
        }
        expansions[position] = Some(expansion);
        if is_hopeless {
            break;
        }
    }
    expansions
}

/// A verdict must never rest on a part of the file. This holds even if another check has a gap.
pub(super) fn require_complete(model: &Model, report: &mut Report) {
    let mut items = model.document.items().iter().zip(&model.expansions);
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
