//! Reading a text that may go on: its tokens and skipped parts, and which of them more text could change.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::Range;

use super::callbacks::Callbacks;
use super::choice::{Anywhere, Chooser, Context, is_verbatim};
use super::dead_ends::{DeadEnds, TOLERATED};
use super::layout::{Layout, Misfit};
use super::scanned::ScannedToken;
use super::search::Outcomes;
use super::state::LexerState;
use super::{BYTE_ORDER_MARK, Lexer};
use precede_format::automaton::{Automaton, LexState};
use precede_format::lexicon::{CONTEXTUAL, Lexicon};
use precede_format::{END, INVALID, Symbol, UNCLOSED};

/// A token or a skipped part.
#[derive(Clone, Copy)]
pub struct Lexeme {
    pub scanned: ScannedToken,
    /// A number that grows with each token: its start, or under `layout` how many came before.
    pub place: usize,
    /// Whether `layout` made it.
    pub is_made: bool,
    /// If the scan that found it went on to the end of the text, the state there.
    pub(crate) open: Option<LexState>,
    /// If a function finds no end to what starts here, the end of its opening.
    pub(crate) unclosed: Option<usize>,
}

impl Lexeme {
    /// Whether more text may change what starts here.
    pub fn is_open(self) -> bool {
        self.open.is_some() || self.unclosed.is_some()
    }
}

pub struct Lexemes<'input> {
    pub lexer: Lexer,
    pub text: &'input str,
    pub position: usize,
    /// The farthest end of a scan's match.
    reach: usize,
    dead_ends: DeadEnds<'input>,
    outcomes: Outcomes,
    reading: Option<(&'static Lexicon, Box<LexerState>)>,
}

/// A copy has learnt nothing about the text, since that may be much.
impl Clone for Lexemes<'_> {
    fn clone(&self) -> Self {
        self.afresh(self.text, self.position)
    }
}

