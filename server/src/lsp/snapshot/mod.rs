//! One version of a specification with its analysis. Requests compute on these.

mod draft;
mod file;
mod parts;

use ltlf_grammar::editing::Cursor;
use ltlf_grammar::{Analysis, Document, Overrides, Severity, Source, Specification, TextEdit};
use tower_lsp::jsonrpc::Error;
use tower_lsp::lsp_types::{
    self as lsp, DocumentChanges, OneOf, OptionalVersionedTextDocumentIdentifier, Position,
    TextDocumentEdit, WorkspaceEdit,
};

use super::protocol::capabilities::Support;
use super::protocol::errors;
use super::protocol::text::Text;
use crate::review;
pub(super) use draft::{Draft, Sources};
pub(super) use file::{File, path_of};
pub(super) use parts::{Part, PartFiles, Stamp, belongs_to, is_part};

pub(in crate::lsp) struct Snapshot {
    pub(in crate::lsp) file: File,
    pub(in crate::lsp) part: Part,
    /// The state of the `.part` file just before it was read.
    pub(in crate::lsp) stamp: Stamp,
    pub(in crate::lsp) analysis: Analysis,
    pub(in crate::lsp) client: Support,
    overrides: Overrides,
}

/// The file that a request is about: a specification, or the `.part` file of one.
pub(in crate::lsp) struct Subject<'a> {
    pub(in crate::lsp) snapshot: &'a Snapshot,
    pub(in crate::lsp) analysis: &'a Analysis,
    pub(in crate::lsp) source: Source,
    pub(in crate::lsp) text: &'a Text,
}

impl Subject<'_> {
    pub(in crate::lsp) fn cursor(&self, position: Position) -> Cursor {
        let (source, offset) = (self.source, self.text.offset(position));
        Cursor { source, offset }
    }
}

impl Snapshot {
    /// `syntax` must hold the text of the file in `sources`.
    fn new(sources: &Sources, syntax: &Document, part: Part, stamp: Stamp) -> Snapshot {
        let mut overrides = Overrides::default();
        overrides.allow.clone_from(&sources.allow);
        if let Ok(Some(part)) = &part {
            overrides.part = Some(part.text.to_string());
        }
        Snapshot {
            file: sources.file.clone(),
            part,
            stamp,
            analysis: syntax.analyze(&overrides),
            client: sources.client,
            overrides,
        }
    }

    pub(in crate::lsp) fn subject(&self, source: Source) -> Option<Subject<'_>> {
        Some(Subject {
            snapshot: self,
            analysis: &self.analysis,
            source,
            text: &self.source(source)?.text,
        })
    }

    /// The text as a worker needs it for a thorough review.
    pub(in crate::lsp) fn for_review(&self) -> review::Request {
        let document = self.analysis.document();
        let mut request = review::Request::new(document, &self.overrides, self.file.uri.path());
        request.effort = review::Effort::Thorough;
        request
    }

    /// The expanded problem, or the error of a request that needs it.
    pub(in crate::lsp) fn valid(&self) -> Result<&Specification, Error> {
        self.specification().ok_or_else(|| {
            let (message, range) = self.first_error().unwrap_or_default();
            let line = range.start.line + 1;
            errors::failed(format!("The file has an error on line {line}: {message}"))
        })
    }

    /// The expanded problem, unless there are errors.
    pub(in crate::lsp) fn specification(&self) -> Option<&Specification> {
        // Without its roles the file would be read as another problem.
        self.part.as_ref().ok()?;
        self.analysis.specification()
    }

    /// The place for what concerns the whole specification.
    pub(in crate::lsp) fn head(&self) -> std::ops::Range<usize> {
        self.specification().map_or(0..0, Specification::anchor)
    }

    /// The first reason why there is no [`specification`](Self::specification), and its place.
    pub(in crate::lsp) fn first_error(&self) -> Option<(String, lsp::Range)> {
        if let Err(cause) = &self.part {
            return Some((cause.clone(), lsp::Range::default()));
        }
        let mut diagnostics = self.analysis.diagnostics().iter();
        let error = diagnostics.find(|d| d.severity == Severity::Error)?;
        let own = error.location.source == Source::Specification;
        let range = own.then(|| self.file.text.range(error.location.span.clone()));
        Some((error.message.clone(), range.unwrap_or_default()))
    }

    fn source(&self, source: Source) -> Option<&File> {
        match source {
            Source::Specification => Some(&self.file),
            Source::Part => self.part.as_ref().ok()?.as_ref(),
            Source::Options => None,
        }
    }

    /// `location` for the client, in the specification or in its `.part` file.
    pub(in crate::lsp) fn location(
        &self,
        location: &ltlf_grammar::Location,
    ) -> Option<lsp::Location> {
        let file = self.source(location.source)?;
        let range = file.text.range(location.span.clone());
        Some(lsp::Location::new(file.uri.clone(), range))
    }

    /// `edits` for the client; tied to this version of the files, if it understands that.
    pub(in crate::lsp) fn workspace_edit(&self, edits: &[TextEdit]) -> WorkspaceEdit {
        let by_file = [Source::Specification, Source::Part].map(|source| {
            let file = self.source(source)?;
            let own = edits.iter().filter(|edit| edit.location.source == source);
            let convert = |edit: &TextEdit| {
                let range = file.text.range(edit.location.span.clone());
                lsp::TextEdit::new(range, edit.text.clone())
            };
            let own: Vec<lsp::TextEdit> = own.map(convert).collect();
            (!own.is_empty()).then_some((file, own))
        });
        let by_file = by_file.into_iter().flatten();
        if !self.client.versioned_edits {
            return WorkspaceEdit::new(by_file.map(|(file, e)| (file.uri.clone(), e)).collect());
        }
        let versioned = by_file.map(|(file, edits)| TextDocumentEdit {
            text_document: OptionalVersionedTextDocumentIdentifier {
                uri: file.uri.clone(),
                version: file.version,
            },
            edits: edits.into_iter().map(OneOf::Left).collect(),
        });
        WorkspaceEdit {
            document_changes: Some(DocumentChanges::Edits(versioned.collect())),
            ..Default::default()
        }
    }
}
