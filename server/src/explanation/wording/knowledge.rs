//! The values that hidden signals may still have.

use std::collections::BTreeMap;
use std::ops::Range;

use ltlf_problem::{Role, Value};
use ltlf_synthesis::{AtLeast, Coding, Knowledge, Quantity, Reading, Values, value_of};

use super::{Item, LONGEST_ARRAY, Wording, assignment};
use crate::explanation::phrase::{code, count, listed};

/// What hidden signals may be if nothing is known of them.
pub(in crate::explanation) const ANYTHING: &str = "anything";
const MOST_ALTERNATIVES: usize = 4;
const MOST_PARTS: usize = 4;
/// In characters. Longer alternatives are given quantity by quantity.
const LONGEST_ALTERNATIVES: usize = 76;

impl Wording<'_> {
    /// All that can be told of the hidden signals; empty if there are none.
    pub(crate) fn knowledge(&self, knowledge: &Knowledge) -> String {
        self.knowledge_of(knowledge, &Vec::from_iter(self.groups(Role::Hidden)))
    }

    /// What can be told of these hidden `groups`.
    pub(in crate::explanation) fn knowledge_of(
        &self,
        knowledge: &Knowledge,
        groups: &[Range<usize>],
    ) -> String {
        if groups.is_empty() {
            return String::new();
        } else if !knowledge.consistent {
            return "no world fits".to_owned();
        }
        let is_asked = |at: &usize| groups.iter().any(|group| group.contains(at));
        let alternatives = self.alternatives(knowledge, is_asked);
        let is_told = |at: &usize| alternatives.is_some() && knowledge.linked.contains(at);
        let mut parts: Vec<String> = (groups.iter())
            .flat_map(|group| self.one_by_one(knowledge, group, is_told))
            .collect();
        let is_whole = self
            .groups(Role::Hidden)
            .all(|group| is_asked(&group.start));
        let is_vague = parts.is_empty() || parts.len() > MOST_PARTS;
        let is_summed_up = |at: usize| {
            let listed = self.readings(knowledge, at);
            self.quantities[at].coding == Coding::Set
                && listed.is_none_or(|all| all.len() > MOST_ALTERNATIVES)
        };
        let is_vague = is_vague || groups.iter().cloned().flatten().any(is_summed_up);
        let is_loose = alternatives.is_none() && (!knowledge.linked.is_empty() || is_vague);
        let total = knowledge.count.filter(|_| is_whole && is_loose);
        let total = total.and_then(|total| usize::try_from(total).ok());
        let separator = if alternatives.is_some() { "; " } else { ", " };
        parts.splice(..0, alternatives);
        let is_free = |at: usize| {
            let size = self.readings(knowledge, at).map(|all| all.len() as u64);
            size == Some(self.quantities[at].size()) && !knowledge.linked.contains(&at)
        };
        match (listed(&parts, separator, MOST_PARTS), total) {
            (text, Some(total)) if !text.is_empty() => format!("{text} ({})", count(total, "case")),
            (text, _) if !text.is_empty() => text,
            _ if groups.iter().cloned().flatten().all(is_free) => ANYTHING.to_owned(),
            (_, Some(total)) => format!("one of {}", count(total, "case")),
            (_, None) => "too much to list".to_owned(),
        }
    }

    /// "`fake=1 & heavy` or `fake=2 & !heavy`", for the linked quantities that are asked about.
    fn alternatives(&self, known: &Knowledge, is_asked: impl Fn(&usize) -> bool) -> Option<String> {
        let asked = |readings: &Vec<Reading>| -> Vec<Item> {
            let items = known.linked.iter().copied().zip(readings.iter().cloned());
            items.filter(|(at, _)| is_asked(at)).collect()
        };
        let mut all: Vec<Vec<Item>> = Vec::new();
        for items in known.combinations.as_ref()?.iter().map(asked) {
            if items.len() < 2 {
                return None;
            } else if !all.contains(&items) {
                all.push(items);
            }
        }
        if let Some(text) = self.any_of(&all) {
            return Some(text);
        }
        let in_words = |items: &Vec<Item>| {
            // Of a Boolean array, only the cells that hold are named.
            let is_cell = |at: usize| super::indexed(&self.quantities[at].label).1.len() > 1;
            let mut named = items.clone();
            named.retain(|(at, reading)| !is_cell(*at) || *reading != Reading::Flag(false));
            self.together(if named.is_empty() { items } else { &named })
        };
        let fitting = |parts: Vec<String>| {
            let text = parts.join(" or ");
            let fits = text.chars().count() <= LONGEST_ALTERNATIVES && !text.contains(" more");
            (parts.len() <= MOST_ALTERNATIVES && fits).then_some(text)
        };
        fitting(all.iter().map(in_words).collect()).or_else(|| fitting(self.by_one_of_two(&all)?))
    }

    /// `fake=0..1 & heavy` and `fake=2..3 & !heavy`: pairs, grouped by the side that has fewer
    /// values, if the other has a range of numbers in each group.
    fn by_one_of_two(&self, pairs: &[Vec<Item>]) -> Option<Vec<String>> {
        pairs.iter().all(|items| items.len() == 2).then_some(())?;
        let grouped = |key: usize| {
            let mut groups = BTreeMap::<&Item, Vec<Reading>>::new();
            for items in pairs {
                groups
                    .entry(&items[key])
                    .or_default()
                    .push(items[1 - key].1.clone());
            }
            (key, groups)
        };
        let (key, groups) = [0, 1]
            .map(grouped)
            .into_iter()
            .min_by_key(|way| way.1.len())?;
        let other = &self.quantities[pairs.first()?[1 - key].0];
        let in_words = |((at, reading), mut readings): (&Item, Vec<Reading>)| {
            readings.sort();
            let mut parts = vec![assignment(&self.quantities[*at], reading)];
            match &readings[..] {
                [only] => parts.insert(1 - key, assignment(other, only)),
                _ if other.coding == Coding::Flag => {}
                all @ [first, .., last] if all.is_sorted_by(follows) => {
                    parts.insert(1 - key, format!("{}={first}..{last}", other.label));
                }
                _ => return None,
            }
            Some(code(&parts.join(" & ")))
        };
        groups.into_iter().map(in_words).collect()
    }

    /// "`a` or `!b`", if `all` has every combination of two Booleans but one.
    fn any_of(&self, all: &[Vec<Item>]) -> Option<String> {
        let are_flags =
            |items: &Vec<Item>| matches!(items[..], [(_, Reading::Flag(_)), (_, Reading::Flag(_))]);
        (all.len() == 3 && all.iter().all(are_flags)).then_some(())?;
        // The value that the missing combination lacks is the one that occurs twice.
        let commonest = |side: usize| {
            let item = &all[usize::from(all[1][side] == all[2][side])][side];
            code(&assignment(&self.quantities[item.0], &item.1))
        };
        Some(format!("{} or {} or both", commonest(0), commonest(1)))
    }

    /// "at least 2 of `window` are `LOCKED`", where that says more than its elements do.
    fn counts(&self, knowledge: &Knowledge, group: &Range<usize>) -> Vec<String> {
        let name = code(self.name(group));
        let own = knowledge
            .at_least
            .iter()
            .filter(|c| c.quantity == group.start && group.len() > 1);
        let in_words = |AtLeast { reading, count, .. }: &AtLeast| {
            let is_known =
                |&at: &usize| self.readings(knowledge, at) == Some(vec![reading.clone()]);
            (*count > group.clone().filter(is_known).count()).then(|| match reading {
                Reading::Flag(_) => format!("at least {count} of {name}"),
                value => {
                    let verb = if *count == 1 { "is" } else { "are" };
                    format!(
                        "at least {count} of {name} {verb} {}",
                        code(&value.to_string())
                    )
                }
            })
        };
        own.filter_map(in_words).collect()
    }

    /// What is known of each quantity of `group` by itself, unless it `is_told` already.
    fn one_by_one(
        &self,
        knowledge: &Knowledge,
        group: &Range<usize>,
        is_told: impl Fn(&usize) -> bool,
    ) -> Vec<String> {
        let untold: Vec<usize> = group.clone().filter(|at| !is_told(at)).collect();
        let mut counts = self.counts(knowledge, group);
        counts.retain(|_| untold.len() == group.len());
        let is_flag = self.quantities[group.start].coding == Coding::Flag;
        if (2..=LONGEST_ARRAY).contains(&group.len()) && untold.len() == group.len() && !is_flag {
            let cells: Vec<String> = group.clone().map(|at| self.cell(knowledge, at)).collect();
            let is_known = cells.iter().any(|cell| cell != "?");
            let array = is_known.then(|| match cells.iter().all(|cell| *cell == cells[0]) {
                true => format!("each of {} is {}", code(self.name(group)), code(&cells[0])),
                false => code(&self.array(group, cells.into_iter())),
            });
            return array.into_iter().chain(counts).collect();
        }
        let known = |at: usize| {
            let quantity = &self.quantities[at];
            match (self.readings(knowledge, at).as_deref(), &quantity.coding) {
                (Some([only]), _) => Some(code(&assignment(quantity, only))),
                (_, Coding::Flag) => None,
                (readings, Coding::Set) => {
                    let fewest = knowledge.at_least.iter().find(|c| c.quantity == at);
                    bits(
                        quantity,
                        readings,
                        &knowledge.known,
                        fewest.map(|c| c.count),
                    )
                }
                (Some(readings), _) => some_of(quantity, readings),
                (None, _) => None,
            }
        };
        let is_clear = |&at: &usize| {
            group.len() > 1 && self.readings(knowledge, at) == Some(vec![Reading::Flag(false)])
        };
        let (clear, others): (Vec<usize>, Vec<usize>) = untold.into_iter().partition(is_clear);
        let mut parts: Vec<String> = others.iter().copied().filter_map(known).collect();
        let (name, is_rest) = (code(self.name(group)), parts.len() == others.len());
        parts.extend(counts);
        match clear.len() {
            0..=2 => parts.extend(clear.into_iter().filter_map(known)),
            all if all == group.len() => parts.push(format!("none of {name}")),
            _ if is_rest => parts.push(format!("no other {name}")),
            some => parts.push(format!("{name} false in {some} places")),
        }
        parts
    }

    /// The values of one element of an array: `OPEN or CLOSED`, or `?` if nothing short can be said.
    pub(super) fn cell(&self, knowledge: &Knowledge, at: usize) -> String {
        let readings = self.readings(knowledge, at).unwrap_or_default();
        let is_narrowed = (readings.len() as u64) < self.quantities[at].size();
        let text = runs(&readings).filter(|_| is_narrowed || readings.len() == 1);
        text.unwrap_or_else(|| "?".to_owned())
    }

    /// The values that the quantity at `at` may have, if they are few.
    pub(super) fn readings(&self, knowledge: &Knowledge, at: usize) -> Option<Vec<Reading>> {
        let listed = knowledge.possible.binary_search_by_key(&at, |p| p.quantity);
        if let Ok(position) = listed {
            return knowledge.possible[position].readings.clone();
        }
        let quantity = &self.quantities[at];
        let read = |values: &Values| {
            let is_given = quantity.bits.iter().all(|&b| value_of(values, b).is_some());
            is_given.then(|| quantity.read_in(values))
        };
        let mut all = match read(&knowledge.known) {
            Some(only) => vec![only],
            None => (knowledge.candidates.as_ref()?.iter().map(read)).collect::<Option<_>>()?,
        };
        all.sort();
        all.dedup();
        Some(all)
    }
}

