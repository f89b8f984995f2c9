//! Searching the declarations of the open specifications, and of those in the workspace's folders.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;
use std::sync::Arc;
use std::time::SystemTime;

use parking_lot::Mutex;
use tower_lsp::lsp_types::{SymbolInformation, Url};
use walkdir::{DirEntry, WalkDir};

use super::services::Services;
use crate::files;
use crate::lsp::report::symbols;
use crate::lsp::snapshot::{Snapshot, Stamp, path_of};

/// A workspace may be somebody's whole home folder.
const MOST_ENTRIES: usize = 100_000;
const MOST_BYTES: u64 = 32 << 20;
const MOST_RESULTS: usize = 500;

const GENERATED_FOLDERS: [&str; 2] = ["node_modules", "target"];

#[derive(Default)]
pub(in crate::lsp) struct Workspace {
    folders: Mutex<BTreeSet<PathBuf>>,
    /// Locked for a whole search, so that the searches of a burst of typing read each file once.
    index: Mutex<BTreeMap<PathBuf, Indexed>>,
}

struct Indexed {
    /// When the file was written, how long it is, and the state of its `.part` file.
    stamp: (Option<SystemTime>, u64, Stamp),
    declarations: Vec<SymbolInformation>,
}

impl Workspace {
    pub(in crate::lsp) fn add(&self, folder: &Url) {
        self.folders.lock().extend(path_of(folder));
    }

    pub(in crate::lsp) fn remove(&self, folder: &Url) {
        let path = path_of(folder);
        self.folders.lock().retain(|own| Some(own) != path.as_ref());
    }

    /// The declarations that have the letters of `query` in order, the closest matches first.
    pub(super) fn search(
        &self,
        services: &Services,
        open: &[Arc<Snapshot>],
        query: &str,
    ) -> Vec<SymbolInformation> {
        let in_editor: Vec<_> = open.iter().flat_map(|s| symbols::declarations(s)).collect();
        let mut index = self.index.lock();
        let paths = open.iter().filter_map(|open| path_of(&open.file.uri));
        self.update(&mut index, services, paths.collect());
        let on_disk = index.values().flat_map(|file| &file.declarations);
        let query = query.to_lowercase();
        let rank = |symbol| Some((distance(&query, symbol)?, symbol));
        let mut found: Vec<_> = in_editor.iter().chain(on_disk).filter_map(rank).collect();
        found.sort_by_key(|&(distance, _)| distance);
        let best = found.into_iter().take(MOST_RESULTS);
        best.map(|(_, symbol)| symbol.clone()).collect()
    }

    /// Makes `index` hold the specifications in the folders, but for those that are `open`.
    fn update(
        &self,
        index: &mut BTreeMap<PathBuf, Indexed>,
        services: &Services,
        open: BTreeSet<PathBuf>,
    ) {
        let folders = self.folders.lock().clone();
        let walks = folders.iter().flat_map(|folder| {
            WalkDir::new(folder)
                .into_iter()
                .filter_entry(is_worth_a_look)
        });
        let paths = walks.take(MOST_ENTRIES).flatten().map(DirEntry::into_path);
        let paths: BTreeSet<_> = paths
            .filter(|path| files::language_of(path).is_some() && !open.contains(path))
            .collect();
        let mut previous = std::mem::take(index);
        let mut room = MOST_BYTES;
        let read = |path: PathBuf| {
            let metadata = path.metadata().ok().filter(|metadata| metadata.is_file())?;
            room = room.checked_sub(metadata.len())?;
            let uri = Url::from_file_path(&path).ok()?;
            let part = Stamp::of(&uri, services.parts.buffer(&uri).as_ref());
            let stamp = (metadata.modified().ok(), metadata.len(), part);
            let declarations = match previous.remove(&path) {
                Some(known) if known.stamp == stamp => known.declarations,
                _ => symbols::declarations(&services.read_from_disk(uri).ok()?),
            };
            Some((
                path,
                Indexed {
                    stamp,
                    declarations,
                },
            ))
        };
        index.extend(paths.into_iter().filter_map(read));
    }
}

fn is_worth_a_look(entry: &DirEntry) -> bool {
    let name = entry.file_name().to_string_lossy();
    entry.depth() == 0 || !(name.starts_with('.') || GENERATED_FOLDERS.contains(&&*name))
}

/// How far the name of `symbol` is from `query`, which is in lower case. `None` if it lacks its letters.
fn distance(query: &str, symbol: &SymbolInformation) -> Option<u8> {
    let name = symbol.name.to_lowercase();
    let mut letters = name.chars();
    let has_letters = query
        .chars()
        .all(|wanted| letters.any(|letter| letter == wanted));
    let likenesses = [
        name == query,
        name.starts_with(query),
        name.contains(query),
        has_letters,
    ];
    (0..)
        .zip(likenesses)
        .find_map(|(distance, holds)| holds.then_some(distance))
}
