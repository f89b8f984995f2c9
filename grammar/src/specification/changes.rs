//! Edits that change the problem in the ways that an explanation suggests.

use ltlf_problem::{Brackets, Formula, Formulas, Node, Semantics, SignalId};
use rustc_hash::FxHashMap;

use super::Specification;
use crate::diagnostic::wording::quote;
use crate::diagnostic::{Fix, TextEdit};
use crate::lines::newline;
use crate::names::glue;
use crate::names::spelling::with_tlsf_operators;
use crate::options::{Expectation, Language, Next};
use crate::rewrite;
use crate::roles::edits::spell_signal;
use crate::syntax::Block;
use crate::syntax::directive::DirectiveKind;
use crate::syntax::tree::{Content, SignalKind};

impl Specification {
    /// Lets the controller observe these hidden signals; for the real value of an unreliable input,
    /// makes that input reliable. `None` if an option hides one of them.
    pub fn reveal(&self, signals: &[SignalId]) -> Option<Fix> {
        let as_read = |&id: &SignalId| self.problem.signals[id.index()].read_as.unwrap_or(id);
        self.model
            .role_editor()
            .reveal(&signals.iter().map(as_read).collect::<Vec<_>>())
    }

    /// Hides these observable inputs. `None` if an option lists the hidden ones.
    pub fn hide(&self, signals: &[SignalId]) -> Option<Fix> {
        self.model.role_editor().hide(signals)
    }

    /// Lets the controller move second. `None` if it does already, or an option sets the semantics.
    pub fn switch_to_mealy(&self) -> Option<Fix> {
        let model = &self.model;
        if model.overrides.semantics.is_some() || model.reading.semantics == Semantics::Mealy {
            return None;
        }
        let edits = match self.language() {
            Language::Tlsf => model
                .reading
                .moore_words
                .iter()
                .map(|span| TextEdit::replace(span.clone(), "Mealy"))
                .collect(),
            Language::Ltlf => {
                rewrite::set_directive(&model.document, DirectiveKind::Semantics, "mealy")
            }
        };
        Some(Fix::new("Switch to Mealy semantics", edits))
    }

    /// Records the expected verdict. `None` if the file says so already.
    pub fn expect(&self, expectation: Expectation) -> Option<Fix> {
        let verdict = expectation.as_str();
        let edits = rewrite::set_directive(&self.model.document, DirectiveKind::Expect, verdict);
        (self.expectation() != Some(expectation))
            .then(|| Fix::new(format!("Expect this to be {verdict}"), edits))
    }

    /// Adds an assumption, over the signals of [`problem`](Self::problem), to every goal. `None`
    /// if the file cannot write it: it is about one bit of a value, or about an auxiliary signal.
    pub fn add_assumption(&self, formulas: &Formulas, assumption: Formula) -> Option<Fix> {
        let mut signals = formulas.signals([assumption]).into_iter();
        signals.all(|id| self.can_name(id)).then_some(())?;
        let text = self.in_own_dialect(formulas, assumption);
        let edits = match self.language() {
            Language::Tlsf => vec![rewrite::add_entry(
                &self.model.document,
                Block::Assume,
                &text,
            )?],
            Language::Ltlf
                if self.shadows_an_operator() || !self.problem.quantifiers.is_empty() =>
            {
                return None;
            }
            Language::Ltlf => self.add_premise(&text),
        };
        Some(Fix::new(format!("Assume {}", quote(&text)), edits))
    }

    fn can_name(&self, id: SignalId) -> bool {
        let signal = &self.problem.signals[id.index()];
        let declared = || {
            let bus = self.model.signals[signal.read_as.unwrap_or(id)].bus()?;
            Some(
                &self.model.document.items()[self.model.symbols.get(bus)?.item]
                    .item
                    .content,
            )
        };
        let has_values =
            |kind: &SignalKind| matches!(kind, SignalKind::Integer(..) | SignalKind::Named(_));
        !signal.auxiliary
            && !matches!(declared(), Some(Content::Signal { shape, .. }) if has_values(&shape.kind))
    }

    /// Whether a signal has the name of something that the printer writes.
    fn shadows_an_operator(&self) -> bool {
        let shadowing = self.model.lists.shadowing(&self.model.document);
        shadowing.iter().any(|word| {
            matches!(
                &**word,
                "X" | "F" | "G" | "U" | "R" | "W" | "true" | "false"
            )
        })
    }

    /// Turns each goal of an `.ltlf` file into `premise -> (goal)`.
    fn add_premise(&self, premise: &str) -> Vec<TextEdit> {
        let document = &self.model.document;
        let mut edits = Vec::new();
        for goal in self.model.clauses.chunk_by(|a, b| a.goal == b.goal) {
            let formulas: Vec<_> = goal
                .chunk_by(|a, b| a.item == b.item)
                .map(|same| &document.items()[same[0].item])
                .collect();
            let (open, close) = if formulas.len() == 1 {
                ("", "")
            } else {
                ("(", ")")
            };
            for (at, placed) in formulas.iter().enumerate() {
                let span = placed.item.span().at(placed.start);
                let before = match at {
                    0 => format!("({premise}) -> ({}{open}", newline(document.text())),
                    _ => open.to_owned(),
                };
                let after = if at + 1 == formulas.len() { ")" } else { " &" };
                edits.push(TextEdit::insert(span.start, before));
                edits.push(TextEdit::insert(span.end, format!("{close}{after}")));
            }
            let between = &document.items()[goal[0].item..goal[goal.len() - 1].item];
            let separators = between
                .iter()
                .filter(|placed| placed.item.text.ends_with(';'));
            edits.extend(
                separators.map(|placed| TextEdit::replace(placed.end() - 1..placed.end(), "")),
            );
        }
        edits.sort_by_key(|edit| (edit.location.span.start, edit.location.span.end));
        edits
    }

    /// `root` as this file has to write it to mean the same.
    fn in_own_dialect(&self, formulas: &Formulas, root: Formula) -> String {
        let mut arena = Formulas::default();
        let mut copies = FxHashMap::default();
        for formula in formulas.subformulas([root]) {
            // The printer spells a weak next as plain `X`.
            let node = match (
                formulas[formula].map(|operand| copies[&operand]),
                self.next(),
            ) {
                (Node::StrongNext(a), Next::Strong) => Node::WeakNext(a),
                (Node::WeakNext(a), Next::Strong) => {
                    let negated = arena.add(Node::Not(a));
                    Node::Not(arena.add(Node::WeakNext(negated)))
                }
                (node, _) => node,
            };
            copies.insert(formula, arena.add(node));
        }
        let name = |id: SignalId| {
            let signal =
                &self.model.signals[self.problem.signals[id.index()].read_as.unwrap_or(id)];
            let word = signal.bus().unwrap_or(&signal.name);
            match (self.language(), spell_signal(signal)) {
                (Language::Tlsf, _) => signal.label(),
                (_, bare)
                    if !bare.starts_with('"')
                        && glue::operators(word, |name| self.model.lists.meaning(name)) > 0 =>
                {
                    format!("\"{bare}\"")
                }
                (_, spelt) => spelt,
            }
        };
        let text = arena
            .display(copies[&root], Brackets::Sparing, name)
            .to_string();
        if self.language() == Language::Tlsf {
            with_tlsf_operators(&text)
        } else {
            text
        }
    }
}
