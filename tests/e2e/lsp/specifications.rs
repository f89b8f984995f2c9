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

/// Typed and realizable: two guesses find one of three numbers.
pub(super) const GUESS: &str = "\
// @unobservable secret
INFO { SEMANTICS: Finite,Moore }
GLOBAL { PARAMETERS { tries = 2; } }
MAIN {
  INPUTS { secret: 1..3; hint: {LOWER, RIGHT, HIGHER}; }
  OUTPUTS { guess: 1..3; }
  REQUIRE {
    UNCHANGED(secret);
    hint == LOWER <-> secret < guess;
    hint == HIGHER <-> secret > guess;
  }
  GUARANTEE { F[!0:tries - 1] (hint == RIGHT); }
}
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
