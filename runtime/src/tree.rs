//! The tree that programs hold and edit.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt;
use core::iter::successors;
use core::ops::Range;

use precede_engine::parser::actions::Actions;
use precede_engine::sinks::limits::Limits;
use precede_engine::tree::reparse::{Change, Language, ParsedTree, Repairs};
use precede_engine::tree::store::chunk::Record;
use precede_engine::tree::store::place::Place;
use precede_engine::tree::store::rope::Way;
use precede_engine::tree::store::schema::Schema;
use precede_engine::tree::store::{Arc, Nodes};

use crate::drivers::Entry;
use crate::drivers::report;
use crate::drivers::text::{ReadsText, entry_point};
use crate::error::Error;
use crate::node::Node;

/// A syntax tree of every byte of a text, broken or not. [`Parser::tree`](crate::Parser::tree) makes one.
///
/// It owns its text. A clone shares all, and later edits do not touch it. It displays as its [root](Node) does.
#[derive(Clone)]
pub struct Tree {
    nodes: Nodes,
    language: Language,
    /// The errors, unless they have to be found by a run of `recovering`.
    repairs: Option<Arc<Repairs>>,
    limits: Limits,
}

/// Why [`Tree::edit`] has refused a span.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum EditError {
    /// It ends before it starts.
    Backwards,
    /// It ends beyond the text, which has this length.
    Outside(usize),
    /// This end of it lies inside a character.
    InsideCharacter(usize),
}

impl fmt::Display for EditError {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Backwards => f.write_str("the span ends before it starts"),
            Self::Outside(len) => write!(f, "the span ends beyond the text, which has {len} bytes"),
            Self::InsideCharacter(offset) => write!(f, "offset {offset} lies inside a character"),
        }
    }
}

impl core::error::Error for EditError {}

impl Tree {
    pub(crate) fn new<'input, R: Entry<'input, Actions: ReadsText<'input>>>(
        text: &str,
        limits: Limits,
        run: usize,
    ) -> Self {
        let (entry, insertions, schema) = (entry_point::<R>(), R::Actions::INSERTIONS, R::Actions::SCHEMA);
        let language = Language { entry, insertions, max_depth: limits.depth, run };
        let ParsedTree { rope, repairs } = language.parse(schema, text);
        let nodes = Nodes { schema: Schema::new(entry.table, schema).into(), text: String::from(text).into(), rope };
        Self { nodes, language, repairs: repairs.map(Arc::from), limits }
    }

    /// The node of the parser's rule. It spans the whole text.
    #[inline]
    pub fn root(&self) -> Node<'_> {
        Node::root(&self.nodes)
    }

    /// The text, with all edits made.
    #[inline]
    pub fn text(&self) -> &str {
        &self.nodes.text
    }

    /// The token or the other text that has the byte at an offset. There is none from the end of the text on.
    #[inline]
    pub fn node_at(&self, offset: usize) -> Option<Node<'_>> {
        Node::leaf_at(&self.nodes, offset)
    }

    /// The errors that [`recovering`](crate::Parser::recovering) would report, apart from those of actions.
    #[inline]
    pub fn errors(&self) -> impl ExactSizeIterator<Item = Error> + use<> {
        let text = self.text();
        let Some(repairs) = self.repairs.as_ref().filter(|_| !self.limits.has_height()) else {
            return report::without_actions(&self.language, text, self.limits).into_iter();
        };
        let errors = repairs.errors(text.len()).map(|error| Error::of_syntax(error.details(Some(text))));
        errors.collect::<Vec<Error>>().into_iter()
    }

    /// Replaces a span of the text. The tree is then the one that [`Parser::tree`](crate::Parser::tree) gives for the new text.
    ///
    /// Returns a range of the new text that includes the edit. Any node with text wholly outside that is as it was.
    ///
    /// # Errors
    /// If the span is not one of the text. The tree then stays as it was.
    #[inline]
    pub fn edit(&mut self, span: Range<usize>, new_text: &str) -> Result<Range<usize>, EditError> {
        let old = self.text();
        if span.start > span.end {
            return Err(EditError::Backwards);
        } else if span.end > old.len() {
            return Err(EditError::Outside(old.len()));
        } else if let Some(inside) = [span.start, span.end].into_iter().find(|&at| !old.is_char_boundary(at)) {
            return Err(EditError::InsideCharacter(inside));
        }
        let text = replace(&mut self.nodes.text, span.clone(), new_text);
        let change = Change { span, len: new_text.len() };
        let (parsed, changed) =
            self.language.reparse(self.nodes.schema.schema, (&self.nodes.rope, self.repairs.as_deref()), text, &change);
        (self.nodes.rope, self.repairs) = (parsed.rope, parsed.repairs.map(Arc::from));
        Ok(changed)
    }

    #[inline]
    fn records(&self) -> impl Iterator<Item = Record> {
        let rope = &self.nodes.rope;
        successors(Place::edge(rope, 0..1, Way::On), |place| place.step(rope, Way::On)).map(Place::record)
    }
}

/// Changes a text in place if it is not shared and has about the room that it needs.
#[inline]
fn replace<'a>(text: &'a mut Arc<String>, span: Range<usize>, new: &str) -> &'a mut String {
    let len = text.len() - span.len() + new.len();
    let room = len + len / 16 + 64;
    match Arc::get_mut(text).filter(|own| (len..=2 * room).contains(&own.capacity())) {
        Some(own) => own.replace_range(span, new),
        None => {
            let mut copy = String::with_capacity(room);
            copy.extend([&text[..span.start], new, &text[span.end..]]);
            *text = copy.into();
        }
    }
    Arc::make_mut(text)
}

/// Two are equal if they have the same text, the same nodes and the same errors.
impl PartialEq for Tree {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        let is_same_grammar = core::ptr::eq(self.nodes.schema.schema, other.nodes.schema.schema);
        self.text() == other.text()
            && if is_same_grammar { self.records().eq(other.records()) } else { self.to_string() == other.to_string() }
            && self.errors().eq(other.errors())
    }
}

impl Eq for Tree {}

impl fmt::Display for Tree {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.root().fmt(f)
    }
}

impl fmt::Debug for Tree {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
