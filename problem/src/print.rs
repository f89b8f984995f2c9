//! Formulas as text, in Spot's syntax with a weak plain `X`.

use std::fmt::{self, Display};

use crate::formula::{Formula, Formulas, Node};
use crate::signal::SignalId;

/// How many brackets to print.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Brackets {
    /// Around every binary operation, for other programs.
    Full,
    /// Only where different binary operators meet, so that no table of precedence is needed.
    Sparing,
}

/// Prints a formula; see [`Formulas::display`].
pub struct FormulaDisplay<'a, Name> {
    formulas: &'a Formulas,
    root: Formula,
    brackets: Brackets,
    name: Name,
}

impl Formulas {
    /// Prints `root`, spelling each signal with `name`.
    pub fn display<Name, Text>(
        &self,
        root: Formula,
        brackets: Brackets,
        name: Name,
    ) -> FormulaDisplay<'_, Name>
    where
        Name: Fn(SignalId) -> Text,
        Text: Display,
    {
        FormulaDisplay {
            formulas: self,
            root,
            brackets,
            name,
        }
    }
}

enum Piece {
    Text(&'static str),
    Formula { formula: Formula, bare: bool },
}

fn symbol(node: Node) -> &'static str {
    match node {
        Node::False => "false",
        Node::True => "true",
        Node::Signal(_) => "",
        Node::Not(_) => "!",
        Node::WeakNext(_) => "X",
        Node::StrongNext(_) => "X[!]",
        Node::Eventually(_) => "F",
        Node::Always(_) => "G",
        Node::And(..) => " & ",
        Node::Or(..) => " | ",
        Node::Implies(..) => " -> ",
        Node::Iff(..) => " <-> ",
        Node::Until(..) => " U ",
        Node::Release(..) => " R ",
        Node::WeakUntil(..) => " W ",
    }
}

impl<Name: Fn(SignalId) -> Text, Text: Display> Display for FormulaDisplay<'_, Name> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sparing = self.brackets == Brackets::Sparing;
        let mut pending = vec![Piece::Formula {
            formula: self.root,
            bare: sparing,
        }];
        while let Some(piece) = pending.pop() {
            let (node, bare) = match piece {
                Piece::Text(text) => {
                    out.write_str(text)?;
                    continue;
                }
                Piece::Formula { formula, bare } => (self.formulas[formula], bare),
            };
            let operand = |formula: Formula| {
                let chained = matches!(
                    (node, self.formulas[formula]),
                    (Node::And(..), Node::And(..)) | (Node::Or(..), Node::Or(..))
                );
                let bare = sparing && chained;
                Piece::Formula { formula, bare }
            };
            let mut operands = node.operands();
            match (node, operands.next(), operands.next()) {
                (Node::Signal(signal), ..) => write!(out, "{}", (self.name)(signal))?,
                (_, Some(left), Some(right)) => {
                    if !bare {
                        out.write_str("(")?;
                        pending.push(Piece::Text(")"));
                    }
                    pending.extend([operand(right), Piece::Text(symbol(node)), operand(left)]);
                }
                (_, Some(only), None) => {
                    out.write_str(symbol(node))?;
                    let bracketed = self.formulas[only].operands().count() == 2;
                    if !bracketed && !matches!(node, Node::Not(_)) {
                        out.write_str(" ")?;
                    }
                    pending.push(operand(only));
                }
                _ => out.write_str(symbol(node))?,
            }
        }
        Ok(())
    }
}
