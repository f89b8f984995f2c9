//! The `ltlf-analyzer` executable.

fn main() {}
