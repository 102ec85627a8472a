//! Reading a text whose grammar has a [`Lexicon`], one lexeme at a time.

use super::BYTE_ORDER_MARK;
use super::choice::{Chooser, Context, is_verbatim};
use super::layout::Layout;
use super::scanned::ScannedToken;
use super::search::Match;
use precede_format::lexicon::Lexicon;
use precede_format::{END, INVALID, Symbol};

/// What such a lexer keeps between tokens.
#[derive(Default)]
pub struct LexerState {
    pub chooser: Chooser,
    pub layout: Layout,
    /// Under `layout`, how many tokens have been taken.
    pub count: usize,
}

/// The context for a token at `start`, which may come only after the tokens that its indentation makes.
struct Indented<'a, C> {
    context: &'a mut C,
    lexicon: &'static Lexicon,
    layout: &'a Layout,
    text: &'a str,
    start: usize,
}

impl<C: Context> Context for Indented<'_, C> {
    fn top(&self) -> Symbol {
        self.context.top()
    }

    #[inline(always)]
    fn admits(&mut self, kind: Symbol) -> bool {
        match self.lexicon.layout.and_then(|kinds| self.layout.pending(kinds, self.text.as_bytes(), self.start)) {
            Some(before) => self.context.admits_after(before, kind),
            None => self.context.admits(kind),
        }
    }
}

impl LexerState {
    /// The token or skipped part at `position`, or a token of `layout` before it. A token stays the next until it is taken.
    ///
    /// `skip_blanks` and `scan` are those of the generated lexer.
    #[inline(always)]
    pub fn lexeme(
        &mut self,
        lexicon: &'static Lexicon,
        (text, position): (&str, usize),
        skip_blanks: impl FnOnce(usize) -> usize,
        scan: impl FnOnce(usize) -> Match,
        context: &mut impl Context,
    ) -> ScannedToken {
        if let Some(kinds) = lexicon.layout.filter(|_| self.layout.is_due()) {
            return self.layout.due(kinds);
        }
        let is_verbatim = is_verbatim(lexicon, context);
        let start = if is_verbatim { position } else { skip_blanks(position) };
        let (kind, end) = match () {
            () if start >= text.len() => (END, start),
            () if is_verbatim => self.verbatim(lexicon, (text, start), context),
            () => {
                let context = &mut Indented { context, lexicon, layout: &self.layout, text, start };
                self.chooser.choose(lexicon, (text, start), || scan(start), context)
            }
        };
        let scanned = ScannedToken { kind, start, end };
        let Some(kinds) = lexicon.layout else { return scanned };
        if kind.is_skip() {
            self.layout.skip(lexicon.flags(kind), text.as_bytes(), start..end);
        } else if !self.layout.is_open() || kind == END {
            self.layout.meet(text.as_bytes(), scanned);
            if self.layout.is_due() {
                return self.layout.due(kinds);
            }
        }
        scanned
    }

    /// The lexeme at a place where a verbatim token can come. A line break that no token takes there may still end the line.
    fn verbatim(&mut self, lexicon: &Lexicon, (text, start): (&str, usize), context: &mut dyn Context) -> Match {
        let found = self.chooser.settle(lexicon, (text, start), None, true, context);
        let ends_line = found.0 == INVALID
            && text[start..].starts_with(['\n', '\r'])
            && lexicon.layout.is_some_and(|[newline, ..]| context.admits(newline));
        if ends_line { self.chooser.settle(lexicon, (text, start), None, false, context) } else { found }
    }

    /// Moves past the token that [`Self::lexeme`] gave, and says whether `layout` made it.
    #[inline(always)]
    pub fn take(&mut self, lexicon: &Lexicon, kind: Symbol) -> bool {
        if lexicon.layout.is_none() {
            return false;
        }
        self.count += 1;
        let is_made = self.layout.is_due();
        if is_made {
            self.layout.take_due()
        } else {
            self.layout.take(lexicon.flags(kind))
        }
        is_made
    }

    /// The same state without what has been learnt about the text.
    pub(super) fn afresh(&self) -> Self {
        let chooser = Chooser::searching(self.chooser.searches_until == usize::MAX);
        Self { chooser, layout: self.layout.clone(), count: self.count }
    }

    /// A reading of a text, and where it starts: past a byte-order mark that nothing which can come there matches.
    pub fn start(lexicon: &'static Lexicon, text: &str, context: &mut dyn Context) -> (Self, usize) {
        let mut this = Self::default();
        let is_marked = text.starts_with(BYTE_ORDER_MARK) && {
            let is_verbatim = is_verbatim(lexicon, context);
            Chooser::default().settle(lexicon, (text, 0), None, is_verbatim, context).0 == INVALID
        };
        let start = if is_marked { BYTE_ORDER_MARK.len_utf8() } else { 0 };
        this.layout.begin(start);
        (this, start)
    }
}
