//! The tokens that could have stood at an error.

use alloc::vec::Vec;

use precede_format::table::{Kinds, ParseTable};
use precede_format::{END, State};

use super::phrases::named_phrases;
use crate::parser::stepper::Stepper;

/// They stay a set until they are shown. Listing SQL's keywords would take longer than parsing a statement.
#[derive(Clone)]
pub struct Expected {
    table: &'static ParseTable,
    kinds: Kinds,
    /// The stack, if the grammar has names for rules or implicit tokens.
    states: Vec<State>,
}

impl Default for Expected {
    fn default() -> Self {
        Self { table: &ParseTable::NONE, kinds: Kinds::default(), states: Vec::new() }
    }
}

impl Expected {
    /// All that can come next.
    pub fn after(parser: &mut Stepper) -> Self {
        let (table, mut kinds) = (parser.table, parser.next_tokens());
        if table.has_namesakes() {
            let mut named = Kinds::new(table.kind_count());
            let repeated: Vec<_> = kinds.iter().filter(|&kind| !named.insert(table.namesake(kind))).collect();
            repeated.into_iter().for_each(|kind| kinds.remove(kind));
        }
        let has_names = !table.names().phrases.is_empty() || !table.names().implicit.is_empty();
        Self { table, kinds, states: if has_names { parser.view().states().collect() } else { Vec::new() } }
    }

    /// What the tokens are called. The end comes last.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &'static str> + Clone {
        let mut kinds = self.kinds.iter().filter(|&kind| kind != END);
        (0..self.kinds.len()).map(move |_| self.table.label(kinds.next().unwrap_or(END)))
    }

    /// What a message lists: the names of rules, and then the tokens that start none of those and that people type.
    pub fn in_words(&self) -> Vec<&'static str> {
        if self.states.is_empty() {
            return self.iter().collect();
        }
        let (table, (mut words, mut kinds)) = (self.table, named_phrases(Stepper::resume(self.table, &self.states)));
        let implicit = table.names().implicit;
        if !words.is_empty() || kinds.iter().any(|kind| !implicit.contains(kind)) {
            kinds.retain(|kind| !implicit.contains(kind));
        }
        kinds.sort_by_key(|&kind| kind == END);
        for label in kinds.into_iter().map(|kind| table.label(kind)) {
            words.extend((!words.contains(&label)).then_some(label));
        }
        words
    }
}

impl PartialEq for Expected {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other.iter())
    }
}

impl Eq for Expected {}
