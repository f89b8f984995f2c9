//! Help, version, completions and bad usage.

use crate::support::run;

#[test]
fn version_names_the_release() {
    let expected = format!("ltlf-analyzer {}\n", env!("CARGO_PKG_VERSION"));
    assert_eq!(run(&["--version"]).exits(0).stdout, expected);
}

#[test]
fn completions_exist_for_the_usual_shells() {
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        let script = run(&["completions", shell]).exits(0).stdout;
        assert!(script.contains("ltlf-analyzer"), "{shell}");
    }
}
