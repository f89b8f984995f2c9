//! The exit status of a run.

use std::process::ExitCode;

/// How a problem, or a whole run, ended. A run ends with the greatest status of its problems.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Status {
    /// Everything is as expected.
    #[default]
    Success,
    /// A verdict is not the expected one, a claim fails, a diagnostic is denied, or a file is not formatted.
    Unexpected,
    /// A limit left a verdict or a claim unsettled.
    Unknown,
    /// Bad usage, or a file that cannot be read or has errors.
    Invalid,
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> ExitCode {
        ExitCode::from(match status {
            Status::Success => 0,
            Status::Unexpected => 1,
            Status::Invalid => 2,
            Status::Unknown => 3,
        })
    }
}
