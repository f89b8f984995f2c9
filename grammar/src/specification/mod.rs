//! A file without errors: its problem, and the way back from that problem to the text.

mod changes;
mod claims;
mod import;
mod link;
mod print;

use std::ops::Range;
use std::sync::Arc;

use ltlf_problem::{ClauseId, Problem, SignalId};

pub use claims::{Claim, ClaimKind};
pub use print::TooLarge;

use crate::analysis::Model;
use crate::diagnostic::{Code, Diagnostic, Fix, Location, Report};
use crate::expand::Cache;
use crate::lines::LineIndex;
use crate::options::{Expectation, Language, Next};
use crate::rewrite;
use crate::roles::SignalInfo;
use crate::syntax::Block;
use crate::syntax::directive::DirectiveKind;
use crate::syntax::operator::UnaryOp;
use crate::syntax::tree::{Content, Expr};

/// An expanded specification. A clone is cheap.
#[derive(Clone, Debug)]
pub struct Specification {
    model: Arc<Model>,
    problem: Arc<Problem>,
    /// For each clause of the model.
    lines: Arc<[usize]>,
    /// For each further clause of the problem, the clause of the model that needs it.
    origins: Arc<[usize]>,
}

/// Where a clause is written.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ClauseSource<'a> {
    /// Its bytes in the specification.
    pub span: Range<usize>,
    /// The line that it starts on, counted from 1.
    pub line: usize,
    /// Its text.
    pub text: &'a str,
}

/// Where a signal comes from.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SignalSource<'a> {
    /// Its name where it is declared, or else where it is first used.
    pub declaration: Option<Location>,
    /// The bus that it is a bit of.
    pub bus: Option<&'a str>,
}

/// The problem under the reading of plain `X` that was not chosen.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct OtherReading {
    /// It has the same signals, and the same clauses in the same order.
    pub problem: Problem,
    /// To be shown if the two verdicts differ.
    pub warning: Diagnostic,
}

impl Specification {
    pub(crate) fn new(model: Arc<Model>) -> Specification {
        let index = LineIndex::new(model.document.text());
        let lines = model
            .clauses
            .iter()
            .map(|clause| index.line(model.span(clause).start))
            .collect();
        let (problem, origins) = link::link(&model);
        Specification {
            model,
            problem: Arc::new(problem),
            lines,
            origins: origins.into(),
        }
    }

    /// The problem. Files that differ only in comments and spacing have equal problems.
    pub fn problem(&self) -> &Problem {
        &self.problem
    }

    /// The language of the file.
    pub fn language(&self) -> Language {
        self.model.document.language()
    }

    /// Whether it is about finite traces.
    pub fn is_finite(&self) -> bool {
        self.model.reading.is_finite
    }

    /// How a plain `X` was read.
    pub fn next(&self) -> Next {
        self.model.reading.next
    }

    /// What `@expect` says.
    pub fn expectation(&self) -> Option<Expectation> {
        self.model.reading.expectation
    }

    /// A place that stands for the whole file: the word `MAIN`, or the first line of the first formula.
    pub fn anchor(&self) -> Range<usize> {
        let document = &self.model.document;
        let is_anchor = |content: &Content| match self.language() {
            Language::Tlsf => *content == Content::Header(Block::Main),
            Language::Ltlf => matches!(content, Content::Formula(_)),
        };
        let Some(placed) = document
            .items()
            .iter()
            .find(|placed| is_anchor(&placed.item.content))
        else {
            return 0..0;
        };
        let Range { start, end } = placed.item.span().at(placed.start);
        match self.language() {
            Language::Tlsf => placed
                .item
                .code()
                .next()
                .map_or(start..end, |word| word.span.at(placed.start)),
            Language::Ltlf => start..end.min(crate::lines::line_end(document.text(), start)),
        }
    }

    /// Where a clause of [`problem`](Self::problem) is written.
    pub fn clause(&self, id: ClauseId) -> ClauseSource<'_> {
        let further = id.index().checked_sub(self.model.clauses.len());
        let position = further.map_or(id.index(), |at| self.origins[at]);
        let span = self.model.span(&self.model.clauses[position]);
        ClauseSource {
            text: &self.model.document.text()[span.clone()],
            line: self.lines[position],
            span,
        }
    }

    /// Where a signal of [`problem`](Self::problem) comes from.
    pub fn signal(&self, id: SignalId) -> SignalSource<'_> {
        let read = self.problem.signals[id.index()].read_as.unwrap_or(id);
        let signal = self.model.signals.all.get(read.index());
        SignalSource {
            declaration: signal.and_then(|s| s.declaration.clone().or_else(|| s.first_use.clone())),
            bus: signal.and_then(SignalInfo::bus),
        }
    }

    /// The name at `offset` in a formula, a declaration or a directive, and its signals: all the bits
    /// if it is a bus.
    pub fn signals_at(&self, offset: usize) -> Option<(Range<usize>, Vec<SignalId>)> {
        self.model.signals_at(offset)
    }

    /// The problem with plain `X` read the other way, if it has one and nothing decided its reading.
    pub fn other_reading(&self) -> Option<OtherReading> {
        let model = &self.model;
        let clause = model
            .clauses
            .iter()
            .find(|clause| model.expansion(clause).uses_plain_next);
        let placed = &model.document.items()[clause.filter(|_| model.reading.next_is_open)?.item];
        let mut overrides = model.overrides.clone();
        overrides.next = Some(Next::Strong);
        let mut report = Report::default();
        let other = Model::new(
            &model.document,
            &overrides,
            &mut Cache::default(),
            &mut report,
        );
        if report.has_errors() {
            return None;
        }
        let tree = &placed.item.tree;
        let is_plain = |&id: &_| match tree[id] {
            Expr::Bounded { op, strong, .. } => !strong && !op.is_past(),
            expr => matches!(expr, Expr::Unary(UnaryOp::Next, _)),
        };
        let first = tree
            .ids()
            .filter(is_plain)
            .map(|id| tree.span(id).start())
            .min();
        let token = placed
            .item
            .code()
            .find(|token| Some(token.span.start()) == first);
        let span = token
            .map_or(placed.item.span(), |token| token.span)
            .at(placed.start);
        let message = "the verdict depends on what `X` means in the last step. It was read as weak (true there), as in \
                       Spot; read as strong (false there), as in Syft, the verdict is the opposite. Say which with \
                       `// @next weak` or `// @next strong`";
        let fixes = [Next::Weak, Next::Strong].map(|next| {
            let edits = rewrite::set_directive(&model.document, DirectiveKind::Next, next.as_str());
            Fix::new(format!("Read `X` as {}", next.as_str()), edits)
        });
        Some(OtherReading {
            problem: link::link(&other).0,
            warning: Diagnostic::new(Code::AmbiguousNext, span, message).with_fixes(fixes),
        })
    }
}
