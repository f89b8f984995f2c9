//! The flags of Spot's tool. As there, a flag or a value may be cut to any unambiguous prefix, and
//! the last of a repeated flag counts.

use clap::{ArgAction, Args};

use super::problems::Problems;
use crate::cli::options::{Options, SemanticsName, TranslationName};

#[derive(Args)]
#[command(
    infer_long_args = true,
    mut_arg("ins", |arg| arg.action(ArgAction::Set)),
    mut_arg("outs", |arg| arg.action(ArgAction::Set)),
    mut_arg("unobservable_ins", |arg| arg.action(ArgAction::Set)),
    mut_arg("semantics", |arg| arg.value_parser(semantics)),
    mut_arg("translation", |arg| arg.value_parser(translation)),
)]
pub(in crate::cli) struct Flags {
    #[command(flatten)]
    pub(super) problems: Problems,
    #[command(flatten)]
    pub(super) output: Output,
    #[command(flatten)]
    pub(super) options: Options,
    #[command(flatten)]
    tuning: Tuning,
}

#[derive(Args, Clone, Copy)]
#[command(next_help_heading = "Output")]
pub(super) struct Output {
    /// Print only the verdict
    #[arg(long)]
    pub(super) realizability: bool,
    /// Print the controller as an ASCII AIGER circuit; the choice of encoding has no effect
    #[arg(long, value_name = "ENCODING", require_equals = true, value_parser = any_value)]
    pub(super) aiger: Option<Option<()>>,
    /// Draw the strategy or the game for Graphviz
    #[arg(short, long, value_name = "strategy|game", require_equals = true)]
    #[arg(value_parser = drawing, overrides_with = "hoaf")]
    pub(super) dot: Option<Option<Drawing>>,
    /// Print the controller in HOA, which is the default
    #[arg(short = 'H', long)]
    hoaf: bool,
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
pub(super) enum Drawing {
    Strategy,
    Game,
    Circuit,
}

#[derive(Args)]
#[command(next_help_heading = "Accepted without effect, since they only tune Spot's search")]
struct Tuning {
    #[arg(long, value_name = "VALUE")]
    backprop: Option<String>,
    #[arg(long, value_name = "VALUE")]
    composition: Option<String>,
    #[arg(long, value_name = "VALUE")]
    decompose: Option<String>,
    #[arg(long, value_name = "VALUE")]
    global_equivalence: Option<String>,
    #[arg(long, value_name = "VALUE")]
    minimize: Option<String>,
    #[arg(long, value_name = "VALUE")]
    one_step_preprocess: Option<String>,
    #[arg(long, value_name = "VALUE")]
    polarity: Option<String>,
    #[arg(long, value_name = "VALUE")]
    simplify_formula: Option<String>,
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
    use TranslationName::{OnTheFly, Restricted, Subset};
    let choices = [
        ("on-the-fly", OnTheFly),
        ("restricted", Restricted),
        ("subset", Subset),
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
