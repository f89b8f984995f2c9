//! The flags of Spot's tools. As there, a flag or a value may be cut to any unambiguous prefix, and
//! the last of a repeated flag counts.

use clap::{ArgAction, Args};
use ltlf_problem::Traces;

use super::problems::Problems;
use super::roles::{PART_FILE, Roles};
use crate::cli::options::{Options, SemanticsName, TranslationName};
use crate::export::Ending;

const TUNING: &str = "Accepted without effect, since they only tune Spot's search";

/// The flags of both tools, and those that only `T` has.
#[derive(Args)]
#[command(
    infer_long_args = true,
    mut_arg(PART_FILE, |arg| arg.action(ArgAction::Append)),
    mut_arg("ins", |arg| arg.visible_alias("inputs")),
    mut_arg("outs", |arg| arg.visible_alias("outputs")),
    mut_arg("unobservable_ins", |arg| arg.visible_alias("unobservable-inputs")),
    mut_arg("semantics", |arg| arg.value_parser(semantics)),
    mut_arg("translation", |arg| arg.value_parser(translation)),
)]
pub(in crate::cli) struct Flags<T: Tool> {
    #[command(flatten)]
    pub(super) problems: Problems,
    // It reads arguments that `options` then takes away.
    #[command(flatten)]
    pub(super) roles: Roles,
    #[command(flatten)]
    pub(super) output: Output,
    #[command(flatten)]
    pub(super) tool: T,
    #[command(flatten)]
    pub(super) options: Options,
    #[command(flatten)]
    tuning: Tuning,
}

/// What sets one of Spot's tools apart.
pub(in crate::cli) trait Tool: Args {
    const TRACES: Traces;

    /// What to draw, if anything.
    fn drawing(&self) -> Option<Drawing>;

    /// How a controller ends.
    fn ending(&self) -> Ending;
}

#[derive(Args, Clone)]
#[command(next_help_heading = "Output")]
pub(super) struct Output {
    /// Print only the verdict
    #[arg(long)]
    pub(super) realizability: bool,
    /// Print the controller as an ASCII AIGER circuit; the choice of encoding has no effect
    #[arg(long, value_name = "ENCODING", require_equals = true, value_parser = any_value)]
    pub(super) aiger: Option<Option<()>>,
    /// Print the controller in HOA, which is the default; of the options only l, one line, has an effect
    #[arg(short = 'H', long, value_name = "OPTIONS", require_equals = true)]
    #[arg(overrides_with = "dot")]
    pub(super) hoaf: Option<Option<String>>,
    /// Print nothing; the exit status tells the verdict
    #[arg(short, long)]
    pub(super) quiet: bool,
    /// Leave out the line REALIZABLE or UNREALIZABLE
    #[arg(long)]
    pub(super) hide_status: bool,
    /// Also print warnings, states and time, on standard error
    #[arg(long)]
    pub(super) verbose: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(in crate::cli) enum Drawing {
    /// The circuit if `--aiger` asks for one, and otherwise the strategy.
    Result,
    Strategy,
    Game,
    Circuit,
}

#[derive(Args)]
#[command(next_help_heading = TUNING)]
struct Tuning {
    #[arg(long, value_name = "VALUE")]
    decompose: Option<String>,
    #[arg(long, value_name = "VALUE")]
    global_equivalence: Option<String>,
    #[arg(long, value_name = "VALUE")]
    polarity: Option<String>,
}

#[derive(Args)]
pub(in crate::cli) struct Ltlfsynt {
    /// Draw the strategy, the game or the circuit for Graphviz
    #[arg(short, long, value_name = "strategy|game|aig", require_equals = true)]
    #[arg(value_parser = drawing)]
    dot: Option<Option<Drawing>>,
    /// Give a circuit exactly Spot's outputs: first NAME, which is 1 up to and including the last step
    #[arg(long, value_name = "NAME", require_equals = true)]
    terminating: Option<Option<String>>,
    /// Give a circuit no output that marks the last step
    #[arg(long, overrides_with = "terminating")]
    non_terminating: bool,
    #[command(flatten)]
    tuning: FiniteTuning,
}

#[derive(Args)]
#[command(next_help_heading = TUNING)]
struct FiniteTuning {
    #[arg(long, value_name = "VALUE")]
    backprop: Option<String>,
    #[arg(long, value_name = "VALUE")]
    composition: Option<String>,
    #[arg(long, value_name = "VALUE")]
    minimize: Option<String>,
    #[arg(long, value_name = "VALUE")]
    one_step_preprocess: Option<String>,
    #[arg(long, value_name = "VALUE")]
    simplify_formula: Option<String>,
}

impl Tool for Ltlfsynt {
    const TRACES: Traces = Traces::Finite;

