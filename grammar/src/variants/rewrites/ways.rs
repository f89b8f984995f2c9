//! Each way to rewrite one operator. All give `None` for an expression that they do not fit.

use std::ops::Range;

use super::Rewrite;
use crate::analysis::Model;
use crate::diagnostic::TextEdit;
use crate::diagnostic::wording::quote;
use crate::names::glue;
use crate::options::{Language, Next};
use crate::syntax::operator::{BinaryOp, UnaryOp};
use crate::syntax::tree::Expr;
use crate::variants::operators::Site;

/// A condition that is longer than this is not written twice.
const LONGEST_REPEATED: usize = 40;
/// The deadline that is proposed for a promise without one.
const PROPOSED_STEPS: usize = 3;

/// Replaces `span` by `text`.
fn writing(site: Site, span: Range<usize>, text: String, meaning: String) -> Rewrite {
    Rewrite {
        operator: site.operator(),
        meaning,
        title: format!("Write {}", quote(&text)),
        edits: vec![TextEdit::replace(span, text)],
    }
}

fn and(model: &Model) -> &'static str {
    match model.document.language() {
        Language::Tlsf => "&&",
        Language::Ltlf => "&",
    }
}

/// `op` with its `bounds`, as a weak operator of this file.
fn weakly(model: &Model, op: UnaryOp, bounds: &str) -> String {
    let (word, dual) = match op {
        UnaryOp::Eventually => ("F", "G"),
        UnaryOp::Always => ("G", "F"),
        _ => ("X", "X"),
    };
    match model.reading.next {
        Next::Weak => format!("{word}{bounds}"),
        Next::Strong if bounds.is_empty() && model.document.language() == Language::Ltlf => {
            "WX".to_owned()
        }
        Next::Strong => format!("!{dual}{bounds} !"),
    }
}

/// Makes a weak next strong, or a strong one weak.
pub(super) fn other_next(model: &Model, site: Site) -> Option<Rewrite> {
    let is_plain_strong = model.reading.next == Next::Strong;
    let flipped = |is_strong| match (is_strong, is_plain_strong) {
        (true, _) => weakly(model, UnaryOp::Next, ""),
        (false, true) => "X".to_owned(),
        (false, false) => "X[!]".to_owned(),
    };
    let operator = site.operator();
    let written = site.text_of(&operator);
    let (is_strong, mut text) = match site.expr() {
        Expr::Unary(UnaryOp::Next, _) => (is_plain_strong, flipped(is_plain_strong)),
        Expr::Unary(UnaryOp::WeakNext, _) => (false, flipped(false)),
        Expr::Unary(UnaryOp::StrongNext, _) => (true, flipped(true)),
        Expr::Bounded { op, strong, .. }
            if matches!(op, UnaryOp::Next | UnaryOp::Eventually | UnaryOp::Always) =>
        {
            let (word, bounds) = written.split_once('[')?;
            let inside = bounds.trim_matches(|c: char| "!]".contains(c) || c.is_whitespace());
            match strong || is_plain_strong {
                true => (true, weakly(model, op, &format!("[{inside}]"))),
                false => (false, format!("{word}[!{inside}]")),
            }
        }
        Expr::Name if model.document.language() == Language::Ltlf => {
            let glued = glue::operators(written, |name| model.lists.meaning(name));
            let (letters, name) = written.split_at(glued);
            let apart = letters.chars().map(|letter| match letter {
                'X' => flipped(is_plain_strong) + " ",
                _ => format!("{letter} "),
            });
            letters.find('X')?;
            (is_plain_strong, apart.collect::<String>() + name)
        }
        _ => return None,
    };
    let follows = model.document.text()[operator.end..].chars().next();
    if text.ends_with('X') && follows.is_some_and(|c| c.is_alphanumeric() || "_\"".contains(c)) {
        text.push(' ');
    }
    let meaning = match (site.expr(), is_strong) {
        (Expr::Bounded { .. }, true) => "is strong, so it fails if the trace ends too soon",
        (Expr::Bounded { .. }, false) => "is weak, so it can hold just because the trace ends",
        (_, true) => "is strong, so it is false in the last step",
        (_, false) => "is weak, so it is true in the last step",
    };
    let meaning = format!("{} {meaning}", quote(written));
    Some(writing(site, operator, text, meaning))
}

/// The nexts in front of `site`, if it starts with any, and what they apply to.
fn after_nexts(site: Site) -> Option<(Site, Site)> {
    let first = site.unbracketed();
    let mut rest = first;
    while let Expr::Unary(UnaryOp::Next | UnaryOp::WeakNext, body)
    | Expr::Bounded {
        op: UnaryOp::Next,
        body,
        ..
    } = rest.expr()
    {
        rest = rest.at(body);
    }
    (rest.id != first.id).then_some((first, rest))
}

fn negated(site: Site) -> String {
    match site.expr() {
        Expr::Unary(UnaryOp::Not, body) => site.at(body).text().to_owned(),
        _ if site.is_tight() => format!("!{}", site.text()),
        _ => format!("!({})", site.text()),
    }
}

/// What a next does to the equivalence at `site`.
fn decided_by_next(site: Site) -> String {
    let operator = quote(site.text_of(&site.operator()));
    format!("a next has a fixed value in the last step, and {operator} passes that on")
}

