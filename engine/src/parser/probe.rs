//! What can come next on a stack, found by dry runs of the parse table.

use alloc::vec::Vec;

use precede_format::table::{Kinds, ParseTable};
use precede_format::{State, Symbol};

use super::stack::View;
use super::stepper::{Overlay, Stepper};
use crate::lexer::choice::Context;
use crate::sinks::{Sink, Step};

/// What a token comes to is remembered once it has reduced this many slots of a stack away.
const FAR: usize = 16;

/// A state in some slot, a token, and whether the token can come next then.
type Verdict = (State, Symbol, bool);

/// What dry runs on one stack keep between them.
#[derive(Clone, Default)]
pub struct Scratch {
    pub(super) pushed: Vec<State>,
    /// By slot. Without them, asking about a token could take a whole stack's reductions, again and again.
    verdicts: Vec<Vec<Verdict>>,
}

impl Scratch {
    /// Forgets what depends on the state in this slot or on those above it.
    #[inline(always)]
    pub fn forget_above(&mut self, slot: usize) {
        if self.verdicts.len() > slot + 1 {
            core::hint::cold_path();
            self.verdicts.truncate(slot + 1);
        }
    }
}

/// A stack that is only asked about.
pub struct Probe<'a> {
    pub table: &'static ParseTable,
    pub view: View<'a>,
    pub scratch: &'a mut Scratch,
}

impl Probe<'_> {
    /// Tells a sink the steps for a token, and says whether they end in its shift.
    #[inline(always)]
    pub fn tell(&mut self, kind: Symbol, sink: &mut impl Sink) -> bool {
        Overlay::new(self.view, &mut self.scratch.pushed).step(self.table, kind, sink).is_some()
    }

    /// Whether such a token can come next.
    #[inline]
    pub fn admits(&mut self, kind: Symbol) -> bool {
        let (far, mut is_far) = (self.view.below.len().saturating_sub(FAR), false);
        let mut stays_near = |step: Step| {
            is_far = step.slot < far;
            !is_far
        };
        self.tell(kind, &mut stays_near) || (is_far && self.admits_far(kind, far))
    }

    #[cold]
    fn admits_far(&mut self, kind: Symbol, far: usize) -> bool {
        let Scratch { pushed, verdicts } = self.scratch;
        let (mut lowest, mut passed, mut known) = (far, Vec::new(), None);
        let mut recall = |step: Step| {
            // Above the lowest slot so far may lie what only this run has pushed.
            let slot = step.slot + step.len - 1;
            if slot < lowest {
                let mut verdicts = verdicts.get(slot).into_iter().flatten();
                known = verdicts.find(|verdict| (verdict.0, verdict.1) == (step.top, kind)).map(|verdict| verdict.2);
                passed.extend(known.is_none().then_some((slot, step.top)));
                lowest = slot;
            }
            known.is_none()
        };
        let shifts =
            Overlay::new(self.view, pushed).step(self.table, kind, &mut recall).is_some() || known == Some(true);
        for (slot, top) in passed {
            verdicts.resize(verdicts.len().max(slot + 1), Vec::new());
            verdicts[slot].push((top, kind, shifts));
        }
        shifts
    }

    /// Whether these tokens can come next, one after another.
    pub fn admits_all(&mut self, kinds: impl IntoIterator<Item = Symbol>) -> bool {
        let mut overlay = Overlay::new(self.view, &mut self.scratch.pushed);
        kinds
            .into_iter()
            .all(|kind| overlay.step(self.table, kind, &mut |_| true).map(|cell| overlay.push(cell.next())).is_some())
    }

    /// All the kinds that can come next. They take their steps together, and part where a state has several reductions.
    pub fn next_tokens(&mut self) -> Kinds {
        let (table, mut found) = (self.table, Kinds::new(self.table.kind_count()));
        let (mut overlay, mut kinds) = (Overlay::new(self.view, &mut self.scratch.pushed), found.clone());
        let mut parted = Vec::new();
        kinds.words().fill(u64::MAX);
        loop {
            let shifted = kinds.words().iter().zip(table.set(table.shifts(overlay.view.top)));
            found.words().iter_mut().zip(shifted).for_each(|(word, (own, shifts))| *word |= own & shifts);
            let mut next = None;
            for (tokens, cell) in table.reductions(overlay.view.top) {
                if kinds.words().iter().zip(table.set(tokens)).any(|(own, tokens)| own & tokens != 0)
                    && let Some(other) = next.replace((tokens, cell))
                {
                    parted.push((other, kinds.clone(), overlay.view, overlay.pushed.clone()));
                }
            }
            let (tokens, cell) = match next {
                Some(next) => next,
                None => {
                    let Some(branch) = parted.pop() else { return found };
                    (_, kinds, overlay.view, *overlay.pushed) = (branch.0, branch.1, branch.2, branch.3);
                    branch.0
                }
            };
            kinds.words().iter_mut().zip(table.set(tokens)).for_each(|(word, tokens)| *word &= tokens);
            overlay.reduce(table, cell).expect("a whole stack has a state beneath each handle");
        }
    }
}

impl Context for Probe<'_> {
    #[inline(always)]
    fn top(&self) -> Symbol {
        self.table.symbol(self.view.top)
    }

    #[inline]
    fn admits(&mut self, kind: Symbol) -> bool {
        self.admits(kind)
    }

    fn admits_after(&mut self, (other, count): (Symbol, usize), kind: Symbol) -> bool {
        self.admits_all(core::iter::repeat_n(other, count).chain([kind]))
    }
}

impl Context for Stepper {
    fn top(&self) -> Symbol {
        self.top()
    }

    fn admits(&mut self, kind: Symbol) -> bool {
        self.admits(kind)
    }

    fn admits_after(&mut self, before: (Symbol, usize), kind: Symbol) -> bool {
        self.probe().admits_after(before, kind)
    }
}
