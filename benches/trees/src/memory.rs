//! Live memory, as the bytes that were asked for. While nothing is counted, an allocation only tests a flag.

use std::alloc::{GlobalAlloc, Layout, System};
use std::collections::BTreeMap;
use std::ffi::c_void;
use std::sync::Mutex;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicIsize};

static COUNTS_RUST: AtomicBool = AtomicBool::new(false);
static RUST_BYTES: AtomicIsize = AtomicIsize::new(0);
static COUNTS_C: AtomicBool = AtomicBool::new(false);
/// Sizes by address, since `free` is not told them.
static C_BLOCKS: Mutex<BTreeMap<usize, usize>> = Mutex::new(BTreeMap::new());

/// By how many bytes some work grows Rust's heap, and its result.
pub fn of_rust<T>(work: impl FnOnce() -> T) -> (isize, T) {
    COUNTS_RUST.store(true, Relaxed);
    let result = work();
    COUNTS_RUST.store(false, Relaxed);
    (RUST_BYTES.swap(0, Relaxed), result)
}

/// How many bytes tree-sitter allocates in some work and does not free, and its result.
pub fn of_tree_sitter<T>(work: impl FnOnce() -> T) -> (usize, T) {
    COUNTS_C.store(true, Relaxed);
    let result = work();
    COUNTS_C.store(false, Relaxed);
    (std::mem::take(&mut *C_BLOCKS.lock().unwrap()).into_values().sum(), result)
}

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn count(old: usize, new: usize) {
    if COUNTS_RUST.load(Relaxed) {
        RUST_BYTES.fetch_add(new.cast_signed() - old.cast_signed(), Relaxed);
    }
}

// SAFETY: each call is handed on as it is.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(0, layout.size());
        unsafe { System.alloc(layout) }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        count(0, layout.size());
        unsafe { System.alloc_zeroed(layout) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        count(layout.size(), size);
        unsafe { System.realloc(block, layout, size) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        count(layout.size(), 0);
        unsafe { System.dealloc(block, layout) }
    }
}

mod libc {
    use std::ffi::c_void;

    unsafe extern "C" {
        pub fn malloc(size: usize) -> *mut c_void;
        pub fn calloc(count: usize, size: usize) -> *mut c_void;
        pub fn realloc(block: *mut c_void, size: usize) -> *mut c_void;
        pub fn free(block: *mut c_void);
    }
}

/// # Safety
/// No other thread may run, and tree-sitter must not have been used.
pub unsafe fn hook_tree_sitter() {
    unsafe extern "C" fn malloc(size: usize) -> *mut c_void {
        noted(unsafe { libc::malloc(size) }, size)
    }

    unsafe extern "C" fn calloc(count: usize, size: usize) -> *mut c_void {
        noted(unsafe { libc::calloc(count, size) }, count * size)
    }

    unsafe extern "C" fn realloc(block: *mut c_void, size: usize) -> *mut c_void {
        noted(unsafe { libc::realloc(forgotten(block), size) }, size)
    }

    unsafe extern "C" fn free(block: *mut c_void) {
        unsafe { libc::free(forgotten(block)) }
    }

    unsafe { tree_sitter::set_allocator(Some(tree_sitter::Allocator { malloc, calloc, realloc, free })) }
}

fn noted(block: *mut c_void, size: usize) -> *mut c_void {
    assert!(!block.is_null() || size == 0, "out of memory");
    if COUNTS_C.load(Relaxed) {
        C_BLOCKS.lock().unwrap().insert(block.addr(), size);
    }
    block
}

fn forgotten(block: *mut c_void) -> *mut c_void {
    if COUNTS_C.load(Relaxed) {
        C_BLOCKS.lock().unwrap().remove(&block.addr());
    }
    block
}
