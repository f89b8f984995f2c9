//! On the head of a specification: what the controller knows, step by step.

use ltlf_problem::Role;

use super::{Focus, as_known};
use crate::explanation::Explainer;
use crate::explanation::page::Page;
use crate::explanation::phrase::count;

const LONGEST_LEAD: usize = 80;

impl Explainer<'_> {
    pub(super) fn beliefs(&self, page: &mut Page, focus: Focus) {
        let play = focus.play;
        let mut hidden = self.notation().with_role(Role::Hidden).peekable();
        if hidden.peek().is_none() || !play.judged {
            page.say(format!(
                "**What the controller does**, on {}.",
                self.play_name(play)
            ));
            self.steps_table(page, focus, "status", |at| self.standing_cell(play, at));
        } else {
            let is_one_secret = hidden.all(|(_, quantity)| quantity.constant);
            let initial = play.initial.as_ref().and_then(|known| known.count);
            let initial = initial.and_then(|all| usize::try_from(all).ok());
            let start = match initial.filter(|_| is_one_secret && focus.selected > 0) {
                Some(worlds) => format!(" It started with {}.", count(worlds, "possible world")),
                None => String::new(),
            };
            let known = focus.knowledge().map(|k| self.wording().knowledge(k));
            let lead = format!("**What the controller knows** {}", self.moment(focus));
            page.say(match as_known(known.unwrap_or_default()) {
                // The table has it too, and a second line would make a full hover scroll.
                known if known.len() > LONGEST_LEAD && focus.selected > 0 => {
                    format!("{lead}, and around it:")
                }
                known => format!("{lead}: {known}.{start}"),
            });
            let cell = |at: usize| self.knowledge_cell(play, &play.steps[at]);
            let heading = match self.moves_act_later() {
                true => "may still be, before the move acts",
                false => "may still be",
            };
            self.steps_table(page, focus, heading, cell);
        }
        page.say(self.outcome(play, focus.selected));
    }
}
