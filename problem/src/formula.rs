//! LTLf formulas, stored once each in an arena.

use std::hash::{Hash, Hasher};
use std::ops::Index;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::signal::SignalId;

/// A formula in a [`Formulas`] arena. In one arena, equal syntax means equal handles.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Formula(u32);

impl Formula {
    /// `false`, in every arena.
    pub const FALSE: Formula = Formula(0);
    /// `true`, in every arena.
    pub const TRUE: Formula = Formula(1);

    /// The position in the arena. Operands always come before the formula that uses them.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// The top operator of a formula. Every other operator of the input languages expands to these.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Node {
    /// `false`
    False,
    /// `true`
    True,
    /// The signal holds in this step.
    Signal(SignalId),
    /// `!a`
    Not(Formula),
    /// `a & b`
    And(Formula, Formula),
    /// `a | b`
    Or(Formula, Formula),
    /// `a -> b`
    Implies(Formula, Formula),
    /// `a <-> b`
    Iff(Formula, Formula),
    /// `X a`: this is the last step, or `a` holds in the next.
    WeakNext(Formula),
    /// `X[!] a`: there is a next step, and `a` holds in it.
    StrongNext(Formula),
    /// `F a`
    Eventually(Formula),
    /// `G a`
    Always(Formula),
    /// `a U b`
    Until(Formula, Formula),
    /// `a R b`
    Release(Formula, Formula),
    /// `a W b`
    WeakUntil(Formula, Formula),
}

impl Node {
    /// The operands, left to right.
    pub fn operands(self) -> impl DoubleEndedIterator<Item = Formula> {
        use Node::*;
        let (left, right) = match self {
            False | True | Signal(_) => (None, None),
            Not(a) | WeakNext(a) | StrongNext(a) | Eventually(a) | Always(a) => (Some(a), None),
            And(a, b) | Or(a, b) | Implies(a, b) | Iff(a, b) => (Some(a), Some(b)),
            Until(a, b) | Release(a, b) | WeakUntil(a, b) => (Some(a), Some(b)),
        };
        left.into_iter().chain(right)
    }

    /// The same operator over other operands.
    pub fn map(self, mut f: impl FnMut(Formula) -> Formula) -> Node {
        use Node::*;
        match self {
            False | True | Signal(_) => self,
            Not(a) => Not(f(a)),
            And(a, b) => And(f(a), f(b)),
            Or(a, b) => Or(f(a), f(b)),
            Implies(a, b) => Implies(f(a), f(b)),
            Iff(a, b) => Iff(f(a), f(b)),
            WeakNext(a) => WeakNext(f(a)),
            StrongNext(a) => StrongNext(f(a)),
            Eventually(a) => Eventually(f(a)),
            Always(a) => Always(f(a)),
            Until(a, b) => Until(f(a), f(b)),
            Release(a, b) => Release(f(a), f(b)),
            WeakUntil(a, b) => WeakUntil(f(a), f(b)),
        }
    }
}

/// An arena of formulas that shares equal subformulas and never rewrites them.
///
/// Operands precede their users, so a pass over a formula is a loop over
/// [`subformulas`](Self::subformulas), and no depth of nesting can overflow the stack.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(try_from = "Vec<Node>", into = "Vec<Node>")]
pub struct Formulas {
    nodes: Vec<Node>,
    handles: FxHashMap<Node, Formula>,
}

impl Default for Formulas {
    fn default() -> Self {
        let mut formulas = Formulas {
            nodes: Vec::new(),
            handles: FxHashMap::default(),
        };
        formulas.add(Node::False);
        formulas.add(Node::True);
        formulas
    }
}

impl Formulas {
    /// The handle of `node`, whose operands must belong to this arena.
    pub fn add(&mut self, node: Node) -> Formula {
        *self.handles.entry(node).or_insert_with(|| {
            self.nodes.push(node);
            Formula(self.nodes.len() as u32 - 1)
        })
    }

    /// How many distinct formulas are stored, the two constants included.
    pub fn count(&self) -> usize {
        self.nodes.len()
    }

