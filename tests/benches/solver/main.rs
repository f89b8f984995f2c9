//! Solves a table of cases with the release executable, and compares it with a baseline.
//!
//! `cargo bench --bench solver -- --help` lists the options; `docs/performance.md` has the method.

mod baseline;
mod cases;
mod measure;
mod plot;
mod report;

use std::error::Error;
use std::path::PathBuf;
use std::process::Command;
use std::time::Duration;

use clap::Parser;
use serde_json::Value;

use crate::cases::Case;
use crate::measure::Usage;

type Fallible<T> = Result<T, Box<dyn Error>>;

const EXECUTABLE: &str = env!("CARGO_BIN_EXE_ltlf-analyzer");

#[derive(Parser)]
struct Options {
    /// Only the cases whose id or family contains one of these
    filters: Vec<String>,
    /// A table of cases; by default the shared corpus if it is there, or else the examples
    #[arg(long)]
    cases: Option<PathBuf>,
    /// Spot's `ltlfsynt`, to run turn about with ours on the cases without hidden inputs
    #[arg(long)]
    baseline: Option<PathBuf>,
    /// As the baseline, ourselves with this construction: `restricted` or `subset`
    #[arg(long, conflicts_with = "baseline")]
    against: Option<String>,
    /// Seconds for each case
    #[arg(long, default_value_t = 20.0)]
    timeout: f64,
    /// One more option for `check`, such as `--with=--verify`
    #[arg(long, allow_hyphen_values = true)]
    with: Vec<String>,
    /// Where to write `results.tsv` and `cactus.svg`
    #[arg(long, default_value = concat!(env!("CARGO_TARGET_TMPDIR"), "/solver"))]
    out: PathBuf,
    /// Passed by `cargo bench`
    #[arg(long, hide = true)]
    bench: bool,
}

/// One case, as it went here.
struct Row {
    case: Case,
    verdict: String,
    /// What `--verify` said, if it was asked for.
    verified: Option<bool>,
    has_hidden_inputs: bool,
    ours: Usage,
    /// The baseline's verdict, if it ran here and gave one.
    baseline_verdict: Option<String>,
    /// `None` if the baseline gave no answer.
    baseline: Option<Usage>,
    baseline_ran_here: bool,
}

impl Row {
    fn solved(&self) -> bool {
        self.verdict.ends_with("realizable")
    }

    fn wrong(&self) -> bool {
        let mut others = self.case.expected.iter().chain(&self.baseline_verdict);
        self.solved() && others.any(|other| *other != self.verdict)
    }
}

fn main() -> Fallible<()> {
    let options = Options::parse();
    std::fs::create_dir_all(&options.out)?;
    let mut cases = cases::load(options.cases.clone())?;
    cases.retain(|case| {
        let named = |filter: &String| case.id.contains(filter) || case.family.contains(filter);
        options.filters.is_empty() || options.filters.iter().any(named)
    });

    let progress = indicatif::ProgressBar::new(cases.len() as u64);
    let rows = progress
        .wrap_iter(cases.into_iter())
        .map(|case| run(case, &options));
    let mut rows = rows.collect::<Fallible<Vec<Row>>>()?;
    progress.finish_and_clear();

    println!(
        "{}\n",
        baseline::fill_in_from_records(&mut rows, options.timeout)
    );
    report::print(&rows);
    std::fs::write(options.out.join("results.tsv"), report::table(&rows))?;
    let rival = options.against.as_deref().unwrap_or("ltlfsynt");
    plot::cactus(
        &rows,
        rival,
        options.timeout,
        &options.out.join("cactus.svg"),
    )?;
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
fn check(case: &Case, timeout: f64, more: &[String]) -> Fallible<(Value, Usage)> {
    let mut command = Command::new(EXECUTABLE);
    command.args(["check", "--format=json", "--memory=4096"]);
    command.arg(format!("--timeout={timeout}"));
    command.arg(&case.file).args(&case.args).args(more);
    let (output, usage) = measure::run(&mut command, Duration::from_secs_f64(2.0 * timeout))?;
    let answer = serde_json::from_str(&output).map_err(|error| format!("{}: {error}", case.id))?;
    Ok((answer, usage))
}

fn run(case: Case, options: &Options) -> Fallible<Row> {
    let (answer, ours) = check(&case, options.timeout, &options.with)?;
    let mut row = Row {
        verdict: answer["verdict"].as_str().unwrap_or("invalid").to_owned(),
        verified: answer["verified"].as_bool(),
        has_hidden_inputs: answer["hidden"]
            .as_array()
            .is_some_and(|all| !all.is_empty()),
        ours,
        baseline_verdict: None,
        baseline: None,
        baseline_ran_here: false,
        case,
    };
    let result = match (&options.against, &options.baseline) {
        (Some(construction), _) => {
            let option = [format!("--translation={construction}")];
            let (answer, usage) = check(&row.case, options.timeout, &option)?;
            let verdict = answer["verdict"]
                .as_str()
                .filter(|v| v.ends_with("realizable"));
            verdict.map(|verdict| (verdict.to_owned(), usage))
        }
        (None, Some(ltlfsynt)) if !row.has_hidden_inputs => {
            let scratch = options.out.join("formula.ltlf");
            let limit = Duration::from_secs_f64(options.timeout);
            baseline::run(ltlfsynt, &row.case, &answer, &scratch, limit)?
        }
        _ => return Ok(row),
    };
    (row.baseline_verdict, row.baseline) = result.unzip();
    row.baseline_ran_here = true;
    Ok(row)
}
