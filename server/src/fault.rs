//! Faults on demand, so that tests can see the real executable survive them.

/// Whether this is a debug build, and the folder `$LTLF_FAULTS` has a file called `point`.
fn is_asked(point: &str) -> bool {
    let has_point = |folder| std::path::Path::new(&folder).join(point).exists();
    cfg!(debug_assertions) && std::env::var_os("LTLF_FAULTS").is_some_and(has_point)
}

pub(crate) fn panic_if_asked(point: &str) {
    assert!(!is_asked(point), "a test asked for a fault at `{point}`");
}

/// Blocks for as long as a test asks for that.
pub(crate) fn stall_if_asked(point: &str) {
    while is_asked(point) {
        std::thread::sleep(std::time::Duration::from_millis(5));
    }
}
