//! `fmt`: formats files in place, or says which ones it would change.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::Args;
use ltlf_grammar::{FormatError, LineIndex, Severity, decode};

use super::console::Console;
use super::input::{Input, Reader};
use super::options::ProblemOptions;
use super::report::Report;
use super::source::{Source, discover};
use super::status::Status;
use crate::files;

pub(super) const EXIT_STATUS: &str = "\
Exit status, the first that applies:
  2  Bad usage, or a file cannot be read or written, or has errors; such a file is left as it is
  1  With --check, a file is not formatted
  0  Otherwise";

#[derive(Args)]
pub(super) struct Fmt {
    /// Files, folders to search for .tlsf and .ltlf files, or - to format standard input to standard output
    #[arg(value_name = "PATH", required_unless_present = "formulas")]
    paths: Vec<PathBuf>,
    /// An LTLf formula to print formatted; may be repeated
    #[arg(short, long = "formula", value_name = "FORMULA")]
    formulas: Vec<String>,
    /// Change nothing, and list the files that are not formatted
    #[arg(long)]
    check: bool,
    #[command(flatten)]
    problem: ProblemOptions,
}

impl Fmt {
    pub(super) fn run(self) -> io::Result<Status> {
        let reader = Reader::new(&self.problem);
        let run = Run {
            console: Console::default(),
            only_checks: self.check,
        };
        let mut status = Status::Success;
        for source in discover(&self.paths)
            .into_iter()
            .chain(Source::formulas(self.formulas))
        {
            status = status.max(match reader.read(&source) {
                Ok(input) => run.format(&source, input)?,
                Err(message) => run.fail(&message),
            });
        }
        Ok(status)
    }
}

struct Run {
    console: Console,
    only_checks: bool,
}

impl Run {
    fn format(&self, source: &Source, input: Input) -> io::Result<Status> {
        let (name, original) = (&input.name, input.analysis.document().text());
        let is_filter = !self.only_checks && !matches!(source, Source::File(_));
        let formatted = match input.analysis.format() {
            Ok(formatted) => formatted,
            Err(error) => {
                // An editor that pipes its buffer through here must get it back.
                if is_filter {
                    io::stdout().write_all(&input.encoding.encode(original).unwrap_or_default())?;
                }
                return Ok(self.refuse(input, &error));
            }
        };
        // Without its no-break spaces, a Windows-1252 file might pass for UTF-8.
        let reads_back =
            |bytes: &Vec<u8>| decode(bytes).is_ok_and(|read| read.text == formatted.text);
        let Some(bytes) = input.encoding.encode(&formatted.text).filter(reads_back) else {
            let advice = "its encoding cannot hold the result; save it as UTF-8";
            return Ok(self.fail(&format!("cannot format {name}: {advice}")));
        };
        match (source, formatted.edits.first()) {
            _ if is_filter => io::stdout().write_all(&bytes)?,
            (_, None) => {}
            (Source::File(path), _) if !self.only_checks => match replace(path, &bytes) {
                Ok(()) => self.console.data(&format!("{name}: formatted\n"))?,
                Err(error) => {
                    return Ok(self.fail(&format!("cannot write {name}: {}", files::cause(&error))));
                }
            },
            (_, Some(first)) => {
                let line = LineIndex::new(original).line(first.location.span.start);
                self.console
                    .data(&format!("{name}:{line}: not formatted\n"))?;
                return Ok(Status::Unexpected);
            }
        }
        Ok(Status::Success)
    }

    fn refuse(&self, input: Input, error: &FormatError) -> Status {
        let mut report = Report::of(input);
        report.notes.retain(|note| note.severity == Severity::Error);
        self.console.remark(&report.diagnostics_text());
        self.fail(&format!("cannot format {}: {error}", report.file))
    }

    fn fail(&self, message: &str) -> Status {
        self.console.remark(&format!("error: {message}\n"));
        Status::Invalid
    }
}

/// Gives the file at `path` new contents in one step, so that nobody ever sees half of them.
fn replace(path: &Path, contents: &[u8]) -> io::Result<()> {
    // Renaming onto a symbolic link would replace the link.
    let target = fs::canonicalize(path)?;
    let metadata = fs::metadata(&target)?;
    if !metadata.is_file() {
        return Err(io::Error::other(
            "it is not a regular file; use `-` for a stream",
        ));
    }
    // Renaming asks only for the folder's permission.
    if metadata.permissions().readonly() {
        return Err(io::Error::other("it is read-only"));
    }
    let folder = target.parent().unwrap_or(&target);
    let mut new =
        tempfile::NamedTempFile::new_in(folder).map_err(|error| io::Error::from(error.kind()))?;
    new.write_all(contents)?;
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        // Only the superuser may give a file away, but its owner may keep the group.
        let _ = fchown(new.as_file(), None, Some(metadata.gid()));
        let _ = fchown(new.as_file(), Some(metadata.uid()), None);
    }
    new.as_file().set_permissions(metadata.permissions())?;
    new.as_file().sync_all()?;
    new.persist(&target)?;
    Ok(())
}
