//! What can come next on a stack.
//!
//! A [`Recogniser`] keeps, beside each symbol, the class of the stack up to there. Whether a symbol
//! can be pushed is then one lookup, and the tokens that can come next are found all at once.

pub mod kinds;

use alloc::vec::Vec;

use self::kinds::Kinds;
use crate::lexer::choice::Context;
use crate::machine::Machine;
use crate::machine::decide::Step;
use crate::machine::symbols::HOLES;
use crate::tables::plan::Plan;
use crate::tables::prefixes::Prefix;

/// What a token comes to is remembered once it has reduced this many slots of a stack away.
const FAR: usize = 16;

/// A symbol in some slot, a token, and whether the token can come next then.
type Verdict = (u16, u16, bool);

/// A parser without actions. It follows the plan, but refuses any step that leaves a hopeless stack.
#[derive(Clone)]
pub struct Recogniser {
    pub plan: &'static Plan,
    machine: Machine,
    /// The class of the stack up to each slot.
    classes: Vec<Prefix>,
    /// The slots below this are as they were at the last [`Self::mark`].
    intact: usize,
    /// The other slots of that time, from the top down.
    popped: Vec<(u16, Prefix)>,
    /// The height after the last shift or rewind.
    height: usize,
    /// By slot. Without them, asking about a token could take a whole stack's reductions, again and again.
    verdicts: Vec<Vec<Verdict>>,
}

impl Recogniser {
    pub fn new(plan: &'static Plan, bottom: u16) -> Self {
        let (machine, mut classes, popped) =
            (Machine::empty(usize::MAX), Vec::with_capacity(64), Vec::with_capacity(32));
        classes.resize(HOLES, Prefix::EMPTY);
        let mut this = Self { plan, machine, classes, intact: 0, popped, height: 0, verdicts: Vec::new() };
        this.replace(0, bottom);
        this.mark();
        this
    }

    /// One with the [`Self::symbols`] that another had after a shift.
    pub(crate) fn resume(plan: &'static Plan, symbols: &[u16]) -> Self {
        let mut this = Self::new(plan, symbols[0]);
        let is_viable = symbols[1..].iter().all(|&symbol| this.replace(0, symbol));
        debug_assert!(is_viable, "the other had them");
        this.mark();
        this
    }

    /// The stack, from the bottom marker up.
    pub fn symbols(&self) -> &[u16] {
        &self.machine.symbols.as_slice()[HOLES..]
    }

    /// The height of the stack, counted as a machine does.
    #[inline]
    pub fn len(&self) -> usize {
        self.classes.len()
    }

    #[inline]
    pub fn top(&self) -> u16 {
        self.machine.symbols.as_slice()[self.len() - 1]
    }

    pub fn far_reads(&self) -> usize {
        self.machine.memo.reads
    }

    /// The plan's next step, which may be hopeless.
    pub fn decide(&mut self, kind: u16) -> Step {
        self.machine.decide(self.plan, kind)
    }

    /// Makes one step of the plan. Returns `None` if the token cannot continue the text.
    pub fn step(&mut self, kind: u16) -> Option<Step> {
        self.step_inline(kind)
    }

    /// The same, for a loop that does little else.
    #[inline(always)]
    pub(crate) fn step_inline(&mut self, kind: u16) -> Option<Step> {
        let step = self.machine.decide(self.plan, kind);
        let (label, len, symbol) = match step {
            Step::Shift { label } => (label, 0, kind),
            Step::Reduce(reduction, len) => (reduction.label(), len, self.plan.result(reduction.number)),
            Step::Error { .. } => return None,
        };
        // A label that is popped at once need not be checked: if its rule is viable, so was it.
        let viable = (len > 0 || label == self.top() || self.replace(1, label)) && self.replace(len, symbol);
        if let Step::Shift { .. } = step {
            self.height = self.len();
        }
        (viable && !self.runs_away()).then_some(step)
    }

    /// Reduces by a rule whose handle is on the stack, and says whether that leaves any hope.
    pub fn reduce(&mut self, rule: u16) -> bool {
        let rule = self.plan.rule(rule);
        self.replace(rule.len(), rule.left()) && !self.runs_away()
    }

    fn runs_away(&self) -> bool {
        self.len() > self.height + self.plan.max_climb()
    }

    /// Notes the stack, for [`Self::rewind`].
    #[inline]
    pub(crate) fn mark(&mut self) {
        self.verdicts.truncate(self.intact + 1);
        (self.intact, self.height) = (self.len(), self.len());
        self.popped.clear();
    }

    /// Goes back to the stack of the last mark.
    pub(crate) fn rewind(&mut self) {
        self.truncate(self.intact);
        while let Some((symbol, class)) = self.popped.pop() {
            self.place(symbol, class);
        }
        (self.intact, self.height) = (self.len(), self.len());
    }

    /// Makes all steps up to the shift of a token. If it cannot come next, the stack stays as it is.
    pub fn read(&mut self, kind: u16) -> bool {
        self.mark();
        let shifts = self.shifts(kind);
        if !shifts {
            self.rewind();
        }
        shifts
    }

    fn shifts(&mut self, kind: u16) -> bool {
        core::iter::from_fn(|| self.step(kind)).any(|step| matches!(step, Step::Shift { .. }))
    }

    /// Whether such a token can come next. It marks the stack, and leaves it as it is.
    #[inline]
    pub fn admits(&mut self, kind: u16) -> bool {
        self.mark();
        self.plan.prefixes.settles(self.classes[self.len() - 1], kind).unwrap_or_else(|| self.try_out(kind))
    }

    /// The same for several tokens in a row.
    pub(crate) fn admits_all(&mut self, kinds: impl IntoIterator<Item = u16>) -> bool {
        self.mark();
        let shifts = kinds.into_iter().all(|kind| self.shifts(kind));
        self.rewind();
        shifts
    }

