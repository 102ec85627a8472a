//! The parser's state, which puts nodes in the arena.

use std::ops::Range;

use bumpalo::Bump;
use bumpalo::collections::CollectIn;

use super::tree::{Block, Expr, ExprKind, Pattern, PatternKind, Span, Stmt, StmtKind, WithItem};

pub struct Builder<'a> {
    pub(super) arena: &'a Bump,
    /// Where the text starts in its file. The field of an f-string is parsed as a text of its own.
    pub(super) offset: usize,
}

impl<'a> Builder<'a> {
    pub fn new(arena: &'a Bump) -> Self {
        Self { arena, offset: 0 }
    }

    fn span(&self, range: Range<usize>) -> Span {
        Span { start: (self.offset + range.start) as u32, end: (self.offset + range.end) as u32 }
    }

    pub(super) fn alloc<T: Copy>(&self, value: T) -> &'a T {
        self.arena.alloc(value)
    }

    pub(super) fn slice<T: Copy>(&self, items: &[T]) -> &'a [T] {
        self.arena.alloc_slice_copy(items)
    }

    pub(super) fn chain<T: Copy>(&self, a: impl IntoIterator<Item = T>, b: impl IntoIterator<Item = T>) -> &'a [T] {
        a.into_iter().chain(b).collect_in::<bumpalo::collections::Vec<_>>(self.arena).into_bump_slice()
    }

    pub(super) fn expr(&self, range: Range<usize>, kind: ExprKind<'a>) -> &'a Expr<'a> {
        self.alloc(Expr { kind, span: self.span(range), is_grouped: false })
    }

    pub(super) fn stmt(&self, range: Range<usize>, kind: StmtKind<'a>) -> &'a Stmt<'a> {
        self.alloc(Stmt { kind, span: self.span(range) })
    }

    pub(super) fn pattern(&self, range: Range<usize>, kind: PatternKind<'a>) -> &'a Pattern<'a> {
        self.alloc(Pattern { kind, span: self.span(range) })
    }

    pub(super) fn block(&self, lines: &[&'a [Stmt<'a>]]) -> Block<'a> {
        let mut block = bumpalo::collections::Vec::with_capacity_in(lines.len(), self.arena);
        lines.iter().copied().flatten().for_each(|statement| block.push(statement));
        block.into_bump_slice()
    }

    /// `with (a, b):` is read as one tuple, but has two items.
    pub(super) fn with_items(&self, items: &[WithItem<'a>]) -> &'a [WithItem<'a>] {
        match items {
            [WithItem { manager: Expr { kind: ExprKind::Tuple(all), is_grouped: false, .. }, target: None }]
                if !all.is_empty() && all.iter().all(|manager| super::checks::manager(manager).is_ok()) =>
            {
                self.arena.alloc_slice_fill_iter(all.iter().map(|manager| WithItem { manager, target: None }))
            }
            _ => self.slice(items),
        }
    }
}
