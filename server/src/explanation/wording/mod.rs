//! The one notation for values: in moves, in knowledge, in hidden histories and in JSON.

mod grid;
mod history;
mod knowledge;

use std::ops::Range;

use ltlf_problem::{Role, SignalId, Value};
use ltlf_synthesis::{Coding, Knowledge, Notation, Quantity, Reading, Values};
use serde_json::{Map, json};

use super::phrase::{code, series};
pub(super) use knowledge::ANYTHING;

const MOST_LISTED: usize = 6;
/// A longer array is given element by element, and so is cut short.
const LONGEST_ARRAY: usize = 16;

/// Puts values into words, with the user's names in code spans.
pub(crate) struct Wording<'a> {
    quantities: &'a [Quantity],
    /// Each array, and each other quantity, as positions in `quantities`.
    groups: Vec<Range<usize>>,
}

/// The position of a quantity, and its value.
type Item = (usize, Reading);

impl<'a> Wording<'a> {
    pub(crate) fn new(notation: &'a Notation) -> Wording<'a> {
        let together = |a: &Quantity, b: &Quantity| {
            let (stem, indices) = indexed(&a.label);
            // Single bits of a plain bus are left of one whose roles differ.
            let is_array = indices.len() > usize::from(a.coding == Coding::Flag);
            is_array && a.role == b.role && stem == indexed(&b.label).0
        };
        let mut groups: Vec<Range<usize>> = Vec::new();
        for group in notation.quantities.chunk_by(together) {
            let start = groups.last().map_or(0, |last| last.end);
            groups.push(start..start + group.len());
        }
        Wording {
            quantities: &notation.quantities,
            groups,
        }
    }

    /// The array or the quantity that `signal` belongs to.
    pub(super) fn group_of(&self, signal: SignalId) -> Option<Range<usize>> {
        let has = |at: usize| self.quantities[at].bits.contains(&signal);
        self.groups.iter().find(|g| (*g).clone().any(has)).cloned()
    }

    pub(super) fn groups(&self, role: Role) -> impl Iterator<Item = Range<usize>> {
        let all = self.groups.iter().cloned();
        all.filter(move |group| self.quantities[group.start].role == role)
    }

    pub(super) fn members(&self, group: &Range<usize>) -> &'a [Quantity] {
        &self.quantities[group.clone()]
    }

