//! What the user of an editor waits for, measured through the real server:
//! `cargo bench -p ltlf-analyzer --bench editor [-- typing|hover|belief|large|behind|retry|memory]`.

// These are shared with the end-to-end tests, which use the rest of them.
#[allow(dead_code)]
#[path = "../e2e/lsp/client/mod.rs"]
mod client;
#[allow(dead_code)]
#[path = "../e2e/support.rs"]
mod support;

use std::path::{Path, PathBuf};
use std::time::Instant;

use serde_json::json;

use client::Editor;

const ROUNDS: usize = 9;
const HIDDEN: &str = "// @unobservable ";

fn main() {
    let filter = std::env::args().skip(1).find(|arg| !arg.starts_with('-'));
    let parts: &[(&str, fn())] = &[
        ("typing", typing),
        ("hover", hover),
        ("belief", belief),
        ("large", large),
        ("behind", behind),
        ("retry", retry),
        #[cfg(target_os = "linux")]
        ("memory", memory),
    ];
    for (name, run) in parts {
        if filter.as_ref().is_none_or(|filter| filter == name) {
            run();
        }
    }
}

fn milliseconds<T>(action: impl FnOnce() -> T) -> f64 {
    let started = Instant::now();
    action();
    started.elapsed().as_secs_f64() * 1e3
}

/// Prints the median and the largest of `times`, and returns the median.
fn report(name: &str, mut times: Vec<f64>) -> f64 {
    times.sort_by(f64::total_cmp);
    let (median, worst) = (times[times.len() / 2], times[times.len() - 1]);
    println!("  {name:<28} median {median:9.2} ms   worst {worst:9.2} ms");
    median
}

fn examples() -> Vec<PathBuf> {
    let entries = std::fs::read_dir(support::checkout().join("examples")).unwrap();
    let mut paths: Vec<PathBuf> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|e| e == "tlsf" || e == "ltlf"));
    paths.sort();
    paths
}

fn name(path: &Path) -> &str {
    path.file_name().unwrap().to_str().unwrap()
}

/// Each round has a new server, and its keystroke mends a syntax error, so nothing is cached.
fn typing() {
    println!("From the last keystroke to a fresh verdict, the pause included");
    for path in examples() {
        let text = std::fs::read_to_string(&path).unwrap();
        let uri = tower_lsp::lsp_types::Url::from_file_path(&path).unwrap();
        let round = |_| {
            let mut editor = Editor::start();
            let mut file = editor.open_uri(uri.as_str(), "", &format!("{text})"));
            assert_eq!(editor.verdict(&file)["state"], "invalid");
            milliseconds(|| {
                editor.edit(&mut file, text.len()..text.len() + 1, "");
                let status = editor.verdict(&file);
                assert_eq!(status["state"], status["expected"]);
            })
        };
        report(name(&path), (0..ROUNDS).map(round).collect());
    }
}

fn hover() {
    println!("A hover, at every third character");
    let corpus = support::shared("the hovers on the corpus")
        .into_iter()
        .flat_map(|shared| {
            ["coins_6.ltlf", "seek_10.ltlf"].map(|n| shared.join("corpus/belief-games").join(n))
        });
    for path in examples().into_iter().chain(corpus) {
        let mut editor = Editor::start();
        let file = open_game(&mut editor, &path, "");
        editor.request("ltlf/play/get", json!({"uri": file.uri}));
        editor.execute("ltlf.server.cancel", &file);
        let places = file.text.char_indices().step_by(3).map(|(offset, _)| {
            let params =
                json!({"textDocument": {"uri": file.uri}, "position": file.position(offset)});
            milliseconds(|| editor.request("textDocument/hover", params))
        });
        report(name(&path), places.collect());
    }
}

fn belief() {
    println!("A belief hover, on the first hidden signal");
    let models = support::shared("the belief hovers on the models").into_iter();
    let models = models.flat_map(|shared| {
        ["weigh", "wumpus", "ring", "mastermind", "battleship"]
            .map(|model| shared.join(format!("models/{model}.tlsf")))
    });
    for path in examples().into_iter().chain(models) {
        let mut editor = Editor::start();
        let file = editor.open_path(&path);
        let Some(directive) = file.text.find(HIDDEN) else {
            continue;
        };
        editor.explained(&file);
        let position = file.position(directive + HIDDEN.len());
        let place = json!({"textDocument": {"uri": file.uri}, "position": position});
        let round = |_| {
            milliseconds(|| {
                let hover = editor.request("textDocument/hover", place.clone());
                client::assert_says(&hover["contents"]["value"], "\n|");
            })
        };
        report(name(&path), (0..5 * ROUNDS).map(round).collect());
    }
}

/// An editor with 10,000 requirements open, which it solves only on request.
fn with_large_file() -> (Editor, client::File) {
    let requirement = |n| {
        format!(
            "    G (ask[{n}] -> F (serve[{n}] && !ask[{n}])); // {:50}\n",
            n
        )
    };
    let requirements: String = (0..10_000).map(requirement).collect();
    let text = format!(
        "INFO {{ TITLE: \"\" DESCRIPTION: \"\" SEMANTICS: Finite,Mealy TARGET: Mealy }}\n\
         MAIN {{ INPUTS {{ ask[10000]; }} OUTPUTS {{ serve[10000]; }} GUARANTEE {{\n{requirements}}} }}"
    );
    let mut editor = Editor::start();
    editor.configure(json!({"solve": {"trigger": "onRequest"}}));
    let file = editor.open("large.tlsf", &text);
    editor.verdict(&file);
    (editor, file)
}

