//! Where specifications come from: files, folders, standard input and `-f`.

use std::io;
use std::path::{Path, PathBuf};

use ltlf_grammar::{Decoded, Language};
use walkdir::{DirEntry, WalkDir};

use crate::files::{self, language_of};

/// The origin of one problem.
#[derive(Clone, Debug)]
pub(crate) enum Source {
    File(PathBuf),
    Stdin,
    /// A formula that was given as text, or that follows `lines_before` others in a file.
    Formula {
        name: String,
        lines_before: usize,
        text: String,
    },
    /// A path that leads to no specification, and why.
    Missing {
        path: PathBuf,
        cause: String,
    },
}

impl Source {
    /// The file at `path`, or standard input for `-`.
    pub(crate) fn at(path: &Path) -> Source {
        if path == Path::new("-") {
            Source::Stdin
        } else {
            Source::File(path.to_owned())
        }
    }

    /// The arguments of `-f`, numbered if there are several.
    pub(crate) fn formulas(texts: Vec<String>) -> impl Iterator<Item = Source> {
        let count = texts.len();
        texts.into_iter().zip(1..).map(move |(text, number)| {
            let name = match count {
                1 => "<formula>".to_owned(),
                _ => format!("<formula {number}>"),
            };
            Source::Formula {
                name,
                lines_before: 0,
                text,
            }
        })
    }

    /// What reports call it.
    pub(crate) fn name(&self) -> String {
        match self {
            Source::File(path) | Source::Missing { path, .. } => path.display().to_string(),
            Source::Stdin => "<stdin>".to_owned(),
            Source::Formula { name, .. } => name.clone(),
        }
    }

    /// Its text, or a message that names it and the cause.
    pub(crate) fn read(&self) -> Result<Decoded, String> {
        let name_it = |cause| format!("cannot read {}: {cause}", self.name());
        self.decode().map_err(name_it)
    }

    /// Its text, or the cause alone.
    pub(crate) fn decode(&self) -> Result<Decoded, String> {
        match self {
            Source::File(path) => files::read(path),
            Source::Stdin => files::read_stream(io::stdin()),
            Source::Formula { text, .. } => files::read_stream(text.as_bytes()),
            Source::Missing { cause, .. } => Err(cause.clone()),
        }
    }

    /// The language that its name says, or else that `text` looks like.
    pub(crate) fn language(&self, text: &str) -> Language {
        match self {
            Source::File(path) => language_of(path).unwrap_or_else(|| Language::detect(text)),
            Source::Formula { .. } => Language::Ltlf,
            Source::Stdin | Source::Missing { .. } => Language::detect(text),
        }
    }

    /// The `.part` file beside it.
    pub(crate) fn sibling_part(&self) -> Option<Source> {
        match self {
            Source::File(path) => files::sibling_part(path).map(Source::File),
            _ => None,
        }
    }
}

/// The sources that `paths` stand for, in an order that is the same on every machine.
pub(crate) fn discover(paths: &[PathBuf]) -> Vec<Source> {
    let sources = paths.iter().flat_map(|path| match Source::at(path) {
        Source::File(folder) if folder.is_dir() => specifications_under(&folder),
        source => vec![source],
    });
    sources.collect()
}

fn specifications_under(folder: &Path) -> Vec<Source> {
    let walk = WalkDir::new(folder).follow_links(true).sort_by_file_name();
    let found: Vec<Source> = walk.into_iter().filter_map(source_of_entry).collect();
    if found.is_empty() {
        // A mistyped folder in a CI step must not pass for a folder of sound specifications.
        return vec![Source::Missing {
            path: folder.to_owned(),
            cause: "the folder holds no .tlsf or .ltlf file".to_owned(),
        }];
    }
    found
}

fn source_of_entry(entry: walkdir::Result<DirEntry>) -> Option<Source> {
    let is_specification = |path: &Path| language_of(path).is_some();
    let error = match entry {
        Ok(entry) if entry.file_type().is_file() && is_specification(entry.path()) => {
            return Some(Source::File(entry.into_path()));
        }
        Ok(_) => return None,
        Err(error) => error,
    };
    // A link to an enclosing folder leads only to files that are found anyway.
    let cause = error.io_error()?;
    let path = error.path()?;
    let is_stray_link = path.is_symlink() && !path.is_dir() && !is_specification(path);
    (!is_stray_link).then(|| Source::Missing {
        path: path.to_owned(),
        cause: files::cause(cause),
    })
}
