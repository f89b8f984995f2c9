//! Wins that mean nothing.
