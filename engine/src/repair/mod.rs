//! Repairing an input so that it is a sentence. No action is run here.
//!
//! The input is read up to an error. Edits are then proposed: single tokens near it (`nearby`), closers where the
//! indentation says (`closers`), and longer ones (`longer`). Each is read as if it had been made, and the
//! survivors race on (`search`). The winner is kept, and the reading goes on from before it.
//!
//! All is counted in steps, and ties go to the first proposal, so the result is always the same.

mod closers;
mod endings;
mod longer;
mod nearby;
mod pairs;
mod repairer;
pub mod resumed;
mod search;
pub mod source;
mod spelling;
pub mod text;
pub mod token;
pub mod tokens;
mod trigrams;
pub(crate) mod wording;

use alloc::vec::Vec;

use self::repairer::{Halt, Repairer, STRIDE};
use self::search::RepairSearch;
use self::source::{Configuration, Edit, Source};
use self::token::Token;
use self::wording::Draft;
use crate::errors::details::{Details, Repair};
use crate::parser::stack::FLOOR;
use crate::parser::stepper::Stepper;
use precede_format::State;
use precede_format::insertions::InsertionTable;
use precede_format::table::ParseTable;

/// The repair of the last of this many errors of syntax drops the rest of the input.
pub const MAX_ERRORS: usize = 500;
/// The same happens once searches have read the input this often, and this much for each error.
const MAX_READINGS: usize = 64;
const WORK_FOR_AN_ERROR: usize = 400_000;

#[inline]
fn allowance(len: usize, errors: usize) -> usize {
    len.saturating_mul(MAX_READINGS).saturating_add(errors.saturating_mul(WORK_FOR_AN_ERROR))
}

/// An error of syntax.
#[derive(Clone)]
pub struct SyntaxError {
    /// Without its line and its repair.
    details: Details,
    repair: Option<Draft>,
    /// That of its token.
    pub position: usize,
    /// That of its edit.
    anchor: usize,
    /// That of the last token of the input before it.
    pub after: Option<usize>,
}

impl SyntaxError {
    /// The error, with its repair. `text` is the input, if that is one.
    #[inline]
    pub fn details(&self, text: Option<&str>) -> Details {
        let repair = self.repair.as_ref().map(|draft| draft.finish(text));
        let mut details = Details { repair, ..self.details.clone() };
        text.into_iter().for_each(|text| details.locate(text));
        details
    }

    #[inline]
    fn shift(&mut self, to: &dyn Fn(usize) -> usize) {
        let Details { span, unfinished, .. } = &mut self.details;
        for span in unfinished.iter_mut().map(|unfinished| &mut unfinished.span).chain([span]) {
            *span = to(span.start)..to(span.end);
        }
        self.repair.iter_mut().for_each(|draft| draft.shift(to));
        (self.position, self.anchor, self.after) = (to(self.position), to(self.anchor), self.after.map(to));
    }
}

/// An input, as repaired.
pub struct Repaired {
    /// Its tokens. They end with the end, unless there was no way there.
    pub repaired_tokens: Vec<Token>,
    pub(crate) edits: Vec<Edit>,
    pub syntax_errors: Vec<SyntaxError>,
    /// If it is nested far too deeply, the repair that cuts it off there.
    pub cut: Option<Repair>,
}

/// Whether an edit drops the rest of an input of this length, and so takes the place of one with this anchor.
#[inline]
pub fn overrules(edit: &Edit, len: usize, anchor: usize) -> bool {
    edit.range.end == len && anchor >= edit.anchor
}

/// Adds an edit to others, which are in the order of the input.
#[inline]
pub(crate) fn keep(edits: &mut Vec<Edit>, edit: Edit, len: usize) {
    edits.retain(|other| !overrules(&edit, len, other.anchor));
    edits.insert(edits.partition_point(|other| other.anchor < edit.anchor), edit);
}

pub fn repair<S: Source>(
    source: S,
    table: &'static ParseTable,
    insertions: &'static InsertionTable,
    start: State,
    max_depth: usize,
) -> Repaired {
    let (mut parser, len) = (Stepper::new(table, start), source.len());
    let cursor = source.start(&mut parser);
    let mut this = Repairer::new(source, insertions, parser, cursor);
    // The run of the actions finds where the limit is passed. This only spares the work of going on far beyond that.
    let (mut syntax_errors, mut cut, mut max_len) =
        (Vec::<SyntaxError>::new(), None, max_depth.saturating_mul(2).saturating_add(STRIDE + FLOOR));
    loop {
        let halt = this.read_on(max_len);
        if let Halt::Done = halt {
            break;
        }
        this.allowance = allowance(len, syntax_errors.len() + 1);
        if syntax_errors.is_empty() {
            this.pairs = closers::pairs(table, insertions);
        }
        let mut search = RepairSearch::new(&mut this);
        let (syntax_error, edit) = if let Halt::Error = halt {
            let (syntax_error, edit) = search.repair(syntax_errors.len() + 1 == MAX_ERRORS);
            (Some(syntax_error), edit)
        } else {
            let found = search.drop_the_rest(search.error);
            (cut, max_len) = (
                found.as_ref().map(|found| search.draft(found).finish(Some(search.repairer.source.text()))),
                usize::MAX,
            );
            (None, found.map(|found| found.edit))
        };
        for earlier in syntax_errors
            .iter_mut()
            .filter(|earlier| edit.as_ref().is_some_and(|edit| overrules(edit, len, earlier.anchor)))
        {
            earlier.repair = None;
        }
        syntax_errors.extend(syntax_error);
        let Some(edit) = edit else { break };
        this.keep(edit);
    }
    Repaired { repaired_tokens: this.log.repaired_tokens, edits: this.edits, syntax_errors, cut }
}

impl<S: Source> RepairSearch<'_, S> {
    /// The error that the reading has come to, and its edit. That of the last one drops the rest.
    fn repair(&mut self, is_last: bool) -> (SyntaxError, Option<Edit>) {
        let Repairer { stops, edits, source, log, .. } = &mut *self.repairer;
        // An unfinished comment may have been read as tokens, so this starts as early as it can.
        let after_edits =
            edits.last().map_or(0, |edit| stops.partition_point(|stop| S::position(&stop.cursor) <= edit.range.end));
        let details = source.diagnose(stops[after_edits.min(stops.len() - 1)].clone());
        let Configuration { mut tracker, mut cursor } = self.near[self.near.len() - 1].clone();
        let position = source.next(&mut cursor, Some(&mut tracker.parser)).start;
        let after =
            log.repaired_tokens[..self.error].iter().rfind(|token| !token.is_inserted()).map(|token| token.start);
        let unfinished = details.unfinished.as_ref().map(|unfinished| unfinished.span.start);
        let found = if is_last { self.drop_the_rest(self.error) } else { self.best(unfinished) };
        let (repair, edit) = found.map(|found| (self.draft(&found), found.edit)).unzip();
        let anchor = edit.as_ref().map_or(0, |edit| edit.anchor);
        (SyntaxError { details, repair, position, anchor, after }, edit)
    }
}
