//! The notes under the table of a play: only those that this table needs.

use ltlf_problem::{Role, Semantics, SignalId};
use ltlf_synthesis::{Play, Step};

use super::Explainer;

impl Explainer<'_> {
    /// How to read the table of `play`, which has these `cells`.
    pub(super) fn legend(&self, play: &Play, cells: &[String]) -> Vec<String> {
        let wording = self.wording();
        let shows = |text: &str| cells.iter().any(|cell| cell.contains(text));
        let mut hidden: Vec<SignalId> = self.problem.signals_with(Role::Hidden).collect();
        hidden.retain(|&id| play.judged && self.is_shown(id));
        let mut notes = Vec::new();
        let mut note = |applies: bool, text: &str| notes.extend(applies.then(|| text.to_owned()));

        let sees = wording.groups(Role::Input).next().is_some();
        note(
            sees && self.problem.semantics == Semantics::Moore,
            "In each step the controller sets its outputs, and only then sees the inputs.",
        );
        let slash = if shows("/") { "; `/` means \"or\"" } else { "" };
        let names = self.signal_names(&hidden);
        note(
            !hidden.is_empty(),
            &format!("\"May still be\" is what it can tell of {names} in that step{slash}."),
        );
        note(
            shows(" world"),
            "A world is a way in which the hidden signals may have gone, as far as that matters.",
        );
        note(
            wording.omits_blanks(Role::Input) || wording.omits_blanks(Role::Output),
            "A Boolean that is left out of a move is false.",
        );
        let omits_value =
            |step: &Step| self.sets(step) != wording.setting(&step.outputs, Role::Output);
        note(
            play.steps.iter().any(omits_value),
            "An output whose value makes no difference in a step is left out.",
        );
        let roles = [Role::Hidden, Role::Output, Role::Input].into_iter();
        let buses = wording.legend(roles.flat_map(|role| wording.groups(role)));
        note(!buses.is_empty(), &format!("{buses}."));
        notes
    }
}
