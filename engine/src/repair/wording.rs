//! What a repair is to the user.

use alloc::format;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::repairer::Repairer;
use super::search::{Found, RepairSearch};
use super::source::{Source, listed};
use super::token::{Origin, Token};
use crate::errors::details::Repair;
use crate::errors::excerpt::line_and_column;
use crate::lexer::is_word_char;
use crate::parser::stepper::Stepper;
use precede_format::Symbol;
use precede_format::insertions::InsertionTable;
use precede_format::table::ParseTable;

/// Gives the span of the token in a slot, for those that were on the stack when the reading began.
pub(crate) type Locate<'a> = &'a dyn Fn(usize) -> Option<Range<usize>>;

/// A piece of text for a help: on one line, and cut short.
#[inline]
fn shown(text: &str) -> String {
    const MAX_CHARS: usize = 40;
    let words = text.split_whitespace().flat_map(|word| [" ", word]).skip(1).flat_map(str::chars);
    let mut chars: Vec<char> = words.take(MAX_CHARS + 1).collect();
    let more = if chars.len() > MAX_CHARS { "..." } else { "" };
    chars.truncate(MAX_CHARS);
    let visible = |c: char| if c.is_ascii_graphic() { String::from(c) } else { c.escape_debug().collect() };
    format!("`{}{more}`", chars.into_iter().map(visible).collect::<String>())
}

/// A part of a help or a note. Lines are counted last, since an edit before them changes nothing else.
#[derive(Clone, PartialEq, Eq)]
enum Words {
    Fixed(String),
    Line(usize),
    LineAndColumn(usize),
    /// A place among external tokens, whose text is only known if the error is rendered.
    Offset(usize),
}

fn fixed(words: impl Into<String>) -> Words {
    Words::Fixed(words.into())
}

/// A [`Repair`] that has offsets in the place of lines.
#[derive(Clone, PartialEq, Eq)]
pub struct Draft {
    span: Range<usize>,
    text: String,
    help: Vec<Words>,
    note: Option<Vec<Words>>,
    opener: Option<Range<usize>>,
}

impl Draft {
    #[inline]
    pub(crate) fn shift(&mut self, to: &dyn Fn(usize) -> usize) {
        for span in self.opener.iter_mut().chain([&mut self.span]) {
            *span = to(span.start)..to(span.end);
        }
        for words in self.help.iter_mut().chain(self.note.iter_mut().flatten()) {
            if let Words::Line(offset) | Words::LineAndColumn(offset) | Words::Offset(offset) = words {
                *offset = to(*offset);
            }
        }
    }

    #[inline]
    pub fn finish(&self, source: Option<&str>) -> Repair {
        let text = source.unwrap_or_default();
        let spell = |words: &Words| match *words {
            Words::Fixed(ref words) => words.clone(),
            Words::Line(offset) => format!("on line {}", line_and_column(text, offset).0),
            Words::Offset(offset) if source.is_none() => format!("at offset {offset}"),
            Words::LineAndColumn(offset) | Words::Offset(offset) => {
                let (line, column) = line_and_column(text, offset);
                format!("at line {line}, column {column}")
            }
        };
        let join = |phrase: &Vec<Words>| phrase.iter().map(spell).collect::<Vec<String>>().join(" ");
        Repair {
            span: self.span.clone(),
            text: self.text.clone(),
            help: join(&self.help),
            note: self.note.as_ref().map(join),
            opener: self.opener.clone(),
            draft: source.is_none().then(|| self.clone()),
        }
    }
}

/// A closer that is inserted, and the token that it closes.
pub(super) struct Closing {
    opener: Symbol,
    pub(super) slot: usize,
    closer: Symbol,
}

