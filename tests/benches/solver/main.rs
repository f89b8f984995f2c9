//! Solves a table of cases with the release executable, turn about with a baseline.
//!
//! `cargo bench --bench solver -- --help` lists the options; `docs/performance.md` has the method.

mod cases;
#[path = "../measure.rs"]
mod measure;
mod plot;
mod report;
mod row;
mod spot;

use std::path::PathBuf;
use std::process::Command;

use clap::Parser;
use serde_json::Value;

use crate::cases::Case;
use crate::measure::{EXECUTABLE, Fallible, Limits, MEMORY_MIB, Usage};
use crate::row::Row;

#[derive(Parser)]
struct Options {
    /// Only the cases whose id or family contains one of these
    filters: Vec<String>,
    /// Leave out this family; may be repeated
    #[arg(long, value_name = "FAMILY")]
    without: Vec<String>,
    /// A table of cases, absolute or in the shared folder; without that folder, the examples
    #[arg(long, default_value = "corpus/cases.tsv")]
    cases: PathBuf,
    /// As the baseline, Spot's `ltlfsynt` and `ltlsynt` in this folder
    #[arg(long, value_name = "FOLDER")]
    spot: Option<PathBuf>,
    /// As the baseline, ourselves with this `--translation`
    #[arg(long, conflicts_with = "spot")]
    against: Option<String>,
    /// Seconds of CPU time for each case
    #[arg(long, default_value_t = 10)]
    timeout: u32,
    /// An option for `check` in place of `--verdict-only`, such as `--with=--verify`
    #[arg(long, allow_hyphen_values = true, default_value = "--verdict-only")]
    with: Vec<String>,
    /// Where to write `results.tsv` and `cactus.svg`
    #[arg(long, default_value = concat!(env!("CARGO_TARGET_TMPDIR"), "/solver"))]
    out: PathBuf,
    /// Passed by `cargo bench`
    #[arg(long, hide = true)]
    bench: bool,
}

fn main() -> Fallible<()> {
    let options = Options::parse();
    std::fs::create_dir_all(&options.out)?;
    let mut cases = cases::load(&options.cases)?;
    cases.retain(|case| {
        let named = |filter: &String| case.id.contains(filter) || case.family.contains(filter);
        (options.filters.is_empty() || options.filters.iter().any(named))
            && !options.without.contains(&case.family)
    });

    let progress = indicatif::ProgressBar::new(cases.len() as u64);
    let rows = progress
        .wrap_iter(cases.into_iter())
        .map(|case| run(case, &options));
    let rows = rows.collect::<Fallible<Vec<Row>>>()?;
    progress.finish_and_clear();

    report::print(&rows);
    std::fs::write(options.out.join("results.tsv"), report::table(&rows))?;
    let rival = options.against.as_deref().unwrap_or("Spot");
    let picture = options.out.join("cactus.svg");
    plot::cactus(&rows, rival, options.timeout.into(), &picture)?;
    println!(
        "\nresults.tsv and cactus.svg are in {}",
        options.out.display()
    );
    match rows.iter().find(|row| row.wrong()) {
        Some(row) => Err(format!("wrong verdict on {}", row.case.id).into()),
        None => Ok(()),
    }
}

/// The JSON answer of `check`, with `more` options.
fn check(case: &Case, limits: Limits, more: &[String]) -> Fallible<(Value, Usage)> {
    let mut command = Command::new(EXECUTABLE);
    command.args(["check", "--format=json", &format!("--memory={MEMORY_MIB}")]);
    let (output, usage) = measure::run(command.args(&case.args).args(more), limits)?;
    let mut answer: Value = serde_json::from_str(&output).unwrap_or_default();
    if usage.seconds > limits.seconds.into() {
        answer["verdict"] = "unknown".into();
    }
    Ok((answer, usage))
}

fn run(case: Case, options: &Options) -> Fallible<Row> {
    let limits = Limits::cpu(options.timeout);
    let (answer, ours) = check(&case, limits, &options.with)?;
    let baseline = match (&options.against, &options.spot) {
        (Some(translation), _) => {
            let more = [
                format!("--translation={translation}"),
                "--verdict-only".into(),
            ];
            let (answer, usage) = check(&case, limits, &more)?;
            let verdict = answer["verdict"].as_str();
            let verdict = verdict.filter(|verdict| verdict.ends_with("realizable"));
            verdict.map(|verdict| (verdict.to_owned(), usage))
        }
        (None, Some(folder)) => {
            let scratch = options.out.join("formula.ltlf");
            spot::run(folder, &case, &answer, &scratch, limits)?
        }
        (None, None) => None,
    };
    let (baseline_verdict, baseline) = baseline.unzip();
    Ok(Row {
        verdict: answer["verdict"].as_str().unwrap_or("invalid").to_owned(),
        verified: answer["verified"].as_bool(),
        has_hidden_inputs: (answer["hidden"].as_array()).is_some_and(|all| !all.is_empty()),
        ours,
        baseline_verdict,
        baseline,
        case,
    })
}
