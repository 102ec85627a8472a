//! The nodes of a tree, as users see them.

use alloc::vec::Vec;
use core::hash::{Hash, Hasher};
use core::iter::successors;
use core::ops::Range;

use precede_engine::tree::store::Nodes;
use precede_engine::tree::store::chunk::{PASSED, Sort};
use precede_engine::tree::store::place::Place;
use precede_engine::tree::store::rope::Way;
use precede_engine::tree::store::steps::{BOTTOM_KEY, Level, Spot};
use precede_format::NodeKind;

/// A node's name as a number. Within a grammar, two nodes have the same kind just if they have the same name.
///
/// [`Parser::kind`](crate::Parser::kind) makes constants to match on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Kind(pub(crate) u32);

/// A phrase, a token or other text in a [`Tree`](crate::Tree). Two are equal if they are the same node of the same tree.
///
/// It displays as an outline of itself and all within it.
#[derive(Clone, Copy)]
pub struct Node<'tree>(Spot<'tree>);

impl<'tree> Node<'tree> {
    #[inline]
    pub(crate) fn root(nodes: &'tree Nodes) -> Self {
        Self(Spot::accepting(nodes).step(Way::Back).expect("it has the start symbol").outermost())
    }

    #[inline]
    pub(crate) fn leaf_at(nodes: &'tree Nodes, offset: usize) -> Option<Self> {
        Some(Self(Spot::own(nodes, Place::at(&nodes.rope, offset)?)))
    }

