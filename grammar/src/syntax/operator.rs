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
    /// `Y`
    Previous,
    /// `Z`
    WeakPrevious,
    Once,
    Historically,
    /// `-`
    Negate,
    /// How many elements of a bus hold.
    Count,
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
    Since,
    Trigger,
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

impl Comparison {
    pub(crate) fn holds(self, a: i64, b: i64) -> bool {
        match self {
            Comparison::Equal => a == b,
            Comparison::NotEqual => a != b,
            Comparison::Less => a < b,
            Comparison::LessOrEqual => a <= b,
            Comparison::Greater => a > b,
            Comparison::GreaterOrEqual => a >= b,
        }
    }
}

/// An operator that ranges over bound variables, such as `&&[0 <= i < n]`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum BigOp {
    And,
    Or,
    Sum,
    Count,
    Product,
    Union,
    Intersection,
}

// The strengths below mirror the grammars, for the passes that work on tokens. Higher binds tighter.
const LOGICAL_PREFIX: u8 = 11;
const SET_PREFIX: u8 = 17;
const NUMERIC_PREFIX: u8 = 21;

impl UnaryOp {
    pub(crate) fn strength(self) -> u8 {
        use UnaryOp::*;
        match self {
            Negate | Count | SizeOf | Size | Min | Max => NUMERIC_PREFIX,
            _ => LOGICAL_PREFIX,
        }
    }

    pub(crate) fn is_past(self) -> bool {
        use UnaryOp::*;
        matches!(self, Previous | WeakPrevious | Once | Historically)
    }

    /// Whether its bounds are one number of steps, rather than a range.
    pub(crate) fn is_step(self) -> bool {
        matches!(
            self,
            UnaryOp::Next | UnaryOp::Previous | UnaryOp::WeakPrevious
        )
    }
}

impl BigOp {
    pub(crate) fn strength(self) -> u8 {
        match self {
            BigOp::And | BigOp::Or => LOGICAL_PREFIX,
            BigOp::Union | BigOp::Intersection => SET_PREFIX,
            BigOp::Sum | BigOp::Count | BigOp::Product => NUMERIC_PREFIX,
        }
    }
}

impl BinaryOp {
    pub(crate) fn strength(self, language: Language) -> u8 {
        use BinaryOp::*;
        match self {
            _ if self.is_temporal() && language == Language::Ltlf => 10,
            Match => 0,
            Trigger => 1,
            Since => 2,
            Release | StrongRelease => 3,
            Until => 4,
            WeakUntil => 5,
            Implies | Iff => 6,
            Or => 7,
            Xor => 8,
            And => 9,
            Member => 12,
            Compare(_) => 13,
            Union => 14,
            Intersection => 15,
            Difference => 16,
            Add | Subtract => 18,
            Divide | Modulo => 19,
            Multiply => 20,
        }
    }

    /// Whether `a op b op c` is `a op (b op c)`.
    pub(crate) fn groups_right(self, language: Language) -> bool {
        use BinaryOp::*;
        match self {
            Release | Trigger => language == Language::Ltlf,
            Implies | Iff | Until | WeakUntil | StrongRelease | Since => true,
            Divide | Modulo | Difference => true,
            _ => false,
        }
    }

    pub(crate) fn is_temporal(self) -> bool {
        use BinaryOp::*;
        matches!(self, Until | Release | WeakUntil | StrongRelease) || self.is_past()
    }

    pub(crate) fn is_past(self) -> bool {
        matches!(self, BinaryOp::Since | BinaryOp::Trigger)
    }
}
