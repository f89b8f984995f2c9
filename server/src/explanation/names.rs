//! Clauses, signals and their values, as the specification's author knows them.

use ltlf_problem::{ClauseId, Role, SignalId, Traces};
use ltlf_synthesis::Coding;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Explainer;
use super::phrase::{code, excerpt, series};

const LONGEST_MENTION: usize = 40;
const LONGEST_CLAUSE: usize = 200;
const MOST_NAMED: usize = 5;

impl Explainer<'_> {
    /// The text of a clause, on one line.
    pub(crate) fn clause_text(&self, clause: ClauseId) -> String {
        excerpt(self.specification.clause(clause).text, LONGEST_CLAUSE)
    }

    /// Those that the user wrote.
    pub(super) fn all_clauses(&self) -> impl Iterator<Item = ClauseId> {
        let all = (0..).map(ClauseId).zip(&self.problem.clauses);
        all.filter_map(|(id, clause)| (!clause.implicit).then_some(id))
    }

    /// The user's assumptions that read one of `signals`.
    pub(super) fn assumptions_on(&self, signals: &[SignalId]) -> Vec<ClauseId> {
        let reads_one = |&id: &ClauseId| self.signals_in(&[id]).iter().any(|s| signals.contains(s));
        let assumptions = self.all_clauses().filter(|&id| self.purpose(id).is_none());
        assumptions.filter(reads_one).collect()
    }

    /// The requirements at stake, but for `clause`.
    pub(super) fn other_stakes(&self, clause: ClauseId) -> Vec<ClauseId> {
        let stakes = self.stakes().iter().copied();
        stakes.filter(|&other| other != clause).collect()
    }

    /// The line of `clause`, if that is enough to find it.
    pub(super) fn own_line(&self, clause: ClauseId) -> Option<usize> {
        let crowded = self.crowded_lines.get_or_init(|| {
            let mut starts = FxHashMap::default();
            let sources = self.all_clauses().map(|id| self.specification.clause(id));
            let later =
                sources.filter(|c| *starts.entry(c.line).or_insert(c.span.start) != c.span.start);
            later.map(|source| source.line).collect()
        });
        Some(self.specification.clause(clause).line).filter(|line| !crowded.contains(line))
    }

    /// "line 14", or the beginning of the clause where its line has others too.
    pub(super) fn mention(&self, clause: ClauseId) -> String {
        match self.own_line(clause) {
            Some(line) => format!("line {line}"),
            None => self.quotation(clause),
        }
    }

    /// The beginning of `clause`, as code.
    pub(super) fn quotation(&self, clause: ClauseId) -> String {
        code(&excerpt(
            self.specification.clause(clause).text,
            LONGEST_MENTION,
        ))
    }

    /// "lines 14 and 15".
    pub(super) fn mentions(&self, clauses: &[ClauseId]) -> String {
        let lines: Option<Vec<usize>> = clauses.iter().map(|&id| self.own_line(id)).collect();
        if let Some(mut lines) = lines.filter(|lines| lines.len() > 1) {
            lines.sort_unstable();
            let lines: Vec<String> = lines.iter().map(usize::to_string).collect();
            return format!("lines {}", series(&lines, "and", MOST_NAMED));
        }
        let mentions: Vec<String> = clauses.iter().map(|&id| self.mention(id)).collect();
        series(&mentions, "and", MOST_NAMED - 1)
    }

    pub(super) fn label(&self, signal: SignalId) -> &str {
        &self.problem.signals[signal.index()].label
    }

    pub(super) fn role(&self, signal: SignalId) -> Role {
        self.problem.signals[signal.index()].role
    }

    /// For the real value of an unreliable input, its reading.
    pub(super) fn reading_of(&self, signal: SignalId) -> Option<SignalId> {
        self.problem.signals[signal.index()].read_as
    }

    /// Whether the user wrote `signal`, or a value that it is a bit of.
    pub(super) fn is_shown(&self, signal: SignalId) -> bool {
        !self.problem.signals[signal.index()].auxiliary
    }

    /// Whether the user knows `signal` by its own name.
    pub(super) fn is_plain(&self, signal: SignalId) -> bool {
        let mut variables = self.problem.variables.iter();
        self.is_shown(signal) && !variables.any(|variable| variable.bits.contains(&signal))
    }

    pub(super) fn trace_noun(&self) -> &'static str {
        match self.problem.traces {
            Traces::Finite => "finite trace",
            Traces::Infinite => "infinite trace",
        }
    }

    /// The signals that `clauses` mention, in order.
    pub(super) fn signals_in(&self, clauses: &[ClauseId]) -> Vec<SignalId> {
        let formulas = clauses
            .iter()
            .map(|id| self.problem.clauses[id.index()].formula);
        let mut signals = self.problem.formulas.signals(formulas);
        signals.sort_unstable();
        signals
    }

    /// The signals that the core reads, those behind a past operator too.
    pub(super) fn signals_in_core(&self) -> Vec<SignalId> {
        let mut read = self.signals_in(self.explanation.core());
        let implicit = self.problem.clauses.iter().filter(|clause| clause.implicit);
        let mut definitions =
            Vec::from_iter(implicit.map(|c| self.problem.formulas.signals([c.formula])));
        while let Some(at) = (definitions.iter()).position(|all| {
            all.iter()
                .any(|id| !self.is_shown(*id) && read.contains(id))
        }) {
            read.extend(definitions.swap_remove(at));
        }
        read.sort_unstable();
        read
    }

    /// "`a` and `b`", with the name of a bus or an array for all of its parts.
    pub(super) fn signal_names(&self, signals: &[SignalId]) -> String {
        let wanted: FxHashSet<&SignalId> = signals.iter().collect();
        let is_wanted = |bit: &SignalId| wanted.contains(bit);
        let name = |bit: SignalId, label: &str| match self.reading_of(bit) {
            Some(reading) if label == self.label(bit) => {
                format!("the real {}", code(self.label(reading)))
            }
            _ => code(label),
        };
        let wording = self.wording();
        let mut groups = Vec::from_iter(
            [Role::Input, Role::Hidden]
                .map(|r| wording.groups(r))
                .into_iter()
                .flatten(),
        );
        groups.sort_by_key(|group| group.start);
        let mut names = Vec::new();
        for group in groups {
            let members = wording.members(&group);
            if members.iter().flat_map(|q| &q.bits).all(is_wanted) {
                names.push(name(members[0].bits[0], wording.name(&group)));
                continue;
            }
            for quantity in members {
                let mut bits = quantity.bits.iter().copied().filter(is_wanted);
                match quantity.coding {
                    Coding::Declared(_) => {
                        names.extend(bits.next().map(|b| name(b, &quantity.label)))
                    }
                    _ => names.extend(bits.map(|bit| name(bit, self.label(bit)))),
                }
            }
        }
        series(&names, "and", MOST_NAMED)
    }
}
