//! Two hidden histories that the controller cannot tell apart, in words.

use ltlf_problem::SignalId;
use ltlf_synthesis::{Purpose, Twin, Twins, value_of};

use super::Explainer;

/// A longer description of a hidden history is given once, and then referred to.
const LONGEST_REPEATED: usize = 24;

impl Explainer<'_> {
    /// Two hidden histories that look the same, and then what each calls for.
    pub(super) fn dilemma(&self, twins: &Twins) -> Option<(String, String)> {
        let [one, other] = &twins.sides;
        let ([first, second], when) = self
            .wording()
            .contrast([&one.history, &other.history], &self.problem.signals)?;
        let step = one.history.len();
        let cases = match when {
            Some(when) if when != step => format!("whether step {when} had {first} or {second}"),
            _ => format!("{first} from {second}"),
        };
        let deeds = [(one, other), (other, one)].map(|(own, rival)| self.bet(twins, own, rival));
        let is_later = deeds.iter().flatten().any(|&(_, number)| number != step);
        let [this, that] = [0, 1].map(|side| match &deeds[side] {
            Some((outputs, number)) if is_later && *number == step => {
                format!("sets {outputs} at once")
            }
            Some((outputs, number)) if is_later => {
                format!("plays on to {outputs} in step {number}")
            }
            Some((outputs, _)) => format!("sets {outputs}"),
            None => format!("stops after step {}", twins.sides[side].steps.len()),
        });
        let (first, second) = match first.len().max(second.len()) <= LONGEST_REPEATED {
            true => (&first[..], &second[..]),
            false => ("the first", "the second"),
        };
        let [line, other_line] = [one, other].map(|twin| self.mention(twin.breach.broken[0]));
        let bets = match line == other_line {
            true => format!(
                "Betting on {first} it {this}, betting on {second} it {that}, and {line} fails if the bet is wrong."
            ),
            false => format!(
                "Betting on {first} it {this}, and if that is wrong {line} fails; betting on {second} \
                 it {that}, and if that is wrong {other_line} fails."
            ),
        };
        let has_rules = (self.all_clauses()).any(|id| self.purpose(id) == Some(Purpose::Rule));
        let legal = if has_rules { "legal moves" } else { "moves" };
        let rest = match (self.deadline(), twins.inseparable.as_deref()) {
            (Some(_), _) => ", and nothing that it can do in time wins with both".to_owned(),
            (None, None) => {
                ", and nothing that it does from there, for however long, wins with both".to_owned()
            }
            (None, Some([])) => {
                format!(
                    ". No sequence of {legal} is sure to tell them apart, and none wins with both"
                )
            }
            (None, Some(dangers)) => format!(
                ". No sequence of {legal} is sure to tell them apart without breaking {}, and none wins with both",
                self.mentions(dangers)
            ),
        };
        // The table gives what it knows after the step, which may be more.
        let row = (self.explanation.play.as_ref()).and_then(|play| play.steps.get(step - 1));
        let mut values = twins.sides.iter().flat_map(|side| &side.history[step - 1]);
        let is_refuted = |&(bit, value): &(SignalId, bool)| {
            row.is_some_and(|row| value_of(&row.knowledge.known, bit) == Some(!value))
        };
        let early = match values.any(is_refuted) {
            true => ", before it sees that step's inputs",
            false => "",
        };
        let moment = format!("When it moves in step {step} of its best try{early}");
        Some((format!("{moment}, it cannot tell {cases}{rest}."), bets))
    }

    /// The outputs that mark a controller as betting on `own`, and the number of their step.
    fn bet(&self, twins: &Twins, own: &Twin, rival: &Twin) -> Option<(String, usize)> {
        let broken = own.breach.broken[0];
        // A danger is met in one step, whereas a goal is missed by all of them.
        let is_danger = self.purpose(broken) == Some(Purpose::Danger);
        let fatal = own.fatal.filter(|&at| is_danger && at >= twins.parting);
        let read = self.signals_in(&[broken]);
        (self.wording()).distinction([&own.steps, &rival.steps], twins.parting, fatal, &read)
    }
}