/// The first among these new tokens that a reader would call a closer, if it closes a token that was there before.
pub(super) fn closing(mut parser: Stepper, insertions: &InsertionTable, kinds: &[Symbol]) -> Option<Closing> {
    let mut first_new = usize::MAX;
    for &closer in kinds {
        parser.read(closer).then_some(())?;
        first_new = first_new.min(parser.len() - 1);
        let text = insertions.text(closer);
        let bracket = text.chars().find_map(|c| ")]}>".find(c)).map(|at| char::from(b"([{<"[at]));
        // The marks of `x = 1;` are a pair to the search, but not to a reader.
        if !insertions.is_closer(closer)
            || (bracket.is_none() && !text.contains(|c: char| is_word_char(c) || !c.is_ascii()))
        {
            continue;
        }
        // Brackets within the phrase, as in `function (…) … end`, are passed over.
        let (pairs, mut inner, mut is_beneath) = (insertions.pairs, Vec::new(), false);
        let slots = parser.symbols().zip((0..parser.len()).rev()).skip(1);
        for (opener, slot) in slots.filter(|&(symbol, _)| insertions.is_literal(symbol)).take(16) {
            let (is_pair, is_keyword) =
                (pairs.contains(&(opener, closer)), insertions.text(opener).starts_with(is_word_char));
            let is_own = bracket.map_or(is_pair, |bracket| insertions.text(opener).contains(bracket));
            if inner.last().is_some_and(|&other| pairs.contains(&(opener, other))) && !(is_keyword && is_own) {
                inner.pop();
                is_beneath |= is_own && bracket.is_none();
            } else if is_own || (is_beneath && is_keyword) {
                if slot < first_new {
                    return Some(Closing { opener, slot, closer });
                }
                break;
            } else if is_pair {
                break;
            } else if insertions.is_closer(opener) {
                inner.push(opener);
            }
        }
    }
    None
}

impl Closing {
    /// Says that the opener, which has this span, is left open.
    fn note(&self, table: &ParseTable, draft: &mut Draft, span: Range<usize>, place: fn(usize) -> Words) {
        let [opener, closer] = [self.opener, self.closer];
        if !table.names().implicit.contains(&opener) && !table.names().implicit.contains(&closer) {
            let [opener, closer] = [opener, closer].map(|kind| table.label(kind));
            draft.note =
                Some(vec![fixed(format!("the {opener}")), place(span.start), fixed(format!("lacks its {closer}"))]);
            draft.opener = Some(span);
        }
    }
}

/// New text from an offset on for a help, given the tokens in it. One whose text is made up is called as in messages.
fn named(
    table: &ParseTable,
    insertions: &InsertionTable,
    (text, mut done): (&str, usize),
    made: &[(Symbol, Range<usize>)],
) -> String {
    const MAX_PARTS: usize = 5;
    let is_implicit = |kind: &Symbol| table.names().implicit.contains(kind);
    let (mut parts, has_typed) = (Vec::new(), !made.iter().all(|(kind, _)| is_implicit(kind)));
    let literals = |range: Range<usize>| text.get(range).filter(|literals| !literals.trim().is_empty()).map(shown);
    for (kind, span) in made.iter().filter(|(kind, _)| insertions.varies(*kind) || is_implicit(kind)) {
        parts.extend(literals(done..span.start));
        parts.extend((!is_implicit(kind) || !has_typed).then(|| table.label(*kind).into()));
        done = span.end;
    }
    parts.extend(literals(done..text.len()));
    if parts.len() > MAX_PARTS {
        parts.splice(MAX_PARTS - 1.., ["more".into()]);
    }
    match &parts[..] {
        [others @ .., last] if !others.is_empty() => format!("{} and {last}", others.join(", ")),
        _ => parts.concat(),
    }
}

/// A help, from what goes and what comes.
fn help(dropped: Option<String>, new: Option<String>, place: Words) -> Vec<Words> {
    match (dropped, new) {
        (None, new) => vec![fixed(format!("insert {}", new.unwrap_or_default())), place],
        (Some(dropped), None) => vec![fixed(format!("delete {dropped}")), place],
        (Some(dropped), Some(new)) if place == fixed("here") => vec![fixed(format!("replace {dropped} with {new}"))],
        (Some(dropped), Some(new)) => vec![fixed(format!("replace {dropped}")), place, fixed(format!("with {new}"))],
    }
}

fn some_tokens(count: usize) -> Option<String> {
    (count > 0).then(|| if count == 1 { "the token" } else { "the tokens" }.into())
}

impl Draft {
    /// That of so many external tokens at an error, with this span, which give way to new ones. `spans` are those of the slots.
    pub(super) fn at_error(
        (parser, spans): (&Stepper, &[Range<usize>]),
        insertions: &InsertionTable,
        (span, dropped): (Range<usize>, usize),
        kinds: &[Symbol],
    ) -> Self {
        let (table, (text, made)) = (parser.table, listed(insertions, kinds));
        let new = (!made.is_empty()).then(|| named(table, insertions, (&text, 0), &made));
        let mut this =
            Self { span, help: help(some_tokens(dropped), new, fixed("here")), text, note: None, opener: None };
        if let Some(closing) = closing(parser.clone(), insertions, kinds)
            .filter(|closing| spans.get(closing.slot).is_some_and(|span| !span.is_empty()))
        {
            closing.note(table, &mut this, spans[closing.slot].clone(), Words::Offset);
        }
        this
    }
}

