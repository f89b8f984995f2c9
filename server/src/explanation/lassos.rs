//! An infinite play in words: what repeats, and what is put off for ever.

use ltlf_problem::{Brackets, ClauseId, Formula, Formulas, Node, Role, SignalId};
use ltlf_synthesis::{Awaited, Coding, EndlessBreach, Play, Player, Reading, Values, value_of};
use rustc_hash::FxHashMap;

use super::Explainer;
use super::phrase::{capitalized, code, steps};

/// What is awaited is quoted only if it has at most this many parts; else its line speaks for it.
const LARGEST_AWAITED: usize = 4;
/// The same for the values that a number or a name may have, and for those that are awaited.
const MOST_VALUES: (u64, usize) = (256, 3);

/// "steps 2 to 4 repeat for ever", for a loop from the position `start` in `length` steps.
pub(super) fn repetition(start: usize, length: usize) -> String {
    let verb = if start + 1 == length {
        "repeats"
    } else {
        "repeat"
    };
    format!(
        "{} {verb} for ever",
        steps(&Vec::from_iter(start + 1..=length))
    )
}

impl Explainer<'_> {
    /// One sentence on a lasso.
    pub(crate) fn loop_text(&self, play: &Play) -> Option<String> {
        let repeated = capitalized(&repetition(play.loop_start?, play.steps.len()));
        Some(match self.endless_failure(play) {
            Some(failure) => format!("{repeated}, and {failure}."),
            None if play.winner == Player::Controller && !play.recorded => {
                format!("{repeated}, and the specification holds.")
            }
            None => repeated + ".",
        })
    }

    /// What goes wrong if the loop of `play` is repeated for ever.
    pub(super) fn endless_failure(&self, play: &Play) -> Option<String> {
        let breach = play.endless_breach.as_ref()?;
        let in_core = |clause| self.explanation.core().contains(&clause);
        let lapses = breach.broken.iter();
        let lapse = lapses.min_by_key(|l| (!in_core(l.clause), self.rank(l.clause)))?;
        let line = self.mention(lapse.clause);
        let failure = match lapse.put_off {
            Some(awaited) => self.put_off(lapse.clause, awaited),
            None => format!("{line} fails"),
        };
        let history = (self.wording()).history(&breach.steps, Role::Hidden, |_| true);
        Some(match history.is_empty() {
            true => failure,
            false if self.is_restless(breach) => format!("{failure} in some world"),
            false => format!("{failure} in some world, such as with {history}"),
        })
    }

    /// Whether the hidden signals change in `breach`, so that it takes a table to show them.
    pub(super) fn is_restless(&self, breach: &EndlessBreach) -> bool {
        let hidden = |step| self.wording().items(step, Role::Hidden);
        (breach.steps.windows(2)).any(|pair| hidden(&pair[0]) != hidden(&pair[1]))
    }

    /// "`grant[1]`, which line 9 waits for from step 2 on, is put off for ever".
    fn put_off(&self, clause: ClauseId, awaited: Awaited) -> String {
        let line = self.mention(clause);
        let since = match awaited.from {
            0 => String::new(),
            at => format!(" from step {} on", at + 1),
        };
        match self.awaited_text(clause, awaited).map(|text| code(&text)) {
            Some(text) => format!("{text}, which {line} waits for{since}, is put off for ever"),
            None => format!("what {line} waits for{since} is put off for ever"),
        }
    }

    /// What is `awaited`, if it is so small that the user will know it again.
    pub(super) fn awaited_text(&self, clause: ClauseId, awaited: Awaited) -> Option<String> {
        let formulas = &self.problem.formulas;
        let parts = formulas.subformulas([awaited.formula]);
        let is_plain = |&part: &_| match formulas[part] {
            Node::Signal(signal) => self.is_plain(signal),
            node => matches!(node, Node::Not(_) | Node::And(..) | Node::Or(..)),
        };
        if parts.len() > LARGEST_AWAITED || !parts.iter().all(is_plain) {
            return (self.awaited_values(awaited))
                .or_else(|| self.awaited_operand(clause, awaited));
        }
        let mut arena = Formulas::default();
        let root = arena.import(formulas, &[awaited.formula], |signal| signal)[0];
        let root = match (awaited.value, arena[root]) {
            (true, _) => root,
            (false, Node::Not(positive)) => positive,
            (false, _) => arena.add(Node::Not(root)),
        };
        let label = |signal| self.label(signal);
        Some(arena.display(root, Brackets::Sparing, label).to_string())
    }

    /// The text after `F` or `G F`, if that is all of `clause` and is what is `awaited`.
    fn awaited_operand(&self, clause: ClauseId, awaited: Awaited) -> Option<String> {
        let formulas = &self.problem.formulas;
        let body = match formulas[self.problem.clauses[clause.index()].formula] {
            Node::Always(body) => formulas[body],
            other => other,
        };
        let text = self.clause_text(clause);
        let operand = text.strip_prefix("G F ").or(text.strip_prefix("F "))?;
        (awaited.value && body == Node::Eventually(awaited.formula)).then(|| operand.to_owned())
    }

    /// `green=SOUTH`, if what is `awaited` is about the present value of one number or name.
    fn awaited_values(&self, awaited: Awaited) -> Option<String> {
        let (formulas, notation) = (&self.problem.formulas, self.notation());
        let signals = formulas.signals([awaited.formula]);
        let quantity = &notation.quantities[notation.position(*signals.first()?)?];
        let is_own = |signal: &SignalId| quantity.bits.contains(signal);
        let is_declared = matches!(quantity.coding, Coding::Declared(_));
        (is_declared && quantity.size() <= MOST_VALUES.0 && signals.iter().all(is_own))
            .then_some(())?;
        let mut fitting: Vec<Reading> = Vec::new();
        for reading in quantity.readings(usize::MAX) {
            if holds(formulas, awaited.formula, &quantity.encode(&reading)?)? == awaited.value {
                fitting.push(reading);
            }
        }
        let values = Vec::from_iter(fitting.iter().map(Reading::to_string)).join("/");
        let are_few = (1..=MOST_VALUES.1).contains(&fitting.len());
        are_few.then(|| format!("{}={values}", quantity.label))
    }
}

/// Whether `root` holds in a step with these `values`; `None` if it looks at other steps.
fn holds(formulas: &Formulas, root: Formula, values: &Values) -> Option<bool> {
    let mut truth: FxHashMap<Formula, bool> = FxHashMap::default();
    for formula in formulas.subformulas([root]) {
        let own = match formulas[formula] {
            Node::True => true,
            Node::False => false,
            Node::Signal(signal) => value_of(values, signal)?,
            Node::Not(a) => !truth[&a],
            Node::And(a, b) => truth[&a] && truth[&b],
            Node::Or(a, b) => truth[&a] || truth[&b],
            Node::Implies(a, b) => !truth[&a] || truth[&b],
            Node::Iff(a, b) => truth[&a] == truth[&b],
            _ => return None,
        };
        truth.insert(formula, own);
    }
    Some(truth[&root])
}
