//! The notes under the table of a play: only those that this table needs.

use ltlf_problem::{Role, Semantics, SignalId};
use ltlf_synthesis::{Play, Step};

use super::Explainer;
use super::phrase::code;

const DELAY: &str =
    "A step has the hidden values from before its move acts; the effect shows in the next.";

impl Explainer<'_> {
    /// How to read any picture of `play`.
    pub(crate) fn key(&self, play: &Play) -> Vec<String> {
        let delay = (play.judged && self.moves_act_later()).then(|| DELAY.to_owned());
        delay.into_iter().chain(self.buses()).collect()
    }

    fn buses(&self) -> Vec<String> {
        let wording = self.wording();
        let roles = [Role::Hidden, Role::Output, Role::Input].into_iter();
        let meanings = wording.legend(roles.flat_map(|role| wording.groups(role)));
        meanings.into_iter().map(|meaning| meaning + ".").collect()
    }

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
        let seen = if sees {
            ", once it has seen that step's inputs"
        } else {
            ""
        };
        let names = self.signal_names(&hidden);
        note(
            !hidden.is_empty(),
            &format!("\"May still be\" is what the controller can tell of {names}{seen}."),
        );
        note(!hidden.is_empty() && self.moves_act_later(), DELAY);
        note(
            shows(" cases"),
            "The cases are the values that all the hidden signals together may have in that step.",
        );
        note(
            shows(" world"),
            "The worlds are the situations that the controller cannot tell apart. Histories that \
             leave the same to be done count as one.",
        );
        let omits_false = |role| {
            let mut items = play
                .steps
                .iter()
                .flat_map(|step| wording.items(&step.observed(), role));
            wording.omits_blanks(role) && items.any(|(at, reading)| wording.is_blank(at, &reading))
        };
        note(
            omits_false(Role::Input) || omits_false(Role::Output),
            "A Boolean or a bus is left out of a move if none of its bits is set.",
        );
        let omits_value =
            |step: &Step| self.sets(step) != wording.setting(&step.outputs, Role::Output);
        note(
            play.steps.iter().any(omits_value),
            "A number or a name is left out of a move if its value makes no difference.",
        );
        let real = hidden
            .iter()
            .find_map(|&id| Some([id, self.reading_of(id)?]));
        if let Some([real, read]) = real.map(|pair| pair.map(|id| code(self.label(id)))) {
            notes.push(format!(
                "{real} is the real value of the unreliable input {read}."
            ));
        }
        notes.extend(self.buses());
        notes
    }
}
