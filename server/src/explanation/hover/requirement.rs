//! On a requirement: how it stands after each step, and in which worlds it is broken.

use ltlf_problem::ClauseId;
use ltlf_synthesis::Purpose;

use super::Focus;
use crate::explanation::Explainer;
use crate::explanation::page::Page;
use crate::explanation::state::{state, tally_of};
use crate::explanation::wording::ANYTHING;

impl Explainer<'_> {
    pub(super) fn requirement(&self, page: &mut Page, focus: Focus, clause: ClauseId) {
        let play = focus.play;
        let noun = match self.purpose(clause) {
            Some(Purpose::Rule) => "rule",
            Some(Purpose::Goal) => "goal",
            _ => "requirement",
        };
        let rivals = self.other_stakes(clause);
        let conflict = match rivals.is_empty() || !self.explanation.core().contains(&clause) {
            true => String::new(),
            false => format!(" It conflicts with {}.", self.mentions(&rivals)),
        };
        let Some(step) = focus.step() else {
            page.say(format!(
                "**This {noun}** applies in full: no step has been played.{conflict}"
            ));
            return;
        };
        let known = match self.knowledge_cell(play, step) {
            known if known.is_empty() || known == ANYTHING => String::new(),
            known if step.inputs.is_empty() => format!("**What the controller knows**: {known}. "),
            known => {
                format!("**What the controller knows**, having seen this step's inputs: {known}. ")
            }
        };
        let tally = tally_of(&step.belief, clause);
        page.say(format!(
            "{known}**This {noun}**, {}: {}{}.{conflict}",
            self.moment(focus),
            state(&tally, &step.belief),
            self.instance(&tally, &step.belief),
        ));
        self.steps_table(page, focus, &format!("this {noun}"), |at| {
            let belief = &play.steps[at].belief;
            state(&tally_of(belief, clause), belief)
        });
        let mut lapses = play.endless_breach.iter().flat_map(|breach| &breach.broken);
        if lapses.any(|lapse| lapse.clause == clause) {
            page.say(self.loop_text(play).unwrap_or_default());
        }
    }
}
