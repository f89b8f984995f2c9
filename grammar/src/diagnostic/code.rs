//! The stable names of the things that can be wrong. `docs/diagnostics.md` has a row for each.

use serde::{Deserialize, Serialize};

use super::Severity;

macro_rules! codes {
    ($($variant:ident = $name:literal, $severity:ident, $summary:literal;)*) => {
        /// The kind of a diagnostic.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
        #[non_exhaustive]
        pub enum Code {
            $(#[doc = $summary] $variant,)*
        }

        impl Code {
            /// Every code.
            pub const ALL: &[Code] = &[$(Code::$variant),*];

            /// The name in output and in `@allow`, such as `unused-signal`.
            pub fn as_str(self) -> &'static str {
                match self {
                    $(Code::$variant => $name,)*
                }
            }

            /// What the code means, in one sentence.
            pub fn summary(self) -> &'static str {
                match self {
                    $(Code::$variant => $summary,)*
                }
            }

            pub(super) fn severity(self) -> Severity {
                match self {
                    $(Code::$variant => Severity::$severity,)*
                }
            }
        }
    };
}

codes! {
    Syntax = "syntax-error", Error, "The text does not follow the grammar.";
    InvalidDirective = "invalid-directive", Error, "A directive is misspelt, misplaced or has a wrong value.";
    InvalidInfo = "invalid-info", Error, "The `INFO` section lacks `SEMANTICS`, or has a wrong entry.";
    InvalidPart = "invalid-part", Error, "A word of the `.part` file cannot be read.";
    InvalidOption = "invalid-option", Error, "An option does not fit the file.";
    EmptySpecification = "empty-specification", Error, "The file has no formula, or no `MAIN` section.";
    UnknownName = "unknown-name", Error, "A name is not declared.";
    DuplicateName = "duplicate-name", Error, "A name is declared twice.";
    MissingRole = "missing-role", Error, "Nothing says whether a signal is an input or an output.";
    ConflictingRoles = "conflicting-roles", Error, "A signal is both an input and an output, or a name fits several signals.";
    HiddenOutput = "hidden-output", Error, "An output is listed as hidden or unreliable.";
    ArgumentCount = "argument-count", Error, "A call has too many or too few arguments.";
    TypeMismatch = "type-mismatch", Error, "A value is of the wrong kind, such as a number where a formula belongs.";
    IndexOutOfRange = "index-out-of-range", Error, "An index lies outside its bus or array, or may do so.";
    Arithmetic = "arithmetic-error", Error, "A calculation divides by zero, overflows or has no result.";
    NoMatchingCase = "no-matching-case", Error, "No guard of a definition holds.";
    CircularDefinition = "circular-definition", Error, "A value is defined by itself.";
    InvalidEnumeration = "invalid-enumeration", Error, "The values of an enumeration overlap or differ in width.";
    InvalidBackup = "invalid-backup", Error, "With unreliable inputs, the main and backup goals cannot be told apart.";
    Unsupported = "unsupported", Error, "The file asks for something that cannot be solved, such as `\\exists` on infinite traces.";
    LimitExceeded = "limit-exceeded", Error, "The file passes one of the stated limits.";
    UnusedSignal = "unused-signal", Warning, "No formula uses a signal.";
    UnusedDefinition = "unused-definition", Warning, "Nothing uses a parameter, a definition or an enumeration.";
    UnmatchedName = "unmatched-name", Warning, "An entry in a list of signals, parameters or codes matches nothing.";
    RepeatedName = "repeated-name", Warning, "A list names a signal twice.";
    DuplicateRequirement = "duplicate-requirement", Warning, "A requirement or assumption repeats an earlier one.";
    OverriddenRole = "overridden-role", Warning, "Two places give roles, and they disagree.";
    InferredRole = "inferred-role", Warning, "The `.part` file leaves out one bit of a bus, which takes the role of the others.";
    IgnoredDirective = "ignored-directive", Warning, "Something that looks like a directive has no effect.";
    AlwaysTrue = "always-true", Warning, "A weak next makes a formula hold on every finite trace.";
    AlwaysFalse = "always-false", Warning, "A strong next makes a formula fail on every finite trace.";
    NeverEqual = "never-equal", Warning, "A signal is compared with a number that is not in its range.";
    AmbiguousNext = "ambiguous-next", Warning, "The verdict depends on whether `X` is weak or strong, and nothing says which.";
    GluedOperator = "glued-operator", Warning, "A word was read as operators and an undeclared name.";
    TargetMismatch = "target-mismatch", Warning, "`TARGET` differs from `SEMANTICS`.";
    InfiniteTraces = "infinite-traces", Warning, "A `Strict` file, which is about infinite traces, is read on finite ones.";
    SeveralFormulas = "several-formulas", Information, "A file without directives has several formulas, which all must hold.";
    Precedence = "surprising-precedence", Hint, "Other tools, or readers, would group these operators differently.";
    ContradictoryAssumptions = "contradictory-assumptions", Warning, "No trace meets the assumptions, so any controller wins.";
    BreaksAssumption = "breaks-assumption", Warning, "The controller wins only by making an assumption fail.";
    StopsAtOnce = "stops-at-once", Warning, "The controller wins by stopping after the first step.";
    PinnedInput = "pinned-input", Warning, "The assumptions force an input to one value throughout, although none says so.";
    WinsByStopping = "wins-by-stopping", Warning, "The controller wins only by stopping before the environment can keep a promise.";
    PendingAtStop = "pending-at-stop", Warning, "The controller stops with a response still owed behind a weak next.";
    LuckyGuess = "lucky-guess", Information, "A goal is met on the way by trying values in turn, and the controller never knows when.";
    AmbiguousTurnOrder = "ambiguous-turn-order", Warning, "The verdict depends on who moves first in a step, and nothing says who.";
    AmbiguousTraces = "ambiguous-traces", Warning, "The verdict depends on whether traces are finite, and nothing says whether they are.";
    KeywordAsSignal = "keyword-as-signal", Warning, "A signal has a name that other tools read as a keyword, which changes the verdict.";
    FailedClaim = "failed-claim", Error, "A `@possible` or `@ensures` claim does not hold.";
    UnsettledCheck = "unsettled-check", Information, "A check of the verdict was too hard to finish.";
}

impl Code {
    /// Whether an editor may show the place faded, as text that could go.
    pub fn is_unnecessary(self) -> bool {
        matches!(
            self,
            Code::UnusedSignal
                | Code::UnusedDefinition
                | Code::RepeatedName
                | Code::DuplicateRequirement
        )
    }

    pub(crate) fn is_error(self) -> bool {
        self.severity() == Severity::Error
    }
}

impl std::fmt::Display for Code {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.write_str(self.as_str())
    }
}
