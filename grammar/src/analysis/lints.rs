//! What can be said about the clauses once they are expanded.

use ltlf_problem::{Goal, Section};
use rustc_hash::FxHashMap;

use super::{Clause, Model, Scope};
use crate::diagnostic::wording::count;
use crate::diagnostic::{Code, Diagnostic, Fix, Report, TextEdit};
use crate::limits::EXPANDED_SIZE;
use crate::options::{Language, Next};
use crate::rewrite;
use crate::syntax::directive::DirectiveKind;
use crate::syntax::operator::UnaryOp;
use crate::syntax::tree::Expr;

pub(super) fn check(model: &Model, report: &mut Report) {
    report.extend(oversized(model));
    if model.document.language() == Language::Ltlf {
        count_formulas(model, report);
    }
    let mut seen = FxHashMap::with_capacity_and_hasher(model.clauses.len(), Default::default());
    for clause in &model.clauses {
        let facts = model.piece(clause).facts;
        let first: &Clause = seen
            .entry((facts.fingerprint, clause.section, clause.goal))
            .or_insert(clause);
        // Conjuncts repeat in generated formulas, and a range over nothing is always `true`.
        let is_constant = model.piece(clause).formula <= ltlf_problem::Formula::TRUE;
        if first.item != clause.item
            && !is_constant
            && report.has_room_for(Code::DuplicateRequirement)
        {
            report.push(duplicate(model, clause, first));
        }
        if let Some(holds) = facts
            .forced_by_next()
            .filter(|_| model.reading.is_finite && clause.scope != Scope::WhileRequired)
        {
            let code = if holds {
                Code::AlwaysTrue
            } else {
                Code::AlwaysFalse
            };
            if report.has_room_for(code) {
                report.push(vacuous(model, clause, code));
            }
        }
    }
}

fn noun(clause: &Clause) -> &'static str {
    if clause.section.is_assumption() {
        "assumption"
    } else {
        "requirement"
    }
}

/// Shared subformulas keep an expansion small that would be far too large to print.
fn oversized(model: &Model) -> Option<Diagnostic> {
    let size = |clause: &Clause| u64::from(model.piece(clause).facts.size);
    let is_required = |clause: &&Clause| {
        (clause.section, clause.scope) == (Section::Assumption, Scope::EveryStep)
    };
    let required: u64 = model.clauses.iter().filter(is_required).map(size).sum();
    let mut total = 0;
    let last = model.clauses.iter().find(|clause| {
        total += size(clause)
            + if clause.scope == Scope::WhileRequired {
                required
            } else {
                0
            };
        total > EXPANDED_SIZE as u64
    })?;
    let limit = count(EXPANDED_SIZE, "operator");
    let message =
        format!("written out in full, the formulas up to here pass the limit of {limit} and names");
    Some(Diagnostic::new(
        Code::LimitExceeded,
        model.span(last),
        message,
    ))
}

fn count_formulas(model: &Model, report: &mut Report) {
    let mut formulas = model
        .document
        .items()
        .iter()
        .filter(|placed| placed.item.is_entry());
    let is_unexplained = || {
        model.document.directives().next().is_none()
            && model.clauses.iter().all(|clause| clause.goal == Goal::Main)
    };
    match (formulas.next(), formulas.next()) {
        (None, _) if !report.has_errors() => report.push(Diagnostic::new(
            Code::EmptySpecification,
            0..0,
            "there is no formula, so nothing is specified",
        )),
        (_, Some(second)) if is_unexplained() && !report.has_errors() => {
            let message = format!(
                "the {} of this file are read as requirements that must all hold; Spot would solve each line on its own, and Syft only the first",
                count(2 + formulas.count(), "formula")
            );
            report.push(Diagnostic::new(
                Code::SeveralFormulas,
                second.item.span().at(second.start),
                message,
            ));
        }
        _ => {}
    }
}

fn duplicate(model: &Model, clause: &Clause, first: &Clause) -> Diagnostic {
    let placed = &model.document.items()[clause.item];
    let is_whole_item =
        model.expansion(clause).pieces.len() == 1 && placed.item.directives.is_empty();
    let removal = is_whole_item.then(|| {
        Fix::new(
            "Remove the repetition",
            [rewrite::remove_item(&model.document, placed)],
        )
    });
    Diagnostic::new(
        Code::DuplicateRequirement,
        model.span(clause),
        format!("this repeats an earlier {}", noun(clause)),
    )
    .with_related(model.span(first), "first stated here")
    .with_fixes(removal)
}

fn vacuous(model: &Model, clause: &Clause, code: Code) -> Diagnostic {
    let noun = noun(clause);
    let message = match code {
        Code::AlwaysTrue => format!(
            "this {noun} holds on every finite trace, so it says nothing: in the last step a weak next always holds, and a strong one never"
        ),
        _ => format!(
            "this {noun} fails on every finite trace: in the last step a strong next never holds, and a weak one always"
        ),
    };
    Diagnostic::new(code, model.span(clause), message).with_fixes(flip_next(model, clause))
}

/// If the clause writes just one next, turns it from weak to strong or back.
fn flip_next(model: &Model, clause: &Clause) -> Option<Fix> {
    let placed = &model.document.items()[clause.item];
    let (tree, within) = (&placed.item.tree, model.piece(clause).span.range());
    let mut nexts = tree
        .ids()
        .filter(|&id| within.contains(&tree.span(id).start()))
        .filter_map(|id| match tree[id] {
            Expr::Unary(
                op @ (UnaryOp::Next | UnaryOp::WeakNext | UnaryOp::StrongNext),
                operand,
            ) => Some((op, tree.span(id).start()..tree.span(operand).start())),
            _ => None,
        });
    let (op, span) = nexts.next().filter(|_| nexts.next().is_none())?;
    let is_ltlf = model.document.language() == Language::Ltlf;
    let (kind, spelling) = match (op, model.reading.next) {
        (UnaryOp::StrongNext, Next::Weak) => ("weak", "X"),
        (UnaryOp::Next | UnaryOp::StrongNext, Next::Strong) => {
            ("weak", if is_ltlf { "N" } else { "!X !" })
        }
        _ => ("strong", "X[!]"),
    };
    let edit = TextEdit::replace(
        placed.start + span.start..placed.start + span.end,
        format!("{spelling} "),
    );
    let mut edits = vec![edit];
    // The spelling is evidence for the reading of every other `X`, which has to stay as it is.
    if is_ltlf
        && model.overrides.next.is_none()
        && (kind == "weak" || model.reading.next == Next::Strong)
    {
        edits.extend(rewrite::set_directive(
            &model.document,
            DirectiveKind::Next,
            model.reading.next.as_str(),
        ));
    }
    edits.sort_by_key(|edit| (edit.location.span.start, edit.location.span.end));
    Some(Fix::new(
        format!("Use the {kind} next, `{spelling}`"),
        edits,
    ))
}
