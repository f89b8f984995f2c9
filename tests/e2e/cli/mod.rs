//! The command line.

mod usage;
