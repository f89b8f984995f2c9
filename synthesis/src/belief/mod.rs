//! What the controller can know after some steps, and what is left for it to do.
//!
//! A hidden history is *possible* if, with what was observed, it satisfies the assumptions or can
//! be continued so that it does. Knowledge and breaches are exact and symbolic, however many
//! histories there are. Only the list of worlds is explicit, and so it has a cap.

mod census;
mod description;
mod idle;
pub(crate) mod invariants;
pub(crate) mod knowledge;
mod leftover;
mod notation;
pub(crate) mod promises;
pub(crate) mod purpose;
pub(crate) mod split;
pub(crate) mod tableau;
mod tally;
pub(crate) mod tracker;
mod valuations;
mod viability;
mod worlds;

use ltlf_problem::{ClauseId, SignalId};
use serde::{Deserialize, Serialize};

pub use notation::{Coding, Notation, Quantity, Reading};
pub use purpose::{Purpose, purposes};

/// Values of some signals in one step, ordered by signal.
pub type Values = Vec<(SignalId, bool)>;

/// The possible worlds after some steps: hidden histories, grouped by what they leave to be done.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Belief {
    /// Equal for the same belief state in the same state of the strategy, in any process.
    pub id: u64,
    /// The number of worlds. There are none once an assumption is broken in all of them.
    pub count: usize,
    /// Whether there were too many worlds to follow, so that counts cover only those that were.
    pub capped: bool,
    /// The number of worlds in which a requirement would fail if the trace ended here.
    pub failing: usize,
    /// The first few worlds, failing ones first.
    pub worlds: Vec<World>,
    /// The commonest ways in which each requirement stands, in order of clause. A requirement is
    /// left out if it holds so far and still applies in full, in every world.
    pub standings: Vec<Standing>,
    /// In how many worlds each requirement is broken, pending or done, in order of clause. A
    /// requirement is left out if it is none of these in any world: it holds so far.
    #[serde(default)]
    pub tallies: Vec<Tally>,
}

/// How one requirement stands over all the worlds that were followed.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Tally {
    /// The requirement.
    pub clause: ClauseId,
    /// The worlds in which it fails however the trace goes on.
    pub broken: usize,
    /// The worlds in which it is not met yet, but may still be.
    pub pending: usize,
    /// The worlds in which it holds however the trace goes on.
    pub done: usize,
    /// If it has a deadline where it is pending: the most steps that are left.
    pub steps_left: Option<usize>,
    /// The history of a world in which it is broken. A signal that is missing may have either value.
    pub witness: Option<Vec<Values>>,
}

impl Tally {
    /// The tally of a requirement that holds so far.
    pub fn new(clause: ClauseId) -> Tally {
        Tally {
            clause,
            broken: 0,
            pending: 0,
            done: 0,
            steps_left: None,
            witness: None,
        }
    }
}

/// Hidden histories that leave the same to be done.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct World {
    /// A witness: hidden values for each step. A signal that is missing may have either value.
    pub history: Vec<Values>,
    /// The first few requirements that are not done with, the most pressing first.
    pub obligations: Vec<Obligation>,
    /// How many more there are.
    pub more_obligations: usize,
    /// What the assumptions now promise from the next step on, where that is new, brief and not
    /// one of many things.
    pub promises: Vec<String>,
}

/// What is left of one requirement in one world.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Obligation {
    /// The requirement.
    pub clause: ClauseId,
    /// Whether it would fail if the trace ended here.
    pub fails: bool,
    /// What it asks from the next step on, if the trace continues.
    pub left: Left,
}

/// What a requirement asks of the rest of the trace.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Left {
    /// Any continuation will do.
    Nothing,
    /// The requirement itself, as at the start.
    Everything,
    /// This formula, in the specification's names, cut short if it is very long.
    Formula(String),
    /// No continuation will do.
    Impossible,
}

/// An obligation that some of the worlds share.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Standing {
    /// The obligation.
    pub obligation: Obligation,
    /// In how many worlds it stands so.
    pub worlds: usize,
    /// The history of one of them; `None` if it stands so in all.
    pub witness: Option<Vec<Values>>,
}

/// What the controller can tell of the hidden signals in the latest step.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Knowledge {
    /// Whether any hidden history is possible at all.
    pub consistent: bool,
    /// The hidden signals on which all possible histories agree.
    pub known: Values,
    /// If they are few, all the possible values of the hidden signals that are constrained.
    pub candidates: Option<Vec<Values>>,
    /// The values that each hidden quantity of the [`Notation`] may have, in its order.
    #[serde(default)]
    pub possible: Vec<Possible>,
    /// The positions of the quantities whose values depend on each other. The rest are independent.
    #[serde(default)]
    pub linked: Vec<usize>,
    /// If they are few, the values that the linked quantities may have together.
    #[serde(default)]
    pub combinations: Option<Vec<Vec<Reading>>>,
    /// How many valuations of all the hidden signals are possible, unless that is beyond counting.
    #[serde(default)]
    pub count: Option<u64>,
    /// What is known of hidden arrays and plain buses as a whole, as far as a little work shows.
    #[serde(default)]
    pub at_least: Vec<AtLeast>,
}

/// In every possible world, so many elements of an array, or bits of a bus, have one value.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct AtLeast {
    /// The position in [`Notation::quantities`] of the bus, or of the array's first element.
    pub quantity: usize,
    /// The value; `true` for bits.
    pub reading: Reading,
    /// The greatest number for which that is so; not 0.
    pub count: usize,
}

/// The values that a hidden quantity may have.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Possible {
    /// Its position in [`Notation::quantities`].
    pub quantity: usize,
    /// All of them, in order; `None` if they have more than 64 codes.
    pub readings: Option<Vec<Reading>>,
}

/// Why the controller may not stop: a hidden history under which the specification is false.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Breach {
    /// The value of every hidden signal in each step.
    pub history: Vec<Values>,
    /// The requirements that then fail although their assumptions hold; at least one.
    pub broken: Vec<ClauseId>,
}

/// The value that `values` gives to `signal`, if any.
pub fn value_of(values: &[(SignalId, bool)], signal: SignalId) -> Option<bool> {
    let position = values.binary_search_by_key(&signal, |&(id, _)| id);
    position.ok().map(|position| values[position].1)
}
