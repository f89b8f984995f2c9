//! End-to-end tests: each one drives the real executable, as a script or an editor would.

mod belief_games;
mod cli;
mod lsp;
mod support;
