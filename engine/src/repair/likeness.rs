//! Literals that are misspelt or half typed.

use alloc::vec::Vec;

use super::search::{LOOK_BACK, Proposal, RepairSearch};
use super::source::{Configuration, Source};
use super::token::{Origin, Token};
use crate::lexer::is_word_char;
use precede_format::{INVALID, Symbol};

/// How many tokens that touch may be one literal, as `!=` is two tokens of Lua and `ture` four of JSON.
const PIECES: usize = 8;
/// The shifted top row of most keyboards.
const KEYS: &[u8] = b"~!@#$%^&*()_+";
/// How far back any name may be a misspelt keyword. Before that, its line must be followed by an indented one.
const RECENT: usize = 48;
const SUSPECTS: usize = 12;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Likeness {
    /// One character is wrong, lacking or extra.
    Some,
    /// Two have changed places, one is doubled or should be, a mark is that of the next key, or only the case differs.
    Strong,
}

/// How like a literal some other text is.
#[inline]
pub(super) fn likeness(typed: &str, literal: &str) -> Option<Likeness> {
    let (typed, literal) = (typed.as_bytes(), literal.as_bytes());
    if typed.len().abs_diff(literal.len()) > 2 || typed == literal || typed.is_empty() || literal.is_empty() {
        return None;
    } else if typed.eq_ignore_ascii_case(literal) {
        return Some(Likeness::Strong);
    }
    let same = typed.iter().zip(literal).take_while(|(a, b)| a == b).count();
    let tail = typed[same..].iter().rev().zip(literal[same..].iter().rev()).take_while(|(a, b)| a == b).count();
    match (&typed[same..typed.len() - tail], &literal[same..literal.len() - tail]) {
        ([a, b], [c, d]) if (a, b) == (d, c) => Some(Likeness::Strong),
        ([one], []) | ([], [one]) if literal[..same].last() == Some(one) => Some(Likeness::Strong),
        (&[a], &[b]) if same + tail > 0 && KEYS.windows(2).any(|keys| keys == [a, b] || keys == [b, a]) => {
            Some(Likeness::Strong)
        }
        // Any two short words are nearly alike.
        ([_], [] | [_]) | ([], [_]) if same + tail >= if literal[0].is_ascii_alphabetic() { 2 } else { 1 } => {
            Some(Likeness::Some)
        }
        ([_, _], [] | [_]) | ([] | [_], [_, _]) if same + tail >= 4 => Some(Likeness::Some),
        _ => None,
    }
}

impl<S: Source> RepairSearch<'_, S> {
    /// The text from the start of one token of the input to the end of another. External tokens have none.
    pub(super) fn typed(&self, first: Token, last: Token) -> &str {
        let is_typed = first.origin == Origin::Input && last.origin == Origin::Input;
        self.repairer.source.text().get(first.start..last.end).filter(|_| is_typed).unwrap_or_default()
    }

    /// How like its one new literal the text is that a proposal drops.
    pub(super) fn likeness_of(&mut self, Proposal { site, dropped, kinds, .. }: &Proposal) -> Option<Likeness> {
        let (&kind, last) = (kinds.first()?, site + dropped.checked_sub(1)?);
        let (first, last, insertions) = (self.token(*site), self.token(last), self.repairer.insertions);
        let is_same = |token: Token| token.kind == kind;
        likeness(self.typed(first, last), insertions.text(kind))
            .filter(|_| insertions.is_literal(kind) && !is_same(first) && !is_same(last))
    }

    /// Proposes one of these literals for several tokens from a site on.
    pub(super) fn propose_joined(&mut self, site: usize, approach: &[Configuration<S>], kinds: &[Symbol]) {
        let (first, insertions) = (self.token(site), self.repairer.insertions);
        let mut has_invalid = first.kind == INVALID;
        for count in 2..=PIECES {
            let (before, last) = (self.token(site + count - 2), self.token(site + count - 1));
            let typed = self.typed(first, last);
            let is_of_one_sort = typed.chars().all(is_word_char) || !typed.contains(is_word_char);
            if before.end != last.start || last.start == last.end || !is_of_one_sort {
                return;
            }
            has_invalid |= last.kind == INVALID;
            // Among tokens that are valid, one that is extra or wrong is a mistake of its own kind.
            let least = Some(if has_invalid { Likeness::Some } else { Likeness::Strong });
            let is_like = |&kind: &Symbol| {
                let literal = insertions.text(kind);
                insertions.is_literal(kind)
                    && likeness(typed, literal) >= least
                    && (has_invalid || typed.len() == literal.len())
            };
            for kind in kinds.iter().copied().filter(is_like).collect::<Vec<Symbol>>() {
                let _ = self.attempt(approach, Proposal::new(site, count, &[kind]), Origin::Inserted);
            }
        }
    }

    /// Proposes keywords for names further back. With `funtion`, Lua reads on to the `end` that is left over.
    pub(super) fn propose_misspelt(&mut self) {
        let insertions = self.repairer.insertions;
        let is_keyword =
            |&kind: &Symbol| insertions.is_literal(kind) && insertions.text(kind).starts_with(is_word_char);
        let keywords: Vec<Symbol> = self.repairer.table.terminals().filter(is_keyword).collect();
        let (mut next_indent, mut left) = (0, SUSPECTS);
        for site in (self.floor..self.error).rev().take_while(|_| !keywords.is_empty()) {
            let token = self.token(site);
            let opens_block = token.indent < next_indent && site >= self.first_line;
            next_indent = if token.starts_line { token.indent } else { next_indent };
            if !insertions.varies(token.kind)
                || site + LOOK_BACK >= self.error
                || !(opens_block || site + RECENT > self.error)
            {
                continue;
            }
            let typed = self.typed(token, token);
            let least = Some(if typed.len() < 4 { Likeness::Strong } else { Likeness::Some });
            let Some(&kind) = keywords.iter().find(|&&kind| likeness(typed, insertions.text(kind)) >= least) else {
                continue;
            };
            if let Some(approach) = self.approach(site).filter(|_| self.affords(site)) {
                let _ = self.attempt(&approach, Proposal::new(site, 1, &[kind]), Origin::Inserted);
            }
            left -= 1;
            if left == 0 {
                return;
            }
        }
    }
}
