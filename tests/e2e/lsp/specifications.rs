//! Documents for the tests to open.

/// Unrealizable, because `locked` is hidden. Lines 5 and 6 conflict.
pub(super) const DOOR: &str = "\
// @inputs bell, locked
// @unobservable locked
// @outputs push, light
// @semantics mealy
G (locked -> !push);
!locked -> F push;
G (bell <-> light);
";

/// Realizable, in two steps.
pub(super) const ECHO: &str = "\
// @inputs ask
// @outputs answer
ask <-> X[!] answer;
X[!] true;
";

pub(super) fn example(name: &str) -> String {
    std::fs::read_to_string(crate::support::checkout().join("examples").join(name)).unwrap()
}

/// TLSF that no test can wait for, and that takes ever more memory.
pub(super) fn endless() -> String {
    let coins = example("coins.tlsf");
    assert!(coins.contains("n = 4;"));
    coins.replace("n = 4;", "n = 16;")
}
