//! Parsing a text into pages, from a checkpoint on.

use alloc::vec::Vec;

use super::Language;
use crate::input::snapshot::Snapshot;
use crate::lexer::lexeme::Lexeme;
use crate::lexer::pieces::{Piece, Pieces};
use crate::lexer::question::Questions;
use crate::nodes::page::{Checkpoint, MARK, PASSED, Pager, Record, Sort};
use crate::nodes::spine::Spine;
use crate::parser::stack::FLOOR;
use crate::parser::stepper::Stepper;
use crate::recovery::source::Edit;
use crate::recovery::text::Text;
use crate::recovery::token::Origin;
use crate::sinks::Step;
use precede_format::table::RuleSort;
use precede_format::{END, Symbol};

/// Why a reader cannot go on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Halt {
    Accepted,
    Error,
    TooDeep,
}

pub(super) struct Reader<'a> {
    language: &'a Language,
    pub(super) parser: Stepper,
    pub(super) pieces: Pieces<'a>,
    /// The stack may not grow to this.
    ceiling: usize,
    /// The kinds for the end of a line and for a dedent, which stand before any extras.
    closers: [Symbol; 2],
    pub(super) pager: Pager,
    /// The extras since the last token, and their ends.
    extras: Vec<(u16, usize)>,
    /// Where the open run starts, the state there, and what it depends on so far.
    pub(super) start: usize,
    checkpoint: Checkpoint,
    questions: Questions,
    sight: usize,
}

#[inline]
fn checkpoint(parser: &Stepper, pieces: &Pieces<'_>) -> Checkpoint {
    Checkpoint { snapshot: Snapshot::of(parser, pieces), questions: Questions::default(), sight: 0 }
}

impl<'a> Reader<'a> {
    #[inline]
    pub(super) fn new(
        language: &'a Language,
        (parser, pieces): (Stepper, Pieces<'a>),
        start: usize,
        max_depth: usize,
    ) -> Self {
        let layout = language.entry.lexer.layout();
        Self {
            language,
            ceiling: max_depth.saturating_add(FLOOR),
            closers: layout.map_or([Symbol::default(); 2], |[newline, _, dedent]| [newline, dedent]),
            pager: Pager::new(start),
            extras: (pieces.position > start).then_some((MARK, pieces.position)).into_iter().collect(),
            start,
            checkpoint: checkpoint(&parser, &pieces),
            questions: Questions::default(),
            sight: 0,
            parser,
            pieces,
        }
    }

    /// How far the lexer has looked.
    #[inline]
    pub(super) fn sight(&self) -> usize {
        self.sight.max(self.pieces.sight())
    }

    /// Makes all steps up to the shift of a token that ends here.
    #[inline]
    fn take(&mut self, sort: Sort, kind: Symbol, end: usize) -> Result<(), Halt> {
        let (table, pager, ceiling) = (self.parser.table, &mut self.pager, self.ceiling);
        let (mut solid, mut last) = (self.parser.len() - 1, (Symbol::default(), 0));
        let is_read = self.parser.tell(kind, &mut |Step { top, rule, slot, .. }| {
            last = (table.symbol(top), slot);
            if let Some(rule) = rule.filter(|_| slot < ceiling) {
                let key = 2 * slot + usize::from(table.rule(rule).is(RuleSort::Appends));
                pager.push(Record { sort: Sort::Phrase, what: rule.0, label: last.0, key, end: pager.end() });
                solid = solid.min(slot);
            }
            slot < ceiling
        });
        let (label, slot) = last;
        if !is_read {
            return Err(if slot < ceiling { Halt::Error } else { Halt::TooDeep });
        }
        let is_closer = kind == self.closers[0] || kind == self.closers[1];
        if !is_closer {
            for &(what, end) in &self.extras {
                self.pager.push(Record { sort: Sort::Extra, what, label, key: 2 * solid, end });
            }
            self.extras.clear();
        }
        let end = if is_closer { self.pager.end() } else { end };
        self.pager.push(Record { sort, what: kind.0, label, key: 2 * slot, end });
        if kind == END { Err(Halt::Accepted) } else { Ok(()) }
    }

    /// Reads tokens of the text: at least one, and on until it has come to `position` or the run has so many records.
    #[inline]
    pub(super) fn read(&mut self, position: usize, records: usize) -> Result<(), Halt> {
        loop {
            let Piece { lexeme: Lexeme { kind, end, .. }, is_made, .. } = self.pieces.read(&mut self.parser);
            self.pieces.questions(&mut self.questions);
            if kind.is_skip() {
                self.extras.push((kind.0 - Symbol::SKIP.0, end));
                continue;
            }
            self.take(Sort::Token, kind, end)?;
            if !is_made && (end >= position || self.pager.len() >= records) {
                return Ok(());
            }
        }
    }

    /// Reads through an edit, and the token after it.
    #[inline]
    pub(super) fn pass(&mut self, edit: &Edit) -> Result<(), Halt> {
        let mut source = Text::new(self.language.entry.lexer, self.language.insertions, self.pieces.text);
        self.sight = self.sight();
        let pieces = source.pass(&self.parser, &mut self.pieces, edit).ok_or(Halt::Error)?;
        let (looks, range) = (source.take_looks(), &edit.range);
        self.sight = self.sight.max(looks.sight);
        self.questions.append(looks.questions);
        for piece in pieces {
            let is_skipped = piece.kind.is_skip();
            if is_skipped && piece.start < range.start {
                self.extras.push((piece.kind.0 - Symbol::SKIP.0, piece.end.min(range.start)));
            }
            let is_beyond = if is_skipped {
                piece.end > range.end
            } else {
                piece.origin == Origin::Input && piece.start >= range.end
            };
            if (is_beyond || piece.is_made_up()) && self.covered() < range.end {
                self.extras.push((PASSED, range.end));
            }
            match piece.origin {
                _ if is_skipped => self.extras.extend(is_beyond.then_some((piece.kind.0 - Symbol::SKIP.0, piece.end))),
                Origin::Input => self.take(Sort::Token, piece.kind, piece.end)?,
                Origin::Layout => self.take(Sort::Token, piece.kind, self.covered())?,
                Origin::MadeUp | Origin::Forced => self.take(Sort::Missing, piece.kind, self.covered())?,
            }
        }
        Ok(())
    }

    /// How far the records and the extras reach.
    #[inline]
    fn covered(&self) -> usize {
        self.extras.last().map_or(self.pager.end(), |extra| extra.1)
    }

    /// Ends the run, and adds its pages to a spine. One that an error has stopped gets a record if it has none.
    #[inline]
    pub(super) fn cut(&mut self, spine: &mut Spine) {
        if self.pager.len() == 0 {
            self.pager.push(Record { sort: Sort::Token, what: END.0, label: END, key: 0, end: self.start });
        }
        let start = core::mem::replace(&mut self.start, self.pager.end());
        self.questions.shift(&|at| at - start);
        let mut first = Some(Checkpoint {
            sight: self.sight() - start,
            questions: core::mem::take(&mut self.questions),
            ..core::mem::replace(&mut self.checkpoint, checkpoint(&self.parser, &self.pieces))
        });
        self.sight = 0;
        for mut page in self.pager.take() {
            first.take().into_iter().for_each(|checkpoint| page.set_checkpoint(checkpoint));
            *spine = core::mem::take(spine).join(Spine::Page(page.into()));
        }
    }
}
