//! Questions about a diagram that build nothing.

use rustc_hash::FxHashSet;

use super::{Bdd, Diagrams, Var};

impl Diagrams {
    /// The value of `f` when each variable has the value that `value` gives it.
    pub(crate) fn eval(&self, mut f: Bdd, mut value: impl FnMut(Var) -> bool) -> bool {
        while !f.is_constant() {
            let (low, high) = self.children(f);
            f = if value(self.top(f)) { high } else { low };
        }
        f == Bdd::TRUE
    }

    /// Values that make `f` true whatever the other variables are, preferring false ones.
    pub(crate) fn pick(&self, mut f: Bdd) -> Option<Vec<(Var, bool)>> {
        let mut literals = Vec::new();
        while !f.is_constant() {
            let (low, high) = self.children(f);
            literals.push((self.top(f), low == Bdd::FALSE));
            f = if low == Bdd::FALSE { high } else { low };
        }
        (f == Bdd::TRUE).then_some(literals)
    }

    /// The variables that `f` depends on, in order.
    pub(crate) fn support(&self, f: Bdd) -> Vec<Var> {
        let mut vars: Vec<Var> = self.nodes_of(f).map(|node| self.top(node)).collect();
        vars.sort_unstable();
        vars.dedup();
        vars
    }

    fn nodes_of(&self, f: Bdd) -> impl Iterator<Item = Bdd> {
        let mut seen = FxHashSet::default();
        let mut pending = vec![f];
        std::iter::from_fn(move || {
            loop {
                let node = pending.pop()?.regular();
                if !node.is_constant() && seen.insert(node) {
                    pending.extend(<[Bdd; 2]>::from(self.children(node)));
                    return Some(node);
                }
            }
        })
    }
}
