//! Completion and signature help.

use std::ops::Range;
use std::sync::Arc;

use ltlf_grammar::Source;
use ltlf_grammar::editing::{self, Completion, CompletionKind, NameKind};
use ltlf_problem::Role;
use tower_lsp::lsp_types::{
    CompletionItem, CompletionItemKind, CompletionList, CompletionParams, CompletionResponse,
    Documentation, InsertTextFormat, ParameterInformation, ParameterLabel, SignatureHelp,
    SignatureHelpParams, SignatureInformation, TextEdit,
};

use super::View;
use crate::lsp::capabilities::markup;
use crate::lsp::session::Session;
use crate::lsp::text::Text;

pub(in crate::lsp) fn complete(
    session: &Arc<Session>,
    params: CompletionParams,
) -> Option<CompletionResponse> {
    let (view, cursor) = View::at(session, &params.text_document_position)?;
    let support = &session.support().editing;
    let found = editing::complete(view.analysis(), cursor);
    let range = view.text.range(found.span);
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
    Some(CompletionResponse::List(CompletionList {
        is_incomplete: found.is_partial,
        items: found
            .items
            .into_iter()
            .enumerate()
            .filter_map(item)
            .collect(),
    }))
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

pub(in crate::lsp) fn signature_help(
    session: &Arc<Session>,
    params: SignatureHelpParams,
) -> Option<SignatureHelp> {
    let (view, cursor) = View::at(session, &params.text_document_position_params)?;
    let signature = editing::signature(view.analysis(), cursor.offset)
        .filter(|_| view.source == Source::Specification)?;
    let support = &session.support().editing;
    let label = Text::new(&signature.label, session.support().encoding);
    let parameter = |span: &Range<usize>| ParameterInformation {
        label: match support.parameter_offsets {
            true => ParameterLabel::LabelOffsets(
                [span.start, span.end].map(|at| label.position(at).character),
            ),
            false => ParameterLabel::Simple(signature.label[span.clone()].to_owned()),
        },
        documentation: None,
    };
    let parameters = Some(signature.parameters.iter().map(parameter).collect());
    Some(SignatureHelp {
        signatures: vec![SignatureInformation {
            label: signature.label,
            documentation: signature
                .description
                .map(|text| documentation(support.markdown_signatures, text)),
            parameters,
            active_parameter: None,
        }],
        active_signature: Some(0),
        active_parameter: Some(signature.active as u32),
    })
}

fn documentation(takes_markdown: bool, markdown: String) -> Documentation {
    match markup(takes_markdown, markdown) {
        content if takes_markdown => Documentation::MarkupContent(content),
        content => Documentation::String(content.value),
    }
}
