//! Why a text was refused.

use alloc::boxed::Box;
use alloc::string::String;
use core::convert::Infallible;
use core::fmt::{self, Write};
use core::ops::Range;

use precede_engine::errors::details::{self, Details, Repair};
use precede_engine::errors::excerpt::{Excerpt, line_and_column};

use crate::annotations::{Annotate, Annotations};

/// The kinds of [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// No token matches here. The span is the first character.
    UnknownCharacter,
    /// An `extend` function found no end to its token. The span is the token's opening.
    UnclosedToken,
    /// This token cannot continue the text.
    UnexpectedToken,
    /// The text stops too early.
    UnexpectedEnd,
    /// The stack would outgrow [`max_depth`](crate::Parser::max_depth), or the tree [`max_height`](crate::Parser::max_height).
    TooDeep,
    /// An action failed. The span is that of its rule.
    Action,
    /// The caller's lexer failed.
    Lexer,
    /// Under `layout`, a line goes back to no open level, mixes tabs and spaces, or is indented with another blank. The span is its indentation.
    Indentation,
}

/// An error in a text. `E` is the type of the grammar's `error` declaration.
///
/// It does not borrow the text. It displays as one line, and [`render`](Self::render) adds an excerpt.
#[derive(Clone, PartialEq, Eq)]
pub struct Error<E = Infallible>(Box<(Details, Option<E>, Option<Box<Annotations>>)>);

impl<E> Error<E> {
    /// Keeps `user` only if the error is of a kind that has one.
    pub(crate) fn new(details: Details, user: Option<E>, annotate: Annotate<E>) -> Self {
        let user = user.filter(|_| matches!(details.kind, details::ErrorKind::Action | details::ErrorKind::Lexer));
        let annotations = user.as_ref().and_then(annotate);
        Self(Box::new((details, user, annotations)))
    }

    /// One that no code of the user's has a part in.
    pub(crate) fn of_syntax(details: Details) -> Self {
        Self(Box::new((details, None, None)))
    }

    #[cfg(feature = "miette")]
    pub(crate) fn parts(&self) -> (&Details, Option<&Annotations>) {
        (&self.0.0, self.0.2.as_deref())
    }

    pub(crate) fn set_incomplete(&mut self, is_incomplete: bool) {
        self.0.0.is_incomplete = is_incomplete;
    }

    /// What went wrong.
    pub fn kind(&self) -> ErrorKind {
        match self.0.0.kind {
            details::ErrorKind::UnknownCharacter => ErrorKind::UnknownCharacter,
            details::ErrorKind::UnclosedToken => ErrorKind::UnclosedToken,
            details::ErrorKind::UnexpectedToken => ErrorKind::UnexpectedToken,
            details::ErrorKind::UnexpectedEnd => ErrorKind::UnexpectedEnd,
            details::ErrorKind::TooDeep => ErrorKind::TooDeep,
            details::ErrorKind::Action => ErrorKind::Action,
            details::ErrorKind::Lexer => ErrorKind::Lexer,
            details::ErrorKind::Indentation => ErrorKind::Indentation,
        }
    }

    /// The place, in bytes. At the end of the input it is the empty range at the text's length.
    pub fn span(&self) -> Range<usize> {
        self.0.0.span.clone()
    }

    /// Whether more text could make it a sentence, also from inside a string or a comment.
    ///
    /// A text whose action has failed is wrong, not incomplete, unless that phrase may yet become part of a token.
    pub fn is_incomplete(&self) -> bool {
        self.0.0.is_incomplete
    }

    /// If the text ends inside a token or a comment that could stand there: the bytes from its opening on.
    /// The message is then about that, and is shown at the opening.
    pub fn unfinished(&self) -> Option<Range<usize>> {
        self.0.0.unfinished.as_ref().map(|unfinished| unfinished.span.clone())
    }

    /// The span, or the last character for an error at the end, where a label has nothing to point at.
    #[cfg(feature = "miette")]
    pub(crate) fn visible_span(&self) -> Range<usize> {
        let Details { kind, span, last_width, .. } = &self.0.0;
        let width = if *kind == details::ErrorKind::UnexpectedEnd { usize::from(*last_width) } else { 0 };
        self.unfinished().unwrap_or(span.start - width..span.end)
    }

    /// Exactly the tokens that could have stood here: `"+"` with its quotes, `NUMBER` or the name
    /// from its `#[name]`, or `end of input`. Empty for a failed action and for too deep a text.
    ///
    /// The [`message`](Self::message) may list fewer, if rules have `#[name]` or tokens have `#[implicit]`.
    pub fn expected(&self) -> impl ExactSizeIterator<Item = &'static str> + Clone + '_ {
        self.0.0.expected.iter()
    }

