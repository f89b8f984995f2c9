//! Signature help.

use std::ops::Range;

use ltlf_grammar::{Source, editing};
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{
    ParameterInformation, ParameterLabel, Position, ServerCapabilities, SignatureHelp,
    SignatureHelpOptions, SignatureHelpParams, SignatureInformation,
};

use crate::lsp::protocol::capabilities::{Support, documentation};
use crate::lsp::protocol::shape::{self, Shape};
use crate::lsp::protocol::text::Text;
use crate::lsp::session::Session;
use crate::lsp::snapshot::Subject;

pub(super) const PARAMS: Shape = shape::AT_POSITION;

pub(super) fn announce(server: &mut ServerCapabilities, _: Support) {
    let characters = |all: &str| Some(all.chars().map(String::from).collect());
    server.signature_help_provider = Some(SignatureHelpOptions {
        trigger_characters: characters("([,"),
        retrigger_characters: characters(":)]"),
        ..Default::default()
    });
}

pub(super) async fn handle(
    session: &Session,
    params: SignatureHelpParams,
) -> Result<Option<SignatureHelp>> {
    let place = params.text_document_position_params;
    let answer = move |subject: Subject| help(subject, place.position);
    session.on_subject(&place.text_document.uri, answer).await
}

fn help(subject: Subject, position: Position) -> Option<SignatureHelp> {
    let signature = editing::signature(subject.analysis, subject.text.offset(position))
        .filter(|_| subject.source == Source::Specification)?;
    let support = subject.snapshot.client;
    let label = Text::new(&signature.label, support.encoding);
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
