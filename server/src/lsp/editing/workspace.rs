//! Searching the declarations of the open specifications, and of those in the workspace's folders.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;
use std::sync::Arc;
use std::time::SystemTime;

use parking_lot::Mutex;
use tower_lsp::lsp_types::{InitializeParams, SymbolInformation, Url, WorkspaceFoldersChangeEvent};
use walkdir::{DirEntry, WalkDir};

use super::{symbols, view};
use crate::files;
use crate::lsp::part_files::{Stamp, path_of};
use crate::lsp::session::Session;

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
    pub(in crate::lsp) fn initialize(&self, params: &InitializeParams) {
        let folders = params
            .workspace_folders
            .iter()
            .flatten()
            .map(|folder| &folder.uri);
        self.folders
            .lock()
            .extend(folders.chain(&params.root_uri).filter_map(path_of));
    }

    pub(in crate::lsp) fn change(&self, event: WorkspaceFoldersChangeEvent) {
        let mut folders = self.folders.lock();
        for path in event
            .removed
            .iter()
            .filter_map(|folder| path_of(&folder.uri))
        {
            folders.remove(&path);
        }
        folders.extend(event.added.iter().filter_map(|folder| path_of(&folder.uri)));
    }

    /// The declarations that have the letters of `query` in order, the closest matches first.
    pub(in crate::lsp) async fn search(
        self: Arc<Self>,
        session: Arc<Session>,
        query: String,
    ) -> Option<Vec<SymbolInformation>> {
        let mut open = session.uris();
        open.sort();
        let snapshots: Vec<_> = open
            .iter()
            .filter_map(|uri| session.snapshot(uri))
            .collect();
        let search = move || {
            let in_editor: Vec<_> = snapshots
                .iter()
                .flat_map(|snapshot| symbols::declarations(snapshot))
                .collect();
            let mut index = self.index.lock();
            self.update(
                &mut index,
                &session,
                open.iter().filter_map(path_of).collect(),
            );
            let all = in_editor
                .iter()
                .chain(index.values().flat_map(|file| &file.declarations));
            let query = query.to_lowercase();
            let mut found: Vec<_> = all
                .filter_map(|symbol| Some((distance(&query, &symbol.name)?, symbol)))
                .collect();
            found.sort_by_key(|&(distance, _)| distance);
            found
                .into_iter()
                .take(MOST_RESULTS)
                .map(|(_, symbol)| symbol.clone())
                .collect()
        };
        // Reading the disk must not hold up typing.
        tokio::task::spawn_blocking(search).await.ok()
    }

    /// Makes `index` hold the specifications in the folders, but for those that are `open`.
    fn update(
        &self,
        index: &mut BTreeMap<PathBuf, Indexed>,
        session: &Session,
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
            let part = session.parts.stamp(&Url::from_file_path(&path).ok()?);
            let stamp = (metadata.modified().ok(), metadata.len(), part);
            let declarations = match previous.remove(&path) {
                Some(known) if known.stamp == stamp => known.declarations,
                _ => symbols::declarations(&view::from_disk(session, &path)?),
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

/// How far `name` is from `query`, which is in lower case. `None` if it lacks its letters.
fn distance(query: &str, name: &str) -> Option<u8> {
    let name = name.to_lowercase();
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
