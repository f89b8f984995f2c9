//! The language server, as an editor meets it.

mod capabilities;
mod claims;
pub(crate) mod client;
mod commands;
#[cfg(debug_assertions)]
mod concurrency;
mod editing;
mod explanations;
mod malformed;
mod models;
mod part_files;
mod plays;
mod real_clients;
mod reviews;
mod runs;
mod settings;
mod specifications;
#[cfg(target_os = "linux")]
mod storm;
mod verdicts;
#[cfg(target_os = "linux")]
mod workers;