/// `a <-> X b` becomes `(a -> X b) & (!a -> X !b)`.
pub(super) fn split(model: &Model, site: Site) -> Option<Rewrite> {
    let Expr::Binary(BinaryOp::Iff, left, right) = site.expr() else {
        return None;
    };
    let (now, (first, later)) = [(left, right), (right, left)]
        .into_iter()
        .find_map(|(now, later)| Some((site.at(now), after_nexts(site.at(later))?)))?;
    let has_comment = (site.tokens_in(&site.span()).iter()).any(|token| token.kind.is_comment());
    if has_comment || now.text().len().max(later.text().len()) > LONGEST_REPEATED {
        return None;
    }
    let condition = match now.expr() {
        Expr::Binary(BinaryOp::Implies | BinaryOp::Iff, ..) => format!("({})", now.text()),
        _ => now.text().to_owned(),
    };
    let nexts = site.text_of(&(first.span().start..later.span().start));
    let text = format!(
        "({condition} -> {}) {} ({} -> {} {})",
        first.text(),
        and(model),
        negated(now),
        nexts.trim_end(),
        negated(later),
    );
    let meaning = format!(
        "{} is true in the last step, and `<->` passes that on to {}",
        quote(first.text()),
        quote(now.unbracketed().text()),
    );
    Some(Rewrite {
        operator: first.operator(),
        title: "Split `<->` into two implications".to_owned(),
        ..writing(site, site.span(), text, meaning)
    })
}

/// Asks for an equivalence, or its opposite, only if there is a next step.
pub(super) fn guard(model: &Model, site: Site) -> Option<Rewrite> {
    let (equivalence, open, close) = match site.expr() {
        Expr::Binary(BinaryOp::Iff, ..) => (site, "", ""),
        Expr::Binary(BinaryOp::Xor, ..) => (site, "(", ")"),
        Expr::Unary(UnaryOp::Not, body) => (site.at(body).unbracketed(), "(", ")"),
        _ => return None,
    };
    let Expr::Binary(BinaryOp::Iff | BinaryOp::Xor, left, right) = equivalence.expr() else {
        return None;
    };
    let next = [left, right].into_iter().find_map(|side| {
        let side = site.at(side).unbracketed();
        let is_next = |op| matches!(op, UnaryOp::Next | UnaryOp::WeakNext | UnaryOp::StrongNext);
        matches!(side.expr(), Expr::Unary(op, _) if is_next(op)).then_some(side)
    });
    let goes_on = match model.reading.next {
        Next::Weak => "X[!] true",
        Next::Strong => "X true",
    };
    Some(Rewrite {
        operator: next.unwrap_or(equivalence).operator(),
        meaning: decided_by_next(equivalence),
        title: format!("Leave out the last step, with `{goes_on} -> (…)`"),
        edits: vec![
            TextEdit::insert(site.span().start, format!("{open}{goes_on} -> (")),
            TextEdit::insert(site.span().end, format!("){close}")),
        ],
    })
}

pub(super) fn weak_until(_: &Model, site: Site) -> Option<Rewrite> {
    let meaning = "`U` fails if the trace ends before its right side holds";
    matches!(site.expr(), Expr::Binary(BinaryOp::Until, ..))
        .then(|| writing(site, site.operator(), "W".to_owned(), meaning.to_owned()))
}

/// The controller cannot wait for what has no deadline.
pub(super) fn deadline(model: &Model, site: Site) -> Option<Rewrite> {
    let Expr::Unary(op @ UnaryOp::Eventually, _) = site.expr() else {
        return None;
    };
    let text = weakly(model, op, &format!("[0:{PROPOSED_STEPS}]"));
    let meaning = "`F` sets no deadline, so it fails whenever the trace ends first";
    let is_glued = model.document.text()[..site.span().start].ends_with(char::is_alphabetic);
    let spaced = if is_glued {
        format!(" {text}")
    } else {
        text.clone()
    };
    Some(Rewrite {
        title: format!("Give it a deadline, such as {}", quote(&text)),
        ..writing(site, site.operator(), spaced, meaning.to_owned())
    })
}

/// `F goal` becomes `F (last & goal)`, or `F (G goal)` if there is no last step.
pub(super) fn in_last_step(model: &Model, site: Site) -> Option<Rewrite> {
    let (Expr::Unary(UnaryOp::Eventually, goal)
    | Expr::Binary(BinaryOp::Until, _, goal)
    | Expr::Bounded {
        op: UnaryOp::Eventually,
        body: goal,
        ..
    }) = site.expr()
    else {
        return None;
    };
    let last = match (model.document.language(), model.reading.next) {
        (Language::Ltlf, _) if !model.lists.names("last") => "last",
        (_, Next::Weak) => "X false",
        (_, Next::Strong) => "!X true",
    };
    let (title, lead) = match model.reading.is_finite {
        true => (
            "Ask for it in the last step",
            format!("{last} {}", and(model)),
        ),
        false => ("Ask for it to hold from then on", "G".to_owned()),
    };
    let goal = site.at(goal);
    let (open, close) = match goal.expr() {
        Expr::Binary(..) => ("(", ")"),
        _ => ("", ""),
    };
    let operator = quote(site.text_of(&site.operator()));
    Some(Rewrite {
        operator: site.operator(),
        meaning: format!("{operator} is content with any one step"),
        title: title.to_owned(),
        edits: vec![
            TextEdit::insert(goal.span().start, format!("({lead} {open}")),
            TextEdit::insert(goal.span().end, format!("{close})")),
        ],
    })
}
