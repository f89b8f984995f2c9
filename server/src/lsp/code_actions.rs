//! Quick fixes, and the commands that an editor without code lenses would not reach.

use std::sync::Arc;

use ltlf_grammar::Fix;
use serde_json::json;
use tower_lsp::lsp_types::{
    CodeAction, CodeActionKind, CodeActionOrCommand, CodeActionParams, Command, Diagnostic,
};

use super::capabilities::Support;
use super::session::Session;
use super::snapshot::Snapshot;
use super::{code_lens, commands, editing, findings};

pub(super) fn code_actions(
    session: &Arc<Session>,
    params: CodeActionParams,
) -> Option<Vec<CodeActionOrCommand>> {
    let support = session.support();
    session.with_document(&params.text_document.uri, |document| {
        let snapshot = &document.snapshot;
        let span = snapshot.file.text.span(params.range);
        let status = document.publisher.status.as_ref();
        let mut findings = findings::of_text(snapshot);
        if let Some(status) = status {
            findings.extend(findings::of_solving(snapshot, &document.solving, status));
        }
        findings.retain(|finding| finding.span.start <= span.end && span.start <= finding.span.end);

        // Each requirement of a core carries the same fixes; they are offered once.
        let mut fixes: Vec<(&Fix, Vec<Diagnostic>)> = Vec::new();
        for finding in &findings {
            for fix in &finding.fixes {
                let diagnostic = finding.to_diagnostic(snapshot, support);
                match fixes.iter_mut().find(|(known, _)| *known == fix) {
                    Some((_, diagnostics)) => diagnostics.push(diagnostic),
                    None => fixes.push((fix, vec![diagnostic])),
                }
            }
        }
        let quick_fix = |(fix, diagnostics)| CodeAction {
            diagnostics: Some(diagnostics),
            ..action(snapshot, support, fix, CodeActionKind::QUICKFIX)
        };
        let mut actions: Vec<CodeAction> = fixes.into_iter().map(quick_fix).collect();
        for (fix, kind) in editing::actions::in_selection(snapshot, span) {
            if actions.iter().all(|known| known.title != fix.title) {
                actions.push(action(snapshot, support, &fix, kind));
            }
        }
        actions.extend(
            status
                .and_then(code_lens::next_step)
                .map(|command| CodeAction {
                    title: command.title.clone(),
                    kind: Some(CodeActionKind::SOURCE),
                    command: Some(command),
                    ..Default::default()
                }),
        );

        let only = params.context.only.as_deref();
        let wanted = actions.into_iter().filter(|action| is_wanted(action, only));
        wanted.filter_map(|a| for_client(a, support)).collect()
    })
}

/// The action that makes the edits of `fix`.
pub(super) fn action(
    snapshot: &Snapshot,
    support: &Support,
    fix: &Fix,
    kind: CodeActionKind,
) -> CodeAction {
    CodeAction {
        title: fix.title.clone(),
        kind: Some(kind),
        edit: Some(snapshot.workspace_edit(&fix.edits, support)),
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