    /// For external tokens, how many came before the offending one. At the end of the input, that is all of them.
    /// `None` for a text, and for a failed action.
    pub fn token_index(&self) -> Option<usize> {
        self.0.0.token_index
    }

    /// The span of the bracket or the keyword that the message says is left open. Only recovery finds one.
    pub fn opener(&self) -> Option<Range<usize>> {
        self.0.0.repair.as_ref()?.opener.clone()
    }

    /// The line and the column in characters, both from 1. `None` after `parse_tokens`, which sees no text.
    pub fn line_and_column(&self) -> Option<(usize, usize)> {
        self.0.0.line_and_column
    }

    /// The replacements in the text that recovery has assumed for this error. An error of `parse` has none, nor
    /// has a failed action. For external tokens, a replacement has the names of those that were inserted.
    pub fn repair(&self) -> impl Iterator<Item = (Range<usize>, &str)> + Clone {
        self.0.0.repair.iter().map(|repair| (repair.span.clone(), repair.text.as_str()))
    }

    /// The repair in words, such as ``insert `)` here``.
    pub fn help(&self) -> Option<&str> {
        self.0.0.repair.as_ref().map(|repair| repair.help.as_str())
    }

    /// The error of the action or of the caller's lexer.
    pub fn user_error(&self) -> Option<&E> {
        self.0.1.as_ref()
    }

    /// The error of the action or of the caller's lexer, by value.
    pub fn into_user_error(self) -> Option<E> {
        self.0.1
    }
}

impl<E: fmt::Display> Error<E> {
    /// The message without its place.
    pub fn message(&self) -> String {
        self.message_with(self.0.0.repair.as_ref())
    }

    fn message_with(&self, repair: Option<&Repair>) -> String {
        let (details, user, _) = &*self.0;
        let mut message = details.summary.clone();
        if let Some(user) = user {
            // Writing to a string cannot fail.
            let _ = write!(message, "{user}");
            return message;
        }
        // What else could have stood there does not help with a missing end.
        let lacks_end = details.kind == details::ErrorKind::UnclosedToken || details.unfinished.is_some();
        let names = if lacks_end { alloc::vec::Vec::new() } else { details.expected.in_words() };
        for (index, name) in names.iter().enumerate() {
            message += match index {
                0 => ", expected ",
                _ if index + 1 == names.len() => " or ",
                _ => ", ",
            };
            message += name;
        }
        if let Some(note) = repair.and_then(|repair| repair.note.as_ref()) {
            message.extend(["; ", note]);
        }
        message
    }

    /// The message, and the line of `text` that it concerns, with a caret. Long lines are cut. Any repair follows as help.
    ///
    /// ```text
    /// line 1, column 5: found ")", expected NUMBER or "("
    ///   |
    /// 1 | 2 * )
    ///   |     ^
    /// ```
    pub fn render(&self, text: &str) -> String {
        let span = self.unfinished().unwrap_or_else(|| self.span());
        let (line, column) = line_and_column(text, span.start);
        let repair = self.0.0.repair.as_ref();
        let with_lines = repair.and_then(|repair| Some(repair.draft.as_ref()?.finish(Some(text))));
        let repair = with_lines.as_ref().or(repair);
        let help = repair.map_or(String::new(), |repair| ["\nhelp: ", &repair.help].concat());
        alloc::format!(
            "line {line}, column {column}: {}\n{}{help}",
            self.message_with(repair),
            Excerpt::new(text, span)
        )
    }
}

impl<E: fmt::Display> fmt::Display for Error<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.0.unfinished.as_ref().map(|unfinished| unfinished.line_and_column).or(self.line_and_column()) {
            Some((line, column)) => write!(f, "line {line}, column {column}: {}", self.message()),
            None => write!(f, "offset {}: {}", self.span().start, self.message()),
        }
    }
}

impl<E: fmt::Debug> fmt::Debug for Error<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (details, user, _) = &*self.0;
        let mut fields = f.debug_struct("Error");
        fields.field("kind", &self.kind()).field("span", &details.span);
        match user {
            Some(user) => fields.field("error", user),
            None => fields
                .field("message", &format_args!("{}", details.summary))
                .field("expected", &self.expected().collect::<alloc::vec::Vec<_>>()),
        };
        fields.finish()
    }
}

/// The user's error is part of the message, so it is not also the `source`.
impl<E: fmt::Debug + fmt::Display> core::error::Error for Error<E> {}
