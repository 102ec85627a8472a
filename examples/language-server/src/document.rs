//! An open file.

use std::cell::OnceCell;
use std::ops::Range;

use precede::{Error, Tree};
use serde_json::Value;

use crate::Language;
use crate::lines::Lines;
use crate::params::{self, Invalid};

const SHEBANG: &str = "#!";

pub(crate) struct Document {
    pub(crate) language: &'static Language,
    /// It owns the only copy of the text.
    pub(crate) tree: Tree,
    /// Whether the tree's text starts a comment where the editor's has `#!`.
    has_shebang: bool,
    pub(crate) lines: Lines,
    errors: OnceCell<Vec<Error>>,
}

impl Document {
    pub(crate) fn new(language: &'static Language, text: &str) -> Self {
        let (tree, lines) = ((language.tree)(text), Lines::new(text));
        let mut this = Self { language, tree, has_shebang: false, lines, errors: OnceCell::new() };
        this.hide_shebang();
        this
    }

    fn hide_shebang(&mut self) {
        if let Some(comment) = self.language.shebang.filter(|_| self.tree.text().starts_with(SHEBANG)) {
            self.has_shebang = self.tree.edit(0..SHEBANG.len(), comment).is_ok();
        }
    }

    /// Kept until the next change, since the tree works them out anew for each call.
    pub(crate) fn errors(&self) -> &[Error] {
        self.errors.get_or_init(|| self.tree.errors().collect())
    }

    /// Makes one of the changes in a `didChange`. One without a range replaces the whole text.
    pub(crate) fn change(&mut self, change: &Value) -> Result<(), Invalid> {
        let span = match &change["range"] {
            Value::Null => 0..self.tree.text().len(),
            // The text between two places is the same in either order.
            range => {
                let (start, end) = (self.offset(&range["start"])?, self.offset(&range["end"])?);
                start.min(end)..start.max(end)
            }
        };
        if span.start < SHEBANG.len() && self.has_shebang {
            self.has_shebang = self.tree.edit(0..SHEBANG.len(), SHEBANG).is_err();
        }
        self.tree.edit(span, params::string(change, "text")?).map_err(|error| Invalid(error.to_string()))?;
        self.hide_shebang();
        self.lines = Lines::new(self.tree.text());
        self.errors.take();
        Ok(())
    }

    /// Reads the protocol's `Position`.
    pub(crate) fn offset(&self, position: &Value) -> Result<usize, Invalid> {
        Ok(self.lines.offset(self.tree.text(), params::position(position)?))
    }

    /// Reads the protocol's `Range`.
    pub(crate) fn span(&self, range: &Value) -> Result<Range<usize>, Invalid> {
        let (start, end) = (self.offset(&range["start"])?, self.offset(&range["end"])?);
        if start <= end { Ok(start..end) } else { Err(Invalid("the range ends before it starts".into())) }
    }
}
