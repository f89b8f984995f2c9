//! Reads TLSF and LTLf specifications.

mod diagnostic;
mod encoding;
pub mod limits;
mod lines;
mod options;

pub use diagnostic::{Code, Diagnostic, Fix, Location, Related, Severity, Source, TextEdit};
pub use encoding::{DecodeError, Decoded, Encoding, decode};
pub use lines::LineIndex;
pub use options::{Expectation, Language, Next, Overrides};
