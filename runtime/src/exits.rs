//! The ways out of a user's action, with errors in the grammar's terms.

use core::convert::Infallible;

/// What an action may `return`: its value, or a `Result` of it.
#[diagnostic::on_unimplemented(
    message = "this action must return `{T}` or `Result<{T}, {E}>`, not `{Self}`",
    label = "returned here"
)]
pub trait Outcome<T, E> {
    /// The action's result.
    fn outcome(self) -> Result<T, E>;
}

#[diagnostic::do_not_recommend]
impl<T, E> Outcome<T, E> for T {
    #[inline]
    fn outcome(self) -> Result<T, E> {
        Ok(self)
    }
}

#[diagnostic::do_not_recommend]
impl<T, E> Outcome<T, E> for Result<T, E> {
    #[inline]
    fn outcome(self) -> Result<T, E> {
        self
    }
}

/// The type of a number that is named in a macro's input. It is `i32` unless the macro runs that input as code.
#[diagnostic::on_unimplemented(
    message = "this macro takes `return` as data, which it cannot do in an action that may fail",
    label = "Precede must wrap this `return` to give it a meaning, and that would change the data",
    note = "move the call of the macro into a function or a closure"
)]
pub trait RunsAsCode {}

#[diagnostic::do_not_recommend]
impl RunsAsCode for u8 {}

/// With one implementation, the compiler would infer that.
#[diagnostic::do_not_recommend]
impl RunsAsCode for u16 {}

/// Compiles only if [`as_code`] has been given this number.
#[inline(always)]
pub fn runs_as_code(_number: impl RunsAsCode) {}

/// The operand of a `return` in a macro's input.
#[inline(always)]
pub fn as_code<T>(_number: u8, operand: T) -> T {
    operand
}

/// What stands before a `?` in a grammar without an `error` declaration.
pub trait Undeclared: Sized {
    /// What the `?` yields.
    type Value;
    /// What it would fail with.
    type Error;

    /// Compiles only if the `?` cannot fail after all.
    fn __without_error(self) -> Result<Self::Value, Infallible>
    where
        Self::Error: Impossible,
    {
        self.__result().map_err(Impossible::absurd)
    }

    /// This, as a `Result`.
    fn __result(self) -> Result<Self::Value, Self::Error>;
}

impl<T, E> Undeclared for Result<T, E> {
    type Value = T;
    type Error = E;

    fn __result(self) -> Self {
        self
    }
}

impl<T> Undeclared for Option<T> {
    type Value = T;
    type Error = ();

    fn __result(self) -> Result<T, ()> {
        self.ok_or(())
    }
}

/// An error that cannot happen.
#[diagnostic::on_unimplemented(
    message = "this `?` can fail with `{Self}`, but the grammar has no `error` declaration",
    label = "the parse would fail here",
    note = "declare what actions fail with, as in `error {Self};`"
)]
pub trait Impossible {
    /// The proof.
    fn absurd(self) -> Infallible;
}

#[diagnostic::do_not_recommend]
impl<E: Into<Infallible>> Impossible for E {
    fn absurd(self) -> Infallible {
        self.into()
    }
}

/// What an action gives where its rule has no value. With `T` as the parameter, `()` is still inferred.
#[diagnostic::on_unimplemented(
    message = "this action gives `{T}`, but its rule has no type to hold that",
    label = "expected `()`",
    note = "to keep the value, write the type after the rule's name, as in `Name: {T} {{ … }}`",
    note = "to drop it, write `=> {{ …; }}`"
)]
pub trait Holds<T> {}

#[diagnostic::do_not_recommend]
impl Holds<()> for () {}

/// The value of such an action. The compiler's own check would only advise dropping it.
pub struct Given<T>(pub T);

impl<T> Given<T> {
    /// A method, so that `T` is known before the bound is looked at.
    #[inline(always)]
    pub fn nothing(self)
    where
        (): Holds<T>,
    {
    }
}

/// The other branch of an `if true` round an action, which may never reach its end.
pub fn never<T>() -> T {
    unreachable!("`if true` has one outcome")
}
