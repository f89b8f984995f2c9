//! Imports run one way: no modules name each other in a circle, apart from a parent and its children.
//!
//! A module counts together with all its children, so two folders may not import each other either.
//! `cargo modules --acyclic` does not serve: it takes a type and its own methods for a circle.

mod modules;

use std::collections::{BTreeMap, VecDeque};
use std::path::Path;

use modules::{Crate, Files, Segments};

/// For a module, each sibling that it imports, and one import that shows it.
type Graph = BTreeMap<Segments, BTreeMap<Segments, String>>;

fn between_siblings(files: Files) -> Graph {
    let mut graph = Graph::new();
    for (from, to) in Crate::read(files).imports() {
        if let Some(fork) = from.iter().zip(&to).position(|(a, b)| a != b) {
            let example = format!("{} imports {}", from.join("::"), to.join("::"));
            let targets = graph.entry(from[..=fork].to_vec()).or_default();
            targets.entry(to[..=fork].to_vec()).or_insert(example);
        }
    }
    graph
}

/// The imports along a shortest way from `start` back to itself.
fn circle_through<'a>(graph: &'a Graph, start: &Segments) -> Option<Vec<&'a str>> {
    let mut seen = Vec::new();
    let mut ways = VecDeque::from([(start, Vec::new())]);
    while let Some((at, way)) = ways.pop_front() {
        for (next, example) in graph.get(at).into_iter().flatten() {
            let longer = [way.as_slice(), &[example.as_str()]].concat();
            if next == start {
                return Some(longer);
            } else if !seen.contains(&next) {
                seen.push(next);
                ways.push_back((next, longer));
            }
        }
    }
    None
}

fn circles(files: Files) -> Vec<String> {
    let graph = between_siblings(files);
    let found = graph.keys().filter_map(|m| circle_through(&graph, m));
    let mut circles: Vec<String> = found
        .map(|mut imports| {
            imports.sort_unstable();
            imports.join("; ")
        })
        .collect();
    circles.sort();
    circles.dedup();
    circles
}

#[test]
fn no_modules_import_each_other_in_a_circle() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let mut found = Vec::new();
    for name in ["problem", "grammar", "synthesis", "server"] {
        let folder = root.join(name).join("src");
        let files = |path: &[String]| modules::source_in(&folder, path);
        assert!(!files(&[]).is_empty(), "{name} has no sources");
        found.extend(circles(&files).iter().map(|c| format!("{name}: {c}")));
    }
    assert!(found.is_empty(), "circles:\n{}", found.join("\n"));
}

#[test]
fn a_circle_is_seen_through_folders_and_re_exports() {
    let circles_in = |source: &str| circles(&|_| source.to_owned());
    let one_way = "pub use a::*;
        mod a { pub struct A; pub use x::X; mod x { use super::A; pub struct X; } }
        mod b { use crate::X; pub fn f() {} }";
    assert_eq!(circles_in(one_way), [""; 0]);
    let round = one_way.replace("pub struct A;", "pub struct A; fn g() { crate::b::f() }");
    assert_eq!(circles_in(&round), ["a imports b; b imports a::x"]);
}
