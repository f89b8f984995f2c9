//! The text that `explain` prints.

use ltlf_problem::{ClauseId, Role};
use ltlf_synthesis::{Approach, Play, Player, Tally};

use super::Explainer;
use super::page::Page;
use super::phrase::{capitalized, code, count};

/// Of a longer play, this many steps are shown from its start and as many up to its end.
const STEPS_AT_EACH_END: usize = 20;
const MOST_CLAUSES: usize = 20;

impl Explainer<'_> {
    pub(crate) fn text(&self) -> String {
        let explanation = self.explanation;
        let mut page = Page::default();
        page.say(self.summary());
        if let Some(conflict) = &explanation.conflict {
            let title = match (self.stakes().len(), conflict.core.minimal) {
                (1, _) => "The requirement that cannot be met:",
                (_, true) => {
                    "These requirements conflict; without any one of them, the rest can be met:"
                }
                (_, false) => "These requirements conflict; the set may not be minimal:",
            };
            let mut stakes = self.stakes().to_vec();
            stakes.sort_unstable();
            page.items(title, self.clause_items(&stakes));
            let rules = self.clause_items(&self.rules());
            page.items("The controller's rules that stand in the way:", rules);
        }
        let remedies = self.remedies().into_iter().map(|remedy| remedy.title);
        page.items(
            "Any one of these changes makes it realizable:",
            remedies.collect(),
        );
        if let Some(play) = explanation.play.as_ref().filter(|p| !p.steps.is_empty()) {
            self.tell(&mut page, play);
        }
        let unneeded = self.clause_items(&self.unneeded_assumptions());
        page.items(
            "A controller also exists without these assumptions:",
            unneeded,
        );
        if !self.hideable_inputs().is_empty() {
            let names = self.signal_names(self.hideable_inputs());
            page.say(format!(
                "A controller also exists that does not see {names}."
            ));
        }
        if !explanation.complete {
            page.say(
                "A limit ended the diagnosis early, so there may be more to say, and the sets above \
                 may not be minimal. A higher --timeout lets it go on.",
            );
        }
        page.plain()
    }

    fn clause_items(&self, clauses: &[ClauseId]) -> Vec<String> {
        let item = |&clause: &ClauseId| {
            let line = self.specification.clause(clause).line;
            format!("line {line}: {}", code(&self.clause_text(clause)))
        };
        let mut items: Vec<String> = clauses.iter().take(MOST_CLAUSES).map(item).collect();
        if clauses.len() > MOST_CLAUSES {
            items.push(format!(
                "and {}",
                count(clauses.len() - MOST_CLAUSES, "other")
            ));
        }
        items
    }

    fn introduction(&self, play: &Play) -> String {
        if play.winner == Player::Controller {
            return format!("The controller, on {}:", self.play_name(play));
        }
        let approach = match &self.explanation.approach {
            Some(Approach::TakesLonger) => {
                ", playing as one that would win with more time".to_owned()
            }
            Some(Approach::Guesses(signals)) => {
                format!(", playing on a guess at {}", self.signal_names(signals))
            }
            Some(Approach::GivesUp(clause)) => format!(", giving up {}", self.mention(*clause)),
            _ => String::new(),
        };
        format!("The controller's best try{approach}:")
    }

    fn tell(&self, page: &mut Page, play: &Play) {
        page.say(self.introduction(play));
        let mut headings = self.move_headings();
        headings.extend(["may still be", "then"].map(String::from));
        let length = play.steps.len();
        let mut rows = Vec::new();
        for (at, step) in play.steps.iter().enumerate() {
            if at < STEPS_AT_EACH_END || at + STEPS_AT_EACH_END >= length {
                let mut row = self.move_cells((at + 1).to_string(), step);
                row.extend([
                    self.knowledge_cell(play, step),
                    self.standing_cell(play, at),
                ]);
                rows.push(row);
            } else if at == STEPS_AT_EACH_END {
                rows.push(vec!["…".to_owned()]);
            }
        }
        page.table(headings, rows);

        let wording = self.wording();
        let roles = [Role::Hidden, Role::Output, Role::Input].into_iter();
        let legend = wording.legend(roles.flat_map(|role| wording.groups(role)));
        let last = &play.steps[length - 1];
        let is_plain = |tally: &Tally| tally.broken > 0 && tally.broken == last.belief.count;
        let is_told =
            play.over || play.loop_start.is_none() && last.belief.tallies.iter().any(is_plain);
        let mut remarks = Vec::from_iter((!is_told).then(|| self.outcome(play, length)));
        if play.winner == Player::Controller && !play.over && play.loop_start.is_none() {
            remarks = vec!["The play goes on.".to_owned()];
        }
        remarks.extend((!legend.is_empty()).then(|| capitalized(&legend) + "."));
        page.say(remarks.join(" ").trim());
        for group in wording.groups(Role::Hidden).filter(|_| play.judged) {
            if let Some((heading, rows)) = wording.grid(&group, last) {
                page.say(format!("What it knows in step {length}:"));
                page.table(heading, rows);
            }
        }
    }
}
