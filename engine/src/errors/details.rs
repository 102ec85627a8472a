//! An error in a text, apart from the user's own part of it.

use alloc::string::String;
use core::ops::Range;

use super::excerpt::line_and_column;
use super::expected::Expected;
use crate::repair::wording::Draft;

/// What `precede::ErrorKind` shows to users, and documents.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ErrorKind {
    UnknownCharacter,
    UnclosedToken,
    UnexpectedToken,
    UnexpectedEnd,
    TooDeep,
    Action,
    Lexer,
    Indentation,
}

/// All of an error that does not depend on its type.
#[derive(Clone, Eq)]
pub struct Details {
    pub kind: ErrorKind,
    pub span: Range<usize>,
    /// Among external tokens, that of the one at which it stands.
    pub token_index: Option<usize>,
    pub expected: Expected,
    /// The message, up to the expected tokens or the user's error.
    pub summary: String,
    pub line_and_column: Option<(usize, usize)>,
    /// The length of the character before the span, or 0 if there is none.
    pub last_width: u8,
    pub is_incomplete: bool,
    pub unfinished: Option<Unfinished>,
    pub repair: Option<Repair>,
    #[cfg(feature = "miette")]
    pub surroundings: Option<alloc::boxed::Box<super::surroundings::Surroundings>>,
}

/// An error is the same whether or not it has been repaired.
impl PartialEq for Details {
    fn eq(&self, other: &Self) -> bool {
        let Self { kind, span, expected, summary, line_and_column, is_incomplete, unfinished, .. } = self;
        (kind, span, expected, summary) == (&other.kind, &other.span, &other.expected, &other.summary)
            && self.token_index == other.token_index
            && (line_and_column, is_incomplete, unfinished)
                == (&other.line_and_column, &other.is_incomplete, &other.unfinished)
    }
}

/// What recovery has assumed at an error.
#[derive(Clone, PartialEq, Eq)]
pub struct Repair {
    pub span: Range<usize>,
    pub text: String,
    /// Such as ``insert `)` here``.
    pub help: String,
    /// Which opener a missing or an extra closer concerns.
    pub note: Option<String>,
    /// That opener, if it is left open.
    pub opener: Option<Range<usize>>,
    /// For external tokens, what can word it again once their text is known.
    pub draft: Option<Draft>,
}

/// A token or a comment in which the text ends.
#[derive(Clone, PartialEq, Eq)]
pub struct Unfinished {
    pub span: Range<usize>,
    pub line_and_column: (usize, usize),
}

impl Details {
    /// One with no message yet.
    pub fn new(kind: ErrorKind, span: Range<usize>) -> Self {
        Self {
            kind,
            token_index: None,
            expected: Expected::default(),
            summary: String::new(),
            line_and_column: None,
            last_width: u8::from(span.start > 0),
            span,
            is_incomplete: kind == ErrorKind::UnexpectedEnd,
            unfinished: None,
            repair: None,
            #[cfg(feature = "miette")]
            surroundings: None,
        }
    }

    pub fn is_of_syntax(&self) -> bool {
        matches!(self.kind, ErrorKind::UnexpectedToken | ErrorKind::UnexpectedEnd)
    }

    /// The same error, at a token on which the caller's lexer has failed.
    pub fn of_the_lexer(self) -> Self {
        Self { kind: ErrorKind::Lexer, summary: String::new(), ..self }
    }

    pub fn locate(&mut self, text: &str) {
        self.line_and_column = Some(line_and_column(text, self.span.start));
        if let Some(unfinished) = &mut self.unfinished {
            unfinished.line_and_column = line_and_column(text, unfinished.span.start);
        }
        #[cfg(feature = "miette")]
        {
            let span = self.unfinished.as_ref().map_or(&self.span, |unfinished| &unfinished.span);
            self.surroundings = super::surroundings::Surroundings::new(text, span.clone());
        }
        self.last_width = text[..self.span.start].chars().next_back().map_or(0, |last| last.len_utf8() as u8);
    }
}
