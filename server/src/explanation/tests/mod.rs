//! Small specifications, solved for real, and what is said about them.

mod findings;
mod hovers;

use ltlf_grammar::{Analysis, Document, Fix, Language, Overrides};
use ltlf_synthesis::{Budget, Explanation, explain, synthesize};

use super::{Explainer, Finding};

const DOOR: &str = include_str!("../../../../examples/door.tlsf");
const PAPER: &str = include_str!("../../../../examples/paper.ltlf");
const MOVING_TARGET: &str = include_str!("../../../../examples/moving-target.tlsf");
const COINS: &str = include_str!("../../../../examples/coins.tlsf");

struct Solved {
    text: String,
    analysis: Analysis,
    explanation: Explanation,
}

impl Solved {
    fn new(text: &str) -> Solved {
        Solved::within(text, &Budget::default())
    }

    /// Solved in full, but explained only as far as `budget` goes.
    fn within(text: &str, budget: &Budget) -> Solved {
        let analysis = Document::new(text, Language::detect(text)).analyze(&Overrides::default());
        let Some(specification) = analysis.specification() else {
            panic!("{text}\n{:#?}", analysis.diagnostics());
        };
        let problem = specification.problem();
        let strategy = synthesize(problem, &Budget::default()).unwrap();
        let explanation = explain(
            problem,
            strategy.player.into(),
            Some(&strategy),
            budget,
            |_| {},
        );
        Solved {
            text: text.to_owned(),
            analysis,
            explanation,
        }
    }

    fn explainer(&self) -> Explainer<'_> {
        Explainer::new(
            self.analysis.specification().unwrap(),
            &self.text,
            &self.explanation,
        )
    }

    /// The hover at the `$0` in `place`, a piece of the text, with the last step selected.
    fn hover(&self, place: &str) -> String {
        self.hover_at_step(place, usize::MAX)
    }

    fn hover_at_step(&self, place: &str, selected: usize) -> String {
        let offset = self.text.find(&place.replace("$0", "")).unwrap() + place.find("$0").unwrap();
        let play = self.explanation.play.as_ref().unwrap();
        self.explainer().hover(offset, play, selected).unwrap().1
    }

    /// Each finding's code, with the text that it marks.
    fn marks(&self) -> Vec<(&'static str, &str)> {
        let mark = |finding: Finding| (finding.code, &self.text[finding.span]);
        self.explainer().findings().into_iter().map(mark).collect()
    }

    fn after(&self, fix: &Fix) -> Solved {
        let mut edits = fix.edits.clone();
        edits.sort_by_key(|edit| edit.location.span.start);
        let mut text = self.text.clone();
        for edit in edits.into_iter().rev() {
            text.replace_range(edit.location.span, &edit.text);
        }
        Solved::new(&text)
    }
}
