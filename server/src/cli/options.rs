//! The options that every subcommand that reads a problem has.

use std::num::{NonZeroU64, NonZeroUsize};
use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, ValueEnum};
use ltlf_grammar::{Code, Next, Overrides, Severity};
use ltlf_problem::Semantics;
use ltlf_synthesis::Translation;

use super::batch::Shard;
use super::source::Source;
use crate::worker::Limits;

/// One specification.
#[derive(Args)]
#[group(required = true, multiple = false)]
pub(super) struct OneSource {
    /// A .tlsf or .ltlf file, or - for standard input
    path: Option<PathBuf>,
    /// An LTLf formula, in place of a file
    #[arg(short, long)]
    formula: Option<String>,
}

impl OneSource {
    pub(super) fn into_sources(self) -> Vec<Source> {
        let file = self.path.as_deref().map(Source::at);
        let formulas = Source::formulas(self.formula.into_iter().collect());
        file.into_iter().chain(formulas).collect()
    }
}

/// Everything that applies to each problem of a run.
#[derive(Args, Clone)]
pub(super) struct Options {
    #[command(flatten)]
    pub(super) problem: ProblemOptions,
    #[command(flatten)]
    pub(super) solver: SolverOptions,
}

#[derive(Args, Clone)]
#[command(next_help_heading = "Stating the problem (these override directives and .part files)")]
pub(super) struct ProblemOptions {
    /// Inputs, separated by commas: names, buses, bits such as coin[0], or /regex/
    #[arg(long, value_name = "SIGNALS")]
    ins: Vec<String>,
    /// Outputs
    #[arg(long, value_name = "SIGNALS")]
    outs: Vec<String>,
    /// Inputs that the controller does not see
    #[arg(long, value_name = "SIGNALS")]
    unobservable_ins: Vec<String>,
    /// Inputs that may be misread; the backup goal must hold whatever they really were
    #[arg(long, value_name = "SIGNALS")]
    unreliable_ins: Vec<String>,
    /// Take the roles of the signals from this .part file
    #[arg(long, value_name = "FILE")]
    pub(super) part_file: Option<PathBuf>,
    /// Who moves first in a step: the environment (mealy) or the controller (moore)
    #[arg(long, ignore_case = true)]
    semantics: Option<SemanticsName>,
    /// Whether a plain X holds in the last step (weak) or not (strong)
    #[arg(long, ignore_case = true)]
    next: Option<NextName>,
    /// Read TLSF on finite traces although it does not say Finite
    #[arg(long)]
    finite: bool,
    /// Read the file on infinite traces
    #[arg(long, conflicts_with = "finite")]
    infinite: bool,
    /// Set a TLSF parameter; may be repeated
    #[arg(long, value_name = "NAME=NUMBER", value_parser = parameter)]
    param: Vec<(String, i64)>,
    /// Leave out the warnings and hints with these codes
    #[arg(long, value_name = "CODES", value_delimiter = ',')]
    allow: Vec<String>,
}

impl ProblemOptions {
    /// These options for the reader, still without the text of a `.part` file.
    pub(super) fn overrides(&self) -> Overrides {
        let joined = |lists: &[String]| (!lists.is_empty()).then(|| lists.join(","));
        let mut overrides = Overrides::default();
        overrides.inputs = joined(&self.ins);
        overrides.outputs = joined(&self.outs);
        overrides.hidden = joined(&self.unobservable_ins);
        overrides.unreliable = joined(&self.unreliable_ins);
        overrides.part_is_explicit = self.part_file.is_some();
        overrides.semantics = self.semantics.map(|name| match name {
            SemanticsName::Mealy => Semantics::Mealy,
            SemanticsName::Moore => Semantics::Moore,
        });
        overrides.next = self.next.map(|name| match name {
            NextName::Weak => Next::Weak,
            NextName::Strong => Next::Strong,
        });
        overrides.finite = self.finite;
        overrides.infinite = self.infinite;
        overrides.parameters = self.param.clone();
        overrides.allow = self.allow.clone();
        overrides
    }
}