impl<'input> Lexemes<'input> {
    fn afresh<'other>(&self, text: &'other str, position: usize) -> Lexemes<'other> {
        let reading = self.reading.as_ref().map(|(lexicon, reading)| (*lexicon, Box::new(reading.afresh())));
        let (dead_ends, outcomes) = Default::default();
        Lexemes { lexer: self.lexer, text, position, reach: 0, dead_ends, outcomes, reading }
    }

    /// The same state, after a token or at the start, in another text.
    pub fn moved<'other>(&self, text: &'other str, position: usize) -> Lexemes<'other> {
        let mut moved = self.afresh(text, position);
        moved.reading.iter_mut().for_each(|(_, reading)| reading.layout.begin(position));
        moved
    }

    /// How far scans have read beyond their matches.
    #[inline]
    pub(crate) fn horizon(&self) -> usize {
        self.dead_ends.horizon().max(self.reading.as_ref().map_or(0, |(_, reading)| reading.chooser.horizon()))
    }

    pub(crate) fn layout(&self) -> Option<&Layout> {
        self.reading.as_ref().map(|(_, reading)| &reading.layout)
    }

    /// Starts past a byte-order mark that no pattern matches.
    pub fn new(lexer: Lexer, text: &'input str, context: &mut dyn Context) -> Self {
        let (mut dead_ends, outcomes) = Default::default();
        let (reading, position) = match lexer.lexicon {
            Some(lexicon) => {
                let (mut reading, position) = LexerState::start(lexicon, text, context);
                reading.chooser = Chooser::searching(lexer.scan.is_none());
                (Some((lexicon, Box::new(reading))), position)
            }
            None if text.starts_with(BYTE_ORDER_MARK) && lexer.scan(text, 0, &mut dead_ends).0 == INVALID => {
                (None, BYTE_ORDER_MARK.len_utf8())
            }
            None => (None, 0),
        };
        // Had more text let a pattern match the mark, it would not have been passed.
        let is_tentative = position > 0 && lexer.automaton.next(LexState::START, BYTE_ORDER_MARK).is_some();
        let reach = if is_tentative { usize::MAX } else { 0 };
        Self { lexer, text, position, reach, dead_ends, outcomes, reading }
    }

    /// Starts right after a token of the text, with what `layout` knew there.
    pub(crate) fn resume(lexer: Lexer, text: &'input str, position: usize, layout: Option<&Layout>) -> Self {
        let reading = lexer.lexicon.map(|lexicon| {
            let mut reading = LexerState::default();
            (reading.chooser, reading.layout) =
                (Chooser::searching(lexer.scan.is_none()), layout.cloned().unwrap_or_default());
            reading.layout.begin(position);
            (lexicon, Box::new(reading))
        });
        let (dead_ends, outcomes) = Default::default();
        Self { lexer, text, position, reach: 0, dead_ends, outcomes, reading }
    }

    /// The lexemes so far depend on no text from here on, but for what [`Self::callbacks`] gave.
    #[inline]
    pub(crate) fn lookahead_end(&self) -> usize {
        let reach = self.reach.max(self.reading.as_ref().map_or(0, |(_, reading)| reading.chooser.reach));
        reach.max(self.horizon()).max(self.position).saturating_add(self.lexer.slack())
    }

    /// Adds the calls of functions that are not `#[bounded]`, which were made for the last lexeme.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn callbacks(&self, all: &mut Callbacks) {
        let chosen =
            self.reading.as_ref().and_then(|(_, reading)| reading.chooser.callbacks.as_deref()).unwrap_or_default();
        if self.dead_ends.callback.is_some() || !chosen.is_empty() {
            let asked = self.dead_ends.callback.iter().chain(chosen);
            asked
                .filter(|callback| !self.automaton().bounded.contains(&callback.kind))
                .for_each(|&callback| all.add(callback));
        }
    }

    /// Lets `layout` take the end of the text for the start of another token.
    pub fn go_on(&mut self) {
        self.reading.iter_mut().for_each(|(_, reading)| reading.layout.goes_on = true);
    }

    fn automaton(&self) -> &'static Automaton {
        self.lexer.automaton
    }

    /// The next lexeme, and then the end for ever. Whether it is open is not looked into.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn read(&mut self, mut context: &mut dyn Context) -> Lexeme {
        let (lexer, text, start) = (self.lexer, self.text, self.position);
        self.dead_ends.callback = None;
        let mut scan = |start: usize| {
            let (kind, end) = lexer.scan(text, start, &mut self.dead_ends);
            self.reach = self.reach.max(if kind == UNCLOSED { usize::MAX } else { end });
            (kind, end)
        };
        let (mut place, mut is_made) = (start, false);
        let scanned = match &mut self.reading {
            Some((lexicon, reading)) => {
                reading.chooser.doubts = false;
                reading.chooser.callbacks.iter_mut().for_each(Vec::clear);
                let scanned = reading.lexeme(lexicon, (text, start), |start| start, scan, &mut context);
                place = if lexicon.layout.is_some() { reading.count } else { start };
                if !scanned.kind.is_skip() && scanned.kind != END {
                    is_made = reading.take(lexicon, scanned.kind);
                }
                scanned
            }
            None => {
                let (kind, end) = if start == text.len() { (END, start) } else { scan(start) };
                ScannedToken { kind, start, end }
            }
        };
        self.position = start.max(scanned.end);
        Lexeme { scanned, place, is_made, open: None, unclosed: (scanned.kind == UNCLOSED).then_some(scanned.end) }
    }

    /// The next lexeme, and then the end for ever. Nothing follows one that is invalid or unclosed.
    #[inline]
    pub fn next(&mut self, context: &mut dyn Context) -> Lexeme {
        let (lexeme, len) = (self.read(context), self.text.len());
        // The search in the table notes how far it has read only if that is well past its match.
        let is_searched = self.reading.is_some() || self.lexer.scan.is_none();
        let unnoted = self.automaton().overshoot.max(if is_searched { TOLERATED } else { 0 });
        let is_near = len.saturating_sub(lexeme.scanned.end) <= unnoted || self.dead_ends.has_met_the_end();
        if is_near || lexeme.is_made || self.horizon() == len { self.with_openings(lexeme) } else { lexeme }
    }

    /// The lexeme, with what the end of the text leaves open in it.
    #[inline(never)]
    fn with_openings(&mut self, mut lexeme: Lexeme) -> Lexeme {
        let (ScannedToken { kind, start, .. }, text) = (lexeme.scanned, self.text);
        if start == text.len() || (lexeme.is_made && self.ends_line(kind)) {
            return lexeme;
        }
        lexeme.open = self.outcomes.at_end(self.lexer.automaton, text, start);
        if let Some(lexicon) = self.lexer.lexicon.filter(|_| lexeme.is_made) {
            let (kind, end) = Chooser::default().settle(lexicon, (text, start), None, false, &mut Anywhere(lexicon));
            lexeme.unclosed = (kind == UNCLOSED).then_some(end);
        }
        lexeme
    }

    /// Whether this is the kind that `layout` makes at the end of a line.
    pub(crate) fn ends_line(&self, kind: Symbol) -> bool {
        self.lexer.layout().is_some_and(|kinds| kinds[0] == kind)
    }

    /// Whether the text ends inside the lexeme, or inside a longer token that starts where it does.
    pub fn is_unfinished(&self, Lexeme { scanned, open, unclosed, .. }: Lexeme) -> bool {
        let lacks_match = |state: LexState| match self.reading {
            Some(_) => scanned.kind == INVALID || scanned.end < self.text.len(),
            None => self.automaton().matches(state).next().is_none(),
        };
        unclosed.is_some() || open.is_some_and(lacks_match)
    }

    /// The other kinds that more text can make of what starts at the lexeme.
    pub fn growths(&self, Lexeme { scanned, open, is_made, unclosed, .. }: Lexeme) -> impl Iterator<Item = Symbol> {
        let automaton = self.automaton();
        let opening = unclosed.and_then(|end| automaton.after(&self.text[scanned.start..end]));
        let longer = open.into_iter().flat_map(move |state| automaton.growths(state, &self.text[scanned.start..]));
        let is_extended =
            move |&kind: &Symbol| self.lexer.lexicon.is_none_or(|lexicon| lexicon.extender(kind).is_some());
        let opened = opening.into_iter().flat_map(|state| automaton.matches(state)).filter(is_extended);
        // Indentation counts before any token, and before no comment. And more skipped text does not take back the end of a line.
        let has_ended = !is_made && self.layout().is_some_and(Layout::is_due);
        opened.chain(longer).filter(move |&kind| if !kind.is_skip() { !is_made } else { !has_ended })
    }

    /// Whether a token or skipped text of this kind can come next.
    pub fn fits(&self, kind: Symbol, context: &mut dyn Context) -> bool {
        if !kind.is_skip() {
            return context.admits(kind);
        }
        self.lexer.lexicon.is_none_or(|lexicon| !is_verbatim(lexicon, context))
    }

    /// Whether more text could make a guard choose another match than the last lexeme, and one that fits.
    #[inline]
    pub fn is_in_doubt(&self, last: Lexeme, context: &mut dyn Context) -> bool {
        !last.is_made
            && self.reading.as_ref().is_some_and(|(_, reading)| reading.chooser.doubts)
            && self.has_rival(last, context)
    }

    fn has_rival(&self, last: Lexeme, context: &mut dyn Context) -> bool {
        (self.automaton().states(&self.text[last.scanned.start..]).take(TOLERATED).chain(last.open))
            .flat_map(|state| self.automaton().matches(state))
            .any(|kind| kind != last.scanned.kind && self.fits(kind, context))
    }

    /// What the lexer would have read in the place of a token, had it heeded no context.
    pub fn without_context(&self, scanned: ScannedToken) -> ScannedToken {
        let Some(lexicon) = self.lexer.lexicon.filter(|lexicon| lexicon.is_contextual || scanned.kind == INVALID)
        else {
            return scanned;
        };
        let (text, start) = (self.text, scanned.start);
        let (kind, end) = match Chooser::default().settle(lexicon, (text, start), None, false, &mut Anywhere(lexicon)) {
            (INVALID, end) => (INVALID, end.max(self.lexer.scan(text, start, &mut DeadEnds::default()).1)),
            (kind, _) if kind.is_skip() && scanned.kind == INVALID => (kind, text.ceil_char_boundary(start + 1)),
            (kind, _) if (kind.is_skip() || kind == UNCLOSED) && scanned.kind != INVALID => return scanned,
            found => found,
        };
        ScannedToken { kind, start, end }
    }

    /// What is wrong with the indentation, if anything, and where that is.
    pub(crate) fn misfit(&self) -> Option<(Misfit, Range<usize>)> {
        self.reading.as_ref()?.1.layout.misfit()
    }

    /// The state after one more character, if an open lexeme can take that and still become something that is tried here.
    pub fn after(&self, lexeme: Lexeme, c: char, context: &mut dyn Context) -> Option<LexState> {
        let (automaton, is_plain) = (self.automaton(), self.reading.is_none());
        let mut is_tried = |state: LexState| {
            automaton.matches(state).chain(automaton.within_reach(state)).any(|kind| self.fits(kind, context))
        };
        automaton.next(lexeme.open?, c).filter(|&state| is_plain || is_tried(state))
    }

    /// Whether a letter typed after the last lexeme would become a part of it.
    pub fn takes_letter(&self, last: Lexeme, context: &mut dyn Context) -> bool {
        let longer = [&self.text[last.scanned.span()], "x"].concat();
        let (kind, end) = self.lexer.scan(&longer, 0, &mut DeadEnds::default());
        let is_contextual = self.lexer.lexicon.is_some_and(|lexicon| lexicon.flags(kind) & CONTEXTUAL != 0);
        kind == UNCLOSED || (end == longer.len() && (!is_contextual || self.after(last, 'x', context).is_some()))
    }
}
