//! Specifications and `.part` files on disk, as both the command line and the server read them.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use ltlf_grammar::limits::FILE_BYTES;
use ltlf_grammar::{Decoded, Language, decode};

/// The text of the file at `path`, or the cause of failure in words.
pub(crate) fn read(path: &Path) -> Result<Decoded, String> {
    read_stream(File::open(path).map_err(|error| cause(&error))?)
}

/// Like [`read`]. Takes just enough of an endless or huge stream to tell that it is too large.
pub(crate) fn read_stream(stream: impl Read) -> Result<Decoded, String> {
    let mut bytes = Vec::new();
    let read = stream.take(FILE_BYTES as u64 + 1).read_to_end(&mut bytes);
    read.map_err(|error| cause(&error))?;
    decode(&bytes).map_err(|error| error.to_string())
}

/// The words of `error`, without the system's number for it.
pub(crate) fn cause(error: &io::Error) -> String {
    let text = error.to_string();
    let words = text.split(" (os error").next();
    words.unwrap_or_default().to_owned()
}

/// The language that the extension of `path` names.
pub(crate) fn language_of(path: &Path) -> Option<Language> {
    Language::from_extension(path.extension()?.to_str()?)
}

/// The `.part` file beside `specification`, however that extension is capitalised.
pub(crate) fn sibling_part(specification: &Path) -> Option<PathBuf> {
    let candidates = ["part", "PART", "Part"].map(|e| specification.with_extension(e));
    // A broken link counts: without its roles the verdict would be about another problem.
    let exists = |part: &PathBuf| fs::symlink_metadata(part).is_ok();
    candidates.into_iter().find(exists)
}