#[derive(Args, Clone)]
#[command(next_help_heading = "Solving")]
pub(super) struct SolverOptions {
    /// Give up on a problem after this long [default: never]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,
    /// Give up on a problem that needs more memory than this
    #[arg(long, value_name = "MIB", default_value = "4096")]
    memory: NonZeroU64,
    /// How to build the game
    #[arg(long, value_enum, default_value_t)]
    translation: TranslationName,
    /// Check the controller or counter-strategy against the formula, independently of the solver
    #[arg(long)]
    pub(super) verify: bool,
    /// Find the controller with the fewest steps in the worst case
    #[arg(long)]
    pub(super) shortest: bool,
    /// Try no other readings, and do not ask whether a win means anything
    #[arg(long)]
    pub(super) verdict_only: bool,
    /// Exit with status 1 if a diagnostic has one of these codes; `warnings` stands for any warning
    #[arg(long, value_name = "CODES", value_delimiter = ',', value_parser = denial)]
    pub(super) deny: Vec<Denial>,
    /// How many problems to solve at once [default: one for each core]
    #[arg(short, long, value_name = "N")]
    jobs: Option<Option<NonZeroUsize>>,
    /// Take only every Nth problem, from the Ith; for array jobs on a cluster
    #[arg(
        long,
        value_name = "I/N",
        default_value = "1/1",
        hide_default_value = true
    )]
    pub(super) shard: Shard,
}

impl SolverOptions {
    pub(super) fn limits(&self) -> Limits {
        Limits {
            time: self.timeout,
            memory_mib: Some(self.memory.get()),
        }
    }

    pub(super) fn translation(&self) -> Translation {
        match self.translation {
            TranslationName::OnTheFly => Translation::OnTheFly,
            TranslationName::Restricted => Translation::Restricted,
            TranslationName::Subset => Translation::Subset,
            TranslationName::Projection => Translation::Projection,
        }
    }

    pub(super) fn jobs(&self) -> NonZeroUsize {
        let cores = || std::thread::available_parallelism().unwrap_or(NonZeroUsize::MIN);
        self.jobs.flatten().unwrap_or_else(cores)
    }
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(super) enum SemanticsName {
    Mealy,
    Moore,
}

#[derive(Clone, Copy, ValueEnum)]
enum NextName {
    Weak,
    Strong,
}

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
pub(super) enum TranslationName {
    /// Solve while building, and stop as soon as the winner is known
    #[default]
    OnTheFly,
    /// Build the whole belief automaton first
    Restricted,
    /// Build an automaton over all signals, then its subset construction
    Subset,
    /// Solve backwards on sets of states, with the hidden inputs projected away
    Projection,
}

/// Diagnostics that make a run fail.
#[derive(Clone, Copy, Debug)]
pub(super) enum Denial {
    Warnings,
    Code(Code),
}

impl Denial {
    pub(super) fn covers(self, code: &str, severity: Severity) -> bool {
        match self {
            Denial::Warnings => severity == Severity::Warning,
            Denial::Code(denied) => denied.as_str() == code,
        }
    }
}

/// A mistyped code must not pass for a check that found nothing.
fn denial(text: &str) -> Result<Denial, String> {
    let text = text.trim();
    let codes = || Code::ALL.iter().copied();
    if text == "warnings" {
        return Ok(Denial::Warnings);
    }
    let exact = codes().find(|code| code.as_str() == text);
    exact.map(Denial::Code).ok_or_else(|| {
        let distance = |name: &&str| strsim::levenshtein(name, text);
        let names = codes().map(Code::as_str).chain(["warnings"]);
        match names
            .min_by_key(distance)
            .filter(|name| distance(name) <= 3)
        {
            Some(near) => format!("no diagnostic has this code; did you mean `{near}`?"),
            None => "expected `warnings`, or the code of a diagnostic".to_owned(),
        }
    })
}

pub(super) fn parameter(text: &str) -> Result<(String, i64), &'static str> {
    let parts = text.split_once('=');
    match parts.map(|(name, value)| (name.trim(), value.trim().parse())) {
        Some((name, Ok(value))) if !name.is_empty() => Ok((name.to_owned(), value)),
        _ => Err("expected a name and a whole number, as in n=4"),
    }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let positive = text.parse().ok().filter(|seconds: &f64| *seconds > 0.0);
    let time = positive.map(|s| Duration::try_from_secs_f64(s).unwrap_or(Duration::MAX));
    time.ok_or("expected a positive number of seconds; leave the option out for no limit")
}
