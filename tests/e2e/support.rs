//! Running the executable, and finding files for it to read.

use std::ffi::OsStr;
use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::Value;
use tempfile::TempDir;

pub(crate) const EXECUTABLE: &str = env!("CARGO_BIN_EXE_ltlf-analyzer");

/// The root of the checkout.
pub(crate) fn checkout() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

/// The folder with the public corpus, or `None` after saying that `test` is skipped.
pub(crate) fn shared(test: &str) -> Option<PathBuf> {
    let folder = std::env::var_os("LTLF_SHARED");
    let folder = folder.map_or_else(|| checkout().join("../shared"), PathBuf::from);
    if folder.join("corpus").is_dir() {
        return Some(folder);
    }
    // The harness hides what `eprintln!` prints in a test that passes.
    let notice = format!("skipped {test}: no corpus in ../shared or $LTLF_SHARED\n");
    std::io::stderr().write_all(notice.as_bytes()).unwrap();
    None
}

/// What a finished run left behind.
#[derive(Debug)]
pub(crate) struct Run {
    pub(crate) status: i32,
    pub(crate) stdout: String,
    pub(crate) stderr: String,
}

impl Run {
    /// Runs `command` to its end, with `stdin` as its input.
    pub(crate) fn of(command: &mut Command, stdin: &[u8]) -> Run {
        let piped = command.stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut child = piped.stderr(Stdio::piped()).spawn().unwrap();
        // A run that fails early never reads its input.
        let _ = child.stdin.take().unwrap().write_all(stdin);
        let output = child.wait_with_output().unwrap();
        Run {
            status: output.status.code().expect("no signal ends the run"),
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr: String::from_utf8(output.stderr).unwrap(),
        }
    }

    /// This run, after checking its exit status.
    #[track_caller]
    pub(crate) fn exits(self, status: i32) -> Run {
        assert_eq!(self.status, status, "\n{}{}", self.stdout, self.stderr);
        self
    }

    /// Stdout as one JSON value.
    #[track_caller]
    pub(crate) fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|error| panic!("{error}: {self:?}"))
    }

    /// Stdout as one JSON value per line.
    pub(crate) fn json_lines(&self) -> Vec<Value> {
        let lines = self.stdout.lines();
        lines.map(|l| serde_json::from_str(l).unwrap()).collect()
    }
}

/// The executable, set to run in `folder`.
pub(crate) fn command<S: AsRef<OsStr>>(folder: &Path, args: &[S]) -> Command {
    let mut command = Command::new(EXECUTABLE);
    command.current_dir(folder).args(args).env("NO_COLOR", "1");
    command
}

/// Runs the executable in the root of the checkout, where `examples/` is.
pub(crate) fn run(args: &[&str]) -> Run {
    Run::of(&mut command(checkout(), args), b"")
}

/// Like [`run`], with text on stdin.
pub(crate) fn run_with_stdin(args: &[&str], stdin: &str) -> Run {
    Run::of(&mut command(checkout(), args), stdin.as_bytes())
}

/// A temporary folder of files to run on.
pub(crate) struct Folder(TempDir);

impl Folder {
    /// A folder that holds `files`, given as relative paths with their text.
    pub(crate) fn with(files: &[(&str, &str)]) -> Folder {
        let folder = Folder(TempDir::new().unwrap());
        for (name, text) in files {
            folder.write(name, text);
        }
        folder
    }

    pub(crate) fn path(&self) -> &Path {
        self.0.path()
    }

    pub(crate) fn write(&self, name: impl AsRef<Path>, content: impl AsRef<[u8]>) {
        let path = self.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }

    /// Runs the executable in this folder.
    pub(crate) fn run(&self, args: &[&str]) -> Run {
        Run::of(&mut command(self.path(), args), b"")
    }
}
