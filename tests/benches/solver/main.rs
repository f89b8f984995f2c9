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
    /// Seconds for each case
    #[arg(long, default_value_t = 20.0)]
    timeout: f64,
    /// One more option for `check`, such as `--with=--translation=subset` or `--with=--verify`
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
    plot::cactus(&rows, options.timeout, &options.out.join("cactus.svg"))?;
    println!(
        "\nresults.tsv and cactus.svg are in {}",
        options.out.display()
    );
    match rows.iter().find(|row| row.wrong()) {
        Some(row) => Err(format!("wrong verdict on {}", row.case.id).into()),
        None => Ok(()),
    }
}

fn run(case: Case, options: &Options) -> Fallible<Row> {
    let limit = Duration::from_secs_f64(options.timeout);
    let mut check = Command::new(EXECUTABLE);
    check.args(["check", "--format=json", "--memory=4096"]);
    check.arg(format!("--timeout={}", options.timeout));
    check.arg(&case.file).args(&case.args).args(&options.with);
    let (output, ours) = measure::run(&mut check, 2 * limit)?;
    let answer: serde_json::Value =
        serde_json::from_str(&output).map_err(|error| format!("{}: {error}", case.id))?;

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
    if let Some(ltlfsynt) = options.baseline.as_ref().filter(|_| !row.has_hidden_inputs) {
        let scratch = options.out.join("formula.ltlf");
        let result = baseline::run(ltlfsynt, &row.case, &answer, &scratch, limit)?;
        (row.baseline_verdict, row.baseline) = result.unzip();
        row.baseline_ran_here = true;
    }
    Ok(row)
}
