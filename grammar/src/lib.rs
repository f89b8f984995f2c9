//! Reads TLSF and LTLf specifications.
