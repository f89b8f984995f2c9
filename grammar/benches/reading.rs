//! Times the reader on generated specifications: `cargo bench -p ltlf-grammar`.

use std::fmt::Write;
use std::hint::black_box;
use std::time::Duration;

use cpu_time::ThreadTime;

use ltlf_grammar::{Document, Language, Overrides};

/// A specification with about 100 bytes for each requirement, no two of them alike.
fn generate(language: Language, requirements: usize) -> String {
    let mut text = String::new();
    if language == Language::Tlsf {
        text += "INFO { SEMANTICS: Mealy,Finite }\nGLOBAL {\n  PARAMETERS { n = 1000; }\n";
        text += "  DEFINITIONS { soon(f) = f || X[!] f; }\n}\nMAIN {\n";
        text += "  INPUTS { request[n]; cancel[n]; }\n  OUTPUTS { grant[n]; busy[n]; }\n  GUARANTEE {\n";
    } else {
        text += "// @inputs request, cancel\n// @outputs grant, busy\n";
    }
    let soon = if language == Language::Tlsf {
        "soon"
    } else {
        "X[!]"
    };
    for at in 0..requirements {
        let (a, b) = (at % 1000, at / 1000);
        writeln!(text, "    G((request[{a}] && !cancel[{b}]) -> ({soon}(grant[{a}]) || (busy[{b}] U (grant[{b}] && !request[{b}]))));").unwrap();
    }
    text + if language == Language::Tlsf {
        "  }\n}\n"
    } else {
        ""
    }
}

fn timed<T>(work: impl FnOnce() -> T) -> (T, Duration) {
    let start = ThreadTime::now();
    (black_box(work()), start.elapsed())
}

/// The median of each column, in milliseconds.
fn medians<const N: usize>(rounds: usize, round: impl FnMut(usize) -> [Duration; N]) -> [f64; N] {
    let mut rows: Vec<[Duration; N]> = (0..rounds).map(round).collect();
    std::array::from_fn(|column| {
        rows.sort_by_key(|row| row[column]);
        rows[rounds / 2][column].as_secs_f64() * 1e3
    })
}

fn main() {
    let overrides = Overrides::default();
    println!(
        "Medians of CPU time, in ms. A keystroke adds a `!` to a requirement, while the last analysis is still held."
    );
    println!(
        "language requirements      bytes |    parse   analyse      link | keystroke: parse  diagnostics"
    );
    for language in [Language::Tlsf, Language::Ltlf] {
        for requirements in [10, 1_000, 10_000, 100_000] {
            let text = generate(language, requirements);
            let [parse, analyse, link] = medians(5, |_| {
                let (document, parse) = timed(|| Document::new(text.as_str(), language));
                let (analysis, analyse) = timed(|| document.analyze(&overrides));
                let (_, link) = timed(|| analysis.specification().expect("it has no errors"));
                [parse, analyse, link]
            });
            let mut document = Document::new(text.as_str(), language);
            let mut analysis = document.analyze(&overrides);
            let places: Vec<usize> = text
                .match_indices("G((")
                .map(|(at, _)| at + "G(".len())
                .collect();
            let [edit, diagnostics] = medians(9, |round| {
                let at = places[(8 - round) * places.len() / 9];
                let (_, edit) = timed(|| document.edit(at..at, "!"));
                let (_, analyse) = timed(|| analysis = document.analyze(&overrides));
                [edit, edit + analyse]
            });
            assert!(analysis.specification().is_some());
            let (name, bytes) = (format!("{language:?}"), text.len());
            println!(
                "{name:8} {requirements:12} {bytes:10} | {parse:8.2} {analyse:9.2} {link:9.2} | {edit:16.3} {diagnostics:12.2}"
            );
        }
    }
}