/// `at=0..2 or 5`, `at≠3`, or how many values are left.
fn some_of(quantity: &Quantity, readings: &[Reading]) -> Option<String> {
    let (name, size) = (&quantity.label, quantity.size());
    let is_number = |reading: &Reading| matches!(reading, Reading::Value(Value::Integer(_)));
    if readings.len() as u64 == size && !readings.iter().all(is_number) {
        return None;
    } else if let Some(text) = runs(readings) {
        return Some(code(&format!("{name}={text}")));
    }
    let mut others = quantity.readings(2 * readings.len());
    let is_all = others.len() as u64 == size;
    others.retain(|other| !readings.contains(other));
    Some(match runs(&others).filter(|_| is_all) {
        Some(text) => code(&format!("{name}≠{text}")),
        None => format!("{} for {}", count(readings.len(), "value"), code(name)),
    })
}

/// `0..2 or 5`, if that has few parts.
fn runs(readings: &[Reading]) -> Option<String> {
    let run = |run: &[Reading]| match run {
        [first, _, .., last] => vec![format!("{first}..{last}")],
        _ => run.iter().map(Reading::to_string).collect(),
    };
    let parts: Vec<String> = readings.chunk_by(follows).flat_map(run).collect();
    (1..=MOST_ALTERNATIVES)
        .contains(&parts.len())
        .then(|| parts.join(" or "))
}

