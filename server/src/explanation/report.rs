//! The text that `explain` prints.

use ltlf_problem::ClauseId;
use ltlf_synthesis::{Play, Player, Step};

use super::Explainer;
use super::page::Page;
use super::phrase::{capitalized, code, count};
use super::story::{circle, standings};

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
        let steps = &play.steps[..play.steps.len().min(MOST_STEPS)];
        let lost = steps.last().and_then(|step| step.breach.as_ref());
        let lost = lost.filter(|b| play.winner == Player::Environment && !b.history[0].is_empty());
        let hidden = lost.map_or_else(Vec::new, |breach| self.history_steps(&breach.history));
        let mut headings = self.step_headings();
        headings.extend(["it can tell", "if it stops here", "hidden history"].map(String::from));
        let row = |(index, step): (usize, &Step)| {
            let mut row = self.step_cells((index + 1).to_string(), step);
            row.push(self.knowledge_text(play, &step.knowledge));
            row.push(self.stop_cell(step));
            row.extend(hidden.get(index).cloned());
            row
        };
        page.table(headings, steps.iter().enumerate().map(row).collect());

        let mut remarks = Vec::new();
        if let Some(last) = lost {
            let broken = self.mention(self.culprit(last));
            remarks.push(format!(
                "With that hidden history, {broken} fails if the controller stops after step {}.",
                steps.len()
            ));
            let mut earlier = steps.iter().filter_map(|step| step.breach.as_ref());
            if earlier.any(|breach| !last.history.starts_with(&breach.history)) {
                remarks
                    .push("Against an earlier stop, the environment may need another.".to_owned());
            }
        }
        remarks.extend(circle(play));
        match self.explanation.steps {
            Some(all) if all > steps.len() => {
                remarks.push(format!("The play goes on to step {all}."))
            }
            _ => {}
        }
        page.say(remarks.join(" "));
    }

    fn stop_cell(&self, step: &Step) -> String {
        let Some(breach) = &step.breach else {
            return match step.knowledge.consistent {
                true => "it wins".to_owned(),
                false => "it wins, as an assumption is broken".to_owned(),
            };
        };
        let ways = standings(&step.belief, self.culprit(breach));
        let everywhere = matches!(ways, [only] if only.witness.is_none()) && !step.belief.capped;
        let fails = if everywhere { "fails" } else { "may fail" };
        format!("{} {fails}", self.mention(self.culprit(breach)))
    }
}
