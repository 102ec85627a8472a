//! A bound on work.

use std::fmt;

/// How many steps an algorithm may take. A step is about one symbol written or one rule tried.
pub struct Budget<'a> {
    limit: u64,
    spent: u64,
    progress: Option<&'a mut dyn FnMut(u64)>,
}

/// The [`Budget`] was spent before the answer was found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct OutOfBudget;

impl fmt::Display for OutOfBudget {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the budget ran out")
    }
}

impl std::error::Error for OutOfBudget {}

pub(crate) type Result<T> = std::result::Result<T, OutOfBudget>;

impl<'a> Budget<'a> {
    /// A budget of this many steps.
    pub fn new(limit: u64) -> Self {
        Self { limit, spent: 0, progress: None }
    }

    /// The same, calling `progress` now and then with the steps taken so far.
    pub fn with_progress(limit: u64, progress: &'a mut dyn FnMut(u64)) -> Self {
        Self { limit, spent: 0, progress: Some(progress) }
    }

    /// Takes some steps.
    ///
    /// # Errors
    /// If that is more than is left.
    pub fn spend(&mut self, steps: usize) -> Result<()> {
        let before = self.spent;
        self.spent = before.saturating_add(steps as u64);
        if let Some(progress) = self.progress.as_mut().filter(|_| before >> 16 != self.spent >> 16) {
            progress(self.spent);
        }
        if self.spent <= self.limit { Ok(()) } else { Err(OutOfBudget) }
    }
}

impl fmt::Debug for Budget<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Budget({} of {})", self.spent, self.limit)
    }
}
