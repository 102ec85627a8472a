//! Nodes as text.

use core::fmt;

use crate::node::Node;

/// Deeper nodes show their depth as a number, or else a long chain would take quadratic room.
const MAX_INDENT: usize = 100;

/// Its name and span.
impl fmt::Debug for Node<'_> {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{} {:?}", if self.is_missing() { "missing " } else { "" }, self.name(), self.span())
    }
}

/// One line for each node, with its fields, its name, its span, and the text of a leaf.
impl fmt::Display for Node<'_> {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (node, depth) in self.walk() {
            write!(f, "{:1$}", "", 2 * depth.min(MAX_INDENT))?;
            if depth > MAX_INDENT {
                write!(f, "({depth}) ")?;
            }
            node.field_names().filter(|_| depth > 0).try_for_each(|name| write!(f, "{name}: "))?;
            write!(f, "{node:?}")?;
            let is_leaf = node.is_token() || node.is_skipped() || node.is_error();
            let is_literal =
                |text: &str| node.name().strip_prefix('"').and_then(|name| name.strip_suffix('"')) == Some(text);
            match is_leaf.then(|| node.text()) {
                Some(text) if !text.is_empty() && !is_literal(text) => writeln!(f, " {text:?}")?,
                _ => writeln!(f)?,
            }
        }
        Ok(())
    }
}
