//! The text that `explain` prints.

use ltlf_problem::{ClauseId, Role};
use ltlf_synthesis::{Approach, EndlessBreach, Play, Player, Tally};

use super::Explainer;
use super::lassos::repetition;
use super::page::Page;
use super::phrase::{code, count};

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
                (_, true) => "These requirements conflict; drop any one, and the rest can be met:",
                (_, false) => "These requirements conflict; the set may not be minimal:",
            };
            let mut stakes = self.stakes().to_vec();
            stakes.sort_unstable();
            page.items(title, self.clause_items(&stakes));
            let rules = self.clause_items(&self.rules());
            page.items(
                "This is so because the controller also has to keep to:",
                rules,
            );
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
                ", modelled on one that would win with more time".to_owned()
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
        headings.extend(["may still be", "status"].map(String::from));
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
        let outcome = self.outcome(play, length);
        let legend = self.legend(play, &[rows.concat(), vec![outcome.clone()]].concat());
        page.table(headings, rows);

        let wording = self.wording();
        let last = &play.steps[length - 1];
        let is_plain = |tally: &Tally| tally.broken > 0 && tally.broken == last.belief.count;
        let is_told =
            play.over || play.loop_start.is_none() && last.belief.tallies.iter().any(is_plain);
        if play.winner == Player::Controller && !play.over && play.loop_start.is_none() {
            page.say("The play goes on.");
        } else if !is_told {
            page.say(outcome);
        }
        // What is broken in some step has been shown in the table.
        let is_intact = last.belief.tallies.iter().all(|tally| tally.broken == 0);
        if let Some(breach) = play
            .endless_breach
            .as_ref()
            .filter(|b| is_intact && self.is_restless(b))
        {
            self.tell_world(page, breach);
        }
        for group in wording.groups(Role::Hidden).filter(|_| play.judged) {
            if let Some((heading, rows)) = wording.grid(&group, last) {
                page.say(format!("What it knows in step {length}:"));
                page.table(heading, rows);
            }
        }
        page.items("How to read the table:", legend);
    }

    /// The hidden signals on a lasso that fails.
    fn tell_world(&self, page: &mut Page, breach: &EndlessBreach) {
        let (wording, length) = (self.wording(), breach.steps.len());
        if length <= 2 * STEPS_AT_EACH_END {
            let repeated = repetition(breach.loop_start, length);
            page.say(format!("One such world, in which {repeated}:"));
            let row = |(number, step): (usize, _)| {
                let moves =
                    [Role::Hidden, Role::Input, Role::Output].map(|r| wording.setting(step, r));
                [number.to_string()].into_iter().chain(moves).collect()
            };
            let headings = ["step", "hidden", "sees", "sets"].map(String::from);
            page.table(headings.into(), (1..).zip(&breach.steps).map(row).collect());
        }
    }
}
