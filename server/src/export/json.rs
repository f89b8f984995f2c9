//! A strategy as JSON: one edge for each path through a state's diagram.

use ltlf_problem::{Problem, SignalId};
use ltlf_synthesis::{Machine, Reaction, Target};
use serde::{Serialize, Serializer};

use super::listing::fits;

#[derive(Serialize)]
struct Strategy<'a> {
    initial: usize,
    states: Vec<State<'a>>,
}

#[derive(Serialize)]
struct State<'a> {
    edges: Edges<'a>,
}

/// Written one at a time, since all of them together can be far larger than the machine.
struct Edges<'a> {
    problem: &'a Problem,
    machine: &'a Machine,
    state: usize,
}

#[derive(Serialize)]
struct Edge<'a> {
    when: Values<'a>,
    set: Values<'a>,
    to: serde_json::Value,
}

struct Values<'a>(&'a Problem, &'a [(SignalId, bool)]);

impl Serialize for Edges<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        use serde::ser::SerializeSeq;
        let mut edges = serializer.serialize_seq(None)?;
        for mut edge in self.machine.edges(self.state) {
            edge.when.sort_unstable();
            edges.serialize_element(&Edge {
                when: Values(self.problem, &edge.when),
                set: Values(self.problem, &edge.then.set),
                to: match edge.then.to {
                    Target::Stop => "stop".into(),
                    Target::State(next) => next.into(),
                },
            })?;
        }
        edges.end()
    }
}

impl Serialize for Values<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Values(problem, values) = self;
        let named = |&(id, value): &(SignalId, bool)| (&problem.signals[id.index()].name, value);
        serializer.collect_map(values.iter().map(named))
    }
}

pub(super) fn strategy(problem: &Problem, machine: &Machine) -> Option<String> {
    if !is_listable(machine) {
        return None;
    }
    let state = |state| State {
        edges: Edges {
            problem,
            machine,
            state,
        },
    };
    let states = (0..machine.states.len()).map(state).collect();
    let json = serde_json::to_string(&Strategy { initial: 0, states });
    Some(json.expect("every key is a string"))
}

fn is_listable(machine: &Machine) -> bool {
    // For each reaction: the paths from it, and the values on all of them.
    let mut sizes: Vec<(u64, u64)> = Vec::new();
    for reaction in &machine.reactions {
        sizes.push(match *reaction {
            Reaction::Move(ref chosen) => (1, chosen.set.len() as u64),
            Reaction::Branch { low, high, .. } => {
                let paths = sizes[low].0.saturating_add(sizes[high].0);
                let below = sizes[low].1.saturating_add(sizes[high].1);
                (paths, below.saturating_add(paths))
            }
        });
    }
    fits(machine.states.iter().map(|&root| sizes[root].1))
}
