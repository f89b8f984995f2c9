//! The move that leaves the fewest worlds at worst, by counting them for all moves at once.
//!
//! The guide's own estimate lets a player choose anew under each latch that is above its signals,
//! as if it knew the world. This count is exact in any order, but may take too long.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::arena::{Arena, Owner};
use crate::bdd::{Bdd, Diagrams, Limited, Var};
use crate::machine::Player;

/// Shares that differ by less than this factor are equal. If rounding broke their ties, a plan that
/// repeats itself would be abandoned at random.
pub(super) const ROUNDING: f64 = 1.0 + 1e-13;
/// A count may take this many steps for each node of the diagram that it is about.
const EFFORT: u64 = if cfg!(test) { 4 } else { 64 };
/// Counting ends once so many counts in a row have agreed with the estimate.
const MOST_IDLE_COUNTS: u32 = 32;
/// A count that takes too long is as bad as this many of those.
const OVERRUN: u32 = 8;
/// If the best moves have not won by now, the game is wide and the many visits must be cheap.
const MOST_COUNTS: u32 = 256;
/// More counts may follow, and one may take longer, while they have taken less than this in all.
const TRIFLE: u64 = if cfg!(test) { 1 } else { 1 << 19 };

/// Corrects the estimates for one player, for as long as that pays.
#[derive(Default)]
pub(super) struct Counter {
    counts: u32,
    idle: u32,
    work: u64,
}

impl Counter {
    pub(super) fn is_worthwhile(&self) -> bool {
        (self.counts < MOST_COUNTS || self.work < TRIFLE) && self.idle < MOST_IDLE_COUNTS
    }

    /// Values for all of `player`'s variables that suit it better in `outcome` than `proposal`.
    pub(super) fn improve(
        &mut self,
        arena: &mut Arena,
        player: Player,
        outcome: Bdd,
        proposal: Bdd,
    ) -> Limited<Option<Bdd>> {
        let (vars, d) = (arena.vars_of(player), &mut arena.diagrams);
        let began = d.steps();
        let effort = (EFFORT * d.size(outcome) as u64).max(TRIFLE.saturating_sub(self.work) / 16);
        let found = d.within(effort, |d| {
            better_move(d, &arena.owners, player, outcome, proposal)
        })?;
        self.counts += 1;
        self.work += d.steps() - began;
        self.idle = match found {
            Some(Some(_)) => 0,
            Some(None) => self.idle + 1,
            None => self.idle + OVERRUN,
        };
        let Some(set) = found.flatten() else {
            return Ok(None);
        };
        let vars = d.support(vars).into_iter();
        d.cube(vars.map(|var| (var, set.binary_search(&var).is_ok())))
            .map(Some)
    }
}

/// A function from moves to shares, as the position of its top node.
type Burden = u32;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Node {
    /// The bits of a number.
    Share(u64),
    Branch(Var, Burden, Burden),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Blend {
    Mean,
    /// The one that this player prefers.
    Best(Player),
}

struct Burdens<'a> {
    diagrams: &'a mut Diagrams,
    owners: &'a [Owner],
    nodes: IndexSet<Node, FxBuildHasher>,
    counted: FxHashMap<Bdd, Burden>,
    blended: FxHashMap<(Blend, Burden, Burden), Burden>,
    answered: FxHashMap<Burden, Burden>,
}

