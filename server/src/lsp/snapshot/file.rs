//! A file's text, as the editor has it or as it is on disk.

use std::path::{Path, PathBuf};

use ltlf_grammar::Language;
use tower_lsp::lsp_types::{TextDocumentContentChangeEvent, Url};

use crate::files;
use crate::lsp::protocol::text::{Encoding, Text};

#[derive(Clone, Debug)]
pub(in crate::lsp) struct File {
    pub(in crate::lsp) uri: Url,
    /// `None` for a file that is not open.
    pub(in crate::lsp) version: Option<i32>,
    pub(in crate::lsp) text: Text,
}

impl File {
    /// Reads `uri` from `path`. Opening a pipe could block for ever, so only files are read.
    pub(in crate::lsp) fn read(uri: Url, path: &Path, encoding: Encoding) -> Result<File, String> {
        if path.metadata().is_ok_and(|metadata| !metadata.is_file()) {
            return Err("this is not a regular file".to_owned());
        }
        Ok(File {
            uri,
            version: None,
            text: Text::new(&files::read(path)?.text, encoding),
        })
    }

    /// The last part of its path.
    pub(in crate::lsp) fn name(&self) -> String {
        let path = path_of(&self.uri).unwrap_or_else(|| self.uri.path().into());
        let name = path.file_name().unwrap_or_default();
        name.to_string_lossy().into_owned()
    }

    /// The language by the extension, or else by the text.
    pub(in crate::lsp) fn language(&self) -> Language {
        let language = files::language_of(Path::new(self.uri.path()));
        language.unwrap_or_else(|| Language::detect(&self.text.to_string()))
    }

    /// Makes the client's `changes`. Returns the bytes that each replaced, and how many it put there.
    pub(in crate::lsp) fn edit(
        &mut self,
        version: i32,
        changes: &[TextDocumentContentChangeEvent],
    ) -> Vec<(std::ops::Range<usize>, usize)> {
        self.version = Some(version);
        let made = changes.iter().map(|change| self.text.apply(change));
        made.map(|(span, new)| (span, new.len())).collect()
    }
}

/// Where the document is on disk. `git:/a.tlsf` and its like have a path, but are no such file.
pub(in crate::lsp) fn path_of(uri: &Url) -> Option<PathBuf> {
    uri.to_file_path().ok().filter(|_| uri.scheme() == "file")
}
