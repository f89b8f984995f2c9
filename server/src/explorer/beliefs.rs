//! A belief state and its possible worlds.

use ltlf_synthesis::{Belief, Obligation, World};
use serde_json::{Value as Json, json};

use super::{View, list};

impl View<'_> {
    pub(super) fn belief(&self, belief: &Belief) -> Json {
        json!({
            "id": format!("{:x}", belief.id),
            "summary": self.explainer.belief_summary(belief),
            "count": belief.count,
            "capped": belief.capped,
            "worlds": list(&belief.worlds, |world| self.world(world)),
        })
    }

    fn world(&self, world: &World) -> Json {
        let obligation = |o: &Obligation| self.about(o.clause, self.explainer.obligation_text(o));
        json!({
            "history": list(&world.history, |values| self.bits(values)),
            "obligations": list(&world.obligations, obligation),
            "more": world.more_obligations,
        })
    }
}
