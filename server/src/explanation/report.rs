//! The text that `explain` prints.

use ltlf_problem::ClauseId;
use ltlf_synthesis::{Play, Player, Step};

use super::Explainer;
use super::page::Page;
use super::phrase::{capitalized, code, count};

const MOST_STEPS: usize = 40;
const MOST_CLAUSES: usize = 20;

impl Explainer<'_> {
    pub(crate) fn text(&self) -> String {
        let explanation = self.explanation;
        let mut page = Page::default();
        page.say(self.summary());
        if let Some(conflict) = &explanation.conflict {
            let title = match (conflict.core.members.len(), conflict.core.minimal) {
                (1, _) => "The requirement that cannot be met:",
                (_, true) => {
                    "These requirements conflict; without any one of them, the rest can be met:"
                }
                (_, false) => "These requirements conflict; the set may not be minimal:",
            };
            page.items(title, self.clause_items(&conflict.core.members));
        }
        let remedies = self
            .remedies()
            .into_iter()
            .map(|remedy| remedy.title)
            .collect();
        page.items("Any one of these changes makes it realizable:", remedies);
        for suspicion in &explanation.suspicions {
            let (code, _, message) = self.suspicion_in_words(suspicion);
            page.say(format!("warning[{code}]: {message}"));
        }
        if let Some(play) = &explanation.play {
            self.tell(&mut page, play);
        }
        let unneeded = self.clause_items(&self.unneeded_assumptions());
        page.items(
            "A controller also exists without these assumptions:",
            unneeded,
        );
        if !explanation.hideable_inputs.is_empty() {
            let names = self.signal_names(&explanation.hideable_inputs);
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
            let source = self.specification.clause(clause);
            format!("line {}: {}", source.line, code(source.text))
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

    fn tell(&self, page: &mut Page, play: &Play) {
        if play.steps.is_empty() {
            return;
        }
        page.say(match play.winner {
            Player::Controller => capitalized(self.play_name(play)) + ":",
            Player::Environment => "The controller's best try against the environment:".to_owned(),
        });
        let mut headings = self.step_headings();
        headings.extend(["it can tell", "if it stops here"].map(String::from));
        let row = |(number, step): (usize, &Step)| {
            let mut row = self.step_cells(number.to_string(), step);
            row.push(self.knowledge_cell(step));
            row.push(match &step.breach {
                Some(breach) if breach.history.iter().all(Vec::is_empty) => {
                    self.breach_text(breach)
                }
                Some(breach) => {
                    let broken = self.mention(self.culprit(breach));
                    format!("{broken} fails if {}", self.history(&breach.history))
                }
                None => "it wins".to_owned(),
            });
            row
        };
        let shown = play.steps.len().min(MOST_STEPS);
        page.table(headings, (1..).zip(&play.steps[..shown]).map(row).collect());
        match self.explanation.steps {
            Some(steps) if steps > shown => page.say(format!("The play goes on to step {steps}.")),
            _ => page.say(self.outcome(play, shown)),
        }
    }
}
