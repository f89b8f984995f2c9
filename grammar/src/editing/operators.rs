//! What each operator means, above all where a finite trace ends.

use ltlf_problem::Quantifier;

use crate::names::Reading;
use crate::names::symbols::Builtin;
use crate::options::Next;
use crate::syntax::TokenKind;
use crate::syntax::operator::{BigOp, BinaryOp, Comparison, UnaryOp};

/// The texts are Markdown, and call the operands `a` and `b`.
#[derive(Clone, Copy)]
pub(super) struct Meaning {
    pub(super) name: &'static str,
    general: &'static str,
    /// What the end of the trace has to do with it.
    at_the_end: Option<&'static str>,
}

impl Meaning {
    pub(super) fn explanation(self) -> String {
        match self.at_the_end {
            Some(remark) => format!("{}\n\nOn a finite trace, {remark}", self.general),
            None => self.general.to_owned(),
        }
    }

    /// Without what does not apply to the traces of `reading`.
    pub(super) fn under(self, reading: &Reading) -> Meaning {
        match self.name {
            _ if reading.is_finite => self,
            "weak next" | "strong next" => means(
                "next",
                "`a` holds in the next step. On infinite traces there always is one.",
            ),
            "last step" => means(
                self.name,
                "Never holds: an infinite trace has no last step.",
            ),
            _ => means(self.name, self.general),
        }
    }

    fn ending(self, remark: &'static str) -> Meaning {
        Meaning {
            at_the_end: Some(remark),
            ..self
        }
    }
}

fn means(name: &'static str, general: &'static str) -> Meaning {
    Meaning {
        name,
        general,
        at_the_end: None,
    }
}

/// The meaning of an operator or a constant, where a plain `X` is read as `next`.
pub(super) fn of(kind: TokenKind, next: Next) -> Option<Meaning> {
    Some(match kind {
        TokenKind::Unary(op) => unary(op, next),
        TokenKind::Binary(op) => binary(op),
        TokenKind::Big(op) => big(op),
        TokenKind::Quantifier(Quantifier::Forall) => means(
            "for all",
            "The formula holds whatever values these signals have along the trace. The controller never sees them.",
        ),
        TokenKind::Quantifier(Quantifier::Exists) => means(
            "there are",
            "The formula holds for some values of these signals along the trace. Nobody has to choose them in advance.",
        ),
        TokenKind::OpenBar | TokenKind::CloseBar => unary(UnaryOp::Size, next),
        TokenKind::Bool(true) => means("true", "Holds in every step."),
        TokenKind::Bool(false) => means("false", "Holds in no step."),
        TokenKind::Last => means(
            "last step",
            "Holds in the last step of the trace, and in no other.",
        ),
        TokenKind::Otherwise => means(
            "otherwise",
            "The guard of the case that applies when none before it does.",
        ),
        TokenKind::Wildcard => means("wildcard", "In a pattern, matches any formula."),
        TokenKind::Enum => means(
            "enumeration",
            "Names the values of a bus. The leftmost digit is bit 0, and `*` is either value. A bus of this type takes no other values.",
        ),
        _ => return None,
    })
}

fn unary(op: UnaryOp, next: Next) -> Meaning {
    match (op, next) {
        (UnaryOp::Not, _) => means("not", "`a` does not hold."),
        (UnaryOp::WeakNext, _) | (UnaryOp::Next, Next::Weak) => {
            means("weak next", "`a` holds in the next step, if there is one.")
                .ending("it is true in the last step, so stopping satisfies it. `X[!]` demands a next step.")
        }
        (UnaryOp::StrongNext | UnaryOp::Next, _) => means("strong next", "There is a next step, and `a` holds in it.")
            .ending("it is false in the last step, so the controller may not stop yet."),
        (UnaryOp::Eventually, _) => means("eventually", "`a` holds in this step or a later one.")
            .ending("that step has to come before the controller stops. `F G a` says only that `a` holds in the last step."),
        (UnaryOp::Always, _) => means("always", "`a` holds in this step and every later one.")
            .ending("that is up to and with the last step. `G F a` says only that `a` holds in the last step."),
        (UnaryOp::Previous, _) => means("previous", "`a` held in the step before. It is false in the first step."),
        (UnaryOp::WeakPrevious, _) => means("weak previous", "`a` held in the step before. It is true in the first step."),
        (UnaryOp::Once, _) => means("once", "`a` holds in this step, or held in an earlier one."),
        (UnaryOp::Historically, _) => means("historically", "`a` holds in this step, and held in every earlier one."),
        (UnaryOp::Negate, _) => means("minus", "The number `a` with the opposite sign."),
        (UnaryOp::Count, _) => means("count", "How many bits of the bus `a` hold."),
        (UnaryOp::SizeOf, _) => means("width", "The number of bits of the bus `a`."),
        (UnaryOp::Size, _) => means("size", "The number of elements of the set `a`."),
        (UnaryOp::Min, _) => means("minimum", "The least number in the set `a`."),
        (UnaryOp::Max, _) => means("maximum", "The greatest number in the set `a`."),
    }
}

pub(super) fn builtin(builtin: Builtin) -> Meaning {
    let meaning = match builtin {
        Builtin::Next => means("next value", "The value of `a` in the next step."),
        Builtin::Unchanged => means(
            "unchanged",
            "`a` has the same value in the next step. It takes any number of signals and arrays.",
        ),
    };
    meaning.ending(
        "a conjunct that uses it in `REQUIRE`, in `ASSERT` or under `G` asks nothing of the last step. Elsewhere it is false there.",
    )
}

