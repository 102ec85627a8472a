//! What the grammar reads too widely, since one token of lookahead cannot tell or a message says it better.

use super::tree::{Argument, Expr, ExprKind, Parameter, Pattern};

type Checked<T> = Result<T, &'static str>;

/// What can stand before `=`, or after `for` and `as`.
pub fn target<'a>(target: &'a Expr<'a>) -> Checked<&'a Expr<'a>> {
    is_target(target, true)
        .then_some(target)
        .ok_or("only names, attributes, items and lists of them can be assigned to")
}

pub fn deleted<'a>(target: &'a Expr<'a>) -> Checked<&'a Expr<'a>> {
    is_target(target, false).then_some(target).ok_or("only names, attributes, items and lists of them can be deleted")
}

/// What can have an annotation, or stand before `+=`.
pub fn single_target<'a>(target: &'a Expr<'a>) -> Checked<&'a Expr<'a>> {
    is_single(target).then_some(target).ok_or("the target here must be one name, attribute or item")
}

fn is_single(target: &Expr<'_>) -> bool {
    matches!(target.kind, ExprKind::Name(_) | ExprKind::Attribute(..) | ExprKind::Subscript(..))
}

fn is_target(mut target: &Expr<'_>, allows_stars: bool) -> bool {
    // Recursion would let deep brackets overflow the stack.
    let mut pending = Vec::new();
    loop {
        match target.kind {
            ExprKind::Tuple(items) | ExprKind::List(items) => pending.extend(items.iter().filter(|e| !is_single(e))),
            ExprKind::Starred(inner) if allows_stars => pending.push(inner),
            _ if is_single(target) => {}
            _ => return false,
        }
        let Some(next) = pending.pop() else { return true };
        target = next;
    }
}

/// An item of a `with` that was read as an item of a tuple.
pub fn manager<'a>(manager: &'a Expr<'a>) -> Checked<&'a Expr<'a>> {
    match manager.kind {
        ExprKind::Starred(_) => Err("an item of `with` cannot be starred"),
        ExprKind::Named { .. } if !manager.is_grouped => Err("`:=` needs parentheses in an item of `with`"),
        _ => Ok(manager),
    }
}

pub fn arguments<'l, 'a>(all: &'l [Argument<'a>]) -> Checked<&'l [Argument<'a>]> {
    let (mut after_keyword, mut after_double_star) = (false, false);
    for argument in all {
        match argument {
            Argument::Keyword(..) => after_keyword = true,
            Argument::DoubleStar(_) => after_double_star = true,
            Argument::Positional(_) if after_double_star => return Err("only keyword arguments can follow `**`"),
            Argument::Positional(value) if after_keyword && !matches!(value.kind, ExprKind::Starred(_)) => {
                return Err("a positional argument cannot follow a keyword argument");
            }
            Argument::Positional(_) => {}
        }
    }
    Ok(all)
}

pub fn parameters<'l, 'a>(all: &'l [Parameter<'a>]) -> Checked<&'l [Parameter<'a>]> {
    let (mut after_default, mut after_slash, mut after_star) = (false, false, false);
    for (index, parameter) in all.iter().enumerate() {
        let next = all.get(index + 1);
        match parameter {
            Parameter::Plain(_, None) if after_default && !after_star => {
                return Err("a parameter without a default cannot follow one with a default");
            }
            Parameter::Plain(_, default) => after_default |= default.is_some(),
            Parameter::Slash if index == 0 => return Err("`/` needs a parameter before it"),
            Parameter::Slash if after_slash || after_star => return Err("`/` can stand only once, and before `*`"),
            Parameter::Slash => after_slash = true,
            Parameter::Star(_) if after_star => return Err("`*` can stand only once"),
            Parameter::Star(None) if !matches!(next, Some(Parameter::Plain(..))) => {
                return Err("a bare `*` needs a named parameter after it");
            }
            Parameter::Star(_) => after_star = true,
            Parameter::DoubleStar(_) if next.is_some() => return Err("the `**` parameter must be the last"),
            Parameter::DoubleStar(_) => {}
        }
    }
    Ok(all)
}

pub fn class_pattern(arguments: &[(Option<&str>, &Pattern<'_>)]) -> Checked<()> {
    let is_ordered = arguments.is_sorted_by_key(|(keyword, _)| keyword.is_some());
    is_ordered.then_some(()).ok_or("a positional pattern cannot follow a keyword pattern")
}

/// A name in a pattern, where the wildcard cannot stand.
pub fn not_wildcard(name: &str) -> Checked<&str> {
    if name == "_" { Err("`_` is the wildcard, and cannot be used as a name here") } else { Ok(name) }
}

/// The name of a value or a class in a pattern.
pub fn dotted<'a>(path: &'a Expr<'a>) -> Checked<&'a Expr<'a>> {
    let mut first = path;
    while let ExprKind::Attribute(object, _) = first.kind {
        first = object;
    }
    if let ExprKind::Name(name) = first.kind {
        not_wildcard(name)?;
    }
    Ok(path)
}
