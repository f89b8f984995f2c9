//! What the explorer shows of a play.