fn large() {
    println!("A keystroke in 10,000 requirements");
    let (mut editor, mut file) = with_large_file();
    let at = file.position(file.find("serve[5000]").start);
    let label = format!("to diagnostics, {} KB", file.text.len() / 1000);
    let round = |_| {
        let time = milliseconds(|| {
            editor.change(
                &mut file,
                json!({"range": {"start": at, "end": at}, "text": "!"}),
            );
            editor.next_where(|m| m["method"] == "textDocument/publishDiagnostics")
        });
        editor.verdict(&file);
        time
    };
    report(&label, (0..5 * ROUNDS).map(round).collect());
}

/// The time runs from before the two slow requests are sent.
fn behind() {
    println!("A hover right behind an outline and a format of the 10,000 requirements");
    let (mut editor, large) = with_large_file();
    let door = editor.open_path(&support::checkout().join("examples/door.tlsf"));
    editor.execute("ltlf.server.solve", &door);
    editor.explained(&door);
    let outline = json!({"textDocument": {"uri": large.uri}});
    let options = json!({"tabSize": 2, "insertSpaces": true});
    let format = json!({"textDocument": {"uri": large.uri}, "options": options});
    let places = [
        ("a belief in a small file", door.at("locked;")),
        ("a signal in the same file", large.at("serve[5000]")),
    ];
    for (label, place) in places {
        let round = |_| {
            let started = Instant::now();
            let slow = [
                editor.ask("textDocument/documentSymbol", outline.clone()),
                editor.ask("textDocument/formatting", format.clone()),
            ];
            let hover = editor.request("textDocument/hover", place.clone());
            let time = started.elapsed().as_secs_f64() * 1e3;
            assert!(hover["contents"]["value"].is_string());
            for id in slow {
                assert!(editor.response(id)["result"].is_array());
            }
            editor.log.clear();
            time
        };
        report(label, (0..2 * ROUNDS).map(round).collect());
    }
}

/// The belief games of the corpus mean the strong next and Moore semantics, and do not say so.
fn open_game(editor: &mut Editor, path: &Path, more: &str) -> client::File {
    let mut text = std::fs::read_to_string(path).unwrap();
    if !path.starts_with(support::checkout().join("examples")) {
        text = format!("// @next strong\n// @semantics moore\n{text}\n{more}");
    }
    let uri = tower_lsp::lsp_types::Url::from_file_path(path).unwrap();
    editor.open_uri(uri.as_str(), "", &text)
}

/// The added requirement is one that every strategy meets, though the solver does not know that.
fn retry() {
    const ADDED: &str = "F last\n";
    let Some(shared) = support::shared("the previous strategy") else {
        return;
    };
    println!("From opening, or from adding a requirement, to the verdict");
    for game in ["coins_6.ltlf", "coins_7.ltlf", "coins_8.ltlf"] {
        let path = shared.join("corpus/belief-games").join(game);
        let afresh = || {
            let mut editor = Editor::start();
            milliseconds(|| {
                let file = open_game(&mut editor, &path, ADDED);
                assert_eq!(editor.verdict(&file)["state"], "realizable");
            })
        };
        let edited = || {
            let mut editor = Editor::start();
            let mut file = open_game(&mut editor, &path, "");
            // This waits for the strategy.
            editor.request("ltlf/play/start", json!({"uri": file.uri}));
            let end = file.text.len();
            milliseconds(|| {
                editor.edit(&mut file, end..end, ADDED);
                assert_eq!(editor.verdict(&file)["state"], "realizable");
            })
        };
        let (afresh, edited) = (0..5).map(|_| (afresh(), edited())).unzip();
        let afresh = report(&format!("{game} from scratch"), afresh);
        let edited = report(&format!("{game} after the edit"), edited);
        println!("  {:.1} times sooner", afresh / edited);
    }
}

/// Each round also solves problems that were never seen before, to fill the cache.
#[cfg(target_os = "linux")]
fn memory() {
    println!("The server's resident memory in a storm over 50 documents");
    let mut editor = Editor::start();
    let mut storm = client::storm::Storm::open(&mut editor, 50, 1);
    for round in 1..=10 {
        for gust in 0..10_000 {
            storm.gust(&mut editor);
            if gust % 100 == 0 {
                let text = format!("G (i_{round}_{gust} -> F o)");
                let file = editor.open("new.ltlf", &text);
                editor.explained(&file);
                editor.close(&file);
            }
        }
        storm.calm(&mut editor);
        editor.catch_up();
        editor.log.clear();
        let resident = client::processes::status(editor.server.id(), "VmRSS").unwrap();
        println!(
            "  after {:6} edits and requests: {resident}",
            round * 10_000
        );
    }
}
