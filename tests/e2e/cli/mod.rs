//! The command line.

mod batches;
mod check;
mod convert;
mod corpus;
mod explain;
mod files;
mod findings;
mod fmt;
mod infinite;
mod language;
mod ltlfsynt;
mod models;
mod review;
mod runs;
mod synth;
mod tutorial;
mod usage;

use serde_json::Value;

use crate::support::{checkout, run};

/// A problem whose shortest controller has thousands of millions of steps.
const ENDLESS: &[&str] = &["examples/coins.tlsf", "--param=n=32"];

/// The text of that problem.
fn endless_file() -> String {
    let coins = std::fs::read_to_string(checkout().join(ENDLESS[0])).unwrap();
    coins.replace("n = 4;", "n = 32;")
}

/// The codes of the diagnostics in a JSON report.
fn codes(report: &Value) -> Vec<&str> {
    let diagnostics = report["diagnostics"].as_array().unwrap().iter();
    diagnostics.map(|d| d["code"].as_str().unwrap()).collect()
}

/// What `check` says of the problem that `args` state.
fn verdict(args: &[&str]) -> String {
    let report = run(&[&["check", "--format=json"], args].concat()).json();
    report["verdict"].as_str().unwrap().to_owned()
}