fn follows(a: &Reading, b: &Reading) -> bool {
    use {Reading::Value as Of, Value::Integer};
    matches!((a, b), (Of(Integer(a)), Of(Integer(b))) if a.checked_add(1) == Some(*b))
}

/// A plain bus: its few values, or else the bits that are known, or how many are set.
fn bits(
    bus: &Quantity,
    readings: Option<&[Reading]>,
    known: &Values,
    fewest: Option<usize>,
) -> Option<String> {
    let name = code(&bus.label);
    let with = |value| {
        let all = (0..bus.bits.len()).filter(|&at| value_of(known, bus.bits[at]) == Some(value));
        Vec::from_iter(all)
    };
    let fewest = fewest.filter(|&fewest| fewest > with(true).len());
    if let Some(readings) = readings {
        let longest = if fewest.is_some() { 24 } else { 36 };
        if readings.len() as u64 == bus.size() {
            return None;
        } else if let Some(text) =
            runs(readings).filter(|t| t.len() <= longest || readings.len() <= 2)
        {
            return Some(code(&format!("{}={text}", bus.label)));
        }
    }
    let sets = [("has", with(true)), ("lacks", with(false))].into_iter();
    let facts: Vec<String> = (sets.filter(|(_, set)| !set.is_empty()))
        .map(|(verb, set)| format!("{verb} {}", code(&Reading::Set(set).to_string())))
        .collect();
    match facts.is_empty() {
        true => fewest.map(|fewest| format!("at least {} of {name} set", count(fewest, "bit"))),
        false => Some(format!("{name} {}", facts.join(" and "))),
    }
}
