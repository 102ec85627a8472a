//! The precedence table that every generated parser publishes.

use core::fmt::{self, Write};

/// A way to parse by precedence.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// Floyd's operator precedence: relations between terminals.
    Operator,
    /// Wirth and Weber's simple precedence: relations between all symbols.
    Simple,
    /// Simple precedence, in which the rest of the stack decides where a cell leaves a choice.
    Mixed,
}

impl fmt::Display for Method {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Operator => "operator",
            Self::Simple => "simple",
            Self::Mixed => "mixed",
        })
    }
}

/// How two symbols relate: `<`, `=`, `>`, or several of them where the stack decides.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Relation(u8);

impl Relation {
    /// `<`: the right symbol begins a handle.
    pub const LESS: Self = Self(1);
    /// `=`: both symbols are in one handle.
    pub const EQUAL: Self = Self(2);
    /// `>`: the left symbol ends a handle.
    pub const GREATER: Self = Self(4);

    /// Whether all of `other` holds.
    #[inline]
    pub const fn contains(self, other: Self) -> bool {
        self.0 & other.0 == other.0
    }
}

impl fmt::Display for Relation {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(["", "<", "=", "<=", ">", "<>", "=>", "<=>"][usize::from(self.0)])
    }
}

impl fmt::Debug for Relation {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Relation({self})")
    }
}

/// A grammar's precedence table, with declared levels applied. It displays as a grid.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Table {
    method: Method,
    symbols: &'static [&'static str],
    /// One string for each row, with one digit for each cell: the bits of its relation.
    rows: &'static [&'static str],
}

impl Table {
    #[doc(hidden)]
    #[inline]
    pub const fn new(method: Method, symbols: &'static [&'static str], rows: &'static [&'static str]) -> Self {
        Self { method, symbols, rows }
    }

    /// The method that takes the grammar.
    #[inline]
    pub const fn method(&self) -> Method {
        self.method
    }

    /// The rows and columns: `"+"` with its quotes, `NUMBER`, `Expr`, and last `$` for both ends.
    /// Under the operator method, the prefix use of an infix token can be `prefix "-"`.
    #[inline]
    pub const fn symbols(&self) -> &'static [&'static str] {
        self.symbols
    }

    /// The relation between two of the [`symbols`](Self::symbols), if there is one.
    #[inline]
    pub fn relation(&self, left: &str, right: &str) -> Option<Relation> {
        let index = |name: &str| self.symbols.iter().position(|&symbol| symbol == name);
        Some(self.cell(index(left)?, index(right)?)).filter(|relation| relation.0 != 0)
    }

    #[inline]
    fn cell(&self, row: usize, column: usize) -> Relation {
        Relation(self.rows[row].as_bytes()[column] - b'0')
    }
}

impl fmt::Display for Table {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let width = |name: &&str| name.chars().count().max(3);
        let margin = self.symbols.iter().map(width).max().unwrap_or(0);
        let mut line = alloc::format!("{:margin$}", "");
        for name in self.symbols {
            write!(line, " {name:^0$}", width(name))?;
        }
        writeln!(f, "{}", line.trim_end())?;
        for (row, name) in self.symbols.iter().enumerate() {
            line = alloc::format!("{name:margin$}");
            for (column, name) in self.symbols.iter().enumerate() {
                write!(line, " {:^1$}", self.cell(row, column), width(name))?;
            }
            writeln!(f, "{}", line.trim_end())?;
        }
        Ok(())
    }
}
