//! Completion.

use ltlf_grammar::editing::{self, Completion, CompletionKind, NameKind};
use ltlf_problem::Role;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{
    CompletionItem, CompletionItemKind, CompletionList, CompletionOptions, CompletionParams,
    CompletionResponse, InsertTextFormat, Position, ServerCapabilities, TextEdit,
};

use crate::lsp::protocol::capabilities::{Support, documentation};
use crate::lsp::protocol::shape::{self, Shape};
use crate::lsp::session::Session;
use crate::lsp::snapshot::Subject;

pub(super) const PARAMS: Shape = shape::AT_POSITION;

pub(super) fn announce(server: &mut ServerCapabilities, _: Support) {
    server.completion_provider = Some(CompletionOptions {
        trigger_characters: Some(vec!["@".to_owned()]),
        ..Default::default()
    });
}

pub(super) async fn handle(
    session: &Session,
    params: CompletionParams,
) -> Result<Option<CompletionResponse>> {
    let place = params.text_document_position;
    let answer = move |subject: Subject| Some(complete(subject, place.position).into());
    session.on_subject(&place.text_document.uri, answer).await
}

fn complete(subject: Subject, position: Position) -> CompletionList {
    let support = subject.snapshot.client;
    let found = editing::complete(subject.analysis, subject.cursor(position));
    let range = subject.text.range(found.span);
    let item = |(rank, completion): (usize, Completion)| {
        let (text, format) = match completion.snippet.filter(|_| support.snippets) {
            Some(snippet) => (snippet, InsertTextFormat::SNIPPET),
            None => (completion.text?, InsertTextFormat::PLAIN_TEXT),
        };
        Some(CompletionItem {
            label: completion.label,
            kind: Some(icon(completion.kind)),
            detail: completion.detail,
            documentation: completion
                .description
                .map(|text| documentation(support.markdown_completions, text)),
            sort_text: Some(format!("{rank:04}")),
            insert_text_format: Some(format),
            text_edit: Some(TextEdit::new(range, text).into()),
            ..Default::default()
        })
    };
    CompletionList {
        is_incomplete: found.is_partial,
        items: found
            .items
            .into_iter()
            .enumerate()
            .filter_map(item)
            .collect(),
    }
}

/// Only the kinds of the protocol's first version, which every client has.
fn icon(kind: CompletionKind) -> CompletionItemKind {
    match kind {
        CompletionKind::Name(NameKind::Signal(Role::Output)) => CompletionItemKind::PROPERTY,
        CompletionKind::Name(NameKind::Signal(Role::Hidden)) => CompletionItemKind::FIELD,
        CompletionKind::Name(NameKind::Parameter | NameKind::Constant | NameKind::Variant) => {
            CompletionItemKind::VALUE
        }
        CompletionKind::Name(NameKind::Function) => CompletionItemKind::FUNCTION,
        CompletionKind::Name(NameKind::Enumeration) => CompletionItemKind::ENUM,
        CompletionKind::Name(_) => CompletionItemKind::VARIABLE,
        CompletionKind::Snippet => CompletionItemKind::SNIPPET,
        _ => CompletionItemKind::KEYWORD,
    }
}
