//! A dry run of each token ahead of the fast loop, so that no action runs that should not.

use alloc::boxed::Box;

use precede_format::table::ParseTable;
use precede_format::{END, State, Symbol};

use crate::parser::actions::Actions;
use crate::parser::probe::{Probe, Scratch};
use crate::parser::stack::View;
use crate::sinks::limits::{Excess, Limiter, Limits};

/// Pauses a source before a token that would make the tree too high, or that comes after the end of a prefix.
pub struct Watch {
    limiter: Option<Limiter>,
    ends_early: bool,
    scratch: Scratch,
}

impl Watch {
    /// With `ends_early`, a token that cannot continue a sentence is taken for the end. `None` if there is nothing to watch.
    #[inline(always)]
    pub fn new(table: &'static ParseTable, limits: Limits, ends_early: bool) -> Option<Box<Self>> {
        if ends_early || limits.has_height() { Some(Self::boxed(table, limits, ends_early)) } else { None }
    }

    #[cold]
    fn boxed(table: &'static ParseTable, limits: Limits, ends_early: bool) -> Box<Self> {
        Box::new(Self { limiter: Limiter::of_height(table, limits), ends_early, scratch: Scratch::default() })
    }

    /// Why it has paused, unless for the end of a prefix.
    #[inline]
    pub fn excess(&self) -> Option<Excess> {
        self.limiter.as_ref()?.excess
    }

    /// Whether the parser may go on to this token.
    ///
    /// The stack comes in two parts, or the fast loop would put it together in memory for each token. Each grammar
    /// gets a copy, in which its table is a constant.
    #[inline(never)]
    pub fn allows<'input, A: Actions<'input>>(&mut self, below: &[State], top: State, kind: Symbol) -> bool {
        let mut probe = Probe { table: A::TABLE, view: View { below, top }, scratch: &mut self.scratch };
        let ends = self.ends_early && !probe.tell(kind, &mut |_| true) && probe.admits_all([END]);
        let Some(limiter) = &mut self.limiter else { return !ends };
        probe.tell(if ends { END } else { kind }, limiter);
        !ends && limiter.excess.is_none()
    }
}
