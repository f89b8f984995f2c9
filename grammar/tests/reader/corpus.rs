//! Public benchmarks, which are not part of the project: see the README for where they are sought.

use std::fs;
use std::path::{Path, PathBuf};

use ltlf_grammar::{Next, decode};
use ltlf_problem::Role;

use crate::normal_form::provably_equivalent;
use crate::support::{File, file};

/// The files of a folder of the corpus with this extension; none, with a notice, if it is absent.
fn files(folder: &str, extension: &str) -> Vec<PathBuf> {
    let beside = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared");
    let shared = std::env::var_os("LTLF_SHARED").map_or(beside, PathBuf::from);
    let Ok(entries) = fs::read_dir(shared.join("corpus").join(folder)) else {
        eprintln!(
            "skipped: there is no corpus in {}; set LTLF_SHARED",
            shared.display()
        );
        return Vec::new();
    };
    let paths = entries.map(|entry| entry.unwrap().path());
    let paths: Vec<PathBuf> = paths
        .filter(|path| path.extension().is_some_and(|e| e == extension))
        .collect();
    assert!(!paths.is_empty());
    paths
}

fn load(path: &Path) -> File {
    let read = |path: &Path| Some(decode(&fs::read(path).ok()?).unwrap().text);
    file(read(path).unwrap()).with(|overrides| overrides.part = read(&path.with_extension("part")))
}

#[test]
fn infinite_trace_files_expand_as_syfco_expands_them() {
    let differs = |path: &PathBuf| {
        let reference =
            load(&path.with_extension("expanded")).with(|o| o.outputs = Some(String::new()));
        // syfco writes a `Strict` file as if it were not; `tlsf.rs` tests what `Strict` changes.
        let mut original = load(path);
        original.text = original.text.replace(",Strict", "");
        !provably_equivalent(
            original.specification().problem(),
            reference.specification().problem(),
        )
    };
    let different: Vec<PathBuf> = files("syntcomp-ltl", "tlsf")
        .into_iter()
        .filter(differs)
        .collect();
    assert_eq!(different, [] as [PathBuf; 0]);
}

#[test]
fn belief_games_agree_with_their_ltlf_twins() {
    for path in files("belief-games", "tlsf") {
        let [game, twin] = [path.clone(), path.with_extension("ltlf")].map(|path| {
            load(&path)
                .with(|o| (o.finite, o.next) = (true, Some(Next::Strong)))
                .specification()
        });
        assert!(
            provably_equivalent(game.problem(), twin.problem()),
            "{path:?}"
        );
        for role in [Role::Input, Role::Hidden, Role::Output] {
            let count = |problem: &ltlf_problem::Problem| problem.signals_with(role).count();
            assert_eq!(count(game.problem()), count(twin.problem()), "{path:?}");
        }
    }
}

#[test]
fn converting_keeps_the_formula_and_the_roles() {
    let folders = [
        "syntcomp-ltl",
        "syntcomp-fin/chomp",
        "syntcomp-fin/counter",
        "syntcomp-fin/scutella",
    ];
    for path in folders.into_iter().flat_map(|folder| files(folder, "tlsf")) {
        crate::convert::assert_round_trips(&load(&path));
    }
}
