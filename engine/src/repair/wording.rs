//! What a repair is to the user.

use alloc::format;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::search::{Found, RepairSearch};
use super::source::Source;
use super::token::{Origin, Token};
use crate::errors::details::Repair;
use crate::errors::excerpt::line_and_column;
use crate::lexer::is_word_char;
use precede_format::Symbol;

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
}

impl Draft {
    #[inline]
    pub(crate) fn shift(&mut self, to: &dyn Fn(usize) -> usize) {
        self.span = to(self.span.start)..to(self.span.end);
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
            draft: source.is_none().then(|| self.clone()),
        }
    }
}

impl<S: Source> RepairSearch<'_, S> {
    /// The kind and the span of the token that the first closer among these inserted ones closes, and that closer.
    fn opener(&mut self, site: usize, kinds: &[Symbol], locate: Locate<'_>) -> Option<(Symbol, Range<usize>, Symbol)> {
        let mut tracker = self.approach(site)?.pop()?.tracker;
        for &kind in kinds {
            let token = Token { kind, ..self.token(site) };
            if !tracker.read(token, None) {
                return None;
            }
            let slots = tracker.parser.symbols().zip(tracker.slots.iter().enumerate().rev()).skip(1);
            let (pairs, mut inner, mut found) = (self.repairer.insertions.pairs, Vec::new(), false);
            if !pairs.iter().any(|pair| pair.1 == kind) {
                continue;
            }
            // Brackets within the phrase, as in `function (…) … end`, are passed over.
            for (symbol, (slot, mark)) in
                slots.filter(|&(symbol, _)| self.repairer.insertions.is_literal(symbol)).take(16)
            {
                let is_inner = inner.last().is_some_and(|&closer| pairs.contains(&(symbol, closer)));
                let is_keyword = self.repairer.insertions.text(symbol).starts_with(is_word_char);
                if is_inner && !(is_keyword && pairs.contains(&(symbol, kind))) {
                    inner.pop();
                    found |= pairs.contains(&(symbol, kind));
                } else if found || pairs.contains(&(symbol, kind)) {
                    let own = |index: usize| {
                        self.repairer.log.repaired_tokens[..site].get(index).filter(|token| !token.is_inserted())
                    };
                    let span = if mark.is_literal {
                        own(mark.index).map(|token| token.start..token.end)
                    } else {
                        locate(slot)
                    };
                    return Some((symbol, span?, kind));
                } else if pairs.iter().any(|pair| pair.1 == symbol) {
                    inner.push(symbol);
                }
            }
        }
        None
    }

    /// Which opener a missing or an extra closer concerns, or that no more errors will be found.
    fn note(&mut self, found: &Found<S>, locate: Locate<'_>) -> Option<Vec<Words>> {
        let (proposal, table) = (&found.proposal, self.repairer.table);
        if found.edit.origin == Origin::Forced && found.edit.range.end == self.repairer.source.len() {
            return Some(vec![fixed("the rest of the input is passed over")]);
        }
        let site = self.token(proposal.site);
        let (kind, opener, closer) = match proposal.opener {
            Some(opener) if proposal.kinds.is_empty() => (opener.kind, opener.start..opener.start, site.kind),
            _ => self.opener(proposal.site, &proposal.kinds, locate)?,
        };
        let source = &self.repairer.source;
        // The marks of `x = 1;` are a pair to the search, but not to a reader.
        let [opening, closing] = [kind, closer].map(|kind| self.repairer.insertions.text(kind));
        if opening != closing && !opening.contains(|c| is_word_char(c) || "([{<".contains(c) || !c.is_ascii()) {
            return None;
        }
        let place = |position: usize| {
            if source.has_text() { Words::Line(position) } else { Words::Offset(source.offset(position)) }
        };
        let [name, closer] = [kind, closer].map(|kind| table.label(kind));
        Some(match proposal.kinds[..] {
            [] => vec![
                fixed(format!("the {closer}")),
                place(site.start),
                fixed(format!("ends the {name}")),
                place(opener.start),
                fixed("too early"),
            ],
            _ => vec![fixed(format!("the {name}")), place(opener.start), fixed(format!("lacks its {closer}"))],
        })
    }

    /// Words the repair of the error at this position.
    pub(super) fn draft(&mut self, found: &Found<S>, error: usize, locate: Locate<'_>) -> Draft {
        let (note, edit) = (self.note(found, locate), &found.edit);
        let (source, mut range, mut new) = (&self.repairer.source, edit.range.clone(), edit.text.as_str());
        let text = source.text();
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
            None => found.proposal.site == self.error,
        };
        let place = match is_at_error {
            true => fixed("here"),
            false if source.has_text() => Words::LineAndColumn(range.start),
            false => Words::Offset(source.offset(range.start)),
        };
        let dropped = match found.proposal.dropped {
            _ if source.has_text() => (!old.trim().is_empty()).then(|| shown(old)),
            _ if range.is_empty() => None,
            _ => Some(if range.len() == 1 { "the token" } else { "the tokens" }.into()),
        };
        let (deed, with) = match (dropped, new.trim()) {
            (None, "") if new.contains('\n') => ("start a new line".into(), None),
            (None, "") if old.contains(['\n', '\r']) => ("join the lines".into(), None),
            (None, "") if source.layout().is_none() => ("delete the blank".into(), None),
            (None, "") => ("change the indentation".into(), None),
            (None, _) => (format!("insert {}", shown(new)), None),
            (Some(dropped), "") => (format!("delete {dropped}"), None),
            (Some(dropped), _) => (format!("replace {dropped}"), Some(fixed(format!("with {}", shown(new))))),
        };
        let help = [Words::Fixed(deed), place].into_iter().chain(with).collect();
        Draft { span: source.offset(range.start)..source.offset(range.end), text: new.into(), help, note }
    }
}