    /// The conjunction of `parts`, grouped to the left; `true` if there are none.
    pub fn all(&mut self, parts: impl IntoIterator<Item = Formula>) -> Formula {
        let joined = parts.into_iter().reduce(|a, b| self.add(Node::And(a, b)));
        joined.unwrap_or(Formula::TRUE)
    }

    /// The disjunction of `parts`, grouped to the left; `false` if there are none.
    pub fn any(&mut self, parts: impl IntoIterator<Item = Formula>) -> Formula {
        let joined = parts.into_iter().reduce(|a, b| self.add(Node::Or(a, b)));
        joined.unwrap_or(Formula::FALSE)
    }

    /// The distinct operands of the `&`s at the top of `formula`, left to right.
    pub fn conjuncts(&self, formula: Formula) -> Vec<Formula> {
        let mut order = self.walk([formula], |node| matches!(node, Node::And(..)));
        order.retain(|&f| !matches!(self[f], Node::And(..)));
        order
    }

    /// Each distinct subformula of `roots` once, left to right, operands before their users.
    pub fn subformulas(&self, roots: impl IntoIterator<Item = Formula>) -> Vec<Formula> {
        self.walk(roots, |_| true)
    }

    fn walk(
        &self,
        roots: impl IntoIterator<Item = Formula>,
        descend: impl Fn(Node) -> bool,
    ) -> Vec<Formula> {
        let mut order = Vec::new();
        let mut entered = rustc_hash::FxHashSet::default();
        let mut stack = Vec::new();
        for root in roots {
            stack.push((root, false));
            while let Some((formula, operands_done)) = stack.pop() {
                if operands_done {
                    order.push(formula);
                } else if entered.insert(formula) {
                    stack.push((formula, true));
                    if descend(self[formula]) {
                        stack.extend(self[formula].operands().rev().map(|f| (f, false)));
                    }
                }
            }
        }
        order
    }

    /// The distinct signals that `roots` mention, in order of appearance.
    pub fn signals(&self, roots: impl IntoIterator<Item = Formula>) -> Vec<SignalId> {
        let signal = |formula| match self[formula] {
            Node::Signal(signal) => Some(signal),
            _ => None,
        };
        let all = self.subformulas(roots);
        all.into_iter().filter_map(signal).collect()
    }

    /// Copies `roots` from `source` into this arena, reading each signal through `rename`.
    pub fn import(
        &mut self,
        source: &Formulas,
        roots: &[Formula],
        mut rename: impl FnMut(SignalId) -> SignalId,
    ) -> Vec<Formula> {
        let mut copies = FxHashMap::default();
        for formula in source.subformulas(roots.iter().copied()) {
            let node = match source[formula] {
                Node::Signal(signal) => Node::Signal(rename(signal)),
                node => node.map(|operand| copies[&operand]),
            };
            copies.insert(formula, self.add(node));
        }
        roots.iter().map(|root| copies[root]).collect()
    }
}

impl Index<Formula> for Formulas {
    type Output = Node;

    fn index(&self, formula: Formula) -> &Node {
        &self.nodes[formula.index()]
    }
}

impl PartialEq for Formulas {
    fn eq(&self, other: &Self) -> bool {
        self.nodes == other.nodes
    }
}

impl Eq for Formulas {}

impl Hash for Formulas {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.nodes.hash(state);
    }
}

impl From<Formulas> for Vec<Node> {
    fn from(formulas: Formulas) -> Self {
        formulas.nodes
    }
}

impl TryFrom<Vec<Node>> for Formulas {
    type Error = String;

    fn try_from(nodes: Vec<Node>) -> Result<Self, String> {
        let mut formulas = Formulas::default();
        for (index, node) in nodes.into_iter().enumerate() {
            if node.operands().any(|f| f.index() >= index) || formulas.add(node).index() != index {
                return Err(format!("formula {index} is repeated or out of order"));
            }
        }
        Ok(formulas)
    }
}
