//! On a signal: its values along the play, or what the controller can tell of them.

use std::ops::Range;

use ltlf_problem::{Role, SignalId};
use ltlf_synthesis::{Knowledge, Step};

use super::{Focus, as_known};
use crate::explanation::Explainer;
use crate::explanation::page::Page;
use crate::explanation::phrase::{code, plain};

impl Explainer<'_> {
    pub(super) fn signal(&self, page: &mut Page, focus: Focus, named: &[SignalId]) -> Option<()> {
        let (wording, play) = (self.wording(), focus.play);
        // The name of a bus whose roles differ stands for its hidden bits first.
        let hidden = named.iter().find(|&&id| self.role(id) == Role::Hidden);
        let &first = hidden.or(named.first())?;
        let signal = self.reading_of(first).unwrap_or(first);
        let group = wording.group_of(signal)?;
        let is_real = |id| {
            self.reading_of(id)
                .is_some_and(|read| named.contains(&read) || read == signal)
        };
        let is_unknown = |group: &Range<usize>| {
            let mut bits = wording.members(group).iter().flat_map(|q| &q.bits);
            bits.any(|&id| is_real(id) || id == signal || named.contains(&id))
        };
        let unknown: Vec<Range<usize>> = wording.groups(Role::Hidden).filter(is_unknown).collect();
        if !unknown.is_empty() && !play.judged {
            return None;
        }
        let name = format!("**{}**", code(wording.name(&group)));
        let known = |knowledge: &Knowledge| wording.knowledge_of(knowledge, &unknown);
        let value = |step: &Step| {
            let mut items = wording.items(&step.observed(), self.role(signal));
            items.retain(|(at, _)| group.contains(at));
            wording.together(&items)
        };
        let (moment, latest) = (self.moment(focus), focus.knowledge().map(known));
        let (latest, seen) = (
            as_known(latest.unwrap_or_default()),
            focus.step().map(value),
        );
        let seen = seen.unwrap_or_else(|| "nothing yet".to_owned());
        let constant = wording.members(&group).iter().all(|q| q.constant);
        let lead = match self.role(signal) {
            Role::Hidden => {
                let fixed = if constant { " and never changes" } else { "" };
                format!("{name} is hidden{fixed}. What the controller knows {moment}: {latest}.")
            }
            Role::Input if !unknown.is_empty() => format!(
                "{name} is unreliable. The controller reads {seen} {moment}. What it knows of the real value: {latest}."
            ),
            Role::Input => format!("{name} is an input. The controller sees {seen} {moment}."),
            Role::Output => format!("{name} is an output. The controller sets {seen} {moment}."),
        };
        page.say(match wording.legend([group.clone()].into_iter()).pop() {
            None => lead,
            Some(legend) => format!("{lead} Here {legend}."),
        });

        if let Some((heading, rows)) = focus.step().and_then(|step| wording.grid(&group, step)) {
            page.table(heading, rows);
        } else if !unknown.is_empty() {
            self.steps_table(page, focus, "may be", |at| known(&play.steps[at].knowledge));
        } else {
            let is_shown = play.steps[focus.window()].iter().all(|step| {
                let (own, moves) = (plain(&value(step)), self.move_cells(String::new(), step));
                moves
                    .iter()
                    .any(|cell| plain(cell).split(", ").any(|part| part == own))
            });
            let cell = |at: usize| {
                if is_shown {
                    String::new()
                } else {
                    value(&play.steps[at])
                }
            };
            self.steps_table(page, focus, "value", cell);
        }
        Some(())
    }
}
