//! What decides the reading of a file from outside it.

use ltlf_problem::Semantics;
use serde::{Deserialize, Serialize};

/// The language of a specification.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Language {
    /// The Temporal Logic Synthesis Format.
    Tlsf,
    /// Plain LTLf formulas.
    Ltlf,
}

impl Language {
    /// The language of files with this extension, in either case and without the dot.
    pub fn from_extension(extension: &str) -> Option<Language> {
        match extension.to_ascii_lowercase().as_str() {
            "tlsf" => Some(Language::Tlsf),
            "ltlf" => Some(Language::Ltlf),
            _ => None,
        }
    }
}

/// What a plain `X` means in the last step of a trace.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Next {
    /// It holds.
    #[default]
    Weak,
    /// It fails.
    Strong,
}

impl Next {
    /// `weak` or `strong`.
    pub fn as_str(self) -> &'static str {
        match self {
            Next::Weak => "weak",
            Next::Strong => "strong",
        }
    }
}

/// The verdict that a file's `@expect` directive announces.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Expectation {
    /// A controller exists.
    Realizable,
    /// None does.
    Unrealizable,
}

impl Expectation {
    /// `realizable` or `unrealizable`.
    pub fn as_str(self) -> &'static str {
        match self {
            Expectation::Realizable => "realizable",
            Expectation::Unrealizable => "unrealizable",
        }
    }
}

/// The options that state a problem. They outrank directives, which outrank the `.part` file.
///
/// A list of signals is given as it was typed, such as `a, coin[0], /^req/`, and may be empty.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Overrides {
    /// The inputs.
    pub inputs: Option<String>,
    /// The outputs.
    pub outputs: Option<String>,
    /// The inputs that the controller does not see.
    pub hidden: Option<String>,
    /// The inputs that may be misread.
    pub unreliable: Option<String>,
    /// Who moves first in a step.
    pub semantics: Option<Semantics>,
    /// What a plain `X` means.
    pub next: Option<Next>,
    /// Read TLSF on finite traces although it does not say `Finite`.
    pub finite: bool,
    /// Read the file on infinite traces, whatever it says.
    pub infinite: bool,
    /// Values for TLSF parameters. The last one for a name wins.
    pub parameters: Vec<(String, i64)>,
    /// The text of the `.part` file.
    pub part: Option<String>,
    /// The user named the `.part` file, so it outranks the directives.
    pub part_is_explicit: bool,
    /// The codes of warnings and hints to leave out.
    pub allow: Vec<String>,
}
