//! Every reachable state of an automaton.
//!
//! The signals are above all other variables, so the nodes just below them in a transition are the
//! successor states.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::bdd::{Bdd, Limited};
use crate::finite::arena::{Arena, Owner};

/// Below this many nodes, garbage is not worth collecting.
const FEWEST_NODES_TO_COLLECT: usize = 1 << 18;

/// One state, and what each move does there.
#[derive(Clone, Copy)]
pub(super) struct Row {
    pub(super) state: Bdd,
    pub(super) stopping_moves: Bdd,
    pub(super) transition: Bdd,
}

impl Row {
    pub(super) fn diagrams(&self) -> [Bdd; 3] {
        [self.state, self.stopping_moves, self.transition]
    }
}

pub(super) struct Explored {
    /// The initial state is first.
    pub(super) rows: Vec<Row>,
    pub(super) numbers: FxHashMap<Bdd, usize>,
}

/// Whether `f` starts by testing a player's signal.
pub(super) fn tests_signal(arena: &Arena, f: Bdd) -> bool {
    let owner = arena.owners.get(arena.diagrams.top(f) as usize);
    matches!(owner, Some(Owner::Player(..)))
}

impl Explored {
    /// The automaton of the arena's own progression.
    pub(super) fn progression(arena: &mut Arena) -> Limited<Explored> {
        Explored::from(arena.initial, arena, &[], |arena, state| {
            Ok((arena.stopping_moves(state)?, arena.transition(state)?))
        })
    }

    /// `expand` gives a state's stopping moves and its transition, and needs the diagrams `keep`.
    pub(super) fn from(
        initial: Bdd,
        arena: &mut Arena,
        keep: &[Bdd],
        mut expand: impl FnMut(&mut Arena, Bdd) -> Limited<(Bdd, Bdd)>,
    ) -> Limited<Explored> {
        let mut states = vec![initial];
        let mut numbers = FxHashMap::from_iter([(initial, 0)]);
        let mut rows: Vec<Row> = Vec::new();
        let mut visited = FxHashSet::default();
        let mut collect_at = FEWEST_NODES_TO_COLLECT;
        while let Some(&state) = states.get(rows.len()) {
            if arena.diagrams.node_count() > collect_at {
                let found = rows.iter().flat_map(Row::diagrams);
                arena.collect_garbage(found.chain(keep.iter().copied()).chain([initial]));
                collect_at = collect_at.max(2 * arena.diagrams.node_count());
            }
            arena.diagrams.budget().count_state();
            let (stopping_moves, transition) = expand(arena, state)?;
            rows.push(Row {
                state,
                stopping_moves,
                transition,
            });
            let mut pending = vec![transition];
            while let Some(node) = pending.pop() {
                arena.diagrams.step()?;
                if !tests_signal(arena, node) {
                    numbers.entry(node).or_insert_with(|| {
                        states.push(node);
                        states.len() - 1
                    });
                } else if visited.insert(node) {
                    pending.extend(<[Bdd; 2]>::from(arena.diagrams.children(node)));
                }
            }
            let bytes = states.len() * 4 * size_of::<Row>() + visited.len() * 2 * size_of::<Bdd>();
            arena.diagrams.set_outside_bytes(bytes);
        }
        Ok(Explored { rows, numbers })
    }
}
