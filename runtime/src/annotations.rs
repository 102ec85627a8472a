//! What the user's error says of itself, if it is a miette diagnostic.
//!
//! Generic code cannot ask whether a type implements a trait. Generated code knows the type, so it calls
//! `(&&&Annotated(error)).__annotations()`, and method lookup picks the first of the traits here that applies.

use alloc::boxed::Box;

#[cfg(feature = "miette")]
pub use crate::diagnostic::Annotations;

/// Without miette there are none.
#[cfg(not(feature = "miette"))]
#[derive(Clone, PartialEq, Eq)]
pub enum Annotations {}

pub(crate) type Annotate<E> = fn(&E) -> Option<Box<Annotations>>;

/// A user's error.
pub struct Annotated<'a, E>(pub &'a E);

/// For a type that is a diagnostic.
pub trait OfDiagnostic {
    /// What it says.
    fn __annotations(&self) -> Option<Box<Annotations>>;
}

/// For one that holds a diagnostic, as `miette::Report` does.
pub trait OfReport {
    /// What that says.
    fn __annotations(&self) -> Option<Box<Annotations>>;
}

/// For any other.
pub trait OfAnything {
    /// Nothing.
    #[inline]
    fn __annotations(&self) -> Option<Box<Annotations>> {
        None
    }
}

#[cfg(feature = "miette")]
impl<E: miette::Diagnostic> OfDiagnostic for &&Annotated<'_, E> {
    fn __annotations(&self) -> Option<Box<Annotations>> {
        Some(Annotations::of(self.0))
    }
}

#[cfg(feature = "miette")]
impl<E: core::ops::Deref<Target: miette::Diagnostic>> OfReport for &Annotated<'_, E> {
    fn __annotations(&self) -> Option<Box<Annotations>> {
        Some(Annotations::of(&**self.0))
    }
}

impl<E> OfAnything for Annotated<'_, E> {}
