//! Values of signals, brief enough for a cell of a table.

use ltlf_problem::{Role, SignalId};
use ltlf_synthesis::{Knowledge, Play, Values, value_of};

use super::Explainer;
use super::phrase::{code, listed, series};

const MOST_LISTED: usize = 6;
const MOST_ALTERNATIVES: usize = 4;
const LATEST_STEPS: usize = 3;
const STEPS_SAMPLED: usize = 4;

type Literal = (SignalId, bool);

impl Explainer<'_> {
    /// "`a`" or "`!a`".
    fn literal(&self, &(signal, value): &Literal) -> String {
        code(&format!(
            "{}{}",
            if value { "" } else { "!" },
            self.label(signal)
        ))
    }

    /// `values`, with the bits of each bus together.
    fn by_bus<'v>(&self, values: &'v [Literal]) -> Vec<&'v [Literal]> {
        let same_bus = |a: &Literal, b: &Literal| {
            self.bus_of(a.0)
                .is_some_and(|bus| Some(bus) == self.bus_of(b.0))
        };
        values.chunk_by(same_bus).collect()
    }

    /// One player's move: the signals that hold, and the others too if there are very few.
    pub(super) fn setting(&self, values: &Values) -> String {
        let Some(&(first, _)) = values.first() else {
            return String::new();
        };
        let is_single = |signal| self.bus_of(signal).is_none();
        let singles = values.iter().filter(|&&(signal, _)| is_single(signal));
        let spell_out = singles.count()
            <= if self.role(first) == Role::Output {
                1
            } else {
                3
            };
        let shown = values
            .iter()
            .filter(|&&(signal, value)| value || spell_out && is_single(signal));
        let literals: Vec<String> = shown.map(|literal| self.literal(literal)).collect();
        match literals.is_empty() {
            true if self.role(first) == Role::Output => "nothing".to_owned(),
            true => "no input".to_owned(),
            false => listed(&literals, ", ", MOST_LISTED),
        }
    }

    /// What the controller can tell of all the hidden signals.
    pub(super) fn knowledge_text(&self, play: &Play, knowledge: &Knowledge) -> String {
        let hidden: Values = self
            .problem
            .signals_with(Role::Hidden)
            .map(|s| (s, false))
            .collect();
        if hidden.is_empty() {
            return String::new();
        } else if !knowledge.consistent {
            return "an assumption is broken".to_owned();
        }
        let mut parts = Vec::new();
        for bits in self.by_bus(&hidden) {
            let bits: Vec<SignalId> = bits.iter().map(|&(bit, _)| bit).collect();
            let known =
                |&bit: &SignalId| Some(self.literal(&(bit, value_of(&knowledge.known, bit)?)));
            match self.alternatives(play, knowledge, &bits) {
                Some(alternatives) => parts.push(alternatives),
                None => parts.extend(bits.iter().filter_map(known)),
            }
        }
        match parts.is_empty() {
            true => "nothing".to_owned(),
            false => listed(&parts, ", ", MOST_LISTED),
        }
    }

    /// The values that a hidden bus may have in a step of `play`, if they are few. Bit by bit, "one
    /// of the two ends" looks the same as "anything but the middle".
    pub(super) fn alternatives(
        &self,
        play: &Play,
        knowledge: &Knowledge,
        bits: &[SignalId],
    ) -> Option<String> {
        let bus = self.bus_of(*bits.get(1)?)?;
        let values = bus_values(knowledge, bits)?;
        let mut all_along = play
            .steps
            .iter()
            .filter_map(|step| bus_values(&step.knowledge, bits))
            .flatten();
        if all_along.all(|value| only_true(&value).is_some()) {
            let holding = values.iter().filter_map(|value| only_true(value));
            let names: Vec<String> = holding.map(|bit| self.literal(bit)).collect();
            return Some(series(&names, "or", MOST_ALTERNATIVES));
        }
        let patterns: Vec<String> = values.iter().map(|value| bit_string(value)).collect();
        Some(code(&format!("{bus}={}", patterns.join("/"))))
    }

    /// Each step of a hidden history. Any signal that is not named can be taken as false.
    pub(super) fn history_steps(&self, history: &[Values]) -> Vec<String> {
        let steps: Vec<Vec<&[Literal]>> =
            history.iter().map(|values| self.by_bus(values)).collect();
        // One notation for a whole play: the name of a bus's one true bit, or else its pattern.
        let beliefs = self
            .explanation
            .play
            .iter()
            .flat_map(|play| &play.steps)
            .map(|step| &step.belief);
        let elsewhere = beliefs
            .take(STEPS_SAMPLED)
            .flat_map(|belief| &belief.worlds)
            .filter_map(|world| world.history.last());
        let mut buses = history
            .iter()
            .chain(elsewhere)
            .flat_map(|values| self.by_bus(values));
        let as_patterns = buses.any(|bits| bits.len() > 1 && only_true(bits).is_none());
        let step = |groups: &Vec<&[Literal]>| {
            let is_brief = groups.len() <= 2 && groups.iter().all(|bits| bits.len() == 1);
            let mut parts = Vec::new();
            for &bits in groups {
                let bus = self
                    .bus_of(bits[0].0)
                    .filter(|_| as_patterns && bits.len() > 1);
                match bus.filter(|_| bits.len() == self.siblings(bits[0].0).len()) {
                    Some(bus) => parts.push(code(&format!("{bus}={}", bit_string(bits)))),
                    None => {
                        let shown = bits.iter().filter(|&&(_, value)| value || is_brief);
                        parts.extend(shown.map(|literal| self.literal(literal)));
                    }
                }
            }
            match (groups.is_empty(), parts.is_empty()) {
                (true, _) => "any".to_owned(),
                (false, true) => "all false".to_owned(),
                (false, false) => listed(&parts, ", ", MOST_LISTED),
            }
        };
        steps.iter().map(step).collect()
    }

    /// The latest steps of a hidden history, on one line.
    pub(super) fn history(&self, history: &[Values]) -> String {
        let skipped = history.len().saturating_sub(LATEST_STEPS);
        let mut steps = self.history_steps(&history[skipped..]);
        match history {
            _ if history.iter().all(Vec::is_empty) => "any".to_owned(),
            [first, _, ..] if history.iter().all(|other| other == first) => {
                format!("{} throughout", steps[0])
            }
            _ => {
                steps.splice(..0, (skipped > 0).then(|| "…".to_owned()));
                steps.join(" → ")
            }
        }
    }
}

fn bus_values(knowledge: &Knowledge, bits: &[SignalId]) -> Option<Vec<Values>> {
    let of_bus = |all: &Values| {
        bits.iter()
            .map(|&bit| Some((bit, value_of(all, bit)?)))
            .collect()
    };
    let candidates = knowledge.candidates.as_ref()?.iter();
    let mut values: Vec<Values> = candidates.map(of_bus).collect::<Option<_>>()?;
    values.sort_unstable_by(|a, b| b.cmp(a));
    values.dedup();
    (1..=MOST_ALTERNATIVES)
        .contains(&values.len())
        .then_some(values)
}

fn only_true(bits: &[Literal]) -> Option<&Literal> {
    let mut holding = bits.iter().filter(|&&(_, value)| value);
    holding.next().filter(|_| holding.next().is_none())
}

/// "011", with bit 0 first, as in TLSF's enumerations.
fn bit_string(bits: &[Literal]) -> String {
    bits.iter()
        .map(|&(_, value)| if value { '1' } else { '0' })
        .collect()
}
