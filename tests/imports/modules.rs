//! The modules of a crate, and the paths that each one names.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use syn::visit::{self, Visit};
use syn::{Item, ItemMod, ItemUse, UseTree};

/// A path as its segments. A module's own path leaves out `crate`.
pub(crate) type Segments = Vec<String>;

/// The source of the module at a path.
pub(crate) type Files<'a> = &'a dyn Fn(&[String]) -> String;

#[derive(Default)]
struct Module {
    /// The items that it defines.
    defines: BTreeSet<String>,
    /// What `use` brings in, by the name that it gets.
    uses: BTreeMap<String, Segments>,
    globs: Vec<Segments>,
    /// Every path in it, imported or written out.
    paths: Vec<Segments>,
}

/// The modules of a crate, without those that only its tests have.
#[derive(Default)]
pub(crate) struct Crate(BTreeMap<Segments, Module>);

/// The file of the module at `path`, in the crate whose sources are in `folder`.
pub(crate) fn source_in(folder: &Path, path: &[String]) -> String {
    let stem = folder.join(path.join("/"));
    let candidates = ["mod.rs", "lib.rs", "main.rs"].map(|name| stem.join(name));
    let mut files = candidates.into_iter().chain([stem.with_extension("rs")]);
    // A module that is generated at build time has no file.
    (files.find_map(|file| std::fs::read_to_string(file).ok())).unwrap_or_default()
}

impl Crate {
    pub(crate) fn read(files: Files) -> Crate {
        let mut all = Crate::default();
        all.add_file(Vec::new(), files);
        all
    }

    fn add_file(&mut self, path: Segments, files: Files) {
        let file = syn::parse_file(&files(&path)).expect("the source compiles");
        self.add(path, &file.items, files);
    }

    fn add(&mut self, path: Segments, items: &[Item], files: Files) {
        let mut module = Module::default();
        for item in items {
            match item {
                Item::Mod(child) if is_for_tests(child) => {}
                Item::Mod(child) => {
                    let child_path = [path.as_slice(), &[child.ident.to_string()]].concat();
                    match &child.content {
                        Some((_, items)) => self.add(child_path, items, files),
                        None => self.add_file(child_path, files),
                    }
                }
                _ => {
                    module.defines.extend(name_of(item));
                    module.visit_item(item);
                }
            }
        }
        self.0.insert(path, module);
    }

    /// Each module, with each module that defines something that it names.
    pub(crate) fn imports(&self) -> BTreeSet<(Segments, Segments)> {
        let named = self.0.iter().flat_map(|(from, module)| {
            let paths = module.paths.iter();
            paths.filter_map(move |path| Some((from.clone(), self.home(from, path, 0)?)))
        });
        named.collect()
    }

    /// The module that defines what `path` names in the module `from`, through any re-exports.
    fn home(&self, from: &[String], path: &[String], detours: usize) -> Option<Segments> {
        const MOST_DETOURS: usize = 8;
        let mut at = from.to_vec();
        for (index, name) in path.iter().enumerate() {
            match name.as_str() {
                "crate" => at.clear(),
                "super" => drop(at.pop()),
                "self" => {}
                _ if self
                    .0
                    .contains_key(&[at.as_slice(), &path[index..=index]].concat()) =>
                {
                    at.push(name.clone());
                }
                _ if self.0[&at].defines.contains(name) => break,
                _ if detours == MOST_DETOURS => return None,
                _ => {
                    let module = &self.0[&at];
                    let by_name = module.uses.get(name).into_iter();
                    let by_name = by_name.map(|used| [used, &path[index + 1..]].concat());
                    let by_glob = module.globs.iter();
                    let by_glob = by_glob.map(|glob| [glob, &path[index..]].concat());
                    let mut ways = by_name.chain(by_glob);
                    return ways.find_map(|way| self.home(&at, &way, detours + 1));
                }
            }
        }
        Some(at)
    }
}

fn is_for_tests(module: &ItemMod) -> bool {
    module.attrs.iter().any(|attribute| {
        let condition = attribute.parse_args::<syn::Ident>();
        attribute.path().is_ident("cfg") && condition.is_ok_and(|word| word == "test")
    })
}

fn name_of(item: &Item) -> Option<String> {
    let name = match item {
        Item::Const(item) => &item.ident,
        Item::Enum(item) => &item.ident,
        Item::Fn(item) => &item.sig.ident,
        Item::Static(item) => &item.ident,
        Item::Struct(item) => &item.ident,
        Item::Trait(item) => &item.ident,
        Item::Type(item) => &item.ident,
        _ => return None,
    };
    Some(name.to_string())
}

impl Module {
    fn add_use(&mut self, tree: &UseTree, mut path: Segments) {
        let (name, alias) = match tree {
            UseTree::Path(step) => {
                path.push(step.ident.to_string());
                return self.add_use(&step.tree, path);
            }
            UseTree::Group(group) => {
                return (group.items.iter()).for_each(|tree| self.add_use(tree, path.clone()));
            }
            UseTree::Glob(_) => {
                self.globs.push(path.clone());
                return self.paths.push(path);
            }
            UseTree::Name(used) => (&used.ident, None),
            UseTree::Rename(used) => (&used.ident, Some(used.rename.to_string())),
        };
        path.extend((name != "self").then(|| name.to_string()));
        if let Some(alias) = alias.or_else(|| path.last().cloned()) {
            self.uses.insert(alias, path.clone());
        }
        self.paths.push(path);
    }
}

impl Visit<'_> for Module {
    fn visit_item_use(&mut self, item: &ItemUse) {
        self.add_use(&item.tree, Vec::new());
    }

    fn visit_path(&mut self, path: &syn::Path) {
        if path.segments.len() > 1 {
            let segments = path.segments.iter().map(|part| part.ident.to_string());
            self.paths.push(segments.collect());
        }
        visit::visit_path(self, path);
    }

    /// `pub(in path)` says who may see an item, and imports nothing.
    fn visit_visibility(&mut self, _: &syn::Visibility) {}
}
