//! The bounds of `X[n]`, `F[a:b]` and `G[a:b]`, and how the user would move them.

use std::ops::Range;

use ltlf_problem::{Problem, Signal};
use rustc_hash::{FxHashMap, FxHashSet};

use super::edit::edited;
use super::knobs::{self, Knob};
use super::operators::Site;
use crate::analysis::Model;
use crate::diagnostic::TextEdit;
use crate::document::Analysis;
use crate::lines::LineIndex;
use crate::options::Next;
use crate::syntax::operator::{BinaryOp, UnaryOp};
use crate::syntax::tree::{Content, Expr, ExprId};
use crate::syntax::{Block, ItemId};

/// A number of steps, and a direction in which moving it may help the controller.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Bound {
    /// The operator with its bounds.
    pub operator: Range<usize>,
    /// The line that it is on, counted from 1.
    pub line: usize,
    /// The number.
    pub value: i64,
    /// 1 for up, or -1 for down.
    pub direction: i64,
    /// Its position among the [`evaluations`].
    position: usize,
    /// The best first, each with the turn that moves the bound by one step in its direction.
    knobs: Vec<(Knob, i64)>,
    /// If the best knob only puts off deadlines, the edits that take them away.
    unbounding: Option<Vec<TextEdit>>,
}

/// A specification with a bound moved.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Moved {
    /// It has no errors, and the same signals and clauses.
    pub analysis: Analysis,
    /// `None` if an option has to change.
    pub edit: Option<TextEdit>,
    /// The parameter or definition that was changed, with its old and its new value.
    pub parameter: Option<(String, i64, i64)>,
}

impl Bound {
    /// The specification with this bound moved by `steps` in its direction, if it can be.
    pub fn moved(&self, analysis: &Analysis, steps: i64) -> Option<Moved> {
        let target = self.value + steps * self.direction;
        self.knobs.iter().find_map(|(knob, turn)| {
            let (after, edit) = knob.turned(analysis, turn * steps)?;
            let changed = changes(analysis, &after)?;
            let renamed = |(name, old): (&str, i64)| (name.to_owned(), old, old + turn * steps);
            changed.contains(&(self.position, target)).then(|| Moved {
                analysis: after,
                edit,
                parameter: knob.named().map(renamed),
            })
        })
    }

    /// If this is a deadline, the specification without it. No later deadline helps unless that does.
    pub fn unbounded(&self, analysis: &Analysis) -> Option<Analysis> {
        Some(edited(analysis, self.unbounding.as_ref()?))
    }
}

/// A parameter that is a number in the text or in an option.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Parameter {
    /// Its name where it is declared.
    pub span: Range<usize>,
    /// The line of that, counted from 1.
    pub line: usize,
    knob: Knob,
}

impl Parameter {
    /// The specification with this parameter changed `by` so much, if that changes the problem but
    /// none of its signals and bounds.
    pub fn moved(&self, analysis: &Analysis, by: i64) -> Option<Moved> {
        let (after, edit) = self.knob.turned(analysis, by)?;
        let (name, old) = self.knob.named()?;
        let differs = analysis.specification()?.problem() != after.specification()?.problem();
        (differs && changes(analysis, &after)?.is_empty()).then(|| Moved {
            analysis: after,
            edit,
            parameter: Some((name.to_owned(), old, old + by)),
        })
    }
}

/// The parameters of a specification without errors.
pub fn parameters(analysis: &Analysis) -> Vec<Parameter> {
    let model = &*analysis.model;
    let lines = LineIndex::new(model.document.text());
    let items = model.document.items().iter();
    let parameter = |placed| {
        let (span, knob) = knobs::of_parameter(model, placed)?;
        let line = lines.line(span.start);
        Some(Parameter { span, line, knob })
    };
    items
        .filter(|p| p.item.block == Block::Parameters)
        .filter_map(parameter)
        .collect()
}

/// Each bound as it was evaluated for the clauses: the item and the expression, and the value.
fn evaluations(model: &Model) -> Vec<(ItemId, ExprId, usize)> {
    let items = model.clauses.chunk_by(|a, b| a.item == b.item);
    let each = items.flat_map(|clauses| &model.expansion(&clauses[0]).bounds);
    each.copied().collect()
}

/// The positions and new values of the bounds that differ, if all else has kept its shape.
fn changes(before: &Analysis, after: &Analysis) -> Option<Vec<(usize, i64)>> {
    fn declared(problem: &Problem) -> impl Iterator<Item = &Signal> {
        problem.signals.iter().filter(|signal| !signal.auxiliary)
    }
    let (old, new) = (before.specification()?, after.specification()?);
    let (was, is) = (evaluations(&before.model), evaluations(&after.model));
    let is_alike = declared(old.problem()).eq(declared(new.problem()))
        && old.problem().variables == new.problem().variables
        && before.model.clauses.len() == after.model.clauses.len()
        && was.len() == is.len();
    let differing = (0..was.len()).filter(|&at| was[at].2 != is[at].2);
    is_alike.then(|| differing.map(|at| (at, is[at].2 as i64)).collect())
}

