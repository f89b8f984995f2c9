//! The operators of both languages, whatever their spelling.

use crate::options::Language;

/// An operator before its one operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum UnaryOp {
    Not,
    /// Plain `X`, whose meaning depends on the reading.
    Next,
    /// `N`, `WX` or `wX`.
    WeakNext,
    /// `Ⓧ`, and in the tree also `X[!]`.
    StrongNext,
    Eventually,
    Always,
    /// The width of a bus.
    SizeOf,
    /// The size of a set.
    Size,
    Min,
    Max,
}

/// An operator between two operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum BinaryOp {
    And,
    Or,
    Xor,
    Implies,
    Iff,
    Until,
    Release,
    WeakUntil,
    /// `M`
    StrongRelease,
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
    Union,
    Intersection,
    Difference,
    Compare(Comparison),
    /// `IN`
    Member,
    /// `~`
    Match,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Comparison {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

/// An operator that ranges over bound variables, such as `&&[0 <= i < n]`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum BigOp {
    And,
    Or,
    Sum,
    Product,
    Union,
    Intersection,
}

// The strengths below mirror the grammars, for the passes that work on tokens. Higher binds tighter.
const LOGICAL_PREFIX: u8 = 9;
const SET_PREFIX: u8 = 15;
const NUMERIC_PREFIX: u8 = 19;

impl UnaryOp {
    pub(crate) fn strength(self) -> u8 {
        match self {
            UnaryOp::SizeOf | UnaryOp::Size | UnaryOp::Min | UnaryOp::Max => NUMERIC_PREFIX,
            _ => LOGICAL_PREFIX,
        }
    }
}

impl BigOp {
    pub(crate) fn strength(self) -> u8 {
        match self {
            BigOp::And | BigOp::Or => LOGICAL_PREFIX,
            BigOp::Union | BigOp::Intersection => SET_PREFIX,
            BigOp::Sum | BigOp::Product => NUMERIC_PREFIX,
        }
    }
}

impl BinaryOp {
    pub(crate) fn strength(self, language: Language) -> u8 {
        use BinaryOp::*;
        match self {
            Until | Release | WeakUntil | StrongRelease if language == Language::Ltlf => 8,
            Match => 0,
            Release | StrongRelease => 1,
            Until => 2,
            WeakUntil => 3,
            Implies | Iff => 4,
            Or => 5,
            Xor => 6,
            And => 7,
            Member => 10,
            Compare(_) => 11,
            Union => 12,
            Intersection => 13,
            Difference => 14,
            Add | Subtract => 16,
            Divide | Modulo => 17,
            Multiply => 18,
        }
    }

    /// Whether `a op b op c` is `a op (b op c)`.
    pub(crate) fn groups_right(self, language: Language) -> bool {
        use BinaryOp::*;
        match self {
            Release => language == Language::Ltlf,
            Implies | Iff | Until | WeakUntil | StrongRelease => true,
            Divide | Modulo | Difference => true,
            _ => false,
        }
    }

    pub(crate) fn is_temporal(self) -> bool {
        use BinaryOp::*;
        matches!(self, Until | Release | WeakUntil | StrongRelease)
    }
}
