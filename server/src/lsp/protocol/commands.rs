//! The names of commands.

use serde_json::json;
use tower_lsp::lsp_types::{Command, Url};

pub(in crate::lsp) const SOLVE: &str = "ltlf.server.solve";
pub(in crate::lsp) const SOLVE_LONGER: &str = "ltlf.server.solveLonger";
pub(in crate::lsp) const CANCEL: &str = "ltlf.server.cancel";
pub(in crate::lsp) const EXPAND: &str = "ltlf.server.expand";
pub(in crate::lsp) const EXPORT: &str = "ltlf.server.export";
pub(in crate::lsp) const LOG: &str = "ltlf.server.log";
pub(in crate::lsp) const APPLY: &str = "ltlf.server.apply";
pub(in crate::lsp) const ALL: &[&str] = &[SOLVE, SOLVE_LONGER, CANCEL, EXPAND, EXPORT, LOG, APPLY];

/// The client's own commands, if it has an explorer.
pub(in crate::lsp) const EXPLORE: &str = "ltlf.explore";
pub(in crate::lsp) const SHOW_WITNESS: &str = "ltlf.showWitness";

/// `command`, ready to be run on the document at `uri`.
pub(in crate::lsp) fn on_document(title: &str, command: &str, uri: &Url) -> Command {
    let arguments = vec![json!({"uri": uri})];
    Command::new(title.into(), command.into(), Some(arguments))
}
