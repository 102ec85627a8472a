//! An open file.

use std::cell::OnceCell;
use std::ops::Range;

use precede::{Error, Tree};
use serde_json::Value;

use crate::Language;
use crate::lines::Lines;
use crate::params::{self, Invalid};

pub(crate) struct Document {
    pub(crate) language: &'static Language,
    /// It owns the only copy of the text.
    pub(crate) tree: Tree,
    pub(crate) lines: Lines,
    errors: OnceCell<Vec<Error>>,
}

impl Document {
    pub(crate) fn new(language: &'static Language, text: &str) -> Self {
        Self { language, tree: (language.tree)(text), lines: Lines::new(text), errors: OnceCell::new() }
    }

    /// Kept until the next change, since the tree works them out anew for each call.
    pub(crate) fn errors(&self) -> &[Error] {
        self.errors.get_or_init(|| self.tree.errors().collect())
    }

    /// Makes one of the changes in a `didChange`. One without a range replaces the whole text.
    pub(crate) fn change(&mut self, change: &Value) -> Result<(), Invalid> {
        let span = match &change["range"] {
            Value::Null => 0..self.tree.text().len(),
            range => self.span(range)?,
        };
        self.tree.edit(span, params::string(change, "text")?).map_err(|error| Invalid(error.to_string()))?;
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
