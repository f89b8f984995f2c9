//! Values over several steps. A secret that never changes is given once.

use ltlf_problem::{Role, Signal, SignalId};
use ltlf_synthesis::{Coding, Reading, Values};

use super::{Item, Wording};
use crate::explanation::phrase::{code, series, steps};

const MOST_PARTS: usize = 3;
/// Of a longer history, only the start is given.
const LONGEST_SEQUENCE: usize = 4;

impl Wording<'_> {
    /// How the quantities with `role` go in `trace`, if one of their signals is `relevant`. It may
    /// leave things out, so it suits "such as" and not "whenever".
    pub(in crate::explanation) fn history(
        &self,
        trace: &[Values],
        role: Role,
        relevant: impl Fn(SignalId) -> bool,
    ) -> String {
        let (mut steady, mut starting, mut changing) = (Vec::new(), Vec::new(), Vec::new());
        let is_relevant = |&at: &usize| self.quantities[at].bits.iter().any(|&bit| relevant(bit));
        for at in self.groups(role).flatten().filter(is_relevant) {
            let quantity = &self.quantities[at];
            let readings: Vec<Reading> = trace.iter().map(|step| quantity.read_in(step)).collect();
            let Some(first) = readings.first().cloned() else {
                continue;
            };
            let is_element = !super::indexed(&quantity.label).1.is_empty();
            if quantity.constant || readings.iter().all(|other| *other == first) {
                steady.push((at, first));
            } else if quantity.coding == Coding::Flag {
                let holding = (1..).zip(&readings).filter(|r| *r.1 == Reading::Flag(true));
                let numbers: Vec<usize> = holding.map(|(number, _)| number).collect();
                changing.push(format!("{} in {}", code(&quantity.label), steps(&numbers)));
            } else if readings.len() <= LONGEST_SEQUENCE && !is_element {
                let values: Vec<String> = readings.iter().map(Reading::to_string).collect();
                changing.push(code(&format!("{}={}", quantity.label, values.join("→"))));
            } else {
                starting.push((at, first));
            }
        }
        // What is steady also starts so, and an array should stay in one piece.
        if !starting.is_empty() {
            starting.append(&mut steady);
            starting.sort();
        }
        if steady.len() > MOST_PARTS && steady.iter().any(|(at, r)| !self.is_blank(*at, r)) {
            steady.retain(|(at, reading)| !self.is_blank(*at, reading));
        }
        let some = |items: &[Item]| (!items.is_empty()).then(|| self.together(items));
        let may_change =
            trace.len() > 1 && steady.iter().any(|(at, _)| !self.quantities[*at].constant);
        let span = if may_change { " throughout" } else { "" };
        let mut parts = Vec::from_iter(some(&steady).map(|text| text + span));
        parts.extend(some(&starting).map(|text| text + " at the start"));
        parts.extend(changing);
        series(&parts, "and", MOST_PARTS)
    }

    /// The inputs among those `read` that stay the same in the loop of `trace`, if any do, and the
    /// position of the step from which on they all are so.
    pub(in crate::explanation) fn kept_up(
        &self,
        trace: &[Values],
        loop_start: usize,
        read: &[SignalId],
    ) -> Option<(String, usize)> {
        let holds =
            |(at, reading): &Item, step: &Values| self.quantities[*at].read_in(step) == *reading;
        let mut items = self.items(trace.last()?, Role::Input);
        items.retain(|item| {
            self.is_among(item.0, read) && trace[loop_start..].iter().all(|step| holds(item, step))
        });
        let other = (trace.iter()).rposition(|step| !items.iter().all(|item| holds(item, step)));
        (!items.is_empty()).then(|| (self.together(&items), other.map_or(0, |at| at + 1)))
    }

    /// "`w[1]`" and "`!w[1]`", if two values of a plain bus differ in that bit alone.
    fn lone_bit(&self, one: &Item, other: &Item, signals: &[Signal]) -> Option<[String; 2]> {
        let (bus, Reading::Set(own), Reading::Set(theirs)) =
            (&self.quantities[one.0], &one.1, &other.1)
        else {
            return None;
        };
        let differs = |bit: &usize| own.contains(bit) != theirs.contains(bit);
        let [bit] = Vec::from_iter((0..bus.bits.len()).filter(differs))[..] else {
            return None;
        };
        let literal = |set: &Vec<usize>| {
            let sign = if set.contains(&bit) { "" } else { "!" };
            code(&format!("{sign}{}", signals[bus.bits[bit].index()].label))
        };
        (bus.coding == Coding::Set).then(|| [own, theirs].map(literal))
    }

    fn is_among(&self, at: usize, signals: &[SignalId]) -> bool {
        self.quantities[at]
            .bits
            .iter()
            .any(|bit| signals.contains(bit))
    }

    /// What tells two hidden histories of the same length apart, in the latest step in which
    /// anything does: the words for each, and the number of that step unless it does not matter.
    pub(in crate::explanation) fn contrast(
        &self,
        histories: [&[Values]; 2],
        signals: &[Signal],
    ) -> Option<([String; 2], Option<usize>)> {
        (0..histories[0].len()).rev().find_map(|step| {
            let [one, other] = histories.map(|history| self.items(&history[step], Role::Hidden));
            let differs = |at: usize| one[at] != other[at];
            let is_constant = |at: usize| self.quantities[one[at].0].constant;
            let differing: Vec<usize> = (0..one.len()).filter(|&at| differs(at)).collect();
            let is_timeless = differing.iter().all(|&at| is_constant(at));
            // A secret of a few parts is clearer as a whole.
            let is_brief = is_timeless && one.len() <= 2;
            let shown = |at: &usize| differs(*at) || is_brief && is_constant(*at);
            let words = [&one, &other].map(|items| {
                let shown = (0..items.len()).filter(shown).map(|at| items[at].clone());
                self.together(&Vec::from_iter(shown))
            });
            let words = match differing[..] {
                [at] => self
                    .lone_bit(&one[at], &other[at], signals)
                    .unwrap_or(words),
                _ => words,
            };
            (!differing.is_empty()).then_some((words, (!is_timeless).then_some(step + 1)))
        })
    }

    /// What the outputs `own` do that those of `other` do not, in the step at `decisive` or else
    /// from that at `parting` on: the words, and the number of the step. `None` if `own` is over.
    /// Outputs that are `read` by the requirement at stake matter most.
    pub(in crate::explanation) fn distinction(
        &self,
        [own, other]: [&[Values]; 2],
        parting: usize,
        decisive: Option<usize>,
        read: &[SignalId],
    ) -> Option<(String, usize)> {
        let outputs = |step: &Values| self.items(step, Role::Output);
        let elsewhere: Vec<Vec<Item>> = other.iter().skip(parting).map(outputs).collect();
        let is_deed = |item: &Item| !self.is_blank(item.0, &item.1);
        let is_new = |item: &Item| is_deed(item) && !elsewhere.iter().any(|all| all.contains(item));
        let novel = || (parting..own.len()).find(|&at| outputs(&own[at]).iter().any(is_new));
        let at = decisive.or_else(novel).unwrap_or(parting);
        let mut items = outputs(own.get(at)?);
        let theirs = other.get(at).map(outputs);
        let differs = |item: &Item| theirs.as_ref().is_some_and(|theirs| !theirs.contains(item));
        let is_telling = |item: &Item| differs(item) && self.is_among(item.0, read);
        if decisive.is_none() && items.iter().any(is_telling) {
            items.retain(is_telling);
        } else if items.iter().any(|item| is_deed(item) || differs(item)) {
            // Of a move with many parts, only those that matter here.
            let is_busy = items.iter().filter(|item| is_deed(item)).count() > MOST_PARTS;
            let is_busy = is_busy && items.iter().any(differs);
            let is_alone = !items.iter().any(|item| is_deed(item) && differs(item));
            items.retain(|item| match is_deed(item) {
                true => !is_busy || differs(item),
                false => is_alone && differs(item),
            });
        }
        Some((self.together(&items), at + 1))
    }
}
