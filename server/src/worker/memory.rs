//! The memory limit, enforced by the allocator because no system call does it on every platform.

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicIsize, Ordering::Relaxed};

/// The exit status of a worker that needed more memory than it may have, or than there is.
pub(super) const EXHAUSTED_STATUS: i32 = 86;

/// Bytes allowed, or zero outside a worker, where nothing is counted.
static LIMIT: AtomicIsize = AtomicIsize::new(0);
/// Signed, because blocks from before the limit was set may be freed after it.
static USED: AtomicIsize = AtomicIsize::new(0);

/// From now on, ends the process when it would hold more than `bytes` on the heap.
pub(super) fn limit_to(bytes: usize) {
    LIMIT.store(bytes.clamp(1, isize::MAX as usize) as isize, Relaxed);
}

struct Limited;

#[global_allocator]
static ALLOCATOR: Limited = Limited;

/// Books a change in the size of the heap, then has `allocate` make it.
#[inline]
fn counted(growth: isize, allocate: impl FnOnce() -> *mut u8) -> *mut u8 {
    let limit = LIMIT.load(Relaxed);
    if limit == 0 {
        return allocate();
    }
    if USED.fetch_add(growth, Relaxed).saturating_add(growth) <= limit {
        let block = allocate();
        if !block.is_null() {
            return block;
        }
    }
    // An allocator may not unwind, and leaving may itself allocate.
    LIMIT.store(0, Relaxed);
    std::process::exit(EXHAUSTED_STATUS)
}

// SAFETY: each method passes its arguments on to `System` and returns its answer, or never returns.
unsafe impl GlobalAlloc for Limited {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        counted(layout.size() as isize, || unsafe { System.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        counted(layout.size() as isize, || unsafe {
            System.alloc_zeroed(layout)
        })
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        counted(size as isize - layout.size() as isize, || unsafe {
            System.realloc(block, layout, size)
        })
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        if LIMIT.load(Relaxed) != 0 {
            USED.fetch_sub(layout.size() as isize, Relaxed);
        }
        unsafe { System.dealloc(block, layout) }
    }
}
