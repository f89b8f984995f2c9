//! The words of `.ltlf`: signals, and the operators that are glued to them.

use ltlf_problem::{Formula, Node};

use super::evaluator::{Evaluator, Outcome};
use super::value::Value;
use crate::diagnostic::wording::quote;
use crate::diagnostic::{Code, Diagnostic, Fix, TextEdit};
use crate::limits::DIAGNOSTICS_PER_CODE;
use crate::names::Meaning;
use crate::names::glue::operators;
use crate::syntax::Span;
use crate::syntax::lexer::unquote;
use crate::syntax::list::canonical_name;
use crate::syntax::tree::{Expr, ExprId};

impl Evaluator<'_> {
    /// A word and, if it is the bus in `bus[index]`, that whole expression and the index.
    #[inline(never)]
    pub(super) fn word(&mut self, id: ExprId, indexed: Option<(ExprId, ExprId)>) -> Outcome<Value> {
        let word = self.text(id);
        let (letters, name) = word.split_at(operators(word, |name| self.look_up(name)));
        let span = Span::new(
            self.span(id).start() + letters.len(),
            self.span(indexed.map_or(id, |(whole, _)| whole)).end(),
        );
        let bit = indexed
            .map(|(_, index)| self.bit_number(index))
            .transpose()?;
        let is_undeclared = !letters.is_empty() && self.look_up(name) == Meaning::Unknown;
        let mut formula = match name {
            "true" | "tt" if is_undeclared => Formula::TRUE,
            "false" | "ff" if is_undeclared => Formula::FALSE,
            "last" if is_undeclared => self.add(Node::WeakNext(Formula::FALSE))?,
            _ => {
                // One letter, as in `GFa` or `Xi1`, is how papers write it.
                if is_undeclared && name.chars().filter(|c| c.is_alphabetic()).count() > 1 {
                    self.warn_of_split(id, letters, name);
                }
                match bit {
                    Some(bit) => self.signal(&format!("{name}_{bit}"), 1, span)?,
                    None => self.signal(name, 0, span)?,
                }
            }
        };
        for letter in letters.bytes().rev() {
            let node = match letter {
                b'F' => Node::Eventually,
                b'G' => Node::Always,
                _ => self.plain_next(),
            };
            formula = self.add(node(formula))?;
        }
        Ok(Value::Formula(formula))
    }

    fn bit_number(&mut self, id: ExprId) -> Outcome<u32> {
        let index = self.number(id)?;
        u32::try_from(index).map_err(|_| {
            self.mistake(
                Code::IndexOutOfRange,
                self.span(id),
                "this index is too large",
            )
        })
    }

    fn warn_of_split(&mut self, id: ExprId, letters: &str, name: &str) {
        if self.expansion.warnings.len() >= DIAGNOSTICS_PER_CODE {
            return;
        }
        let (span, word) = (self.span(id), self.text(id));
        let spaced = format!("{letters} {name}");
        let message = format!(
            "{} is read as {}; if it is one name, declare it or put it in quotes",
            quote(word),
            quote(&spaced)
        );
        let quoted = Fix::new(
            "Read it as one name",
            [TextEdit::replace(span, format!("\"{word}\""))],
        );
        let warning = Diagnostic::new(Code::GluedOperator, span, message);
        self.warn(warning.with_fixes([Fix::change_to(span, &spaced), quoted]));
    }

    /// Notes the quantifiers in front of `root`, and returns what follows them.
    pub(super) fn quantifiers(&mut self, mut root: ExprId) -> Outcome<ExprId> {
        let tree = &self.frame.item.tree;
        while let Expr::Quantified {
            quantifier,
            names,
            body,
        } = tree[root]
        {
            for &name in tree.list(names) {
                self.quantified.insert(match tree[name] {
                    Expr::Index { bus, .. } => self.text(bus),
                    _ => self.text(name),
                });
                let formula = self.formula(name)?;
                if let Node::Signal(atom) = self.expansion.formulas[formula] {
                    let span = self.span(name);
                    self.expansion.quantifiers.push((quantifier, atom, span));
                }
            }
            root = body;
        }
        Ok(root)
    }

    #[inline(never)]
    pub(super) fn quoted_name(&mut self, id: ExprId) -> Outcome<Value> {
        let name = unquote(self.text(id));
        if name.is_empty() {
            return Err(self.mistake(Code::Syntax, self.span(id), "a name cannot be empty"));
        }
        self.signal(&canonical_name(&name), 0, self.span(id))
            .map(Value::Formula)
    }
}
