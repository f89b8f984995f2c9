//! Controllers as programs, and recorded runs.

mod programs;
mod replay;

use serde_json::Value;

use crate::support::Folder;

/// Guess a number in three tries, being told whether each guess is too low or too high.
const GUESSING: &str = "// @unobservable secret
INFO { SEMANTICS: Finite,Moore }
MAIN {
  INPUTS { secret: 1..7; hint: {LOW, HIT, HIGH}; }
  OUTPUTS { guess: 1..7; mood: {CALM, SURE}; }
  REQUIRE {
    UNCHANGED(secret);
    hint == LOW <-> guess < secret;
    hint == HIGH <-> guess > secret;
  }
  ASSERT { mood == SURE -> guess == secret; }
  GUARANTEE { F[!0:2] (mood == SURE); }
}";

/// Grant the request that came a step ago, for ever. Requests never come twice in a row.
const ECHO: &str = "// @infinite
// @inputs ask
// @outputs grant
G(ask -> X !ask) -> G(ask <-> X grant)";

fn folder() -> Folder {
    Folder::with(&[("guessing.tlsf", GUESSING), ("echo.ltlf", ECHO)])
}

/// What `replay` says of `log`.
fn replayed(folder: &Folder, specification: &str, log: &str) -> Value {
    folder.write("log", log);
    folder
        .run(&["replay", "--format=json", specification, "log"])
        .json()
}
