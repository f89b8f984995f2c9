//! The changes that solving has shown to make a problem realizable.

use ltlf_grammar::Fix;
use ltlf_problem::Formulas;
use ltlf_synthesis::{Reveal, Subset};

use super::Explainer;
use super::phrase::code;

/// A change that makes the problem realizable.
pub(super) struct Remedy {
    pub(super) title: String,
    /// `None` if an option decides the matter, so that no edit would.
    pub(super) fix: Option<Fix>,
}

impl Explainer<'_> {
    pub(super) fn remedies(&self) -> Vec<Remedy> {
        let (specification, explanation) = (self.specification, self.explanation);
        let mut remedies = Vec::new();
        if let Reveal::Helps(Subset {
            members, minimal, ..
        }) = &explanation.reveal
        {
            let caveat = if *minimal {
                ""
            } else {
                " (fewer may be enough)"
            };
            remedies.push(Remedy {
                title: format!(
                    "Reveal {} to the controller{caveat}",
                    self.signal_names(members)
                ),
                fix: specification.reveal(members),
            });
        }
        if explanation.realizable_as_mealy == Some(true) {
            let effect = match explanation.mealy_breaks_assumptions {
                true => "the controller can then break an assumption",
                false => "the controller sees the inputs first",
            };
            remedies.push(Remedy {
                title: format!("Switch to Mealy semantics: {effect}"),
                fix: specification.switch_to_mealy(),
            });
        }
        for &assumption in &explanation.helpful_assumptions {
            let mut arena = Formulas::default();
            let formula = assumption.formula(&mut arena);
            let text = code(&self.assumption_text(assumption));
            remedies.push(Remedy {
                title: format!(
                    "Assume that {}: {text}",
                    self.assumption_meaning(assumption)
                ),
                fix: specification.add_assumption(&arena, formula),
            });
        }
        remedies
    }
}