/// `X[n] a`, `F[m:n] a` or `G[m:n] a`, which unfold into the given kind of next, or the like for
/// the past.
pub(super) fn bounded(op: UnaryOp, next: Next) -> Option<Meaning> {
    let (name, general) = match op {
        UnaryOp::Next => ("in n steps", "`a` holds `n` steps from now."),
        UnaryOp::Eventually => (
            "bounded eventually",
            "`a` holds in some step from `m` to `n` steps from now.",
        ),
        UnaryOp::Always => (
            "bounded always",
            "`a` holds in every step from `m` to `n` steps from now.",
        ),
        UnaryOp::Previous => (
            "n steps ago",
            "`a` held `n` steps ago. It is false if the trace is not that old.",
        ),
        UnaryOp::WeakPrevious => (
            "n steps ago, if any",
            "`a` held `n` steps ago. It is true if the trace is not that old.",
        ),
        UnaryOp::Once => (
            "bounded once",
            "`a` held in some step from `m` to `n` steps ago.",
        ),
        UnaryOp::Historically => (
            "bounded historically",
            "`a` held in every step from `m` to `n` steps ago, as far as the trace goes back.",
        ),
        _ => return None,
    };
    if op.is_past() {
        return Some(means(name, general));
    }
    Some(means(name, general).ending(match next {
        Next::Weak => "a step past the end counts as one where `a` holds. A `!` before the `]` makes it count as one where `a` fails.",
        Next::Strong => "a step past the end counts as one where `a` fails.",
    }))
}

fn binary(op: BinaryOp) -> Meaning {
    match op {
        BinaryOp::And => means("and", "Both `a` and `b` hold."),
        BinaryOp::Or => means("or", "At least one of `a` and `b` holds."),
        BinaryOp::Xor => means("exclusive or", "Exactly one of `a` and `b` holds."),
        BinaryOp::Implies => means("implies", "If `a` holds, so does `b`."),
        BinaryOp::Iff => means("if and only if", "Both `a` and `b` hold, or neither does."),
        BinaryOp::Until => means(
            "until",
            "`b` holds in this step or a later one, and `a` in every step before that.",
        )
        .ending("`b` has to come before the controller stops."),
        BinaryOp::WeakUntil => means(
            "weak until",
            "`a` holds in every step before the first one with `b`.",
        )
        .ending("`b` need not come, if `a` holds up to and with the last step."),
        BinaryOp::Release => means(
            "release",
            "`b` holds in every step up to and with the first one with `a`.",
        )
        .ending("`a` need not come, if `b` holds up to and with the last step."),
        BinaryOp::StrongRelease => means(
            "strong release",
            "`a` holds in this step or a later one, and `b` in every step up to and with that one.",
        )
        .ending("`a` has to come before the controller stops."),
        BinaryOp::Since => means(
            "since",
            "`b` holds in this step or held in an earlier one, and `a` in every step after that.",
        ),
        BinaryOp::Trigger => means(
            "trigger",
            "`b` has held in every step from the latest one with `a`, or from the start if there is none.",
        ),
        BinaryOp::Add => means("plus", "The sum of two numbers."),
        BinaryOp::Subtract => means("minus", "The difference of two numbers."),
        BinaryOp::Multiply => means(
            "times",
            "The product of two numbers. It binds tighter than `/` and `%`.",
        ),
        BinaryOp::Divide => means(
            "divided by",
            "Division of whole numbers. `a / b / c` is `a / (b / c)`.",
        ),
        BinaryOp::Modulo => means("modulo", "What is left when `a` is divided by `b`."),
        BinaryOp::Union => means("union", "The elements of either set."),
        BinaryOp::Intersection => means("intersection", "The elements of both sets."),
        BinaryOp::Difference => means("difference", "The elements of `a` that are not in `b`."),
        BinaryOp::Compare(Comparison::Equal) => means(
            "equal",
            "Two values are the same, or a bus has a value of its enumeration.",
        ),
        BinaryOp::Compare(Comparison::NotEqual) => means(
            "not equal",
            "Two values differ, or a bus lacks a value of its enumeration.",
        ),
        BinaryOp::Compare(Comparison::Less) => means("less", "The number `a` is less than `b`."),
        BinaryOp::Compare(Comparison::LessOrEqual) => {
            means("at most", "The number `a` is not greater than `b`.")
        }
        BinaryOp::Compare(Comparison::Greater) => {
            means("greater", "The number `a` is greater than `b`.")
        }
        BinaryOp::Compare(Comparison::GreaterOrEqual) => {
            means("at least", "The number `a` is not less than `b`.")
        }
        BinaryOp::Member => means("element of", "`a` is in the set `b`."),
        BinaryOp::Match => means(
            "matches",
            "The formula `a` has the shape `b`. The names in `b` then stand for its parts.",
        ),
    }
}

pub(super) fn big(op: BigOp) -> Meaning {
    match op {
        BigOp::And => means(
            "for all",
            "`a` holds for every value of the variables in the brackets.",
        ),
        BigOp::Or => means(
            "there is",
            "`a` holds for some value of the variables in the brackets.",
        ),
        BigOp::Sum => means(
            "sum",
            "The sum of `a` over all values of the variables in the brackets.",
        ),
        BigOp::Count => means(
            "count",
            "For how many values of the variables in the brackets `a` holds.",
        ),
        BigOp::Product => means(
            "product",
            "The product of `a` over all values of the variables in the brackets.",
        ),
        BigOp::Union => means(
            "union",
            "The union of `a` over all values of the variables in the brackets.",
        ),
        BigOp::Intersection => means(
            "intersection",
            "The intersection of `a` over all values of the variables in the brackets.",
        ),
    }
}
