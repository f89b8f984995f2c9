//! The command line.

mod batches;
mod check;
mod convert;
mod corpus;
mod explain;
mod files;
mod fmt;
mod infinite;
mod ltlfsynt;
mod models;
mod review;
mod runs;
mod synth;
mod usage;

use crate::support::run;

/// A problem whose shortest controller has thousands of millions of steps.
const ENDLESS: &[&str] = &["examples/coins.tlsf", "--param=n=32"];

/// What `check` says of the problem that `args` state.
fn verdict(args: &[&str]) -> String {
    let report = run(&[&["check", "--format=json"], args].concat()).json();
    report["verdict"].as_str().unwrap().to_owned()
}