    /// Makes the steps for a token until it is known whether they end in its shift, and takes them back.
    fn try_out(&mut self, kind: u16) -> bool {
        let (height, mut passed) = (self.len(), Vec::new());
        let shifts = loop {
            match self.step(kind) {
                Some(Step::Reduce(..)) => {}
                step => break step.is_some(),
            }
            let (slot, top) = (self.len() - 1, self.top());
            if let Some(known) = self.plan.prefixes.settles(self.classes[slot], kind) {
                break known;
            } else if slot == self.intact && slot + FAR < height {
                let mut verdicts = self.verdicts.get(slot).into_iter().flatten();
                match verdicts.find(|verdict| (verdict.0, verdict.1) == (top, kind)) {
                    Some(verdict) => break verdict.2,
                    None => passed.push((slot, top)),
                }
            }
        };
        self.rewind();
        for (slot, top) in passed {
            self.verdicts.resize(self.verdicts.len().max(slot + 1), Vec::new());
            self.verdicts[slot].push((top, kind, shifts));
        }
        shifts
    }

    /// All the kinds that [`Self::admits`]: those that follow the stack, or follow it once rules have ended.
    pub fn next_tokens(&mut self) -> Kinds {
        let (prefixes, mut kinds, mut refuses) = (&self.plan.prefixes, Kinds::new(self.plan), false);
        // Slots, each with a symbol that a rule would put there and whether that has been followed up.
        let mut pending: Vec<(usize, u16, bool)> = Vec::with_capacity(32);
        let (mut slot, mut class) = (self.len() - 1, self.classes.last().copied());
        loop {
            if let Some(class) = class {
                kinds.0.iter_mut().zip(prefixes.tokens(class)).for_each(|(word, more)| *word |= more);
                refuses |= prefixes.refuses(class);
                for ending in prefixes.endings(class) {
                    let result = (slot + 1 - ending.len, ending.left);
                    if pending.iter().all(|&(slot, symbol, _)| (slot, symbol) != result) {
                        pending.push((result.0, result.1, false));
                    }
                }
            }
            // Rules only lead down, so going from the top keeps the list short.
            let Some(next) = pending.iter_mut().filter(|next| !next.2).max_by_key(|next| next.0) else { break };
            (slot, class, next.2) = (next.0, prefixes.after(self.classes[next.0 - 1], next.1), true);
            pending.retain(|other| other.0 <= slot);
        }
        // Most levels only choose among ways to a token. But `nonassoc` closes them, and an empty rule can win for ever.
        if refuses {
            let doubtful = Kinds(kinds.0.iter().zip(prefixes.refusable()).map(|(word, mask)| word & mask).collect());
            for kind in doubtful.iter().filter(|&kind| !self.admits(kind)) {
                kinds.remove(kind);
            }
        }
        kinds
    }

    /// Whether the `len` symbols below a slot are these, and `left` can stand in the place of the first.
    pub(crate) fn has_begun(&self, slot: usize, symbols: impl Iterator<Item = u16>, len: usize, left: u16) -> bool {
        slot >= HOLES + len
            && symbols.eq(self.machine.symbols.as_slice()[slot - len..slot].iter().copied())
            && self.plan.prefixes.after(self.classes[slot - len - 1], left).is_some()
    }

    /// Whether a phrase of this symbol can start with the top one.
    pub(crate) fn is_open(&self, symbol: u16) -> bool {
        self.has_begun(self.len() - 1, core::iter::empty(), 0, symbol)
    }

    /// Takes over the stack of a machine, unless that stack is hopeless.
    pub(crate) fn adopt(&mut self, symbols: &[u16]) -> bool {
        let shared =
            self.machine.symbols.as_slice().iter().zip(symbols).take_while(|(own, other)| own == other).count();
        self.mark();
        self.truncate(shared);
        let viable = symbols[shared..].iter().all(|&symbol| self.replace(0, symbol));
        if !viable {
            self.rewind();
        }
        viable
    }

    /// Follows a machine whose slots below `seen` are as they were at the last call, unless its stack is hopeless.
    #[inline]
    pub fn catch_up(&mut self, symbols: &[u16], seen: usize) -> bool {
        let shared = seen.max(HOLES).min(self.len());
        self.machine.truncate(shared);
        self.classes.truncate(shared);
        self.intact = self.intact.min(shared);
        symbols[shared..].iter().all(|&symbol| self.replace(0, symbol))
    }

    /// Puts a symbol in the place of the top `len`, if it can stand there.
    #[inline(always)]
    fn replace(&mut self, len: usize, symbol: u16) -> bool {
        let base = self.len() - len;
        let Some(class) = self.plan.prefixes.after(self.classes[base - 1], symbol) else { return false };
        self.truncate(base);
        self.place(symbol, class);
        true
    }

    #[inline(always)]
    fn place(&mut self, symbol: u16, class: Prefix) {
        let pushed = self.machine.symbols.push(symbol);
        debug_assert!(pushed, "the stack has no limit");
        self.classes.push(class);
    }

    #[inline(always)]
    fn truncate(&mut self, len: usize) {
        while self.intact > len {
            self.intact -= 1;
            self.popped.push((self.machine.symbols.as_slice()[self.intact], self.classes[self.intact]));
        }
        self.machine.truncate(len);
        self.classes.truncate(len);
    }
}

impl Context for Recogniser {
    fn top(&self) -> u16 {
        self.top()
    }

    fn admits(&mut self, kind: u16) -> bool {
        self.admits(kind)
    }

    fn admits_after(&mut self, (other, count): (u16, usize), kind: u16) -> bool {
        self.admits_all(core::iter::repeat_n(other, count).chain([kind]))
    }
}
