//! Patterns that are written again and again.

use super::{Completion, CompletionKind};
use crate::options::Language;

/// A label, what it is for, and the text.
type Snippet = (&'static str, &'static str, &'static str);

/// For both languages.
pub(super) const PATTERNS: [Snippet; 6] = [
    (
        "response",
        "each request is granted, then or later",
        "G (${1:request} -> F ${2:grant})",
    ),
    (
        "reaction",
        "a trigger is answered in the next step",
        "G (${1:trigger} -> X[!] ${2:reaction})",
    ),
    (
        "precedence",
        "no effect before its cause",
        "(!${1:effect} W ${2:cause})",
    ),
    (
        "exclusion",
        "two signals never hold together",
        "G !(${1:a} && ${2:b})",
    ),
    (
        "constant",
        "a signal keeps its first value",
        "(G ${1:signal} || G !$1)",
    ),
    (
        "finally",
        "a condition holds in the last step",
        "F G ${1:condition}",
    ),
];

pub(super) const BIG_OPERATORS: [Snippet; 4] = [
    (
        "count",
        "how many of a range hold",
        "COUNT[0 <= ${1:i} < ${2:n}] (${3:bus}[$1])",
    ),
    (
        "forall",
        "a conjunction over a range",
        "&&[0 <= ${1:i} < ${2:n}] ${3:bus}[$1]",
    ),
    (
        "exists",
        "a disjunction over a range",
        "||[0 <= ${1:i} < ${2:n}] ${3:bus}[$1]",
    ),
    (
        "atmostone",
        "at most one bit of a bus is set",
        "COUNT ${1:bus} <= 1",
    ),
];

pub(super) const DEFINITIONS: [Snippet; 2] = [
    (
        "cases",
        "a definition with guards",
        "${1:name}(${2:k}) =\n\t$2 <= 0 : ${3:true}\n\totherwise : ${4:$1($2 - 1)};",
    ),
    (
        "enumeration",
        "names for the values of a bus",
        "enum ${1:name} =\n\t${2:First}: 0\n\t${3:Second}: 1;",
    ),
];

/// A whole file.
pub(super) fn specification(language: Language) -> Snippet {
    let text = match language {
        Language::Ltlf => "// @inputs ${1:request}\n// @outputs ${2:grant}\n\nG ($1 -> F $2)$0\n",
        Language::Tlsf => {
            "INFO {\n\tTITLE: \"${1:title}\"\n\tDESCRIPTION: \"$2\"\n\tSEMANTICS: Finite,${3|Mealy,Moore|}\n\tTARGET: $3\n}\n\n\
             MAIN {\n\tINPUTS {\n\t\t${4:request};\n\t}\n\n\tOUTPUTS {\n\t\t${5:grant};\n\t}\n\n\
             \tGUARANTEE {\n\t\tG ($4 -> F $5);$0\n\t}\n}\n"
        }
    };
    ("specification", "a file to start from", text)
}

pub(super) fn completion((label, purpose, text): Snippet) -> Completion {
    Completion {
        detail: Some(purpose.to_owned()),
        text: None,
        snippet: Some(text.to_owned()),
        ..Completion::new(label, CompletionKind::Snippet)
    }
}
