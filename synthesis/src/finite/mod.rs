//! The engines for finite traces.
