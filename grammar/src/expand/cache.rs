//! Keeps the expansions of one analysis for the next.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;

use super::{Environment, Expansion, Stop, expand};
use crate::options::Next;
use crate::syntax::ItemId;

#[derive(Debug, Default)]
pub(crate) struct Cache {
    /// From the analysis before. What is not asked for again is dropped.
    old: FxHashMap<Key, Arc<Expansion>>,
    current: FxHashMap<Key, Arc<Expansion>>,
}

#[derive(Debug, PartialEq, Eq, Hash)]
struct Key {
    item: ItemId,
    whole_goal: bool,
    next: Next,
}

impl Cache {
    /// The expansion of the item at `position`. If it took more than `steps`, it is as if it had run
    /// out of them, and the caller has to treat it so.
    pub(crate) fn expansion(
        &mut self,
        environment: Environment,
        position: usize,
        whole_goal: bool,
        steps: usize,
    ) -> Arc<Expansion> {
        let item = environment.items[position].item.id;
        let key = Key {
            item,
            whole_goal,
            next: environment.next,
        };
        let is_valid = |old: &Arc<Expansion>| {
            let could_get_further =
                matches!(old.stop, Some(Stop::OutOfSteps)) && old.steps <= steps;
            let mut dependencies = old.dependencies.iter();
            !could_get_further
                && dependencies.all(|(name, meaning)| environment.meaning(name) == *meaning)
        };
        let old = self.old.remove(&key).filter(is_valid);
        let expansion =
            old.unwrap_or_else(|| Arc::new(expand(environment, position, whole_goal, steps)));
        self.current.insert(key, Arc::clone(&expansion));
        expansion
    }
}

/// The cache of a document and its clones. An analysis takes it out and puts it back, so one that
/// runs at the same time, or after a panic, merely starts from nothing.
#[derive(Clone, Debug, Default)]
pub(crate) struct SharedCache(Arc<Mutex<FxHashMap<Key, Arc<Expansion>>>>);

impl SharedCache {
    pub(crate) fn with<T>(&self, work: impl FnOnce(&mut Cache) -> T) -> T {
        let old = std::mem::take(&mut *self.lock());
        let current = FxHashMap::with_capacity_and_hasher(old.len(), Default::default());
        let mut cache = Cache { old, current };
        let result = work(&mut cache);
        *self.lock() = cache.current;
        result
    }

    fn lock(&self) -> MutexGuard<'_, FxHashMap<Key, Arc<Expansion>>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
