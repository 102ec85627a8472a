//! How a tree is stored and walked. Nothing here parses.
//!
//! A tree is the list of the parser's steps: a *record* for each token, skipped part and reduction, in postorder, each
//! with the slot of the stack that it fills. A node's parent is the next record in its slot or below, so no record points
//! to another, and an edit replaces a stretch of them. They are kept in small *chunks*, under a balanced *rope* that
//! copies share. A search passes over whatever has no low enough slot, and so takes logarithmic time.

pub mod chunk;
pub mod place;
pub mod rope;
pub mod schema;
pub mod steps;
pub(crate) mod summary;

// Some small processors have no atomics, and so no threads to send a tree to.
#[cfg(not(target_has_atomic = "ptr"))]
pub(crate) use alloc::rc::Rc as Arc;
use alloc::string::String;
#[cfg(target_has_atomic = "ptr")]
pub use alloc::sync::Arc;

use self::rope::Rope;
use self::schema::Schema;

/// All that a node refers to.
#[derive(Clone)]
pub struct Nodes {
    pub schema: Arc<Schema>,
    pub text: Arc<String>,
    /// It ends with the record of the rule that accepts, any skipped parts, and the end.
    pub rope: Rope,
}
