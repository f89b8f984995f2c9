//! What Spot's parser of arguments accepts, and clap does not.

use std::ffi::OsString;
use std::path::Path;

/// The flags that both of Spot's tools have. One may have a second name after a `=`.
const SHARED: &str = "aiger decompose dot file formula global-equivalence help=usage hide-status hoaf \
                      ins=inputs lbt-input lenient outs=outputs part-file polarity quiet realizability \
                      semantics tlsf unobservable-ins=unobservable-inputs verbose verify version";

/// Each subcommand, with the flags that only that tool has.
const TOOLS: [(&str, &str); 2] = [
    (
        "ltlfsynt",
        "backprop composition minimize non-terminating one-step-preprocess simplify-formula \
         terminating translation",
    ),
    (
        "ltlsynt",
        "algo bypass csv extra-options from-pgame obligation-synthesis print-each-mealy \
         print-game-hoa print-pg simplify splittype",
    ),
];

/// `arguments`, with the subcommand that the executable's name implies, and Spot's flags spelt out.
pub(in crate::cli) fn normalised(mut arguments: Vec<OsString>) -> Vec<OsString> {
    let called = arguments
        .first()
        .and_then(|path| Path::new(path).file_stem());
    if let Some((tool, _)) = TOOLS
        .iter()
        .find(|(tool, _)| called.is_some_and(|name| name == *tool))
    {
        arguments.insert(1, tool.into());
    }
    let subcommand = arguments.get(1);
    if let Some((_, own)) = TOOLS
        .iter()
        .find(|(tool, _)| subcommand.is_some_and(|name| name == tool))
    {
        for argument in arguments[2..]
            .iter_mut()
            .take_while(|argument| *argument != "--")
        {
            if let Some(full) = argument.to_str().and_then(|text| spelt_out(text, own)) {
                *argument = full.into();
            }
        }
    }
    arguments
}

/// A prefix of one of Spot's flags stands for it, even if a flag of ours starts the same way.
fn spelt_out(argument: &str, own: &str) -> Option<String> {
    for (short, long) in [("-d", "--dot"), ("-H", "--hoaf")] {
        if let Some(value) = argument
            .strip_prefix(short)
            .filter(|value| !value.is_empty())
        {
            return Some(format!("{long}={}", value.trim_start_matches('=')));
        }
    }
    let flag = argument.strip_prefix("--")?;
    let (typed, value) = flag.split_at(flag.find('=').unwrap_or(flag.len()));
    let flags = SHARED.split_whitespace().chain(own.split_whitespace());
    let mut fitting = flags.filter(|names| names.split('=').any(|name| name.starts_with(typed)));
    let only = fitting.next().filter(|_| fitting.next().is_none())?;
    Some(format!("--{}{value}", only.split('=').next()?))
}
