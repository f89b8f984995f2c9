//! Who sets which signal, as Spot works it out from options and `.part` files.

use std::path::{Path, PathBuf};

use clap::error::ErrorKind;
use clap::{ArgMatches, Args, Command, FromArgMatches};
use ltlf_grammar::Overrides;
use ltlf_problem::Role;
use regex_lite::Regex;
use rustc_hash::{FxHashMap, FxHashSet};

use super::dialect::{Name, canonical, quoted, unquoted};
use crate::cli::source::Source;

const ROLES: [Role; 3] = [Role::Input, Role::Hidden, Role::Output];
/// The ids of the arguments, in the order of [`ROLES`].
const OPTIONS: [&str; 3] = ["ins", "unobservable_ins", "outs"];
pub(super) const PART_FILE: &str = "part_file";

#[derive(Clone, Default)]
struct List {
    /// As they were written.
    entries: Vec<String>,
    has_option: bool,
}

/// The list of each of the [`ROLES`], if one was given. A later file adds to it, and a later option
/// replaces it.
#[derive(Clone, Default)]
pub(super) struct Roles([Option<List>; 3]);

/// The arguments themselves are among the options of every subcommand.
impl Args for Roles {
    fn augment_args(command: Command) -> Command {
        command
    }

    fn augment_args_for_update(command: Command) -> Command {
        command
    }
}

impl FromArgMatches for Roles {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Roles, clap::Error> {
        let invalid = |message: String| clap::Error::raw(ErrorKind::InvalidValue, message);
        let places = |id| matches.indices_of(id).into_iter().flatten();
        // Each with its place among the arguments, its role, and whether it is an option.
        let mut given: Vec<(usize, Role, bool, Vec<String>)> = Vec::new();
        for (id, role) in OPTIONS.into_iter().zip(ROLES) {
            let texts = matches.get_many::<String>(id).into_iter().flatten();
            given.extend(
                places(id)
                    .zip(texts)
                    .map(|(at, text)| (at, role, true, entries(text))),
            );
        }
        let files = matches.get_many::<PathBuf>(PART_FILE).into_iter().flatten();
        for (at, path) in places(PART_FILE).zip(files) {
            let lists = part_file(path).map_err(invalid)?.into_iter();
            given.extend(lists.map(|(role, entries)| (at, role, false, entries)));
        }
        given.sort_by_key(|&(at, ..)| at);

        let mut roles = Roles::default();
        for (_, role, is_option, entries) in given {
            for pattern in entries.iter().filter_map(|entry| pattern_of(entry)) {
                let explain =
                    |error| invalid(format!("/{pattern}/ is no regular expression: {error}"));
                Regex::new(pattern).map_err(explain)?;
            }
            let list = roles.0[place(role)].get_or_insert_default();
            if is_option {
                (list.entries, list.has_option) = (Vec::new(), true);
            }
            list.entries.extend(entries);
        }
        Ok(roles)
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Roles::from_arg_matches(matches).map(|roles| *self = roles)
    }
}

fn place(role: Role) -> usize {
    role as usize
}

fn entries(list: &str) -> Vec<String> {
    let entry = Regex::new(r#"("(?:\\.|[^"\\])*"|/.*?/|[^\s,;]+)(?:[\s,;]|$)"#);
    let entry = entry.expect("the pattern is well formed");
    entry
        .captures_iter(list)
        .map(|found| found[1].to_owned())
        .collect()
}

fn part_file(path: &Path) -> Result<Vec<(Role, Vec<String>)>, String> {
    let source = Source::at(path);
    let text = source.read()?.text;
    ltlf_grammar::part_lists(&text).map_err(|error| {
        let line = ltlf_grammar::LineIndex::new(&text).line(error.location.span.start);
        format!("{}:{line}: {}", source.name(), error.message)
    })
}

fn pattern_of(entry: &str) -> Option<&str> {
    entry.strip_prefix('/')?.strip_suffix('/')
}

/// How strongly a list names a proposition.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Mention {
    None,
    Pattern,
    Exact,
}

impl Roles {
    /// Hands the lists to our reader as they are, for a text that has declarations of its own.
    pub(super) fn pass_on(&self, overrides: &mut Overrides) {
        let mut part = String::new();
        let options = [
            &mut overrides.inputs,
            &mut overrides.hidden,
            &mut overrides.outputs,
        ];
        let headings = [".inputs", ".unobservables", ".outputs"];
        for ((list, option), heading) in self.0.iter().zip(options).zip(headings) {
            *option = list
                .as_ref()
                .filter(|list| list.has_option)
                .map(|list| list.entries.join(","));
            if let (Some(list), None) = (list, option) {
                part += &format!("{heading} {}\n", list.entries.join(" "));
            }
        }
        overrides.part_is_explicit = !part.is_empty();
        overrides.part = overrides.part_is_explicit.then_some(part);
    }

