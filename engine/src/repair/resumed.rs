//! Repairing one error for a tree, which knows the parser's state at places along the text.
//!
//! The search sees a window of the text before the error. Where the reading starts before that must change no result.

use alloc::vec::Vec;

use super::SyntaxError;
pub(crate) use super::closers::Opener;
use super::repairer::{Halt, REREAD, Repairer};
pub(crate) use super::search::sight_line;
use super::search::{AROUND, Found, RepairSearch};
use super::shortcuts::Shortcuts;
use super::source::Edit;
use super::text::{Looks, Text, TextPosition};
use super::wording::{Draft, Locate};
use crate::lexer::lexemes::Lexemes;
use crate::parser::stepper::Stepper;
use precede_format::insertions::InsertionTable;

/// How many tokens the window has, and how many must be read before it.
pub(crate) const HISTORY: usize = AROUND;
pub(crate) const MARGIN: usize = REREAD + 16;
/// How far past the error the rounds of a race go. The tree can read further in less time.
const ROUNDS: [usize; 3] = [32, 256, 1024];
/// How many of those that are still running it is given.
const FINALISTS: usize = 4;

/// What the indentation says of a closer far from the error. A site is where a token starts.
#[derive(Clone, Copy)]
pub(crate) enum Hint {
    /// One belongs before the first token of a line, which may be the line after the opener's.
    Missing {
        opener: Opener,
        site: usize,
        is_next_line: bool,
    },
    Extra {
        opener: Opener,
        site: usize,
    },
}

impl Hint {
    #[inline]
    pub(crate) fn site(self) -> usize {
        let (Self::Missing { site, .. } | Self::Extra { site, .. }) = self;
        site
    }
}

pub(crate) struct Candidate {
    pub(crate) edit: Edit,
    pub(crate) draft: Draft,
}

pub(crate) struct Resumed<'a> {
    repairer: Repairer<Text<'a>>,
    locate: Locate<'a>,
}

impl<'a> Resumed<'a> {
    /// One that reads from some state on, through these edits of earlier errors.
    #[inline]
    pub(crate) fn new(
        (parser, lexemes): (Stepper, Lexemes<'a>),
        insertions: &'static InsertionTable,
        (edits, shortcuts): (&[Edit], Shortcuts),
        locate: Locate<'a>,
    ) -> Self {
        let (starts_text, source) =
            (parser.is_at_start(), Text::new(lexemes.lexer, insertions, lexemes.text).with_shortcuts(shortcuts));
        let from = if starts_text { 0 } else { lexemes.position };
        let mut repairer = Repairer::new(source, insertions, parser, TextPosition::new(lexemes, starts_text));
        repairer.edits = edits[edits.partition_point(|edit| edit.anchor < from)..].into();
        Self { repairer, locate }
    }

    /// What it has looked at, and the work of its search.
    #[inline]
    pub(crate) fn looks(mut self) -> Looks {
        let work = self.repairer.spent();
        Looks { work, ..self.repairer.source.take_looks() }
    }

    /// The next error, without a repair.
    #[inline]
    pub(crate) fn error(&mut self) -> Option<SyntaxError> {
        matches!(self.repairer.read_on(usize::MAX, usize::MAX), Halt::Error)
            .then(|| RepairSearch::new(&mut self.repairer).diagnose())
    }

    /// The next error, and the edits that only more of the text can tell apart, the best first. That of the last error drops the rest.
    #[inline]
    pub(crate) fn repair(&mut self, allowance: usize, is_last: bool) -> Option<(SyntaxError, Vec<Candidate>)> {
        self.repairer.allowance = allowance;
        matches!(self.repairer.read_on(usize::MAX, usize::MAX), Halt::Error).then_some(())?;
        let mut search = RepairSearch::new(&mut self.repairer);
        let error = search.diagnose();
        let found = search.best(&error, is_last, &ROUNDS);
        let candidate =
            |found: Found<_>| Candidate { draft: search.draft(&found, error.position, self.locate), edit: found.edit };
        let candidates = found.into_iter().take(FINALISTS).map(candidate).collect();
        Some((error, candidates))
    }

    /// The edit that a hint calls for, if the tokens right after it can follow. The error is at this position.
    #[inline]
    pub(crate) fn follow(&mut self, hint: Hint, error: usize) -> Option<Candidate> {
        self.repairer.allowance = usize::MAX;
        self.repairer.read_on(usize::MAX, hint.site());
        let mut search = RepairSearch::new(&mut self.repairer);
        let site = search.error;
        (search.token(site).start == hint.site()).then_some(())?;
        match hint {
            Hint::Missing { opener, is_next_line, .. } => _ = search.close_before(opener, site, is_next_line),
            Hint::Extra { opener, .. } => search.drop_closer(opener, site),
        }
        let found = core::mem::take(&mut search.found).into_iter().next()?;
        Some(Candidate { draft: search.draft(&found, error, self.locate), edit: found.edit })
    }
}
