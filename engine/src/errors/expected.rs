//! The tokens that could have stood at an error.

use alloc::vec::Vec;

use precede_format::END;
use precede_format::table::Kinds;

use crate::parser::stepper::Stepper;

/// They stay a set until they are shown. Listing SQL's keywords would take longer than parsing a statement.
#[derive(Clone, Default)]
pub struct Expected {
    labels: &'static [&'static str],
    kinds: Kinds,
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
        Self { labels: table.labels(), kinds }
    }

    /// What messages call them. The end comes last.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &'static str> + Clone {
        let mut kinds = self.kinds.iter().filter(|&kind| kind != END);
        (0..self.kinds.len()).map(move |_| self.labels[kinds.next().unwrap_or(END).index()])
    }
}

impl PartialEq for Expected {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other.iter())
    }
}

impl Eq for Expected {}
