//! Lending a job to rayon's pool, without waiting for threads that never take it up.
//!
//! A scope ends only once all its jobs have run, which in a busy pool can be never.

#![expect(unsafe_code)]

use alloc::boxed::Box;
use alloc::sync::Arc;
use core::any::Any;
use core::panic::AssertUnwindSafe;
use std::panic::{catch_unwind, resume_unwind};
use std::sync::{Mutex, PoisonError, RwLock};

type Job<'a> = &'a (dyn Fn() + Sync);

struct Loan {
    /// Locked for reading for as long as a thread runs it.
    job: RwLock<Option<Job<'static>>>,
    panic: Mutex<Option<Box<dyn Any + Send>>>,
}

impl Loan {
    fn take_up(&self) {
        // The lock is only refused once the job is being recalled.
        if let Ok(job) = self.job.try_read()
            && let Some(Err(panic)) = job.map(|job| catch_unwind(AssertUnwindSafe(job)))
        {
            *self.panic.lock().unwrap_or_else(PoisonError::into_inner) = Some(panic);
        }
    }
}

struct Recall<'a>(&'a Loan);

impl Drop for Recall<'_> {
    fn drop(&mut self) {
        *self.0.job.write().unwrap_or_else(PoisonError::into_inner) = None;
    }
}

/// Calls `lender` with a function that asks the current pool to run `job` once more.
/// Then it waits for the runs that have started, and cancels the others.
pub(super) fn lend(job: Job<'_>, lender: impl FnOnce(&dyn Fn())) {
    // SAFETY: only the lifetime changes. The reference is used only under the read lock, and
    // `recall` removes it under the write lock before this function returns or unwinds.
    let job = unsafe { core::mem::transmute::<Job<'_>, Job<'static>>(job) };
    let loan = Arc::new(Loan { job: RwLock::new(Some(job)), panic: Mutex::new(None) });
    let recall = Recall(&loan);
    lender(&|| {
        let loan = Arc::clone(&loan);
        rayon::spawn(move || loan.take_up());
    });
    drop(recall);
    if let Some(panic) = loan.panic.lock().unwrap_or_else(PoisonError::into_inner).take() {
        resume_unwind(panic);
    }
}

#[cfg(test)]
mod tests {
    use core::sync::atomic::{AtomicUsize, Ordering::SeqCst};
    use std::sync::Barrier;

    use super::*;

    fn pool(threads: usize) -> rayon::ThreadPool {
        rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap()
    }

    #[test]
    fn a_run_that_has_not_started_never_does() {
        let runs = AtomicUsize::new(0);
        pool(1).install(|| {
            lend(&|| _ = runs.fetch_add(1, SeqCst), |start| start());
            assert_eq!(rayon::yield_now(), Some(rayon::Yield::Executed));
        });
        assert_eq!(runs.load(SeqCst), 0);
    }

    #[test]
    fn a_run_that_has_started_ends_first_and_either_panic_is_passed_on() {
        for lender_panics in [false, true] {
            let (started, runs) = (Barrier::new(2), AtomicUsize::new(0));
            let job = || {
                started.wait();
                std::thread::sleep(core::time::Duration::from_millis(20));
                runs.fetch_add(1, SeqCst);
                resume_unwind(Box::new(false));
            };
            let lender = |start: &dyn Fn()| {
                start();
                started.wait();
                if lender_panics {
                    resume_unwind(Box::new(true));
                }
            };
            let (panic, runs) = pool(2).install(|| (catch_unwind(|| lend(&job, lender)), runs.load(SeqCst)));
            assert_eq!((panic.unwrap_err().downcast_ref(), runs), (Some(&lender_panics), 1));
        }
    }
}
