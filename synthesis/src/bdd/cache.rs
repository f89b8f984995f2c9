//! Recent results of operations. A new result overwrites whatever shared its place.

use super::{Bdd, mix};

/// Three operands, or fewer and the tag of the operation.
pub(super) type Key = [u32; 3];

/// Handles stay below this value, so the ones above are free to name operations.
pub(super) const FIRST_TAG: u32 = 1 << 31;

#[derive(Clone, Copy)]
#[repr(align(16))]
struct Entry {
    key: Key,
    result: Bdd,
}

/// No operation on constants alone is ever looked up.
const EMPTY: Entry = Entry {
    key: [0; 3],
    result: Bdd::TRUE,
};

#[derive(Clone)]
pub(super) struct Cache {
    entries: Vec<Entry>,
    shift: u32,
}

impl Cache {
    pub(super) fn with_bits(bits: u32) -> Cache {
        Cache {
            entries: vec![EMPTY; 1 << bits],
            shift: 64 - bits,
        }
    }

    pub(super) fn bits(&self) -> u32 {
        64 - self.shift
    }

    pub(super) fn bytes(&self) -> usize {
        self.entries.len() * size_of::<Entry>()
    }

    #[inline]
    fn place(&self, key: Key) -> usize {
        (mix(key[0], key[1], key[2]) >> self.shift) as usize
    }

    #[inline]
    pub(super) fn get(&self, key: Key) -> Option<Bdd> {
        let entry = &self.entries[self.place(key)];
        (entry.key == key).then_some(entry.result)
    }

    #[inline]
    pub(super) fn put(&mut self, key: Key, result: Bdd) {
        let place = self.place(key);
        self.entries[place] = Entry { key, result };
    }

    pub(super) fn double(&mut self) {
        let old = std::mem::replace(self, Cache::with_bits(self.bits() + 1));
        for entry in old.entries {
            self.put(entry.key, entry.result);
        }
    }

    pub(super) fn clear(&mut self) {
        self.entries.fill(EMPTY);
    }
}