    /// `pan` for all of `pan[0]`, `pan[1]`, ….
    pub(super) fn name(&self, group: &Range<usize>) -> &'a str {
        match self.members(group) {
            [only] => &only.label,
            all => indexed(&all[0].label).0,
        }
    }

    /// The values that the quantities with `role` have in a step.
    pub(super) fn items(&self, values: &Values, role: Role) -> Vec<Item> {
        let read = |at: usize| (at, self.quantities[at].read_in(values));
        self.groups(role).flatten().map(read).collect()
    }

    /// One player's move. What is false or empty is left out, unless there is little else.
    pub(crate) fn setting(&self, values: &Values, role: Role) -> String {
        self.setting_without(&[], values, role)
    }

    /// The same without the quantities at the positions `idle`, unless they are all that it has.
    pub(super) fn setting_without(&self, idle: &[usize], values: &Values, role: Role) -> String {
        let mut items = self.items(values, role);
        if self.omits_blanks(role) {
            items.retain(|(at, reading)| !self.is_blank(*at, reading));
        }
        if items.iter().any(|(at, _)| !idle.contains(at)) {
            items.retain(|(at, _)| !idle.contains(at));
        }
        match (items.is_empty(), self.groups(role).next()) {
            (_, None) => String::new(),
            (true, _) => "nothing".to_owned(),
            (false, _) => self.together(&items),
        }
    }

    /// Whether the moves of `role` may leave out a signal that is false.
    pub(super) fn omits_blanks(&self, role: Role) -> bool {
        // An input that stays false is often the whole story.
        let few = if role == Role::Output { 1 } else { 4 };
        let all = || self.groups(role).flatten().map(|at| &self.quantities[at]);
        all().count() > few && all().any(|q| !matches!(q.coding, Coding::Declared(_)))
    }

    /// Whether `reading` says only that no bit of a plain signal or bus is set.
    pub(super) fn is_blank(&self, at: usize, reading: &Reading) -> bool {
        let quantity = &self.quantities[at];
        !matches!(quantity.coding, Coding::Declared(_)) && quantity.read(|_| false) == *reading
    }

    /// `left=1, right=2` or `fake=1 & !heavy`, with an array in one piece if all of it is there.
    pub(super) fn together(&self, items: &[Item]) -> String {
        let group = |at: usize| &self.groups[self.groups.partition_point(|g| g.end <= at)];
        let mut parts = Vec::new();
        for same in items.chunk_by(|a, b| group(a.0) == group(b.0)) {
            let whole = group(same[0].0);
            let raised = || same.iter().filter(|item| item.1 == Reading::Flag(true));
            let one_by_one = |(at, reading): &Item| assignment(&self.quantities[*at], reading);
            match same[0].1 {
                _ if same.len() < whole.len() || whole.len() == 1 => {
                    parts.extend(same.iter().map(one_by_one));
                }
                Reading::Flag(_) if raised().next().is_none() => {
                    parts.push(format!("{}={{}}", self.name(whole)));
                }
                Reading::Flag(_) => parts.extend(raised().map(one_by_one)),
                _ if same.len() > LONGEST_ARRAY => parts.extend(same.iter().map(one_by_one)),
                _ => parts.push(self.array(whole, same.iter().map(|item| item.1.to_string()))),
            }
        }
        // Worlds are listed in turn, so that a comma within one would be ambiguous.
        let is_world = items
            .first()
            .is_some_and(|item| self.quantities[item.0].role == Role::Hidden);
        let separator = if is_world { " & " } else { ", " };
        match parts.len() {
            0..=MOST_LISTED => code(&parts.join(separator)),
            all => format!(
                "{} and {} more",
                code(&parts[..MOST_LISTED - 1].join(separator)),
                all - MOST_LISTED + 1
            ),
        }
    }

    /// `pan=[LEFT,OFF]`, with a `;` between rows.
    fn array(&self, group: &Range<usize>, cells: impl Iterator<Item = String>) -> String {
        let mut text = format!("{}=[", self.name(group));
        for (at, (cell, quantity)) in cells.zip(self.members(group)).enumerate() {
            text += match indexed(&quantity.label).1[..] {
                _ if at == 0 => "",
                [_, .., 0] => "; ",
                _ => ",",
            };
            text += &cell;
        }
        text + "]"
    }

    /// How the buses among `groups` are written: a note for each way, with all that are written so.
    pub(super) fn legend(&self, groups: impl Iterator<Item = Range<usize>>) -> Vec<String> {
        let mut buses: Vec<(usize, &Quantity)> = Vec::new();
        for bus in groups.map(|group| &self.quantities[group.start]) {
            match bus.coding {
                Coding::Set => buses.push((0, bus)),
                Coding::Index { .. } => buses.push((1, bus)),
                Coding::Indices(width) => buses.push((width, bus)),
                _ => {}
            }
        }
        buses.sort_by_key(|&(way, _)| way);
        let note = |alike: &[(usize, &Quantity)]| {
            let (way, name) = (alike[0].0, &alike[0].1.label);
            let bit = |at: usize| code(&format!("{name}[{at}]"));
            let value = |text: &str| code(&format!("{name}={text}"));
            let meaning = match way {
                0 => format!(
                    "{} means that only {} and {} are set",
                    value("{0,1}"),
                    bit(0),
                    bit(1)
                ),
                1 => format!("{} means that only {} is set", value("1"), bit(1)),
                width => format!(
                    "{} has an index for each {width} bits, and means {}, {}, …",
                    value("(0,1,…)"),
                    bit(0),
                    bit(width + 1)
                ),
            };
            match Vec::from_iter(alike[1..].iter().map(|(_, bus)| code(&bus.label))) {
                others if others.is_empty() => meaning,
                others => format!(
                    "{meaning}; likewise {}",
                    series(&others, "and", MOST_LISTED)
                ),
            }
        };
        buses.chunk_by(|a, b| a.0 == b.0).map(note).collect()
    }

    /// The numbers and names of a step. That of a hidden quantity is `null` unless it is known.
    pub(crate) fn values_json(
        &self,
        visible: &Values,
        knowledge: Option<&Knowledge>,
    ) -> Map<String, serde_json::Value> {
        let value = |(at, quantity): (usize, &Quantity)| {
            let reading = match quantity.role {
                Role::Hidden => {
                    let readings = knowledge.and_then(|known| self.readings(known, at));
                    readings
                        .filter(|all| all.len() == 1)
                        .and_then(|mut all| all.pop())
                }
                _ => Some(quantity.read_in(visible)),
            };
            let fitting = reading.filter(|reading| !matches!(reading, Reading::Set(_)));
            (
                quantity.name.clone(),
                json!(fitting.as_ref().map(reading_json)),
            )
        };
        let all = self.quantities.iter().enumerate();
        let valued = all.filter(|(_, q)| !matches!(q.coding, Coding::Flag | Coding::Set));
        valued.map(value).collect()
    }

    /// The values that each hidden quantity may have; `null` if they are too many to list.
    pub(super) fn possible_json(&self, knowledge: &Knowledge) -> Map<String, serde_json::Value> {
        let possible = |at: usize| {
            let readings = self.readings(knowledge, at);
            let readings = readings.map(|all| Vec::from_iter(all.iter().map(reading_json)));
            (self.quantities[at].name.clone(), json!(readings))
        };
        self.groups(Role::Hidden).flatten().map(possible).collect()
    }

    /// The value of each quantity with `role`, Booleans and plain buses too.
    pub(super) fn items_json(&self, values: &Values, role: Role) -> serde_json::Value {
        let entry =
            |(at, reading): Item| (self.quantities[at].name.clone(), reading_json(&reading));
        self.items(values, role).into_iter().map(entry).collect()
    }
}

fn reading_json(reading: &Reading) -> serde_json::Value {
    match reading {
        Reading::Flag(holds) => json!(holds),
        Reading::Value(Value::Integer(number)) => json!(number),
        Reading::Row(numbers) | Reading::Set(numbers) => json!(numbers),
        other => json!(other.to_string()),
    }
}

/// `heavy`, `!heavy` or `at=2`.
fn assignment(quantity: &Quantity, reading: &Reading) -> String {
    match reading {
        Reading::Flag(true) => quantity.label.clone(),
        Reading::Flag(false) => format!("!{}", quantity.label),
        value => format!("{}={value}", quantity.label),
    }
}

/// `cell` and `[1, 2]`, for `cell[1][2]`.
fn indexed(mut label: &str) -> (&str, Vec<i64>) {
    let mut indices = Vec::new();
    while let Some((stem, index)) = label.strip_suffix(']').and_then(|l| l.rsplit_once('['))
        && let Ok(index) = index.parse()
    {
        indices.insert(0, index);
        label = stem;
    }
    (label, indices)
}