    fn drawing(&self) -> Option<Drawing> {
        self.dot.map(|drawing| drawing.unwrap_or(Drawing::Result))
    }

    fn ending(&self) -> Ending {
        match &self.terminating {
            Some(name) => Ending::Alive(name.as_deref().unwrap_or(Ending::ALIVE).to_owned()),
            None if self.non_terminating => Ending::Unmarked,
            None => Ending::AliveAndStop,
        }
    }
}

#[derive(Args)]
pub(in crate::cli) struct Ltlsynt {
    /// Draw the strategy, or with --aiger the circuit, for Graphviz; the options have no effect
    #[arg(short, long, value_name = "OPTIONS", require_equals = true, value_parser = any_value)]
    dot: Option<Option<()>>,
    #[command(flatten)]
    tuning: InfiniteTuning,
}

#[derive(Args)]
#[command(next_help_heading = TUNING)]
struct InfiniteTuning {
    #[arg(long, value_name = "VALUE")]
    algo: Option<String>,
    #[arg(long, value_name = "VALUE")]
    bypass: Option<String>,
    #[arg(long, value_name = "VALUE")]
    obligation_synthesis: Option<String>,
    #[arg(long, value_name = "VALUE")]
    simplify: Option<String>,
    #[arg(long, value_name = "VALUE")]
    splittype: Option<String>,
    #[arg(short = 'x', long, value_name = "VALUE")]
    extra_options: Option<String>,
}

impl Tool for Ltlsynt {
    const TRACES: Traces = Traces::Infinite;

    fn drawing(&self) -> Option<Drawing> {
        self.dot.map(|_| Drawing::Result)
    }

    fn ending(&self) -> Ending {
        Ending::Unmarked
    }
}

fn any_value(_: &str) -> Result<(), String> {
    Ok(())
}

fn semantics(text: &str) -> Result<SemanticsName, String> {
    let choices = [
        ("mealy", SemanticsName::Mealy),
        ("moore", SemanticsName::Moore),
    ];
    abbreviated(&text.to_lowercase(), &choices)
}

/// Spot's search orders and its two unrestricted constructions all give way to our default.
fn translation(text: &str) -> Result<TranslationName, String> {
    use TranslationName::{OnTheFly, Projection, Restricted, Subset};
    let choices = [
        ("on-the-fly", OnTheFly),
        ("restricted", Restricted),
        ("subset", Subset),
        ("projection", Projection),
        ("direct", Restricted),
        ("direct-restricted", Restricted),
        ("restricted-direct", Restricted),
        ("bfs-on-the-fly", OnTheFly),
        ("bfs-otf", OnTheFly),
        ("dfs-on-the-fly", OnTheFly),
        ("dfs-otf", OnTheFly),
        ("dfs-strict-on-the-fly", OnTheFly),
        ("dfs-strict-otf", OnTheFly),
        ("full-direct", OnTheFly),
        ("direct-full", OnTheFly),
        ("compositional", OnTheFly),
        ("compose", OnTheFly),
    ];
    abbreviated(text, &choices)
}

/// What follows a colon only styles Spot's pictures.
fn drawing(text: &str) -> Result<Drawing, String> {
    let choices = [
        ("strategy", Drawing::Strategy),
        ("game", Drawing::Game),
        ("aig", Drawing::Circuit),
    ];
    abbreviated(text.split(':').next().unwrap_or(text), &choices)
}

/// The choice named `text`, or else the one that all the names starting with `text` stand for.
fn abbreviated<T: Copy + PartialEq>(text: &str, choices: &[(&str, T)]) -> Result<T, String> {
    if let Some(&(_, exact)) = choices.iter().find(|(name, _)| *name == text) {
        return Ok(exact);
    }
    let mut fitting = choices.iter().filter(|(name, _)| name.starts_with(text));
    match fitting.next() {
        Some(&(_, first)) if fitting.all(|&(_, other)| other == first) => Ok(first),
        _ => {
            let names: Vec<&str> = choices.iter().map(|&(name, _)| name).collect();
            Err(format!("expected one of {}", names.join(", ")))
        }
    }
}
