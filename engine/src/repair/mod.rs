//! Repairing an input so that it is a sentence. No action is run here.
//!
//! The input is read up to an error. Edits are then proposed: single tokens near it (`nearby`), literals for text that is
//! like them (`likeness`), the ends of strings (`strings`) and of lines (`lines`), closers where the indentation says (`closers`),
//! and longer ones (`longer`). Each is read as if it had been made, and the survivors race on (`search`). The winner is kept, and the reading goes on from before it.
//!
//! All is counted in steps, and ties go to the first proposal, so the result is always the same.

mod closers;
mod costs;
pub mod eager;
mod endings;
mod junk;
mod likeness;
mod lines;
mod longer;
mod nearby;
mod ngrams;
mod pairs;
mod repairer;
pub(crate) mod resumed;
mod search;
pub(crate) mod shortcuts;
pub mod source;
mod spelling;
mod strings;
pub mod text;
pub mod token;
pub mod tokens;
pub(crate) mod wording;

use alloc::vec::Vec;

use self::eager::{Reductions, Stop};
use self::repairer::{Halt, Repairer, STRIDE};
use self::search::RepairSearch;
use self::source::{Configuration, Edit, Source};
use self::text::Text;
use self::token::{Origin, Token};
use self::wording::Draft;
use crate::errors::details::{Details, Repair};
use crate::lexer::lexemes::{Lexeme, Lexemes};
use crate::lexer::scanned::ScannedToken;
use crate::parser::stack::FLOOR;
use crate::parser::stepper::Stepper;
use precede_format::insertions::InsertionTable;
use precede_format::table::ParseTable;
use precede_format::{END, RuleId, State};

/// The repair of the last of this many errors of syntax drops the rest of the input.
pub const MAX_ERRORS: usize = 500;
/// The same happens once searches have read the input this often, and this much for each error.
const MAX_READINGS: usize = 64;
const WORK_FOR_AN_ERROR: usize = 400_000;
/// How far past the error the rounds of a race go.
const ROUNDS: [usize; 5] = [32, 256, 2048, 16 << 10, 128 << 10];

