//! What the sections, the words of `INFO` and the directives mean, in Markdown.

use ltlf_problem::Role;

use crate::syntax::Block;
use crate::syntax::directive::DirectiveKind;

const MEALY: &str =
    "In each step, the controller sees the observable inputs and then sets the outputs.";
const MOORE: &str = "In each step, the controller sets the outputs before it sees the inputs.";

pub(super) fn section(block: Block) -> Option<&'static str> {
    Some(match block {
        Block::Info => "The title, and the semantics under which the specification is read.",
        Block::Global => "Parameters and definitions.",
        Block::Parameters => "Numbers that size the specification. `--param n=4` overrides one.",
        Block::Definitions => "Named formulas, functions and enumerations.",
        Block::Main => {
            "The signals, and what is asked of the controller: \
             `INITIALLY -> (PRESET && ((G REQUIRE && ASSUME) -> (G ASSERT && GUARANTEE)))`."
        }
        Block::Inputs => {
            "The signals that the environment sets. `// @unobservable` hides some from the controller."
        }
        Block::Outputs => "The signals that the controller sets.",
        Block::Initially => {
            "What the environment promises about the start. If it fails, nothing is asked of the controller."
        }
        Block::Preset => {
            "What the controller has to ensure from the start, even if `REQUIRE` or `ASSUME` fails."
        }
        Block::Require => {
            "What the environment promises in every step: each entry stands under a `G`."
        }
        Block::Assert => {
            "What the controller has to ensure in every step: each entry stands under a `G`."
        }
        Block::Assume => "What the environment promises about the whole trace.",
        Block::Guarantee => {
            "What the controller has to ensure of the whole trace, if the environment keeps its promises."
        }
        Block::Top | Block::UnknownInTop | Block::UnknownInGlobal | Block::UnknownInMain => {
            return None;
        }
    })
}

pub(super) const INFO_KEYS: [(&str, &str); 5] = [
    ("TITLE", "A name for the specification, in quotes."),
    ("DESCRIPTION", "What it is about, in quotes."),
    (
        "SEMANTICS",
        "Who moves first in a step, and whether traces are finite, as in `Finite,Mealy`.",
    ),
    (
        "TARGET",
        "The kind of machine that is wanted. The problem is solved under `SEMANTICS` all the same.",
    ),
    ("TAGS", "Keywords, separated by commas."),
];

/// The first two are also the values of `TARGET`.
pub(super) const SEMANTICS: [(&str, &str); 4] = [
    ("Mealy", MEALY),
    ("Moore", MOORE),
    (
        "Finite",
        "Traces are finite, and the controller chooses when to stop.",
    ),
    (
        "Strict",
        "`ASSERT` has to hold for as long as `REQUIRE` has. It is for infinite traces only.",
    ),
];

pub(super) fn directive(kind: DirectiveKind) -> &'static str {
    match kind {
        DirectiveKind::Inputs => "Lists the signals that the environment sets.",
        DirectiveKind::Outputs => "Lists the signals that the controller sets.",
        DirectiveKind::Unobservable => {
            "Lists the inputs that the controller cannot see: names, buses, bits or `/regex/`."
        }
        DirectiveKind::Unreliable => {
            "Lists the inputs that may be misread. The backup goal has to hold whatever they really were."
        }
        DirectiveKind::Backup => {
            "Marks the backup goal: in `.ltlf` all requirements after it, in TLSF the next guarantee."
        }
        DirectiveKind::Next => {
            "Says whether a plain `X` is true (`weak`) or false (`strong`) in the last step."
        }
        DirectiveKind::Semantics => {
            "Says whether the environment (`mealy`) or the controller (`moore`) moves first in a step."
        }
        DirectiveKind::Finite => {
            "Reads the file on finite traces, even if it is TLSF whose `SEMANTICS` does not say so."
        }
        DirectiveKind::Infinite => {
            "Reads a formula file on infinite traces: the controller never stops."
        }
        DirectiveKind::Expect => {
            "Says which verdict counts as a pass: `realizable` or `unrealizable`."
        }
        DirectiveKind::Allow => "Turns off the warnings with these codes.",
        DirectiveKind::Possible => "A test: some trace meets the assumptions and this formula.",
        DirectiveKind::Ensures => {
            "A test: every trace that meets the assumptions and the requirements satisfies this formula."
        }
    }
}

/// What a role means, as the rest of a sentence that names it.
pub(super) fn role(role: Role) -> &'static str {
    match role {
        Role::Input => "the environment sets it, and the controller sees it",
        Role::Hidden => "the environment sets it, and the controller never sees it",
        Role::Output => "the controller sets it",
    }
}
