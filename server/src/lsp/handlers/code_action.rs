//! Quick fixes, and the commands that an editor without code lenses would not reach.

use std::ops::Range;

use ltlf_grammar::{Fix, editing};
use serde_json::json;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{
    CodeAction, CodeActionKind, CodeActionOrCommand, CodeActionParams, CodeActionResponse, Command,
    Diagnostic, ServerCapabilities,
};

use super::code_lens;
use crate::lsp::protocol::capabilities::Support;
use crate::lsp::protocol::commands;
use crate::lsp::protocol::shape::{self, Field, Shape};
use crate::lsp::report::findings;
use crate::lsp::report::view::View;
use crate::lsp::session::Session;
use crate::lsp::snapshot::Snapshot;

pub(super) const PARAMS: Shape = Shape::Object(&[
    shape::DOCUMENT,
    Field::Essential("range", shape::RANGE),
    Field::OrElse("context", CONTEXT, r#"{"diagnostics": []}"#),
]);

/// The client's diagnostics may be another linter's, and the server knows its own.
const CONTEXT: Shape = Shape::Object(&[
    Field::Fixed("diagnostics", "[]"),
    Field::Optional("only", Shape::Those(&Shape::Text)),
]);

pub(super) fn announce(server: &mut ServerCapabilities, _: Support) {
    server.code_action_provider = Some(true.into());
}

pub(super) async fn handle(
    session: &Session,
    params: CodeActionParams,
) -> Result<Option<CodeActionResponse>> {
    let answer = move |view: &View| {
        let mut actions = actions(view, view.snapshot.file.text.span(params.range));
        actions.retain(|action| is_wanted(action, params.context.only.as_deref()));
        let (actions, client) = (actions.into_iter(), &view.snapshot.client);
        Some(
            actions
                .filter_map(|action| for_client(action, client))
                .collect(),
        )
    };
    session.on_view(&params.text_document.uri, answer).await
}

fn actions(view: &View, span: Range<usize>) -> Vec<CodeAction> {
    let snapshot = &*view.snapshot;
    let of_text = findings::of_text(snapshot, &view.standing);
    let findings = of_text.iter().chain(view.findings.iter());
    let touched = findings.filter(|f| f.span.start <= span.end && span.start <= f.span.end);

    // Each requirement of a core carries the same fixes; they are offered once.
    let mut fixes: Vec<(&Fix, Vec<Diagnostic>)> = Vec::new();
    for finding in touched {
        for fix in &finding.fixes {
            let diagnostic = finding.to_diagnostic(snapshot);
            match fixes.iter_mut().find(|(known, _)| *known == fix) {
                Some((_, diagnostics)) => diagnostics.push(diagnostic),
                None => fixes.push((fix, vec![diagnostic])),
            }
        }
    }
    let quick_fix = |(fix, diagnostics)| CodeAction {
        diagnostics: Some(diagnostics),
        ..action(snapshot, fix, CodeActionKind::QUICKFIX)
    };
    let mut actions: Vec<CodeAction> = fixes.into_iter().map(quick_fix).collect();

    let declarations = editing::declarations(&snapshot.analysis, span.clone()).into_iter();
    let role_changes = editing::role_changes(&snapshot.analysis, span).into_iter();
    let declarations = declarations.map(|fix| (fix, CodeActionKind::QUICKFIX));
    let role_changes = role_changes.map(|fix| (fix, CodeActionKind::REFACTOR_REWRITE));
    for (fix, kind) in declarations.chain(role_changes) {
        if actions.iter().all(|known| known.title != fix.title) {
            actions.push(action(snapshot, &fix, kind));
        }
    }
    let next_step = view.status.as_deref().and_then(code_lens::next_step);
    actions.extend(next_step.map(|command| CodeAction {
        title: command.title.clone(),
        kind: Some(CodeActionKind::SOURCE),
        command: Some(command),
        ..Default::default()
    }));
    actions
}

/// The action that makes the edits of `fix`.
fn action(snapshot: &Snapshot, fix: &Fix, kind: CodeActionKind) -> CodeAction {
    CodeAction {
        title: fix.title.clone(),
        kind: Some(kind),
        edit: Some(snapshot.workspace_edit(&fix.edits)),
        ..Default::default()
    }
}

/// Kinds are hierarchical: `refactor` asks for `refactor.rewrite` too.
fn is_wanted(action: &CodeAction, only: Option<&[CodeActionKind]>) -> bool {
    let kind = action.kind.as_ref().map_or("", CodeActionKind::as_str);
    let covers = |wanted: &CodeActionKind| {
        let wanted = wanted.as_str();
        wanted.is_empty() || format!("{kind}.").starts_with(&format!("{wanted}."))
    };
    only.is_none_or(|only| only.is_empty() || only.iter().any(covers))
}

/// A client without code action literals takes only commands, so one has to carry the edit.
fn for_client(action: CodeAction, support: &Support) -> Option<CodeActionOrCommand> {
    if support.code_action_literals {
        return Some(action.into());
    }
    let carrier = |edit| {
        Command::new(
            action.title,
            commands::APPLY.into(),
            Some(vec![json!(edit)]),
        )
    };
    let edit = action.edit.filter(|_| support.apply_edit);
    Some(action.command.or(edit.map(carrier))?.into())
}
