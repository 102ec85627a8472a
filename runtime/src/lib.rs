//! A parser generator that makes fast, exact precedence parsers.
//!
//! ```
//! # #[cfg(feature = "macros")] {
//! precede::grammar! {
//!     /// Integer arithmetic.
//!     pub parser Calc;
//!     error std::num::ParseIntError;
//!
//!     skip r"\s+";
//!     token NUMBER = r"[0-9]+";
//!
//!     left "+" "-";
//!     left "*";
//!     right NEGATE;
//!
//!     pub Expr: i64 {
//!         a:Expr "+" b:Expr => a + b,
//!         a:Expr "-" b:Expr => a - b,
//!         a:Expr "*" b:Expr => a * b,
//!         #[prec(NEGATE)] "-" e:Expr => -e,
//!         "(" e:Expr ")" => e,
//!         n:NUMBER => n.parse()?,
//!     }
//! }
//!
//! assert_eq!(Calc::expr().parse("2 * (3 + -4)"), Ok(-2));
//!
//! let error = Calc::expr().parse("2 * )").unwrap_err();
//! assert_eq!(error.to_string(), r#"line 1, column 5: found ")", expected NUMBER, "-" or "(""#);
//! # }
//! ```
//!
//! [`grammar!`] and [`include_parser!`] define a unit struct with one function for each `pub`
//! rule. That function returns a [`Parser`], which yields the rule's value or an [`Error`].
//! [`Parser::recovering`] gives all errors, and a value despite them. [`Parser::tree`] gives a
//! [`Tree`] of any text, which follows its edits.
//!
//! A parser accepts its grammar's language and nothing else, runs in linear time, and does not
//! recurse. An error stands at the first token that cannot continue the text. The crate is
//! `no_std`, and needs `alloc`.
//!
//! | feature | adds |
//! | --- | --- |
//! | `macros` (default) | [`grammar!`] |
//! | `miette` | `miette::Diagnostic` for [`Error`] |
//! | `parallel` | `Parser::parse_parallel`, on rayon |

#![no_std]

extern crate alloc;
#[cfg(feature = "parallel")]
extern crate std;

mod annotations;
#[cfg(feature = "miette")]
mod diagnostic;
mod drivers;
mod error;
mod exits;
mod hooks;
mod node;
mod outline;
mod parser;
mod prefix;
mod recovering;
mod table;
mod tree;

pub use drivers::completions::Completion;
pub use drivers::token_kinds::{TokenKind, Tokens};
pub use drivers::tokens::SpannedToken;
pub use drivers::trace::{Action, Step, Trace};
pub use drivers::{Entry, TextEntry, TokenEntry};
pub use error::{Error, ErrorKind};
pub use node::{Kind, Node};
pub use parser::Parser;
pub use prefix::Prefix;
pub use recovering::{Eager, Recovering};
pub use table::{Method, Relation, Table};
pub use tree::{EditError, Tree};

/// Defines a parser from a grammar. The [crate's documentation](crate) has an example.
#[cfg(feature = "macros")]
#[macro_export]
macro_rules! grammar {
    ($($grammar:tt)*) => {
        $crate::__private::grammar! { $crate; { $($grammar)* } }
    };
}

/// Includes, at module level, the parser that a build script made with `precede_codegen::compile`.
///
/// The argument is the grammar file's name without its extension: `"calc"` for `src/calc.precede`.
#[macro_export]
macro_rules! include_parser {
    ($name:literal) => {
        // A glob, so that several parsers can share a module.
        #[allow(clippy::wildcard_imports)]
        use $crate::__private::alias::*;
        ::core::include!(::core::concat!(::core::env!("OUT_DIR"), "/", $name, ".rs"));
    };
}

/// What generated code and the other Precede crates need. It may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use alloc::boxed::Box;
    pub use alloc::vec::Vec;
    pub use core::convert::Infallible;
    pub use core::hint::cold_path;
    pub use core::marker::PhantomData;
    pub use core::option::Option::{self, None, Some};
    pub use core::result::Result::{self, Err, Ok};

    #[cfg(feature = "macros")]
    pub use precede_macro::grammar;

    pub use precede_engine::errors::excerpt::{Excerpt, line_and_column};
    pub use precede_engine::errors::expected::Expected;
    pub use precede_engine::input::snapshot::EntryPoint;
    pub use precede_engine::input::text::Cursor;
    pub use precede_engine::lexer::dead_ends::DeadEnds;
    pub use precede_engine::lexer::runs::{is_in, long_run, run, short_run, skip};
    pub use precede_engine::lexer::search::Search;
    pub use precede_engine::lexer::{Lexer, Scan, char_at, char_width, extend, in_ranges, slice};
    pub use precede_engine::parser::actions::Actions;
    pub use precede_engine::parser::direct::is_among;
    pub use precede_engine::parser::stack::Stack as States;
    pub use precede_engine::parser::stepper::Stepper;
    pub use precede_engine::parser::{Progress, Stop};
    pub use precede_engine::sinks::spans::{Spans, joined};
    pub use precede_engine::values::lists::{Lists, appended};
    pub use precede_engine::values::stack::{Exchange, Stack};
    pub use precede_engine::values::{OneOfMany, apart_if_large};
    pub use precede_format::automaton::{Automaton, LexState};
    pub use precede_format::insertions::InsertionTable;
    pub use precede_format::keywords::Keywords;
    pub use precede_format::lexicon::{Extender, Guard, Lexicon};
    pub use precede_format::schema::NodeSchema;
    pub use precede_format::table::{Names, ParseTable, ReductionId};
    pub use precede_format::{Aligned, END, INVALID, RuleId, StackId, State, Symbol, UNCLOSED};

    pub use crate::annotations::{Annotated, Annotations, OfAnything, OfDiagnostic, OfReport};
    pub use crate::drivers::lexemes::split;
    pub use crate::drivers::text::ReadsText;
    pub use crate::drivers::tokens::ReadsTokens;
    pub use crate::drivers::trace::trace_kinds;
    pub use crate::drivers::{Entry, NoState};
    pub use crate::exits::{Given, Outcome, Undeclared, as_code, never, runs_as_code};
    pub use crate::hooks::*;

    /// What a guard names.
    pub type Judge = fn(&str, &str) -> bool;

    /// What `span!()` gives.
    pub type Span = core::ops::Range<usize>;

    /// Names the parts of a parser that nothing calls, so that what they use is no dead code.
    pub trait Mentions<Types> {
        /// Never called.
        fn mention();
    }

    /// Imported under the name of each generated local, so that no constant of the user's has that name.
    pub fn unbound() {}

    /// Lets a generated file name this crate, whatever the user calls it.
    pub mod alias {
        pub use crate as __precede;
    }
}
