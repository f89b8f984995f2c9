use insta::assert_snapshot;

use super::{fixture, tlsf};
use crate::editing::hover;

fn shown(source: &str) -> String {
    let f = fixture(source);
    hover(&f.analysis, f.cursor).map_or_else(String::new, |hover| {
        [Some(hover.summary), hover.description]
            .into_iter()
            .flatten()
            .collect::<Vec<_>>()
            .join("\n\n")
    })
}

fn first_lines(sources: &[&str]) -> String {
    let first_line =
        |source: &&str| shown(source).lines().next().unwrap_or("nothing").to_owned() + "\n";
    sources.iter().map(first_line).collect()
}

#[test]
fn a_plain_next_is_explained_as_it_is_read() {
    assert_snapshot!(shown("$0X o"), @r"
    **`X a`**: weak next

    `a` holds in the next step, if there is one.

    On a finite trace, it is true in the last step, so stopping satisfies it. `X[!]` demands a next step.

    Some tools read a plain `X` as strong. `// @next weak` or `// @next strong` says which is meant.
    ");
    assert_snapshot!(shown("// @next strong\nG$0Xo"), @r"
    **`X a`**: strong next

    There is a next step, and `a` holds in it.

    On a finite trace, it is false in the last step, so the controller may not stop yet.
    ");
}

#[test]
fn operators_are_explained_in_any_spelling_and_in_broken_formulas() {
    let sources = [
        "i $0U (o",
        "$0□ o",
        "X[$0!] o",
        "X[2$0!] o",
        "F[1:2$0] o",
        "$0!o",
        "i ->$0 o",
        "$0N o",
        "$0last",
        "i $0 & o",
        "// $0U\no",
    ];
    assert_snapshot!(first_lines(&sources), @r"
    **`a U b`**: until
    **`□ a`**: always
    **`X[!] a`**: strong next
    **`X[n!] a`**: in n steps
    **`F[m:n] a`**: bounded eventually
    **`!a`**: not
    **`a -> b`**: implies
    **`N a`**: weak next
    **`last`**: last step
    nothing
    nothing
    ");
    assert_snapshot!(shown(&tlsf("$0||[0 <= i < n] coin[i]")), @r"
    **`||[…] a`**: there is

    `a` holds for some value of the variables in the brackets.

    Here it expands to:

    ```tlsf
    coin[0] || coin[1]
    ```
    ");
    let deadline = shown(&tlsf("$0F[1:2 * n] coin[0]"));
    assert!(
        deadline.ends_with("Here the bounds are 1 and 4."),
        "{deadline}"
    );
}

#[test]
fn keywords_and_directives_are_explained() {
    let sources = [
        "// @un$0observable u\nu",
        "MAIN { $0ASSERT { } }",
        "INFO { SEMANTICS: $0Moore }",
    ];
    assert_snapshot!(first_lines(&sources), @r"
    **`@unobservable`**: Lists the inputs that the controller cannot see: names, buses, bits or `/regex/`.
    **`ASSERT`**: What the controller has to ensure in every step: each entry stands under a `G`.
    **`Moore`**: In each step, the controller sets the outputs before it sees the inputs.
    ");
}

#[test]
fn signals_show_their_roles() {
    assert_snapshot!(shown(&tlsf("$0jam")), @r"
    **`jam`** is a hidden input: the environment sets it, and the controller never sees it.

    The slot is blocked.
    ");
    let sources = [
        "$0go",
        "$0coin[1]",
        "$0coin[n - 1]",
        "$0key == On",
        "&&[0 <= i < n] coin[$0i]",
    ]
    .map(tlsf);
    assert_snapshot!(first_lines(&sources.each_ref().map(String::as_str)), @r"
    **`go`** is an output: the controller sets it.
    **`coin[1]`** is an observable input: the environment sets it, and the controller sees it.
    **`coin`** is an input of 2 bits, some of them hidden: `coin[0]`.
    **`key`** is an observable input: the environment sets it, and the controller sees it. It is one of `Off, On`.
    **`i`** takes each value with `0 <= i < n`.
    ");
    assert_snapshot!(first_lines(&["$0a", "a\n---\n.outputs $0A", "// @unreliable i\n$0i\no"]), @r"
    **`a`** has no role yet.
    **`a`** is an output: the controller sets it.
    **`i`** is an unreliable input: the controller sees it, but what it sees may be wrong.
    ");
}

#[test]
fn parameters_show_their_values_despite_errors() {
    assert_eq!(shown(&tlsf("X[$0n] (")), "```tlsf\nn = 2\n```");
    assert_snapshot!(shown(&tlsf("X[$0m] (")), @r"
    ```tlsf
    m = n + 1
    ```

    Its value is:

    ```tlsf
    3
    ```
    ");
}

#[test]
fn a_call_shows_its_expansion() {
    assert_snapshot!(shown(&tlsf("$0differ(go, coin[n - 1]); (")), @r"
    ```tlsf
    differ(a, b) = !(a <-> b)
    ```

    This call expands to:

    ```tlsf
    !(go <-> coin[1])
    ```

    Exactly one of the two.
    ");
    assert_snapshot!(shown(&tlsf("&&[0 <= i < n] $0differ(go && jam, coin[i])")), @r"
    ```tlsf
    differ(a, b) = !(a <-> b)
    ```

    This call expands to:

    ```tlsf
    !((go && jam) <-> coin[i])
    ```

    Exactly one of the two.
    ");
}

#[test]
fn an_expansion_that_would_capture_a_variable_is_not_shown() {
    let source =
        tlsf("&&[0 <= i < n] $0differ(go, coin[i])").replace("!(a <-> b)", "||[0 <= i < n] b");
    assert!(shown(&source).contains("differ(a, b)") && !shown(&source).contains("expands"));
}