    /// The name of its rule or of its `#[node]`, or that of a token or a `skip` as [`tokens`](crate::Parser::tokens) has it.
    /// Text that recovery has passed over is `<error>`.
    #[inline]
    pub fn name(self) -> &'static str {
        self.0.nodes.schema.name(NodeKind(self.kind().0))
    }

    /// Its name as a number.
    #[inline]
    pub fn kind(self) -> Kind {
        Kind(self.0.kind().expect("a symbol without a kind is no node").0)
    }

    #[inline]
    fn sort(self) -> Sort {
        if self.0.level == Level::Own { self.0.record().sort } else { Sort::Phrase }
    }

    /// Whether it is a token, be that of the text, of `layout` or inserted.
    #[inline]
    pub fn is_token(self) -> bool {
        matches!(self.sort(), Sort::Token | Sort::Missing)
    }

    /// Whether it is text that a `skip` matches, or a byte-order mark.
    #[inline]
    pub fn is_skipped(self) -> bool {
        self.sort() == Sort::Trivia && !self.is_error()
    }

    /// Whether it is text that recovery has passed over.
    #[inline]
    pub fn is_error(self) -> bool {
        self.sort() == Sort::Trivia && self.0.record().what == PASSED
    }

    /// Whether it is a token that recovery has inserted. Its span is empty.
    #[inline]
    pub fn is_missing(self) -> bool {
        self.sort() == Sort::Missing
    }

    #[inline]
    fn is_root(self) -> bool {
        self.0.record().key / 2 == BOTTOM_KEY / 2 + 1 && self.sort() == Sort::Phrase && self.0.outer().is_none()
    }

    /// Where it starts, unless it is a phrase without tokens.
    #[inline]
    fn start(self) -> Option<usize> {
        match self.sort() {
            Sort::Phrase if self.is_root() => Some(0),
            Sort::Phrase => self.0.first_token().map(Place::start),
            _ => Some(self.0.place.start()),
        }
    }

    /// Its place in the text, in bytes. A phrase reaches from its first token to its last, and the root over all.
    #[inline]
    pub fn span(self) -> Range<usize> {
        let end = if self.is_root() { self.0.nodes.text.len() } else { self.0.record().end };
        self.start().map(|start| start..end).unwrap_or_else(|| {
            // An empty phrase at the start of another stands with that, after any skipped text.
            let at = self.ancestors().find_map(Self::start).map_or(end, |start| start.max(end));
            at..at
        })
    }

    /// The text in its span.
    #[inline]
    pub fn text(self) -> &'tree str {
        &self.0.nodes.text[self.span()]
    }

    /// The node that it is a child of. The root has none.
    #[inline]
    pub fn parent(self) -> Option<Self> {
        if self.sort() != Sort::Trivia {
            return self.0.host().map(Self);
        }
        // Trivia belongs to the first phrase that joins the tokens around it.
        Some(self.before_trivia().and_then(Spot::host).map_or_else(|| Self::root(self.0.nodes), Self))
    }

    /// Its parent, and so on up to the root.
    #[inline]
    pub fn ancestors(self) -> impl Iterator<Item = Self> + Clone {
        successors(self.parent(), |node| node.parent())
    }

    /// The symbol on the stack that held the last token when this trivia was read, unless that is the bottom.
    #[inline]
    fn before_trivia(self) -> Option<Spot<'tree>> {
        let key = self.0.record().key;
        (key != BOTTOM_KEY).then(|| self.0.reach(Way::Back, key / 2))?.map(Spot::outermost)
    }

    /// The sibling that holds the token after this trivia.
    #[inline]
    fn after_trivia(self) -> Option<Spot<'tree>> {
        let first = self
            .before_trivia()
            .map_or_else(|| Self::root(self.0.nodes).0.inner(Way::On), |before| before.beside(Way::On));
        let mut siblings = successors(first?.visible(Way::On), |spot| spot.beside(Way::On)?.visible(Way::On));
        siblings.find(|spot| spot.place > self.0.place)
    }

    #[inline]
    fn if_trivia(spot: Option<Spot<'tree>>) -> Option<Self> {
        spot.filter(|spot| spot.record().sort == Sort::Trivia).map(Self)
    }

    /// The first trivia after a record, unless a token comes before that.
    #[inline]
    fn trivia_after(spot: Spot<'tree>) -> Option<Self> {
        Self::if_trivia(spot.place.leaf_after(&spot.nodes.rope).map(|leaf| Spot::own(spot.nodes, leaf)))
    }

    /// The first of the trivia at the end of the text.
    #[inline]
    fn trailing(self) -> Option<Self> {
        Self::if_trivia(Spot::accepting(self.0.nodes).step(Way::On))
    }

    /// Its first child, which may be skipped text only in the root.
    #[inline]
    pub fn first_child(self) -> Option<Self> {
        if self.sort() != Sort::Phrase {
            return None;
        }
        let first = self.0.inner(Way::On).and_then(|first| first.visible(Way::On)).map(Self);
        if !self.is_root() {
            return first;
        }
        let Some(first) = first else { return self.trailing() };
        let start = Spot::own(self.0.nodes, Place::edge(&self.0.nodes.rope, 0..1, Way::On)?);
        let leading =
            Self::if_trivia(Some(start)).or_else(|| Self::trivia_after(start).filter(|_| !start.place.is_token()));
        Some(leading.filter(|trivia| trivia.0.place < first.0.place).unwrap_or(first))
    }

    /// Its last child.
    #[inline]
    pub fn last_child(self) -> Option<Self> {
        let end = self.is_root().then(|| Place::edge(&self.0.nodes.rope, 0..usize::MAX, Way::Back)).flatten();
        let trailing = Self::if_trivia(end.and_then(|end| Spot::own(self.0.nodes, end).step(Way::Back)));
        trailing.or_else(|| self.last_symbol())
    }

    #[inline]
    fn last_symbol(self) -> Option<Self> {
        self.0.inner(Way::Back)?.visible(Way::Back).map(Self)
    }

    /// The next child of its parent.
    #[inline]
    pub fn next_sibling(self) -> Option<Self> {
        if self.sort() == Sort::Trivia {
            return Self::if_trivia(self.0.step(Way::On)).or_else(|| self.after_trivia().map(Self));
        }
        let trivia = Self::trivia_after(self.0);
        let Some(next) = self.0.beside(Way::On).and_then(|next| next.visible(Way::On)) else {
            // The root's last symbol is followed by nothing but its reductions and the trivia at the end.
            return trivia
                .filter(|trivia| trivia.0.record().key == BOTTOM_KEY && self.parent().is_some_and(Self::is_root));
        };
        let trivia = trivia.filter(|trivia| trivia.0.place < next.place);
        let is_solid = || self.0.first_token().is_some();
        Some(trivia.filter(|trivia| is_solid() || trivia.parent() == self.parent()).unwrap_or(Self(next)))
    }

    /// The child of its parent that comes before it.
    #[inline]
    pub fn previous_sibling(self) -> Option<Self> {
        let symbol_before = |spot: Spot<'tree>| spot.beside(Way::Back)?.visible(Way::Back).map(Self);
        if self.sort() == Sort::Trivia {
            let is_trailing = || self.0.place > Spot::accepting(self.0.nodes).place;
            return Self::if_trivia(self.0.step(Way::Back)).or_else(|| {
                if is_trailing() { Self::root(self.0.nodes).last_symbol() } else { symbol_before(self.after_trivia()?) }
            });
        }
        let trivia =
            Self::if_trivia(self.0.first_token().and_then(|first| Spot::own(self.0.nodes, first).step(Way::Back)));
        trivia.filter(|trivia| trivia.parent() == self.parent()).or_else(|| symbol_before(self.0))
    }

    /// Its children in order, with the skipped text between them.
    #[inline]
    pub fn children(self) -> impl Iterator<Item = Self> + Clone {
        successors(self.first_child(), |child| child.next_sibling())
    }

    /// It and all nodes within it, each before its children. Each comes with its depth below this one.
    #[inline]
    pub(super) fn walk(self) -> impl Iterator<Item = (Self, usize)> + Clone {
        let mut path: Vec<Self> = Vec::new();
        let mut next = Some(self);
        core::iter::from_fn(move || {
            let (node, depth) = (next?, path.len());
            next = node.first_child();
            path.push(node);
            while let Some(done) = path.pop_if(|_| next.is_none()) {
                next = (!path.is_empty()).then(|| done.next_sibling()).flatten();
            }
            Some((node, depth))
        })
    }

    /// It and all nodes within it, each before its children.
    #[inline]
    pub fn descendants(self) -> impl Iterator<Item = Self> + Clone {
        self.walk().map(|(node, _)| node)
    }

    /// The names of the fields that it is in. There are several only where an `#[inline]` rule has bindings of its own.
    #[inline]
    pub fn field_names(self) -> impl Iterator<Item = &'static str> {
        let first = (self.sort() != Sort::Trivia).then(|| self.0.outer()).flatten();
        let fields =
            successors(first, |&(outer, field)| (outer.kind().is_none() && field.inherits()).then(|| outer.outer())?);
        let schema = self.0.nodes.schema.schema;
        fields.flat_map(|(_, field)| schema.names_of(field))
    }

    /// The children that its alternative binds as `name:`. Of a list these are the items, and of a group those that are no literals, if it has any.
    #[inline]
    pub fn field(self, name: &str) -> impl Iterator<Item = Self> + Clone {
        self.children().filter(move |child| child.field_names().any(|other| other == name))
    }

    #[inline]
    fn identity(self) -> (*const Nodes, (usize, usize), Level) {
        (self.0.nodes, self.0.place.order(), self.0.level)
    }
}

impl PartialEq for Node<'_> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.identity() == other.identity()
    }
}

impl Eq for Node<'_> {}

impl Hash for Node<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.identity().hash(state);
    }
}