impl<S: Source> RepairSearch<'_, S> {
    /// Adds which opener a missing or an extra closer concerns, or that no more errors will be found.
    fn note(&mut self, Found { proposal, edit, .. }: &Found<S>, locate: Locate<'_>, draft: &mut Draft) -> Option<()> {
        let (table, site) = (self.repairer.table, self.token(proposal.site));
        if edit.origin == Origin::Forced && edit.range.end == self.repairer.source.len() {
            draft.note = Some(vec![fixed("the rest of the input is passed over")]);
        } else if let (Some(opener), []) = (proposal.opener, &proposal.kinds[..]) {
            let [name, closer] = [opener.kind, site.kind].map(|kind| table.label(kind));
            let (first, second) = (fixed(format!("the {closer}")), fixed(format!("ends the {name}")));
            let is_bracket = self
                .repairer
                .insertions
                .text(opener.kind)
                .contains(|c| is_word_char(c) || "([{<".contains(c) || !c.is_ascii());
            draft.note = is_bracket
                .then(|| vec![first, Words::Line(site.start), second, Words::Line(opener.start), fixed("too early")]);
        } else {
            let tracker = self.approach(proposal.site)?.pop()?.tracker;
            let Repairer { insertions, source, log, .. } = &*self.repairer;
            let closing = closing(tracker.parser, insertions, &proposal.kinds)?;
            let mark = tracker.slots[closing.slot];
            let own = || Some(log.repaired_tokens[mark.index]).filter(|token| !token.is_inserted());
            let span =
                if mark.is_literal { own().map(|token: Token| token.start..token.end) } else { locate(closing.slot) }?;
            let place = if source.has_text() { Words::Line } else { Words::Offset };
            closing.note(table, draft, source.offset(span.start)..source.offset(span.end), place);
        }
        Some(())
    }

    /// Words the repair of the error at this position.
    pub(super) fn draft(&mut self, found: &Found<S>, error: usize, locate: Locate<'_>) -> Draft {
        let (Found { proposal, edit, .. }, Repairer { table, insertions, source, .. }) = (found, &*self.repairer);
        let (text, mut range, mut new) = (source.text(), edit.range.clone(), edit.text.as_str());
        // Of a string that is closed, only the end is new.
        if let Some(more) = proposal.spelling.as_ref().and_then(|_| new.strip_prefix(&text[range.clone()])) {
            (range.start, new) = (range.end, more);
        }
        // An indentation that is written again is no change.
        while let Some(blank) = new
            .chars()
            .next()
            .filter(|&c| c.is_whitespace() && text.get(range.clone()).is_some_and(|old| old.starts_with(c)))
        {
            (range.start, new) = (range.start + blank.len_utf8(), &new[blank.len_utf8()..]);
        }
        let old = text.get(range.clone()).unwrap_or_default();
        let is_at_error = match text.get(range.start.min(error)..range.start.max(error)).filter(|_| source.has_text()) {
            Some(between) => between.chars().all(|c| c == ' '),
            None => proposal.site == self.error,
        };
        let place = match is_at_error {
            true => fixed("here"),
            false if source.has_text() => Words::LineAndColumn(range.start),
            false => Words::Offset(source.offset(range.start)),
        };
        let dropped = match source.has_text() {
            true => (!old.trim().is_empty()).then(|| shown(old)),
            false => some_tokens(range.len().div_ceil(4)),
        };
        let made = &edit.made[usize::from(proposal.spelling.is_some())..];
        let help = match (dropped, new.trim()) {
            (None, "") if new.contains('\n') => vec![fixed("start a new line"), place],
            (None, "") if old.contains(['\n', '\r']) => vec![fixed("join the lines"), place],
            (None, "") if source.layout().is_none() => vec![fixed("delete the blank"), place],
            (None, "") => vec![fixed("change the indentation"), place],
            (dropped, "") => help(dropped, None, place),
            (dropped, _) => {
                help(dropped, Some(named(table, insertions, (&edit.text, edit.text.len() - new.len()), made)), place)
            }
        };
        let span = source.offset(range.start)..source.offset(range.end);
        let mut draft = Draft { span, text: new.into(), help, note: None, opener: None };
        self.note(found, locate, &mut draft);
        draft
    }
}
