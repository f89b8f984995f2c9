//! What the controller knows, and the worlds that it holds possible.

use ltlf_problem::Role;
use ltlf_synthesis::{
    Belief, Knowledge, Notation, Obligation, Possible, Reading, Values, World, value_of,
};
use serde_json::{Value as Json, json};

use super::quantities::{reading, readings};
use super::{View, list, present_only};
use crate::explanation::Wording;

impl View<'_> {
    pub(super) fn knowledge(&self, notation: &Notation, knowledge: &Knowledge) -> Json {
        let hidden = self.problem.signals_with(Role::Hidden);
        let known = hidden
            .filter(|&id| self.is_written(id))
            .map(|id| (self.name(id), value_of(&knowledge.known, id)));
        let name = |quantity: usize| &notation.quantities[quantity].name;
        let possible = |p: &Possible| Some((name(p.quantity), list(p.readings.as_ref()?, reading)));
        let combination = |values: &Vec<Reading>| {
            let names = knowledge.linked.iter().map(|&quantity| name(quantity));
            names.zip(values.iter().map(reading)).collect()
        };
        present_only(json!({
            "summary": Wording::new(notation).knowledge(knowledge),
            "known": known.collect::<Json>(),
            "possible": knowledge.possible.iter().filter_map(possible).collect::<Json>(),
            "together": knowledge.combinations.as_ref().map(|all| list(all, combination)),
            "count": if knowledge.consistent { knowledge.count } else { Some(0) },
        }))
    }

    pub(super) fn belief(&self, notation: &Notation, belief: &Belief) -> Json {
        json!({
            "id": format!("{:x}", belief.id),
            "summary": self.explainer.belief_summary(belief),
            "count": belief.count,
            "capped": belief.capped,
            "breached": self.is_breached(belief),
            "worlds": list(&belief.worlds, |world| self.world(notation, world)),
        })
    }

    /// Whether a requirement is broken for good in some world.
    pub(super) fn is_breached(&self, belief: &Belief) -> bool {
        belief.tallies.iter().any(|tally| {
            let section = self.problem.clauses[tally.clause.index()].section;
            tally.broken > 0 && !section.is_assumption()
        })
    }

    /// A hidden history in bits, and in values.
    pub(super) fn history(&self, notation: &Notation, history: &[Values]) -> (Json, Json) {
        let values = list(history, |step| readings(notation, &[Role::Hidden], step));
        (list(history, |step| self.bits(step)), values)
    }

    fn world(&self, notation: &Notation, world: &World) -> Json {
        let obligation = |o: &Obligation| self.about(o.clause, self.explainer.obligation_text(o));
        let (history, values) = self.history(notation, &world.history);
        json!({
            "history": history,
            "values": values,
            "obligations": list(&world.obligations, obligation),
            "more": world.more_obligations,
        })
    }
}
