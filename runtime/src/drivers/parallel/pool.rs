//! Starting rayon's global pool, which would panic if it were left to start itself and got no threads.

use core::error::Error;
use std::sync::OnceLock;

/// What a main thread has on Linux and macOS. Rust gives other threads 2 MiB, too little for some actions that run there.
const STACK_BYTES: usize = 8 << 20;

/// How many threads the current pool has, or 1 if there can be no pool.
pub(super) fn threads() -> usize {
    static HAS_GLOBAL_POOL: OnceLock<bool> = OnceLock::new();
    // On WebAssembly rayon falls back to the calling thread, but only if it starts the pool itself.
    let has_pool =
        cfg!(target_family = "wasm") || rayon::current_thread_index().is_some() || *HAS_GLOBAL_POOL.get_or_init(start);
    if has_pool { rayon::current_num_threads() } else { 1 }
}

fn start() -> bool {
    let builder = rayon::ThreadPoolBuilder::new();
    let builder = if std::env::var_os("RUST_MIN_STACK").is_some() { builder } else { builder.stack_size(STACK_BYTES) };
    match builder.build_global() {
        Ok(()) => true,
        Err(error) if error.source().is_some() => false,
        // The program has started it, or has tried to. Only a panic tells which.
        Err(_) => std::panic::catch_unwind(rayon::current_num_threads).is_ok(),
    }
}
