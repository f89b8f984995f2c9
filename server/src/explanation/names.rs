//! Clauses, signals and their values, as the specification's author knows them.

use ltlf_problem::{Brackets, ClauseId, Formulas, Role, SignalId};
use ltlf_synthesis::{Assumption, Values};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Explainer;
use super::phrase::{code, excerpt, listed, series};

const LONGEST_MENTION: usize = 40;
const LONGEST_CLAUSE: usize = 200;
const MOST_NAMED: usize = 5;
/// With more single signals than this, only those that hold are listed.
const MOST_SPELLED_OUT: usize = 4;
const LATEST_STEPS: usize = 4;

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

    pub(super) fn bus_of(&self, signal: SignalId) -> Option<&str> {
        self.specification.signal(signal).bus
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
        let (mut names, mut named_buses) = (Vec::new(), FxHashSet::default());
        for &signal in signals {
            if let Some(reading) = self.reading_of(signal) {
                names.push(format!("the real {}", code(self.label(reading))));
                continue;
            }
            match self.bus_of(signal) {
                Some(bus) if named_buses.contains(bus) => {}
                Some(bus) if self.is_whole_bus(bus, signals) => {
                    named_buses.insert(bus);
                    names.push(code(bus));
                }
                _ => names.push(code(self.label(signal))),
            }
        }
        series(&names, "and", MOST_NAMED)
    }

    fn is_whole_bus(&self, bus: &str, signals: &[SignalId]) -> bool {
        let all = (0..self.problem.signals.len() as u32).map(SignalId);
        let mut bits = all.filter(|&s| self.bus_of(s) == Some(bus) && self.reading_of(s).is_none());
        bits.all(|bit| signals.contains(&bit))
    }

    /// "`a`" or "`!a`".
    pub(super) fn literal(&self, signal: SignalId, value: bool) -> String {
        code(&format!(
            "{}{}",
            if value { "" } else { "!" },
            self.label(signal)
        ))
    }

    /// The values of all the signals of some kind, briefly: of a bus, only the bits that hold.
    pub(super) fn setting(&self, values: &Values) -> String {
        let is_single = |signal| self.bus_of(signal).is_none();
        let singles = values
            .iter()
            .filter(|&&(signal, _)| is_single(signal))
            .count();
        let shown = (values.iter())
            .filter(|&&(signal, value)| value || is_single(signal) && singles <= MOST_SPELLED_OUT);
        let literals: Vec<String> = shown.map(|&(s, value)| self.literal(s, value)).collect();
        if literals.is_empty() && !values.is_empty() {
            return "nothing".to_owned();
        }
        listed(&literals, ", ", MOST_NAMED + 1)
    }

    /// The values of some signals, where one that is left out may have either.
    pub(super) fn facts(&self, values: &Values) -> String {
        let mut literals = Vec::new();
        let same_bus = |a: &(SignalId, bool), b: &(SignalId, bool)| {
            self.bus_of(a.0).is_some() && self.bus_of(a.0) == self.bus_of(b.0)
        };
        for bits in values.chunk_by(same_bus) {
            let first = bits[0].0;
            match self.bus_of(first) {
                Some(bus) if bits.len() > 1 && bits.len() == self.siblings(first).len() => {
                    literals.push(code(&format!("{bus}={}", bit_string(bits))));
                }
                _ => literals.extend(bits.iter().map(|&(s, value)| self.literal(s, value))),
            }
        }
        listed(&literals, ", ", MOST_NAMED)
    }

    /// The latest steps of a hidden history.
    pub(super) fn history(&self, history: &[Values]) -> String {
        let step = |values: &Values| match values.is_empty() {
            true => "any".to_owned(),
            false => self.facts(values),
        };
        match history {
            [] => "any".to_owned(),
            [only] => step(only),
            [first, others @ ..] if others.iter().all(|other| other == first) => {
                format!("{} throughout", step(first))
            }
            _ => {
                let skipped = history.len().saturating_sub(LATEST_STEPS);
                let mut steps = Vec::from_iter((skipped > 0).then(|| "…".to_owned()));
                steps.extend(history[skipped..].iter().map(step));
                steps.join(" → ")
            }
        }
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

/// "011", with bit 0 first, as in TLSF's enumerations.
pub(super) fn bit_string(bits: &[(SignalId, bool)]) -> String {
    bits.iter()
        .map(|&(_, value)| if value { '1' } else { '0' })
        .collect()
}
