//! [`Error`] as a miette diagnostic.

use alloc::boxed::Box;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::{Debug, Display};

use miette::{Diagnostic, LabeledSpan, Severity, SourceCode};

use crate::error::{Error, ErrorKind};

/// A copy of what the user's error says of itself.
#[derive(Clone, PartialEq, Eq)]
pub struct Annotations {
    code: Option<String>,
    severity: Option<Severity>,
    help: Option<String>,
    url: Option<String>,
    labels: Vec<LabeledSpan>,
}

impl Annotations {
    pub(crate) fn of(error: &(impl Diagnostic + ?Sized)) -> Box<Self> {
        let [code, help, url] = [error.code(), error.help(), error.url()].map(|part| Some(part?.to_string()));
        // If it has a source of its own, its labels are not about our text.
        let labels = error.labels().filter(|_| error.source_code().is_none()).into_iter().flatten().collect();
        Box::new(Self { code, severity: error.severity(), help, url, labels })
    }
}

fn shown(part: Option<&str>) -> Option<Box<dyn Display + '_>> {
    Some(Box::new(part?))
}

/// Attach the text with `miette::Report::with_source_code`. If the error of an action or of your lexer is a
/// `Diagnostic` too, its code, severity, help, URL and labels are kept.
impl<E: Debug + Display> Diagnostic for Error<E> {
    fn code(&self) -> Option<Box<dyn Display + '_>> {
        shown(self.parts().1?.code.as_deref())
    }

    fn severity(&self) -> Option<Severity> {
        self.parts().1?.severity
    }

    fn help(&self) -> Option<Box<dyn Display + '_>> {
        shown(self.parts().1.and_then(|own| own.help.as_deref()).or(Error::help(self)))
    }

    fn url(&self) -> Option<Box<dyn Display + '_>> {
        shown(self.parts().1?.url.as_deref())
    }

    fn source_code(&self) -> Option<&dyn SourceCode> {
        let (details, own) = self.parts();
        // The user's labels may lie anywhere in the text.
        details.surroundings.as_deref().filter(|_| own.is_none_or(|own| own.labels.is_empty())).map(|near| near as _)
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        if let Some(own) = self.parts().1.filter(|own| !own.labels.is_empty()) {
            return Some(Box::new(own.labels.iter().cloned()));
        }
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
