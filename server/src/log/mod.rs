//! Recorded runs, as CSV and JSON Lines.
