//! Tokens that lack their end, or have a wrong character within: strings, in most languages.
//!
//! The lexer's automaton says what would complete one. The edit writes the whole token anew.

use alloc::string::String;

use super::search::{Proposal, RepairSearch};
use super::source::Source;
use super::token::Origin;
use crate::lexer::is_word_char;
use precede_format::automaton::{Automaton, LexState};
use precede_format::{END, INVALID, Symbol, UNCLOSED};

/// How many tokens before an error are searched for quotes.
const NEARBY: usize = 32;
/// At how many places a string is closed, from the end of its line back.
const CUTS: usize = 32;
/// How many of those that work are kept.
const KEPT: usize = 4;
/// How far a quote may stand from the start of its token, as in `rb"`, and how long a closer may be.
const PREFIX: usize = 3;
const CLOSER: usize = 3;
/// A line that is longer is cut short.
const LONGEST: usize = 4096;

impl Proposal {
    /// One that puts a token with this text in the place of so many bytes more.
    #[inline]
    fn spelt(self, kind: Symbol, text: String, len: usize) -> Self {
        Self { kinds: [kind].into(), spelling: Some(text), end: self.end.map(|end| end + len), ..self }
    }
}

impl<S: Source> RepairSearch<'_, S> {
    /// The kind of a token whose text varies, if one ends in this state.
    fn completed(&self, automaton: &Automaton, state: LexState) -> Option<Symbol> {
        let insertions = self.repairer.insertions;
        automaton.matches(state).find(|&kind| !kind.is_skip() && insertions.varies(kind) && !insertions.is_scarce(kind))
    }

    /// The line from the start of the string at a site on, and its quote. An invalid token may have left a prefix, as in `b'`,
    /// to the one before. The proposal drops them both.
    fn quoted(&mut self, site: usize) -> Option<(Proposal, String, char)> {
        let (mut first, token, automaton) = (site, self.token(site), self.repairer.source.automaton()?);
        let opener =
            self.typed(token, token).chars().take(PREFIX + 1).find(|&c| !is_word_char(c) && !c.is_whitespace())?;
        let quote = "([{<".find(opener).map_or(opener, |at| char::from(b")]}>"[at]));
        let before = self.token(site.saturating_sub(1));
        if before.end == token.start && (1..=PREFIX).contains(&(before.end - before.start)) {
            let prefixed = automaton.after(self.typed(before, before)).and_then(|state| automaton.next(state, opener));
            first -= usize::from(prefixed.is_some() && self.typed(before, before).starts_with(is_word_char));
        }
        let start = self.token(first).start;
        let line = self.repairer.source.line(start, LONGEST);
        let proposal = Proposal { end: Some(start), ..Proposal::new(first, site + 1 - first, &[]) };
        Some((proposal, self.repairer.source.text()[line].trim_end().into(), quote))
    }

    /// The proposal that ends the string at a site so many bytes before the end of its line.
    pub(super) fn closed(&mut self, site: usize, left: usize) -> Option<Proposal> {
        let (automaton, (proposal, mut text, quote)) = (self.repairer.source.automaton()?, self.quoted(site)?);
        text.truncate(text.len().checked_sub(left)?);
        let (mut state, len) = (automaton.after(&text)?, text.len());
        // A quote that is escaped takes another.
        for _ in 0..CLOSER {
            state = automaton.next(state, quote)?;
            text.push(quote);
            if let Some(kind) = self.completed(automaton, state) {
                return Some(proposal.spelt(kind, text, len));
            }
        }
        None
    }

    /// The proposal that escapes or drops what the token at a site cannot have.
    fn cleaned(&mut self, site: usize) -> Option<Proposal> {
        let (automaton, (proposal, line, _)) = (self.repairer.source.automaton()?, self.quoted(site)?);
        let (mut state, mut text, mut is_changed) = (LexState::START, String::new(), false);
        for (at, c) in line.char_indices() {
            let last = text.chars().next_back();
            if automaton.next(state, c).is_none() {
                let doubled =
                    automaton.next(state, last?).filter(|&next| next != state && automaton.next(next, c).is_some());
                text.extend(doubled.and(last));
                (state, is_changed) = (doubled.unwrap_or(state), true);
            }
            if let Some(next) = automaton.next(state, c) {
                state = next;
                text.push(c);
            }
            if let Some(kind) = self.completed(automaton, state) {
                return is_changed.then(|| proposal.spelt(kind, text, at + c.len_utf8()));
            }
        }
        None
    }

    /// A lost quote shows where its line has one left over, or where a token of several lines ends.
    pub(super) fn propose_strings(&mut self, unfinished: Option<usize>) {
        let mut is_same_line = true;
        for site in (self.floor.max(self.error.saturating_sub(NEARBY))..=self.error).rev() {
            let token = self.token(site);
            let has_lines = self.repairer.insertions.varies(token.kind) && self.typed(token, token).contains('\n');
            let is_invalid = matches!(token.kind, INVALID | UNCLOSED);
            let is_quoted = is_invalid || self.repairer.insertions.varies(token.kind);
            let is_suspect = is_same_line && is_quoted && (is_invalid || self.is_flipped(site));
            if unfinished == Some(token.start) || has_lines || is_suspect {
                self.close_string(site, unfinished == Some(token.start));
            }
            is_same_line &= !token.starts_line && !has_lines;
        }
    }

    /// Whether the token at a site may have taken the next one's quote: a word touches it, or its line has a quote left over.
    fn is_flipped(&mut self, site: usize) -> bool {
        let (token, next) = (self.token(site), self.token(site + 1));
        if self.typed(token, token).ends_with(is_word_char) {
            return false;
        } else if token.end == next.start && self.typed(next, next).starts_with(is_word_char) {
            return true;
        }
        let later = (site + 1..self.error + 8 * NEARBY).map(|index| self.token(index));
        let mut line = later.take_while(|token| token.kind != END && !token.starts_line);
        line.any(|token| matches!(token.kind, INVALID | UNCLOSED) && token.end > token.start + 1)
    }

    fn close_string(&mut self, site: usize, is_unfinished: bool) {
        let (token, Some((proposal, line, _))) = (self.token(site), self.quoted(site)) else { return };
        let (start, Some(approach)) = (self.token(proposal.site).start, self.approach(proposal.site)) else { return };
        let is_invalid = matches!(token.kind, INVALID | UNCLOSED);
        if let Some(proposal) = is_invalid.then(|| self.cleaned(site)).flatten() {
            let _ = self.attempt(&approach, proposal, Origin::Inserted);
        }
        // One that is whole has taken the next one's quote for its own.
        let longest = if is_invalid || is_unfinished { line.len() } else { line.len().min(token.end - start - 1) };
        // Not within a word, nor after a blank.
        let is_cut = |&len: &usize| {
            let (last, next) = (line[..len].chars().next_back(), line[len..].chars().next());
            !last.is_some_and(|last| last.is_whitespace() || (is_word_char(last) && next.is_some_and(is_word_char)))
        };
        // All quotes on the line must come out right.
        let (count, goal) = (self.found.len(), start + line.len().min(LONGEST / 16));
        for len in (token.start + 1 - start..=longest)
            .rev()
            .filter(|&len| line.is_char_boundary(len))
            .filter(is_cut)
            .take(CUTS)
        {
            if self.found.len() >= count + KEPT || !self.repairer.has_time() {
                return;
            } else if let Some(proposal) = self.closed(site, line.len() - len) {
                let _ = self.attempt(&approach, Proposal { goal, ..proposal }, Origin::Inserted);
            }
        }
    }
}