/// The bounds of a specification without errors, the deadlines of requirements first. Finding out
/// how to move one takes a few analyses, so they come one by one.
pub fn bounds(analysis: &Analysis) -> impl Iterator<Item = Bound> + '_ {
    let model = &*analysis.model;
    let mut operators = FxHashMap::default();
    for placed in model.document.items() {
        for site in Site::all_in(placed) {
            if let Expr::Bounded { from, to, .. } = site.expr() {
                operators.extend([from, to].map(|bound| ((placed.item.id, bound), site)));
            }
        }
    }
    let evaluations = evaluations(model);
    let sites: Vec<Option<Site>> = (evaluations.iter())
        .map(|&(item, bound, _)| operators.get(&(item, bound)).copied())
        .collect();
    let mut seen = FxHashSet::default();
    let mut candidates = Vec::new();
    for (position, (&evaluation, &site)) in evaluations.iter().zip(&sites).enumerate() {
        let (_, bound, value) = evaluation;
        if let Some(site) = site.filter(|_| seen.insert(evaluation)) {
            // That a promise starts now is seldom a number that anyone meant to choose.
            let is_promise = site.placed.item.block.holds_assumptions();
            let starts_now =
                value == 0 && matches!(site.expr(), Expr::Bounded { to, .. } if to != bound);
            let is_open = |&d: &i64| value as i64 + d >= 0 && !(is_promise && starts_now);
            let possible = directions(site, bound).filter(is_open);
            candidates.extend(possible.map(|d| (position, site, bound, value as i64, d)));
        }
    }
    candidates.sort_by_key(|&(_, site, _, _, direction)| !is_deadline(model, site, direction));
    let lines = LineIndex::new(model.document.text());
    let mut taken: Vec<(Knob, i64)> = Vec::new();
    let found = candidates.into_iter();
    found.filter_map(move |(position, site, bound, value, direction)| {
        let mut knobs = Vec::new();
        for knob in knobs::behind(model, site.at(bound)) {
            let turning = [direction, -direction].into_iter().find_map(|turn| {
                let changed = changes(analysis, &knob.turned(analysis, turn)?.0)?;
                (changed.contains(&(position, value + direction))).then_some((turn, changed))
            });
            knobs.extend(turning.map(|(turn, changed)| (knob, turn, changed)));
        }
        knobs.sort_by_key(|(knob, _, changed)| (knob.named().is_none(), changed.len()));
        let (best, turn, changed) = knobs.first()?;
        if taken.contains(&(best.clone(), *turn)) {
            return None;
        }
        taken.push((best.clone(), *turn));
        let lifted = changed.iter().map(|&(at, new)| {
            let (_, bound, old) = evaluations[at];
            let site = sites[at].filter(|&site| is_deadline(model, site, new - old as i64))?;
            let is_end = matches!(site.expr(), Expr::Bounded { to, .. } if to == bound);
            is_end.then(|| TextEdit::replace(site.operator(), "F "))
        });
        let lifted: Option<FxHashSet<TextEdit>> = lifted.collect();
        Some(Bound {
            operator: site.operator(),
            line: lines.line(site.span().start),
            value,
            direction,
            position,
            unbounding: lifted.map(Vec::from_iter),
            knobs: knobs.into_iter().map(|(k, turn, _)| (k, turn)).collect(),
        })
    })
}

/// Whether `site` is a strong `F[a:b]` that the controller has to meet, and `direction` is up.
fn is_deadline(model: &Model, site: Site, direction: i64) -> bool {
    let reading = &model.reading;
    let Expr::Bounded { op, strong, .. } = site.expr() else {
        return false;
    };
    let is_strong = strong || reading.next == Next::Strong || !reading.is_finite;
    op == UnaryOp::Eventually && is_strong && direction > 0 && sign(site) == Some(true)
}

/// The ways of moving `bound`, of the operator at `site`, that may help.
fn directions(site: Site, bound: ExprId) -> impl Iterator<Item = i64> {
    let helps_upwards = match site.expr() {
        Expr::Bounded { op, to, .. } if matches!(op, UnaryOp::Eventually | UnaryOp::Always) => {
            sign(site).map(|sign| sign ^ (op == UnaryOp::Always) ^ (bound != to))
        }
        _ => None,
    };
    let helps = move |&direction: &i64| helps_upwards.is_none_or(|up| up == (direction > 0));
    [1, -1].into_iter().filter(helps)
}

/// Whether it helps the controller if `site` holds; `None` if the text around it does not tell.
fn sign(site: Site) -> Option<bool> {
    let Content::Formula(root) = site.placed.item.content else {
        return None;
    };
    let mut sign = !site.placed.item.block.holds_assumptions();
    let mut outer = site.at(root);
    while outer.id != site.id {
        let inner = match outer.expr() {
            Expr::Binary(op, left, right) => {
                let is_left = site.span().end <= site.at(left).span().end;
                let is_monotone = op.is_temporal() || matches!(op, BinaryOp::And | BinaryOp::Or);
                (is_monotone || op == BinaryOp::Implies).then_some(())?;
                sign ^= is_left && op == BinaryOp::Implies;
                if is_left { left } else { right }
            }
            Expr::Unary(op, body) => {
                sign ^= op == UnaryOp::Not;
                body
            }
            Expr::Paren(body) | Expr::Bounded { body, .. } | Expr::Big { body, .. } => body,
            _ => return None,
        };
        outer = site.at(inner);
    }
    Some(sign)
}
