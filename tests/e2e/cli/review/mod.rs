//! Suspicious wins, other readings and claims.
