//! One version of a specification with its analysis. Requests compute on these.

use ltlf_grammar::{Analysis, Document, Overrides, Severity, Source, Specification, TextEdit};
use tower_lsp::lsp_types::{
    self as lsp, DocumentChanges, OneOf, OptionalVersionedTextDocumentIdentifier, TextDocumentEdit,
    Url, WorkspaceEdit,
};

use super::capabilities::Support;
use super::part_files;
use super::text::Text;

/// A file's text, as the editor has it or as it is on disk.
#[derive(Clone, Debug)]
pub(super) struct File {
    pub(super) uri: Url,
    /// `None` for a file that is not open.
    pub(super) version: Option<i32>,
    pub(super) text: Text,
}

impl File {
    /// The last part of its path.
    pub(super) fn name(&self) -> String {
        let path = part_files::path_of(&self.uri).unwrap_or_else(|| self.uri.path().into());
        let name = path.file_name().unwrap_or_default();
        name.to_string_lossy().into_owned()
    }
}

/// The `.part` file beside a specification, if there is one, or why it cannot be read.
pub(super) type Part = Result<Option<File>, String>;

pub(super) struct Snapshot {
    pub(super) file: File,
    pub(super) part: Part,
    pub(super) analysis: Analysis,
}

impl Snapshot {
    /// `syntax` must hold the text of `file`.
    pub(super) fn new(file: File, syntax: &Document, part: Part, allow: &[String]) -> Snapshot {
        let mut overrides = Overrides::default();
        overrides.allow = allow.to_vec();
        if let Ok(Some(part)) = &part {
            overrides.part = Some(part.text.to_string());
        }
        Snapshot {
            analysis: syntax.analyze(&overrides),
            file,
            part,
        }
    }

    /// The expanded problem, unless there are errors.
    pub(super) fn specification(&self) -> Option<&Specification> {
        // Without its roles the file would be read as another problem.
        self.part.as_ref().ok()?;
        self.analysis.specification()
    }

    /// The place for what concerns the whole specification.
    pub(super) fn head(&self) -> std::ops::Range<usize> {
        self.specification().map_or(0..0, Specification::anchor)
    }

    /// The first reason why there is no [`specification`](Self::specification), and its place.
    pub(super) fn first_error(&self) -> Option<(String, lsp::Range)> {
        if let Err(cause) = &self.part {
            return Some((cause.clone(), lsp::Range::default()));
        }
        let mut diagnostics = self.analysis.diagnostics().iter();
        let error = diagnostics.find(|d| d.severity == Severity::Error)?;
        let own = error.location.source == Source::Specification;
        let range = own.then(|| self.file.text.range(error.location.span.clone()));
        Some((error.message.clone(), range.unwrap_or_default()))
    }

    pub(super) fn source(&self, source: Source) -> Option<&File> {
        match source {
            Source::Specification => Some(&self.file),
            Source::Part => self.part.as_ref().ok()?.as_ref(),
            Source::Options => None,
        }
    }

    /// `location` for the client, in the specification or in its `.part` file.
    pub(super) fn location(&self, location: &ltlf_grammar::Location) -> Option<lsp::Location> {
        let file = self.source(location.source)?;
        let range = file.text.range(location.span.clone());
        Some(lsp::Location::new(file.uri.clone(), range))
    }

    /// `edits` for the client; tied to this version of the files, if it understands that.
    pub(super) fn workspace_edit(&self, edits: &[TextEdit], support: &Support) -> WorkspaceEdit {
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
        if !support.versioned_edits {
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
