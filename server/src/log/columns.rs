//! Which column of a log holds which signal.

use ltlf_problem::Problem;
use rustc_hash::{FxHashMap, FxHashSet};

use super::cells::{shown, some_of};
use crate::export::ports::Port;

/// The ports that a header has columns for, each with its place.
pub(super) struct Columns<'a> {
    pub(super) found: Vec<(Port<'a>, usize)>,
    missing: Vec<&'a str>,
    repeated: Option<&'a str>,
}

/// A heading as it is, and as people also write it: in another case, or after a mark that makes it
/// a comment or keeps a spreadsheet from computing it.
fn forms(heading: &str) -> [String; 3] {
    let bare = heading.trim().trim_start_matches(['#', '\'']).trim_start();
    [heading.to_owned(), bare.to_owned(), bare.to_lowercase()]
}

impl<'a> Columns<'a> {
    /// Other columns, such as the time, are left alone. A variable may come as its bits.
    pub(super) fn of<'h>(
        problem: &'a Problem,
        header: impl Iterator<Item = &'h str>,
    ) -> Columns<'a> {
        let variables = problem.variables.iter().flat_map(|v| [&v.name, &v.label]);
        let names = problem.signals.iter().flat_map(|s| [&s.name, &s.label]);
        let names: FxHashSet<&str> = names.chain(variables).map(String::as_str).collect();
        let mut places: [FxHashMap<String, Vec<usize>>; 3] = Default::default();
        for (at, heading) in header.enumerate() {
            // What is exactly one signal's name is not another's in a different case.
            for (places, form) in places.iter_mut().zip(forms(heading)) {
                let is_claimed = names.contains(form.as_str());
                places.entry(form).or_default().push(at);
                if is_claimed {
                    break;
                }
            }
        }
        let places_of = |port: &Port| {
            let keys = |name: &str| [name.to_owned(), name.to_owned(), name.to_lowercase()];
            let keys = keys(port.name).into_iter().zip(keys(port.label));
            let mut found = places
                .iter()
                .zip(keys)
                .map(|(places, (name, label))| places.get(&name).or(places.get(&label)));
            found.find_map(|found| found)
        };

        let mut columns = Columns {
            found: Vec::new(),
            missing: Vec::new(),
            repeated: None,
        };
        let mut used = FxHashSet::default();
        for whole in Port::visible(problem) {
            let bits = whole.bits().iter().map(|&bit| Port::flag(problem, bit));
            let ports = match places_of(&whole) {
                Some(_) => vec![whole],
                None => bits.collect(),
            };
            for port in ports {
                match places_of(&port).map(Vec::as_slice) {
                    Some(&[at]) if used.insert(at) => columns.found.push((port, at)),
                    Some([_, _, ..]) => columns.repeated = Some(port.name),
                    _ if columns.missing.last() == Some(&whole.name) => {}
                    _ => columns.missing.push(whole.name),
                }
            }
        }
        columns
    }

    /// What keeps the header from being used. A `column` is what its format calls one.
    pub(super) fn fault(&self, column: &str) -> Option<String> {
        match self.repeated {
            Some(name) => Some(format!(
                "there is more than one {column} for {}",
                shown(name)
            )),
            None if self.missing.is_empty() => None,
            None => Some(format!(
                "there is no {column} for {}",
                some_of(&self.missing, "or")
            )),
        }
    }
}
