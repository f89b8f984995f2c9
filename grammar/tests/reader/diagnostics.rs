//! Each mistake as the user sees it.

use std::fmt::Write;

use ltlf_grammar::{Code, LineIndex};

use crate::support::{File, file, tlsf};

fn render(files: impl IntoIterator<Item = File>) -> String {
    let mut out = String::new();
    for file in files {
        let analysis = file.analysis();
        assert!(
            !analysis.diagnostics().is_empty(),
            "nothing is wrong with {}",
            file.text
        );
        for diagnostic in analysis.diagnostics() {
            let (text, span) = (file.source_of(diagnostic), &diagnostic.location.span);
            let index = LineIndex::new(text);
            let (line, column) = index.position(span.start);
            let line = index.line_span(line);
            let width = text[span.start..span.end.min(line.end)]
                .chars()
                .count()
                .max(1);
            let (severity, code, message) = (
                diagnostic.severity.as_str(),
                diagnostic.code,
                &diagnostic.message,
            );
            writeln!(
                out,
                "{}\n{}{} {severity}[{code}]: {message}",
                &text[line],
                " ".repeat(column - 1),
                "^".repeat(width)
            )
            .unwrap();
            for related in &diagnostic.related {
                writeln!(out, "    note: {}", related.message).unwrap();
            }
            for fix in &diagnostic.fixes {
                writeln!(out, "    fix: {}", fix.title).unwrap();
            }
        }
        out += "----\n";
    }
    out
}

fn guarantee(text: &str) -> File {
    tlsf("", &format!("GUARANTEE {{ {text} }}"))
}

#[test]
fn ltlf_syntax() {
    insta::assert_snapshot!(render(
        [
            "G(i ->",
            "i)",
            "i &",
            "| i",
            "i o",
            "G(i & ) & F(| o)",
            "i $ o",
            "i –> o",
            "X[i] o",
            "F[3:1] o",
            "i & 2",
            "\"i",
            "i /* o",
            "// @inputs Y, i\nY i",
            "// @inputs N\nN o",
            "@inputs i",
            "// nothing",
            "G(i\nF o &\n",
        ]
        .map(file)
    ));
}

#[test]
fn tlsf_syntax() {
    let entries = [
        "a\n  b",
        "a | b; a => b; ~a",
        "a == !b",
        "r[0); F[1] a",
        "{1, 2, 3 .. 5}",
        "&&[i < n] a",
        "otherwise; _",
    ]
    .map(guarantee);
    let sections = [
        "INPUTS { x, y; } GUARANTEE { y }",
        "INPUTS { G; }",
        "GUARANTIE { c }",
        "NOTES { c }",
        "ASSUME a; }",
        "c;",
        "} }",
        "GUARANTEE {",
        "PARAMETERS { }",
    ];
    let definitions = [
        "f(x) = x +; g = f(1);",
        "f(1) = 2;",
        "f(x) = x = 1 : 2;",
        "enum e = A 0;",
    ];
    let files = entries
        .into_iter()
        .chain(sections.map(|text| tlsf("", text)))
        .chain(definitions.map(|text| tlsf(text, "")));
    insta::assert_snapshot!(render(files));
}

#[test]
fn tlsf_info() {
    let entries = [
        "",
        "SEMANTICS: mealy",
        "SEMANTICS: Finite",
        "SEMANTICS: Mealy,Strict,Finite",
        "SEMANTICS: Mealy TARGET: Moore",
        "TITEL: \"x\"",
        "TITLE \"x\"",
    ];
    let files = entries.map(|text| file(format!("INFO {{ {text} }} MAIN {{ }}")));
    insta::assert_snapshot!(render(
        files
            .into_iter()
            .chain([file("INFO { SEMANTICS: Mealy,Finite }")])
    ));
}

#[test]
fn names_and_types() {
    let unused = file(
        "INFO { SEMANTICS: Mealy,Finite }\nGLOBAL { DEFINITIONS { f(x) = f(x); } }\nMAIN { INPUTS { spare; } }",
    );
    insta::assert_snapshot!(render([
        tlsf("ready = a;", "GUARANTEE { raedy && nothing }"),
        tlsf("f(x, x) = y;", "OUTPUTS { a; r_0; }"),
        tlsf("f(x) = x;", "GUARANTEE { f(a, b); f; a(b) }"),
        guarantee("r; n; a[0]; X[a] b; a == b; r == 1"),
        tlsf(
            "at(bus, i) = bus[i + 1];",
            "GUARANTEE { &&[0 <= k < n] at(r, k) }"
        ),
        guarantee("X[1 / (n - 3)] a; X[9223372036854775807 + n] a; X[0 - 1] a; X[MIN {}] a"),
        tlsf(
            "f(x) = x > 0 : a; g(x) = x : a;",
            "GUARANTEE { f(0); g(b) }"
        ),
        tlsf("p = q; q = p;", "INPUTS { w[p]; }"),
        tlsf(
            "enum e = A: 0* B: 01; enum f = C: 0 D: 11;",
            "GUARANTEE { r == A }"
        ),
        tlsf("", "").with(|o| o.parameters = vec![("N".into(), 1)]),
        unused,
    ]));
}

#[test]
fn directives_and_roles() {
    let directives = [
        "@unobservible u",
        "@hidden u",
        "@next",
        "@next strnog",
        "@next weak\n// @next strong",
        "@finite please",
        "@allow unused-signals, syntax-error",
        "@backup",
        "@inputs /(/",
    ];
    insta::assert_snapshot!(render(
        directives
            .map(|text| file(format!("// {text}\nu")))
            .into_iter()
            .chain([
                file("/* @unobservable i */ i"),
                file("G(bell -> o)"),
                file("// @inputs bell, bell\n// @outputs bell, open\nG(bell -> opne)"),
                tlsf("", "// @unobservable c, lock\n// @inputs a"),
                tlsf("", "").part("outputs a\ninputs z"),
                file("i").part(".inptus: i"),
                file("// @inputs a, b\na & b & c")
                    .with(|o| (o.inputs, o.hidden) = (Some("a".into()), Some("/x/,bb".into()))),
            ])
    ));
}

#[test]
fn lints() {
    insta::assert_snapshot!(render([
        file("G(i -> i U o) & (i R o U i) & (i W o U i)"),
        file("F X o & G X[!] i & G(i -> X[!] o) & X o & F true"),
        file("F o\nF(o)"),
        guarantee("a && b U c; X[6 / 2 * 3] a"),
        tlsf("", "REQUIRE { X[!] a }"),
    ]));
}

#[test]
fn only_warnings_can_be_allowed() {
    assert_eq!(file("// @allow always-true\nF X o").codes(), [""; 0]);
    assert_eq!(
        file("F X o")
            .with(|o| o.allow = vec!["always-true".into()])
            .codes(),
        [""; 0]
    );
    assert_eq!(
        file("F X")
            .with(|o| o.allow = vec!["syntax-error".into()])
            .codes(),
        ["syntax-error"]
    );
    assert!(
        file("// @allow stops-at-once\n// @author me\no")
            .analysis()
            .allows("stops-at-once")
    );
}

#[test]
fn the_manual_has_a_row_for_each_code() {
    // A packaged crate comes without the manual.
    let Ok(manual) = std::fs::read_to_string(concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/../docs/diagnostics.md"
    )) else {
        return eprintln!("skipped: docs/diagnostics.md is not there");
    };
    for code in Code::ALL {
        assert!(manual.contains(&format!("| `{code}` |")), "{code}");
    }
}
