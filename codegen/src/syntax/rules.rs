//! Reading rules, their alternatives and their shorthand.

use proc_macro2::{Delimiter, Ident, TokenTree};

use super::action::action;
use super::attributes::misplaced;
use super::cursor::{Result, TokenCursor};
use super::fragments::{as_fragment, same_variable};
use super::rust::expression_end;
use super::{Alternative, Attributes, Binding, Expr, ExprKind, MAX_NESTING, Rule, habits, plain, starts_with};
use crate::diagnostic::Diagnostic;

/// Reads a rule from just after its name.
pub(super) fn rule(
    cursor: &mut TokenCursor,
    attributes: Attributes,
    public: bool,
    name: Ident,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<Rule> {
    let mut parameters = Vec::new();
    if cursor.eat("<") {
        while parameters.is_empty() || (cursor.eat(",") && !cursor.is(">")) {
            let parameter = cursor.ident("a parameter")?;
            if parameters.contains(&plain(&parameter)) {
                return Err(Diagnostic::new(parameter.span(), format!("there are two parameters named `{parameter}`")));
            }
            parameters.push(plain(&parameter));
        }
        cursor.expect(">")?;
        if public {
            return Err(Diagnostic::new(
                name.span(),
                format!("a rule with parameters cannot be `pub`; add a `pub` rule that uses `{name}<…>`"),
            ));
        }
    }
    let ty = if cursor.eat(":") { Some(cursor.ty()?) } else { None };
    let mut body = TokenCursor::inside(&cursor.group(Delimiter::Brace, "the rule's alternatives, in `{ }`")?);
    let mut rule = Rule { attributes, public, name, parameters, ty, alternatives: Vec::new(), damaged: false };
    if body.is_empty() {
        let message = format!("`{}` has no alternatives; the empty one is written `=> ()`", rule.name);
        diagnostics.push(Diagnostic::new(rule.name.span(), message));
        rule.damaged = true;
    }
    while !body.is_empty() {
        match alternative(&mut body, diagnostics) {
            Ok(alternative) => {
                let message =
                    "an `#[inline]` rule makes no node; name the alternative that uses it, or remove the `#[inline]`";
                let name = alternative.node.as_ref().filter(|_| rule.attributes.inline);
                diagnostics.extend(name.map(|name| Diagnostic::new(name.span(), message)));
                rule.alternatives.push(alternative);
            }
            Err(diagnostic) => {
                diagnostics.push(diagnostic);
                rule.damaged = true;
                body.take_until(|cursor| cursor.is(",") || cursor.is("=>"));
                while body.eat("=>") {
                    body.position = expression_end(&body.tokens, body.position);
                }
            }
        }
        body.eat(",");
    }
    // A stray separator after the closing brace does no harm.
    let _ = cursor.eat(";") || cursor.eat(",");
    Ok(rule)
}

fn alternative(cursor: &mut TokenCursor, diagnostics: &mut Vec<Diagnostic>) -> Result<Alternative> {
    let (attributes, special) = cursor.attributes()?;
    diagnostics.extend(misplaced(special, &["prec", "node"]));
    let start = cursor.place();
    let mut items: Vec<(Option<Binding>, Expr)> = Vec::new();
    while !cursor.is("=>") && (items.is_empty() || !(cursor.is_empty() || cursor.is(","))) {
        if cursor.is("|") {
            return Err(Diagnostic::new(
                cursor.place(),
                "alternatives are separated by `,`; `|` only works inside `( )`",
            ));
        }
        if let Some(advice) = habits::for_condition(cursor.rest()) {
            return Err(Diagnostic::new(cursor.place(), advice));
        }
        let binding = binding(cursor)?;
        if let Some(new) = binding.as_ref().filter(|new| new.name != "_")
            && let Some(old) = items.iter().flat_map(|(old, _)| old).find(|old| same_variable(&old.name, &new.name))
        {
            let message = format!("`{}` is bound twice in this alternative", new.name);
            return Err(Diagnostic::new(new.name.span(), message).related(old.name.span(), "…and first here"));
        }
        items.push((binding, expr(cursor, 0)?));
    }
    let mut place = if items.is_empty() { start } else { cursor.since(start) };
    let mut action = None;
    if cursor.eat("=>") {
        action = Some(self::action(cursor)?);
        place = if items.is_empty() { cursor.since(start) } else { place };
    }
    Ok(Alternative { place, prec: attributes.prec, node: attributes.node, items, action })
}

fn binding(cursor: &mut TokenCursor) -> Result<Option<Binding>> {
    if matches!(cursor.rest(), [first, rest @ ..] if as_fragment(first).is_some() && starts_with(rest, ":")) {
        cursor.open_fragment();
    }
    if cursor.is_group(Delimiter::Parenthesis) && starts_with(&cursor.rest()[1..], ":") {
        return Err(Diagnostic::new(cursor.place(), "a binding is one name; take its value apart in the action"));
    }
    let mutable = cursor.eat_word("mut");
    let is_binding = matches!(cursor.rest(), [TokenTree::Ident(_), rest @ ..] if starts_with(rest, ":"));
    if !is_binding {
        return if mutable.is_some() { cursor.expected("`name:` after `mut`") } else { Ok(None) };
    }
    let name = cursor.ident("a name")?;
    cursor.position += 1;
    if name != "_" && !super::rust::is_name(&name.to_string()) {
        let has_raw_form = !["self", "Self", "super", "crate", "$crate"].iter().any(|word| name == word);
        let help = if has_raw_form { format!("write `r#{name}`") } else { "choose another name".into() };
        return Err(Diagnostic::new(name.span(), format!("`{name}` is a Rust keyword, so it cannot be bound; {help}")));
    }
    Ok(Some(Binding { mutable, name }))
}

fn expr(cursor: &mut TokenCursor, mut depth: usize) -> Result<Expr> {
    let mut expr = primary(cursor, depth)?;
    let start = expr.place;
    loop {
        let kind = if cursor.eat("?") {
            ExprKind::Optional(Box::new(expr))
        } else if let Some(mark) = ["*", "+"].into_iter().find(|mark| cursor.eat(mark)) {
            // Read one at a time, since `macro_rules!` forgets that the two marks were joined.
            let separator = if cursor.eat(mark) { Some(Box::new(primary(cursor, depth + 1)?)) } else { None };
            let trailing = separator.is_some() && cursor.eat("?");
            ExprKind::List { item: Box::new(expr), separator, may_be_empty: mark == "*", trailing }
        } else {
            return Ok(expr);
        };
        expr = Expr { place: cursor.since(start), kind };
        depth += 1;
        check_depth(cursor, depth)?;
    }
}

fn check_depth(cursor: &TokenCursor, depth: usize) -> Result<()> {
    if depth <= MAX_NESTING {
        return Ok(());
    }
    Err(Diagnostic::new(
        cursor.place(),
        format!("shorthand nests more than {MAX_NESTING} deep here; give a part of it a rule of its own"),
    ))
}

fn primary(cursor: &mut TokenCursor, depth: usize) -> Result<Expr> {
    check_depth(cursor, depth)?;
    let start = cursor.place();
    let kind = match cursor.rest().first() {
        Some(TokenTree::Literal(_)) => ExprKind::Text(cursor.text()?.0),
        Some(TokenTree::Ident(_)) => {
            let name = plain(&cursor.ident("a symbol")?);
            let mut arguments = Vec::new();
            if cursor.eat("<") {
                while arguments.is_empty() || (cursor.eat(",") && !cursor.is(">")) {
                    arguments.push(expr(cursor, depth + 1)?);
                }
                cursor.expect(">")?;
            }
            ExprKind::Name(name, arguments)
        }
        Some(token) if let Some(fragment) = as_fragment(token) => {
            let mut inner = TokenCursor::inside(fragment);
            cursor.position += 1;
            group(&mut inner, depth)?
        }
        _ if let Some(advice) = habits::for_symbol(&cursor.tokens, cursor.position) => {
            return Err(Diagnostic::new(start, advice));
        }
        Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::Parenthesis && group.stream().is_empty() => {
            return Err(Diagnostic::new(start, "expected a symbol; the empty alternative is just `=> action`"));
        }
        _ if cursor.is_group(Delimiter::Brace) => return Err(Diagnostic::new(start, habits::BRACES)),
        _ => group(&mut TokenCursor::inside(&cursor.group(Delimiter::Parenthesis, "a symbol")?), depth)?,
    };
    Ok(Expr { place: cursor.since(start), kind })
}

fn group(cursor: &mut TokenCursor, depth: usize) -> Result<ExprKind> {
    let mut alternatives = Vec::new();
    while alternatives.is_empty() || cursor.eat("|") {
        let mut sequence = Vec::new();
        while sequence.is_empty() || !(cursor.is_empty() || cursor.is("|")) {
            if let Some(binding) = binding(cursor)? {
                let message = "names cannot be bound inside a group; bind the whole group, whose value is that of its symbols that are not literals";
                return Err(Diagnostic::new(binding.name.span(), message));
            }
            if cursor.is("=>") {
                return Err(Diagnostic::new(
                    cursor.place(),
                    "a group cannot have actions; make it a rule, which may be `#[inline]`",
                ));
            }
            sequence.push(expr(cursor, depth + 1)?);
        }
        alternatives.push(sequence);
    }
    Ok(ExprKind::Group(alternatives))
}
