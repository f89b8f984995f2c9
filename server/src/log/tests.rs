//! Logs as people save them.
