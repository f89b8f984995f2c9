//! How long the whole explanation takes, for each case whose verdict comes at once.
//!
//! `cargo bench --bench explain -- --help` lists the options.

#[path = "solver/cases.rs"]
mod cases;
#[expect(dead_code, reason = "only a baseline needs its address space limited")]
mod measure;

use std::path::PathBuf;
use std::process::Command;

use clap::Parser;
use serde_json::Value;

use crate::cases::Case;
use crate::measure::{EXECUTABLE, Fallible, Limits};

/// In CPU seconds: a verdict that counts as instant, and what its explanation may then take.
const INSTANT: f64 = 0.1;
const TARGET: f64 = 2.0;

#[derive(Parser)]
struct Options {
    /// Only the cases whose id or family contains one of these
    filters: Vec<String>,
    /// A table of cases, absolute or in the shared folder; without that folder, the examples
    #[arg(long, default_value = "models/cases.tsv")]
    cases: PathBuf,
    /// The time limit of each explanation, in seconds
    #[arg(long, default_value_t = 10)]
    timeout: u32,
    /// Passed by `cargo bench`
    #[arg(long, hide = true)]
    bench: bool,
}

fn main() -> Fallible<()> {
    let options = Options::parse();
    let mut cases = cases::load(&options.cases)?;
    cases.retain(|case| {
        let named = |filter: &String| case.id.contains(filter) || case.family.contains(filter);
        options.filters.is_empty() || options.filters.iter().any(named)
    });

    println!("| Case | Verdict | Explanation | Complete |\n| --- | ---: | ---: | --- |");
    let (mut times, mut on_target) = (Vec::new(), 0);
    for case in &cases {
        let (answer, solving) = run(case, &["check", "--verdict-only"], 1)?;
        let verdict = answer["verdict"].as_str().unwrap_or("unknown");
        if solving > INSTANT || !verdict.ends_with("realizable") {
            continue;
        } else if case.expected.as_ref().is_some_and(|known| known != verdict) {
            return Err(format!("wrong verdict on {}", case.id).into());
        }
        let (explanation, seconds) = run(case, &["explain"], options.timeout)?;
        let is_complete = explanation["complete"] == true;
        let complete = if is_complete { "yes" } else { "no" };
        println!("| {} | {solving:.3} | {seconds:.3} | {complete} |", case.id);
        on_target += usize::from(is_complete && seconds <= TARGET);
        times.push(seconds);
    }

    times.sort_by(f64::total_cmp);
    let (solved, all) = (times.len(), cases.len());
    println!("\n{solved} of {all} cases are solved in {INSTANT} s of CPU time.");
    if let Some(slowest) = times.last() {
        let median = times[solved / 2];
        println!("{on_target} of them are explained in full within {TARGET} s.");
        println!("The median is {median:.3} s, and the slowest takes {slowest:.3} s.");
    }
    Ok(())
}

/// The JSON answer of a subcommand that is given `timeout` seconds, and its CPU time.
fn run(case: &Case, subcommand: &[&str], timeout: u32) -> Fallible<(Value, f64)> {
    let mut command = Command::new(EXECUTABLE);
    command.args(subcommand).args(&case.args);
    command.args(["--format=json", &format!("--timeout={timeout}")]);
    let (output, usage) = measure::run(&mut command, Limits::cpu(2 * timeout + 1))?;
    let answer = serde_json::from_str(&output).unwrap_or_default();
    Ok((answer, usage.seconds))
}