/// The variables that `player` sets to true for the best `outcome`, if its opponent answers best.
///
/// `None` means that the values in the cube `proposal` are as good as any.
fn better_move(
    diagrams: &mut Diagrams,
    owners: &[Owner],
    player: Player,
    outcome: Bdd,
    proposal: Bdd,
) -> Limited<Option<Vec<Var>>> {
    let mut burdens = Burdens {
        diagrams,
        owners,
        nodes: IndexSet::default(),
        counted: FxHashMap::default(),
        blended: FxHashMap::default(),
        answered: FxHashMap::default(),
    };
    let by_move = burdens.count(outcome)?;
    let mut at = burdens.answer(by_move, player.opponent())?;
    // Children come before their parents.
    let mut best: Vec<f64> = Vec::new();
    for &node in burdens.nodes.iter().take(at as usize + 1) {
        best.push(match node {
            Node::Share(bits) => f64::from_bits(bits),
            Node::Branch(_, low, high) => {
                Blend::Best(player).of(best[low as usize], best[high as usize])
            }
        });
    }
    let values = burdens.diagrams.pick(proposal).unwrap_or_default();
    let mut proposed = at;
    while let Node::Branch(var, low, high) = burdens.nodes[proposed as usize] {
        let is_set = values.binary_search(&(var, true)).is_ok();
        proposed = if is_set { high } else { low };
    }
    let (one, other) = (best[proposed as usize], best[at as usize]);
    if one.max(other) <= one.min(other) * ROUNDING {
        return Ok(None);
    }
    let mut set = Vec::new();
    while let Node::Branch(var, low, high) = burdens.nodes[at as usize] {
        let is_set = best[low as usize] != best[at as usize];
        set.extend(is_set.then_some(var));
        at = if is_set { high } else { low };
    }
    Ok(Some(set))
}

impl Blend {
    fn of(self, a: f64, b: f64) -> f64 {
        match self {
            Blend::Mean => (a + b) / 2.0,
            Blend::Best(Player::Controller) => a.min(b),
            Blend::Best(Player::Environment) => a.max(b),
        }
    }
}

impl Burdens<'_> {
    fn add(&mut self, node: Node) -> Burden {
        match node {
            Node::Branch(_, low, high) if low == high => low,
            _ => self.nodes.insert_full(node).0 as Burden,
        }
    }

    /// For each move, the share of the next states' assignments that miss `f`.
    fn count(&mut self, f: Bdd) -> Limited<Burden> {
        if f.is_constant() {
            return Ok(self.add(Node::Share(f64::from(f == Bdd::FALSE).to_bits())));
        } else if let Some(&known) = self.counted.get(&f) {
            return Ok(known);
        }
        self.diagrams.step()?;
        let (var, (low, high)) = (self.diagrams.top(f), self.diagrams.children(f));
        let (low, high) = (self.count(low)?, self.count(high)?);
        let burden = match self.owners[var as usize] {
            Owner::Player(..) => self.add(Node::Branch(var, low, high)),
            _ => self.blend(Blend::Mean, low, high)?,
        };
        self.counted.insert(f, burden);
        Ok(burden)
    }

    /// What is left of `burden` if `player` has the last word.
    fn answer(&mut self, burden: Burden, player: Player) -> Limited<Burden> {
        let Node::Branch(var, low, high) = self.nodes[burden as usize] else {
            return Ok(burden);
        };
        if let Some(&known) = self.answered.get(&burden) {
            return Ok(known);
        }
        self.diagrams.step()?;
        let (low, high) = (self.answer(low, player)?, self.answer(high, player)?);
        let left = match self.owners[var as usize] {
            Owner::Player(by, _) if by == player => self.blend(Blend::Best(player), low, high)?,
            _ => self.add(Node::Branch(var, low, high)),
        };
        self.answered.insert(burden, left);
        Ok(left)
    }

    fn blend(&mut self, how: Blend, a: Burden, b: Burden) -> Limited<Burden> {
        let key = (how, a.min(b), a.max(b));
        let nodes = [a, b].map(|at| self.nodes[at as usize]);
        let var = match nodes {
            _ if a == b => return Ok(a),
            [Node::Share(a), Node::Share(b)] => {
                let share = how.of(f64::from_bits(a), f64::from_bits(b));
                return Ok(self.add(Node::Share(share.to_bits())));
            }
            [Node::Branch(a, ..), Node::Branch(b, ..)] => a.min(b),
            [Node::Branch(var, ..), _] | [_, Node::Branch(var, ..)] => var,
        };
        if let Some(&known) = self.blended.get(&key) {
            return Ok(known);
        }
        self.diagrams.step()?;
        let sides = |node, whole| match node {
            Node::Branch(top, low, high) if top == var => (low, high),
            _ => (whole, whole),
        };
        let ((a0, a1), (b0, b1)) = (sides(nodes[0], a), sides(nodes[1], b));
        let (low, high) = (self.blend(how, a0, b0)?, self.blend(how, a1, b1)?);
        let burden = self.add(Node::Branch(var, low, high));
        self.blended.insert(key, burden);
        Ok(burden)
    }
}
