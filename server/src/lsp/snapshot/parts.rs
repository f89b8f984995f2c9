//! Finds the `.part` file of a specification, in the editor's buffers or on disk.

use std::path::{Path, PathBuf};
use std::time::SystemTime;

use dashmap::DashMap;
use tower_lsp::lsp_types::Url;

use super::file::{File, path_of};
use crate::files;
use crate::lsp::protocol::text::Encoding;

/// The `.part` file beside a specification, if there is one, or why it cannot be read.
pub(in crate::lsp) type Part = Result<Option<File>, String>;

/// Changes whenever the `.part` file of a specification may have.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(in crate::lsp) enum Stamp {
    Absent,
    Buffer(Option<i32>),
    Disk(PathBuf, Option<(SystemTime, u64)>),
}

impl Stamp {
    /// `buffer` is the `.part` file of `specification`, if that is open.
    pub(in crate::lsp) fn of(specification: &Url, buffer: Option<&File>) -> Stamp {
        if let Some(buffer) = buffer {
            return Stamp::Buffer(buffer.version);
        }
        on_disk(specification).map_or(Stamp::Absent, |path| {
            let metadata = path.metadata().ok();
            let state = metadata.and_then(|m| Some((m.modified().ok()?, m.len())));
            Stamp::Disk(path, state)
        })
    }
}

/// The open `.part` files, by [`stem`].
#[derive(Default)]
pub(in crate::lsp) struct PartFiles(DashMap<String, File>);

/// What a specification and its `.part` file have in common, however the URIs are escaped.
fn stem(uri: &Url) -> String {
    let path = path_of(uri).unwrap_or_else(|| uri.as_str().into());
    path.with_extension("").to_string_lossy().into_owned()
}

pub(in crate::lsp) fn is_part(uri: &Url) -> bool {
    let extension = Path::new(uri.path()).extension();
    extension.is_some_and(|extension| extension.eq_ignore_ascii_case("part"))
}

/// Whether `part` would be the `.part` file of `specification`.
pub(in crate::lsp) fn belongs_to(part: &Url, specification: &Url) -> bool {
    stem(part) == stem(specification)
}

impl PartFiles {
    pub(in crate::lsp) fn open(&self, file: File) {
        self.0.insert(stem(&file.uri), file);
    }

    pub(in crate::lsp) fn close(&self, uri: &Url) {
        self.0.remove(&stem(uri));
    }

    /// The open `.part` file that is `uri`, or belongs to it.
    pub(in crate::lsp) fn buffer(&self, uri: &Url) -> Option<File> {
        self.0.get(&stem(uri)).map(|file| file.clone())
    }
}

pub(super) fn from_disk(specification: &Url, encoding: Encoding) -> Part {
    let Some(path) = on_disk(specification) else {
        return Ok(None);
    };
    // Built from the specification's URI, to be escaped the way the client does it.
    let own = Path::new(specification.path());
    let sibling = own.with_extension(path.extension().unwrap_or_default());
    let mut uri = specification.clone();
    uri.set_path(&sibling.to_string_lossy());
    let file = File::read(uri, &path, encoding).map(Some);
    file.map_err(|cause| format!("{}: {cause}", path.display()))
}

fn on_disk(specification: &Url) -> Option<PathBuf> {
    files::sibling_part(&path_of(specification)?)
}
