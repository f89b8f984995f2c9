//! Generated programs, and replaying their logs.
