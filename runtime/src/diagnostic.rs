//! [`Error`] as a miette diagnostic.

use alloc::boxed::Box;
use core::fmt::{Debug, Display};

use miette::{Diagnostic, LabeledSpan};

use crate::error::{Error, ErrorKind};

/// Attach the text with `miette::Report::with_source_code`.
impl<E: Debug + Display> Diagnostic for Error<E> {
    fn help(&self) -> Option<Box<dyn Display + '_>> {
        Some(Box::new(Error::help(self)?))
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        let label = match self.kind() {
            _ if self.unfinished().is_some() => "this is never finished",
            ErrorKind::UnknownCharacter => "no token matches here",
            ErrorKind::UnclosedToken => "opened here",
            ErrorKind::UnexpectedToken => "unexpected",
            ErrorKind::UnexpectedEnd => "the text ends after this",
            ErrorKind::TooDeep => "too deep",
            ErrorKind::Action | ErrorKind::Lexer | ErrorKind::Indentation => "here",
        };
        Some(Box::new(core::iter::once(LabeledSpan::new_primary_with_span(Some(label.into()), self.visible_span()))))
    }
}
