//! Finds the `.part` file of a specification, in the editor's buffers or on disk.

use std::path::{Path, PathBuf};
use std::time::SystemTime;

use dashmap::DashMap;
use tower_lsp::lsp_types::Url;

use super::snapshot::{File, Part};
use super::text::{Encoding, Text};
use crate::files;

/// Changes whenever the `.part` file of a specification may have.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Stamp {
    Absent,
    Buffer(Option<i32>),
    Disk(PathBuf, Option<(SystemTime, u64)>),
}

/// The open `.part` files, by [`stem`].
#[derive(Default)]
pub(super) struct PartFiles(DashMap<String, File>);

/// What a specification and its `.part` file have in common, however the URIs are escaped.
fn stem(uri: &Url) -> String {
    let path = path_of(uri).unwrap_or_else(|| uri.as_str().into());
    path.with_extension("").to_string_lossy().into_owned()
}

/// Where the document is on disk. `git:/a.tlsf` and its like have a path, but are no such file.
pub(super) fn path_of(uri: &Url) -> Option<PathBuf> {
    uri.to_file_path().ok().filter(|_| uri.scheme() == "file")
}

/// The text at `path`. Opening a pipe could block the whole server, so only files are read.
pub(super) fn read_text(path: &Path) -> Result<String, String> {
    if path.metadata().is_ok_and(|metadata| !metadata.is_file()) {
        return Err("this is not a regular file".to_owned());
    }
    Ok(files::read(path)?.text)
}

pub(super) fn is_part(uri: &Url) -> bool {
    let extension = Path::new(uri.path()).extension();
    extension.is_some_and(|extension| extension.eq_ignore_ascii_case("part"))
}

/// Whether `part` would be the `.part` file of `specification`.
pub(super) fn belongs_to(part: &Url, specification: &Url) -> bool {
    stem(part) == stem(specification)
}

impl PartFiles {
    pub(super) fn open(&self, file: File) {
        self.0.insert(stem(&file.uri), file);
    }

    pub(super) fn change(&self, uri: &Url, change: impl FnOnce(&mut File)) {
        if let Some(mut file) = self.0.get_mut(&stem(uri)) {
            change(&mut file);
        }
    }

    pub(super) fn close(&self, uri: &Url) {
        self.0.remove(&stem(uri));
    }

    pub(super) fn stamp(&self, specification: &Url) -> Stamp {
        if let Some(buffer) = self.0.get(&stem(specification)) {
            return Stamp::Buffer(buffer.version);
        }
        on_disk(specification).map_or(Stamp::Absent, |path| {
            let metadata = path.metadata().ok();
            let state = metadata.and_then(|m| Some((m.modified().ok()?, m.len())));
            Stamp::Disk(path, state)
        })
    }

    pub(super) fn read(&self, specification: &Url, encoding: Encoding) -> Part {
        if let Some(buffer) = self.0.get(&stem(specification)) {
            return Ok(Some(buffer.clone()));
        }
        let Some(path) = on_disk(specification) else {
            return Ok(None);
        };
        let text = read_text(&path);
        let text = text.map_err(|cause| format!("{}: {cause}", path.display()))?;
        // Built from the specification's URI, to be escaped the way the client does it.
        let own = Path::new(specification.path());
        let sibling = own.with_extension(path.extension().unwrap_or_default());
        let mut uri = specification.clone();
        uri.set_path(&sibling.to_string_lossy());
        Ok(Some(File {
            uri,
            version: None,
            text: Text::new(&text, encoding),
        }))
    }
}

fn on_disk(specification: &Url) -> Option<PathBuf> {
    files::sibling_part(&path_of(specification)?)
}
