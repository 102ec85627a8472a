//! What recovery promises.

use std::fmt::{Debug, Display};

use precede::{Error, ErrorKind};

/// The first error is where `parse` finds it, and the repaired text has none of syntax.
pub fn check<E: Debug + Display>(
    text: &str,
    first: &Error<E>,
    errors: Vec<Error<E>>,
    parse: impl Fn(&str) -> Option<Error<E>>,
) {
    assert!(first.kind() == ErrorKind::Action || errors[0].span() == first.span(), "{first} is not {}", errors[0]);
    assert!(errors.iter().all(|error| error.render(text).contains('^')));
    let (mut repairs, mut mended) = (errors.iter().flat_map(Error::repair).collect::<Vec<_>>(), text.to_owned());
    repairs.sort_by_key(|(span, _)| span.start);
    repairs.into_iter().rev().for_each(|(span, new)| mended.replace_range(span, new));
    assert!(parse(&mended).is_none_or(|error| error.kind() == ErrorKind::Action), "{mended:?}");
}
