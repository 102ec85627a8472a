//! Finding records.

use core::cmp::Ordering;
use core::ops::Range;

use super::page::{Page, Record, Sort};
use super::spine::{Before, Spine, Way};
use super::summary::Summary;

/// Where a record is.
#[derive(Clone, Copy)]
pub struct Place<'a> {
    page: &'a Page,
    /// The page's position among the others, and where its text starts.
    number: usize,
    offset: usize,
    index: usize,
}

impl PartialEq for Place<'_> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.order() == other.order()
    }
}

impl PartialOrd for Place<'_> {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.order().cmp(&other.order()))
    }
}

impl<'a> Place<'a> {
    /// The first record of a page on that way.
    #[inline]
    fn enter((page, before): (&'a Page, Before), way: Way) -> Self {
        Self {
            page,
            number: before.pages,
            offset: before.bytes,
            index: if way == Way::On { 0 } else { page.len() - 1 },
        }
    }

    /// The first or the last record of these pages.
    #[inline]
    pub fn edge(spine: &'a Spine, pages: Range<usize>, way: Way) -> Option<Self> {
        spine.find(pages, way, &|_, _| true).map(|found| Self::enter(found, way))
    }

    /// The leaf that has the byte at an offset.
    #[inline]
    pub fn at(spine: &'a Spine, offset: usize) -> Option<Self> {
        let first = Self::enter(
            spine.find(0..usize::MAX, Way::On, &|pages, before| before.bytes + pages.bytes > offset)?,
            Way::On,
        );
        (0..first.page.len()).map(|index| Self { index, ..first }).find(|place| place.record().end > offset)
    }

    #[inline]
    pub fn order(self) -> (usize, usize) {
        (self.number, self.index)
    }

    #[inline]
    pub fn record(self) -> Record {
        self.page.record(self.index, self.offset)
    }

    /// Where the record before it ends.
    #[inline]
    pub fn start(self) -> usize {
        self.index.checked_sub(1).map_or(self.offset, |index| self.page.record(index, self.offset).end)
    }

    /// The next record on that way which is wanted. `has` says whether some pages have one.
    #[inline]
    fn search(
        self,
        spine: &'a Spine,
        way: Way,
        has: impl Fn(&Summary) -> bool,
        wants: impl Fn(&Page, usize) -> bool,
    ) -> Option<Self> {
        let within = |place: Self, mut indices: Range<usize>| {
            let wants = |&index: &usize| wants(place.page, index);
            Some(Self { index: if way == Way::On { indices.find(wants) } else { indices.rfind(wants) }?, ..place })
        };
        let (indices, pages) = match way {
            Way::On => (self.index + 1..self.page.len(), self.number + 1..usize::MAX),
            Way::Back => (0..self.index, 0..self.number),
        };
        has(&self.page.summary).then(|| within(self, indices)).flatten().or_else(|| {
            let other = Self::enter(spine.find(pages, way, &|pages, _| has(pages))?, way);
            within(other, 0..other.page.len())
        })
    }

    #[inline]
    pub fn step(self, spine: &'a Spine, way: Way) -> Option<Self> {
        self.search(spine, way, |_| true, |_, _| true)
    }

    /// The next token or phrase on that way whose key is at most this.
    #[inline]
    pub(crate) fn low(self, spine: &'a Spine, way: Way, key: usize) -> Option<Self> {
        self.search(
            spine,
            way,
            |pages| pages.least_key <= key,
            |page, index| page.key(index) <= key && page.sort(index) != Sort::Extra,
        )
    }

    #[inline]
    pub fn is_token(self) -> bool {
        matches!(self.page.sort(self.index), Sort::Token | Sort::Missing)
    }

    /// The next record that is no phrase.
    #[inline]
    pub fn leaf_after(self, spine: &'a Spine) -> Option<Self> {
        self.search(
            spine,
            Way::On,
            |pages| pages.tokens + pages.bytes > 0,
            |page, index| page.sort(index) != Sort::Phrase,
        )
    }

    /// The next token on that way.
    #[inline]
    pub(crate) fn token(self, spine: &'a Spine, way: Way) -> Option<Self> {
        self.search(
            spine,
            way,
            |pages| pages.tokens > 0,
            |page, index| matches!(page.sort(index), Sort::Token | Sort::Missing),
        )
    }
}