#[inline]
pub(crate) fn allowance(len: usize, errors: usize) -> usize {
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
    pub(crate) fn set_repair(&mut self, edit: &Edit, draft: Draft) {
        (self.anchor, self.repair) = (edit.anchor, Some(draft));
    }

    #[inline]
    pub(crate) fn without_repair(&self) -> Self {
        Self { repair: None, ..self.clone() }
    }

    #[inline]
    pub(crate) fn shift(&mut self, to: &dyn Fn(usize) -> usize) {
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
pub(crate) fn overrules(edit: &Edit, len: usize, anchor: usize) -> bool {
    edit.range.end == len && anchor >= edit.anchor
}

/// Adds an edit to others, which are in the order of the input.
#[inline]
pub(crate) fn keep(edits: &mut Vec<Edit>, edit: Edit, len: usize) {
    edits.retain(|other| !overrules(&edit, len, other.anchor));
    edits.insert(edits.partition_point(|other| other.anchor < edit.anchor), edit);
}

/// Repairs a whole input in one reading.
pub fn repair<S: Source>(
    source: S,
    table: &'static ParseTable,
    insertions: &'static InsertionTable,
    start: State,
    max_depth: usize,
) -> Repaired {
    repair_all(source, (table, insertions, start), max_depth, None).0
}

/// The same with no change to what comes before an error. If the fast loop has stopped at a wrong token,
/// this also gives the last reduction that it has made for that, and its slot.
pub fn repair_eagerly<S: Source>(
    source: S,
    grammar: (&'static ParseTable, &'static InsertionTable, State),
    max_depth: usize,
    stop: Stop<'_>,
) -> (Repaired, Option<(RuleId, usize)>) {
    repair_all(source, grammar, max_depth, Some(stop))
}

fn repair_all<S: Source>(
    source: S,
    (table, insertions, start): (&'static ParseTable, &'static InsertionTable, State),
    max_depth: usize,
    eagerly: Option<Stop<'_>>,
) -> (Repaired, Option<(RuleId, usize)>) {
    let (mut parser, len) = (Stepper::new(table, start), source.len());
    let cursor = source.start(&mut parser);
    let mut this = Repairer::new(source, insertions, parser, cursor);
    (this.is_whole, this.is_eager) = (true, eagerly.is_some());
    let mut last_reduction = None;
    // The run of the actions finds where the limit is passed. This only spares the work of going on far beyond that.
    let (mut syntax_errors, mut cut, mut max_len) =
        (Vec::<SyntaxError>::new(), None, max_depth.saturating_mul(2).saturating_add(STRIDE + FLOOR));
    loop {
        let halt = this.read_on(max_len, usize::MAX);
        if let Halt::Done = halt {
            break;
        }
        this.allowance = allowance(len, syntax_errors.len() + 1);
        let mut search = RepairSearch::new(&mut this);
        let (syntax_error, edit) = if let Halt::Error = halt {
            let mut error = search.diagnose();
            let has_layout = search.repairer.source.layout().is_some();
            let is_at = |place: usize| if has_layout { search.error <= place } else { error.after < Some(place) };
            if let Some(stop) = eagerly.filter(|stop| syntax_errors.is_empty() && is_at(stop.place)) {
                let Configuration { mut tracker, mut cursor } = search.near[search.near.len() - 1].clone();
                let wrong = search.repairer.source.next(&mut cursor, Some(&mut tracker.parser)).kind;
                last_reduction = search
                    .repairer
                    .reductions
                    .insert(Reductions::of(tracker.parser, wrong, stop.stack))
                    .rules
                    .last()
                    .copied();
            }
            let found = search.best(&error, syntax_errors.len() + 1 == MAX_ERRORS, &ROUNDS).into_iter().next();
            found
                .iter()
                .for_each(|found| error.set_repair(&found.edit, search.draft(found, error.position, &|_| None)));
            (Some(error), found.map(|found| found.edit))
        } else {
            let (found, position) = (search.drop_the_rest(search.error), search.token(search.error).start);
            (cut, max_len) = (
                found
                    .as_ref()
                    .map(|found| search.draft(found, position, &|_| None).finish(Some(search.repairer.source.text()))),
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
        this.reductions = None;
    }
    (Repaired { repaired_tokens: this.log.repaired_tokens, edits: this.edits, syntax_errors, cut }, last_reduction)
}

impl<S: Source> RepairSearch<'_, S> {
    /// The error that the reading has come to, without a repair.
    fn diagnose(&mut self) -> SyntaxError {
        let Repairer { stops, edits, source, log, .. } = &mut *self.repairer;
        // An unfinished comment may have been read as tokens, so this starts before any scan has come to the end.
        let clear = stops.partition_point(|stop| S::lookahead_end(&stop.cursor) < source.len()).saturating_sub(1);
        let after_edits =
            edits.last().map_or(0, |edit| stops.partition_point(|stop| S::position(&stop.cursor) <= edit.range.end));
        let details = source.diagnose(stops[after_edits.max(clear).min(stops.len() - 1)].clone());
        let Configuration { mut tracker, mut cursor } = self.near[self.near.len() - 1].clone();
        let position = source.next(&mut cursor, Some(&mut tracker.parser)).start;
        let after =
            log.repaired_tokens[..self.error].iter().rfind(|token| !token.is_inserted()).map(|token| token.start);
        SyntaxError { details, repair: None, position, anchor: 0, after }
    }
}

/// The tokens of a text with these edits, which make it a sentence.
#[inline]
pub(crate) fn replay(
    (mut parser, mut lexemes): (Stepper, Lexemes<'_>),
    insertions: &'static InsertionTable,
    edits: &[Edit],
) -> Vec<Token> {
    let mut source = Text::new(lexemes.lexer, insertions, lexemes.text);
    let (mut tokens, mut edits) = (Vec::<Token>::new(), edits.iter().peekable());
    while tokens.last().is_none_or(|last| last.kind != END) {
        let (count, is_anchor) = (tokens.len(), tokens.last().is_none_or(|last| last.origin == Origin::Input));
        match edits.next_if(|edit| is_anchor && edit.anchor <= lexemes.position) {
            Some(edit) => {
                let passed = source.pass(&parser, &mut lexemes, edit).expect("a tree has passed it");
                tokens.extend(passed.into_iter().filter(|token| !token.kind.is_skip()));
            }
            None => {
                let Lexeme { scanned: ScannedToken { kind, start, end }, is_made, .. } = lexemes.read(&mut parser);
                let origin = if is_made { Origin::Layout } else { Origin::Input };
                tokens.extend((!kind.is_skip()).then_some(Token::new(kind, origin, start..end)));
            }
        }
        assert!(tokens[count..].iter().all(|token| parser.read(token.kind)), "a tree has read them");
    }
    tokens
}
