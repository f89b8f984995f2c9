//! Spot's `ltlfsynt` and `ltlsynt` as the baseline.

use std::collections::HashMap;
use std::path::Path;
use std::process::Command;

use regex_lite::{Captures, Regex};
use serde_json::Value;

use crate::cases::Case;
use crate::measure::{self, EXECUTABLE, Fallible, Limits, Usage};

/// Gives the tool in `folder` the expanded formula of `case`, with the roles that our `answer` lists.
pub(crate) fn run(
    folder: &Path,
    case: &Case,
    answer: &Value,
    scratch: &Path,
    limits: Limits,
) -> Fallible<Option<(String, Usage)>> {
    let names = |role: &str| {
        let names = answer[role].as_array().into_iter().flatten();
        names.filter_map(Value::as_str).collect::<Vec<_>>()
    };
    let is_infinite = answer["traces"] == "infinite";
    let has_hidden_inputs = !names("hidden").is_empty();
    let is_moore = answer["semantics"] == "moore";
    // The one algorithm of `ltlsynt` that is right with hidden inputs is wrong under Moore
    // semantics. A Mealy controller that sees each input a step late is a Moore controller.
    let delays_inputs = is_infinite && has_hidden_inputs && is_moore;

    let mut command = Command::new(folder.join(if is_infinite { "ltlsynt" } else { "ltlfsynt" }));
    command.arg("--realizability");
    command.args((is_moore && !delays_inputs).then_some("--semantics=moore"));
    if has_hidden_inputs {
        // It would replace an output by a hidden input.
        command.arg("--global-equivalence=no");
        command.args(is_infinite.then_some("--algo=sd"));
    }

    // Spot puts its lists of signals in lower case, and the formula not.
    let mut plain_names = HashMap::new();
    for (role, option) in [
        ("inputs", "--ins"),
        ("hidden", "--unobservable-ins"),
        ("outputs", "--outs"),
    ] {
        let mut list = Vec::new();
        for name in names(role) {
            let plain = format!("s{}", plain_names.len());
            let is_late = delays_inputs && role != "outputs";
            let delay = if is_late { "X " } else { "" };
            plain_names.insert(name, format!("({delay}{plain})"));
            list.push(plain);
        }
        if role != "hidden" || has_hidden_inputs {
            command.arg(format!("{option}={}", list.join(",")));
        }
    }
    let word = Regex::new(r#""(?:[^"\\]|\\.)*"|[A-Za-z_][A-Za-z0-9_.'@]*"#)?;
    let rename = |found: &Captures| {
        let plain = plain_names.get(found[0].trim_matches('"'));
        plain.map_or(&found[0], String::as_str).to_owned()
    };
    std::fs::write(scratch, &*word.replace_all(&expanded(case)?, rename))?;

    let (output, usage) = measure::run(command.arg("-F").arg(scratch), limits.address_space())?;
    let verdict = output.trim().to_lowercase();
    Ok(verdict.ends_with("realizable").then_some((verdict, usage)))
}

/// The whole problem as one formula.
fn expanded(case: &Case) -> Fallible<String> {
    let mut convert = Command::new(EXECUTABLE);
    convert.args(["convert", "--to=ltlf"]).args(&case.args);
    let text = String::from_utf8(convert.output()?.stdout)?;
    let formulas = (text.lines()).filter(|line| !line.is_empty() && !line.starts_with("//"));
    let formulas = formulas.map(|line| format!("({})", line.trim_end_matches(';')));
    Ok(formulas.collect::<Vec<_>>().join(" & "))
}
