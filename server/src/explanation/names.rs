//! Clauses, signals and their values, as the specification's author knows them.

use ltlf_problem::{Brackets, ClauseId, Formulas, Role, SignalId};
use ltlf_synthesis::Assumption;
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

    pub(super) fn all_clauses(&self) -> impl Iterator<Item = ClauseId> + use<> {
        (0..self.problem.clauses.len() as u32).map(ClauseId)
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
            None => code(&excerpt(
                self.specification.clause(clause).text,
                LONGEST_MENTION,
            )),
        }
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

    /// The bus that `signal` is a bit of. Signals `a_0`, `a_1`, … in a row count as one too.
    pub(super) fn bus_of(&self, signal: SignalId) -> Option<&str> {
        let numbered = |id: u32| {
            let (stem, index) = self.label(SignalId(id)).rsplit_once('_')?;
            Some((stem, index.parse::<u32>().ok()?))
        };
        self.specification.signal(signal).bus.or_else(|| {
            let (stem, index) = numbered(signal.0)?;
            let first = signal.0.checked_sub(index)?;
            let in_a_row = |bit| numbered(first + bit) == Some((stem, bit));
            let has_second = first as usize + 1 < self.problem.signals.len();
            (has_second && [0, 1, index.saturating_sub(1)].into_iter().all(in_a_row))
                .then_some(stem)
        })
    }

    /// The bits of the bus of `signal` that share its role; itself if it is no bit of a bus.
    pub(super) fn siblings(&self, signal: SignalId) -> Vec<SignalId> {
        let Some(bus) = self.bus_of(signal) else {
            return vec![signal];
        };
        let peers = self.problem.signals_with(self.role(signal));
        peers
            .filter(|&peer| self.bus_of(peer) == Some(bus))
            .collect()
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

    /// "`a` and `b`", with a bus's name for all of its bits.
    pub(super) fn signal_names(&self, signals: &[SignalId]) -> String {
        let bus = |signal| {
            self.bus_of(signal)
                .filter(|_| self.reading_of(signal).is_none())
        };
        let mut absent_bits: FxHashMap<&str, usize> = FxHashMap::default();
        for name in (0..self.problem.signals.len() as u32)
            .map(SignalId)
            .filter_map(bus)
        {
            *absent_bits.entry(name).or_default() += 1;
        }
        for name in signals.iter().copied().filter_map(bus) {
            absent_bits.entry(name).and_modify(|absent| *absent -= 1);
        }
        let name = |&signal: &SignalId| match (self.reading_of(signal), bus(signal)) {
            (Some(reading), _) => format!("the real {}", code(self.label(reading))),
            (None, Some(bus)) if absent_bits[bus] == 0 => code(bus),
            (None, _) => code(self.label(signal)),
        };
        let mut names: Vec<String> = signals.iter().map(name).collect();
        let mut seen = FxHashSet::default();
        names.retain(|name| seen.insert(name.clone()));
        series(&names, "and", MOST_NAMED)
    }

    pub(super) fn assumption_text(&self, assumption: Assumption) -> String {
        let mut arena = Formulas::default();
        let formula = assumption.formula(&mut arena);
        let text = arena.display(formula, Brackets::Sparing, |signal| self.label(signal));
        text.to_string()
    }

    /// "`a` never changes".
    pub(super) fn assumption_meaning(&self, assumption: Assumption) -> String {
        let name = |signal| code(self.label(signal));
        match assumption {
            Assumption::NeverBoth(a, b) => {
                format!("{} and {} never hold together", name(a), name(b))
            }
            Assumption::Constant(a) => format!("{} never changes", name(a)),
            Assumption::Eventually(a, true) => format!("{} holds at some point", name(a)),
            Assumption::Eventually(a, false) => format!("{} is false at some point", name(a)),
            Assumption::Always(a, true) => format!("{} always holds", name(a)),
            Assumption::Always(a, false) => format!("{} never holds", name(a)),
        }
    }
}
