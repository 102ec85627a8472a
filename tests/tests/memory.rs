//! What parsers allocate. A binary of its own, since it replaces the allocator.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use precede::grammar;
use precede_examples::json::Json;
use precede_examples::tally;

struct Counting;

thread_local! {
    /// Bytes in use, their peak, and the number of allocations.
    static USAGE: Cell<(isize, isize, usize)> = const { Cell::new((0, 0, 0)) };
}

// SAFETY: all allocation is left to `System`.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let (used, peak, count) = USAGE.get();
        let used = used + layout.size().cast_signed();
        USAGE.set((used, peak.max(used), count + 1));
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        let (used, peak, count) = USAGE.get();
        USAGE.set((used - layout.size().cast_signed(), peak, count));
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

/// The peak bytes and the number of allocations of some work, which must free them all.
fn usage(work: impl FnOnce()) -> (isize, usize) {
    USAGE.set((0, 0, 0));
    work();
    let (used, peak, count) = USAGE.get();
    assert_eq!(used, 0);
    (peak, count)
}

#[test]
fn the_parsers_own_memory_depends_on_nesting_alone() {
    grammar! { parser G; token N = r"[0-9]+"; left "+"; pub E: usize { a:E "+" b:E => a + b, "(" E ")", n:N => n.len() } }
    let nested = "1+(".repeat(200) + "1" + &")".repeat(200);
    let [short, long] = [2, 500]
        .map(|count| vec![nested.as_str(); count].join("+"))
        .map(|text| usage(|| assert!(G::e().parse(&text).is_ok())));
    // A checkpoint copies the stack, here of up to 600 states, each time that the text read has grown by a quarter.
    assert!(long.0 <= short.0 + 600 * 4 && long.1 <= short.1 + 60, "{short:?} {long:?}");
}

#[test]
fn external_tokens_are_read_lazily() {
    let [short, long] =
        [2_000, 100_000].map(|count| "1 + 2;".repeat(count)).map(|text| usage(|| assert!(tally::run(&text).is_ok())));
    assert_eq!(short.0, long.0);
}

#[test]
fn endless_nesting_is_refused_in_little_memory() {
    let text = "[".repeat(10_000_000);
    assert!(usage(|| assert!(Json::value().parse(&text).is_err())).0 < 2 << 20);
}
