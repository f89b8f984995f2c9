//! Panics on demand, so that tests can see the real executable survive them.

/// In a debug build, panics if the folder `$LTLF_FAULTS` has a file called `point`.
pub(crate) fn panic_if_asked(point: &str) {
    if cfg!(debug_assertions)
        && let Some(folder) = std::env::var_os("LTLF_FAULTS")
        && std::path::Path::new(&folder).join(point).exists()
    {
        panic!("a test asked for a fault at `{point}`");
    }
}