    /// Lists each of a formula's `names` under its role. One with no role, or with two, is left for
    /// our reader to point at. Listed names that the formula lacks are kept if `keeps_unused`.
    pub(super) fn assign(&self, names: &[Name], keeps_unused: bool, overrides: &mut Overrides) {
        let mut unused: [Vec<String>; 3] = Default::default();
        let mentions = ROLES.map(|role| self.mentions(role, names, &mut unused[place(role)]));
        let mut lists: [Vec<String>; 3] = Default::default();
        for (at, name) in names.iter().enumerate() {
            let strongest = mentions
                .iter()
                .map(|all| all[at])
                .max()
                .filter(|&m| m != Mention::None);
            let named = ROLES
                .into_iter()
                .filter(|&role| Some(mentions[place(role)][at]) == strongest);
            let implied = self.implied(&name.spelt).filter(|_| strongest.is_none());
            named
                .chain(implied)
                .for_each(|role| lists[place(role)].push(quoted(&name.spelt)));
        }
        // Our reader would take an unused name for a bus, or for a used one in another case.
        let mut taken = FxHashSet::default();
        for name in names
            .iter()
            .map(|name| canonical(&name.spelt).to_lowercase())
        {
            taken.extend(
                name.rmatch_indices('_')
                    .map(|(end, _)| name[..end].to_owned()),
            );
            taken.insert(name);
        }
        let lower =
            |list: &Vec<String>| FxHashSet::from_iter(list.iter().map(|n| n.to_lowercase()));
        let [inputs, hidden, outputs] = unused.each_ref().map(lower);
        for (list, unused) in lists.iter_mut().zip(&unused) {
            for name in unused {
                let lower = name.to_lowercase();
                let has_two = outputs.contains(&lower)
                    && (inputs.contains(&lower) || hidden.contains(&lower));
                if (keeps_unused || has_two) && !taken.contains(&lower) {
                    list.push(quoted(if has_two { &lower } else { name }));
                }
            }
        }
        [overrides.inputs, overrides.hidden, overrides.outputs] =
            lists.map(|list| Some(list.join(",")));
    }

    /// How the list of `role` mentions each of `names`. Its other names are added to `unused`.
    ///
    /// Spot puts lists in lower case, so an entry that fits nothing is tried that way as well.
    fn mentions(&self, role: Role, names: &[Name], unused: &mut Vec<String>) -> Vec<Mention> {
        let mut places: FxHashMap<String, Vec<usize>> = FxHashMap::default();
        for (at, name) in names.iter().enumerate() {
            for key in name.bus.iter().cloned().chain([canonical(&name.spelt)]) {
                places.entry(key).or_default().push(at);
            }
        }
        let fitting = |entry: &str| match pattern_of(entry).map(Regex::new) {
            Some(Ok(regex)) => {
                Vec::from_iter((0..names.len()).filter(|&at| regex.is_match(&names[at].spelt)))
            }
            Some(Err(_)) => Vec::new(),
            None => (places.get(&canonical(&unquoted(entry))).cloned()).unwrap_or_default(),
        };
        let mut mentions = vec![Mention::None; names.len()];
        for entry in self.0[place(role)].iter().flat_map(|list| &list.entries) {
            let mut found = fitting(entry);
            // `\D` in lower case would be its own opposite.
            if found.is_empty() && !entry.contains('\\') {
                found = fitting(&entry.to_lowercase());
            }
            let mention = pattern_of(entry).map_or(Mention::Exact, |_| Mention::Pattern);
            if found.is_empty() && mention == Mention::Exact {
                unused.push(canonical(&unquoted(entry)));
            }
            found
                .into_iter()
                .for_each(|at| mentions[at] = mentions[at].max(mention));
        }
        mentions
    }

    /// The role of a name that no list mentions.
    fn implied(&self, name: &str) -> Option<Role> {
        let given = self.0.each_ref().map(Option::is_some);
        match (given, name.bytes().next()?.to_ascii_lowercase()) {
            ([true, _, true], _) => None,
            ([true, _, false], _) | ([false, _, false], b'o') => Some(Role::Output),
            ([false, false, false], b'u') => Some(Role::Hidden),
            ([false, _, true], _) | (_, b'i' | b'u') => Some(Role::Input),
            _ => None,
        }
    }
}
