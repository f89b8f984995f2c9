//! Spot's `ltlfsynt` as the baseline: run here where it can be, and taken from the table elsewhere.

use std::path::Path;
use std::process::Command;
use std::time::Duration;

use serde_json::Value;

use crate::cases::Case;
use crate::measure::{self, Usage};
use crate::report::{SLOW, geometric_mean};
use crate::{EXECUTABLE, Fallible, Row};

/// Gives `ltlfsynt` the expanded formula of `case`, with the roles that our `answer` lists.
pub(crate) fn run(
    ltlfsynt: &Path,
    case: &Case,
    answer: &Value,
    scratch: &Path,
    limit: Duration,
) -> Fallible<Option<(String, Usage)>> {
    let mut convert = Command::new(EXECUTABLE);
    convert
        .args(["convert", "--to=ltlf"])
        .arg(&case.file)
        .args(&case.args);
    let expanded = String::from_utf8(convert.output()?.stdout)?;
    let formulas = expanded
        .lines()
        .filter(|line| !line.is_empty() && !line.starts_with("//"));
    let formulas: Vec<String> = formulas
        .map(|line| format!("({})", line.trim_end_matches(';')))
        .collect();
    std::fs::write(scratch, formulas.join(" & "))?;

    let names = |role: &str| {
        let names = answer[role].as_array().into_iter().flatten();
        names
            .filter_map(Value::as_str)
            .collect::<Vec<_>>()
            .join(",")
    };
    let mut command = Command::new(ltlfsynt);
    // Both of these simplifications can give wrong verdicts on finite traces.
    command.args(["--realizability", "--decompose=no", "--global-equiv=no"]);
    command.arg(format!(
        "--semantics={}",
        answer["semantics"].as_str().unwrap_or("mealy")
    ));
    command
        .arg(format!("--ins={}", names("inputs")))
        .arg(format!("--outs={}", names("outputs")));
    let (output, usage) = measure::run(command.arg("-F").arg(scratch), limit)?;
    let verdict = output.trim().to_lowercase();
    Ok(verdict.ends_with("realizable").then_some((verdict, usage)))
}

/// Gives the rows that the baseline did not run here their recorded times, and says how.
pub(crate) fn fill_in_from_records(rows: &mut [Row], timeout: f64) -> String {
    let scale = geometric_mean(rows.iter().filter_map(|row| {
        let recorded = row.case.recorded.filter(|usage| usage.seconds >= SLOW)?;
        Some(row.baseline?.seconds / recorded.seconds)
    }));
    let mut filled = 0;
    for row in rows.iter_mut().filter(|row| !row.baseline_ran_here) {
        let scaled = row.case.recorded.map(|Usage { seconds, mib }| Usage {
            seconds: seconds * scale.unwrap_or(1.0),
            mib,
        });
        row.baseline = scaled.filter(|usage| usage.seconds <= timeout);
        filled += usize::from(row.baseline.is_some());
    }
    let ran = rows.iter().filter(|row| row.baseline_ran_here).count();
    let records = match scale {
        _ if filled == 0 => String::new(),
        Some(scale) => format!(
            " On {filled} others its times are the recorded ones, multiplied by {scale:.2}: \
             how its times here compare with its recorded ones."
        ),
        None => format!(" On {filled} others its times are from another machine, unscaled."),
    };
    format!("The baseline ran here on {ran} cases.{records}")
}
