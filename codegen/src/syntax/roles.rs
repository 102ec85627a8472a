//! The role of each token of an action, as syn sees it.
//!
//! A procedural macro cannot compare spans, so nothing leads from syn's tree back to a token. Hence syn reads a copy
//! in which each token of interest is a numbered name: `n` becomes `x1`, `?` becomes `.x2`, and `return` `break 'x3`.

use precede_grammar::CollectVec;
use proc_macro2::{Delimiter, Group, Ident, Punct, Spacing, TokenStream, TokenTree};
use quote::{format_ident, quote};
use syn::parse::discouraged::Speculative;
use syn::parse::{ParseStream, Parser};
use syn::visit::{self, Visit};

use super::rust::{is_name, is_too_deep};
use super::{has_token, starts_with};

/// Where a name, a `return` or a postfix `?` stands. Any other token has the default.
#[derive(Clone, Copy, Default)]
pub(crate) struct Role {
    /// An exit here leaves the action, and not a closure, an `async` block or an item in it.
    pub(crate) leaves_action: bool,
    pub(crate) in_function: bool,
    pub(crate) in_type: bool,
    /// In the pattern of a `let`, or of a closure's parameter.
    pub(crate) in_binding: bool,
}

/// A token's role, and for a group those of its tokens.
#[derive(Default)]
pub(crate) struct Roles {
    pub(crate) own: Role,
    pub(crate) inner: Vec<Roles>,
    number: Option<usize>,
}

/// One for each token. The input of a macro, and a half-written action, are read for as much Rust as they hold.
pub(crate) fn roles(action: &TokenStream) -> Vec<Roles> {
    let mut count = 0;
    let (copy, mut roles) = numbered(action.clone(), &mut count);
    let mut finder =
        RoleFinder { role: Role { leaves_action: true, ..Role::default() }, found: vec![Role::default(); count] };
    finder.read(copy);
    let mut pending: Vec<&mut Roles> = roles.iter_mut().collect_vec();
    while let Some(roles) = pending.pop() {
        roles.own = roles.number.map_or_else(Role::default, |number| finder.found[number]);
        pending.extend(&mut roles.inner);
    }
    roles
}

fn numbered(stream: TokenStream, count: &mut usize) -> (TokenStream, Vec<Roles>) {
    const WEAK_KEYWORDS: [&str; 5] = ["macro_rules", "raw", "safe", "union", "default"];
    let (tokens, mut copy, mut all) = (stream.into_iter().collect_vec(), TokenStream::new(), Vec::new());
    for (at, token) in tokens.iter().enumerate() {
        let (before, mut roles) = (&tokens[at.saturating_sub(1)..at], Roles::default());
        let mut name = || {
            (roles.number, *count) = (Some(*count), *count + 1);
            format_ident!("x{}", *count - 1)
        };
        // Otherwise it is that of `?Sized`.
        let follows_operand = match before {
            [TokenTree::Punct(mark)] => matches!(mark.as_char(), '?' | '>'),
            [TokenTree::Ident(word)] => word != "impl" && word != "dyn",
            _ => !before.is_empty(),
        };
        copy.extend(match token {
            TokenTree::Group(group) => {
                let (inner, inner_roles) = numbered(group.stream(), count);
                roles.inner = inner_roles;
                TokenTree::from(Group::new(group.delimiter(), inner)).into()
            }
            // A label of the user's must not look like one of ours.
            TokenTree::Ident(_) if starts_with(before, "'") => quote!(label),
            TokenTree::Ident(word) if word == "return" => {
                let (tick, label) = (Punct::new('\'', Spacing::Joint), name());
                quote!(break #tick #label)
            }
            TokenTree::Ident(word) if is_name(&word.to_string()) && !WEAK_KEYWORDS.iter().any(|weak| word == weak) => {
                TokenTree::from(name()).into()
            }
            TokenTree::Punct(mark) if mark.as_char() == '?' && follows_operand => {
                let field = name();
                quote!(.#field)
            }
            // Without these, the body of a `macro_rules!` is mostly Rust.
            TokenTree::Punct(mark) if mark.as_char() == '$' => TokenStream::new(),
            _ => quote!(#token),
        });
        all.push(roles);
    }
    (copy, all)
}

struct RoleFinder {
    role: Role,
    /// By number.
    found: Vec<Role>,
}

impl RoleFinder {
    /// Visits each expression and statement, and passes over the tokens that begin none.
    fn read(&mut self, stream: TokenStream) {
        let is_safe = !is_too_deep(&stream.clone().into_iter().collect_vec());
        let read = |input: ParseStream<'_>| {
            while !input.is_empty() {
                let (statement, expression) = (input.fork(), input.fork());
                if is_safe && let Ok(parsed) = statement.parse::<syn::Stmt>() {
                    input.advance_to(&statement);
                    self.visit_stmt(&parsed);
                } else if is_safe && let Ok(parsed) = expression.parse::<syn::Expr>() {
                    input.advance_to(&expression);
                    self.visit_expr(&parsed);
                } else {
                    match input.parse::<TokenTree>()? {
                        TokenTree::Group(group) => self.read(group.stream()),
                        TokenTree::Ident(name) => self.visit_ident(&name),
                        _ => {}
                    }
                }
            }
            Ok(())
        };
        // It only fails for tokens that are left over in brackets, which then have no role.
        let _ = read.parse2(stream);
    }

    fn within(&mut self, role: Role, visit: impl FnOnce(&mut Self)) {
        let outer = std::mem::replace(&mut self.role, role);
        visit(self);
        self.role = outer;
    }
}

impl Visit<'_> for RoleFinder {
    fn visit_ident(&mut self, name: &Ident) {
        if let Some(number) = name.to_string().strip_prefix('x').and_then(|digits| digits.parse::<usize>().ok())
            && let Some(role) = self.found.get_mut(number)
        {
            *role = self.role;
        }
    }

    fn visit_expr(&mut self, expression: &syn::Expr) {
        let is_apart = matches!(expression, syn::Expr::Closure(_) | syn::Expr::Async(_) | syn::Expr::Const(_));
        let leaves_action = self.role.leaves_action && !is_apart;
        let in_binding = matches!(expression, syn::Expr::Closure(_) | syn::Expr::Let(_));
        let role = Role { leaves_action, in_type: false, in_binding, ..self.role };
        self.within(role, |this| visit::visit_expr(this, expression));
    }

    fn visit_local(&mut self, local: &syn::Local) {
        self.within(Role { in_binding: true, ..self.role }, |this| visit::visit_local(this, local));
    }

    fn visit_type(&mut self, ty: &syn::Type) {
        self.within(Role { in_type: true, in_binding: false, ..self.role }, |this| visit::visit_type(this, ty));
    }

    fn visit_item(&mut self, item: &syn::Item) {
        // What a local macro expands to is a part of the action.
        let leaves_action = self.role.leaves_action && matches!(item, syn::Item::Macro(_));
        let in_function = self.role.in_function || matches!(item, syn::Item::Fn(_));
        self.within(Role { leaves_action, in_function, ..Role::default() }, |this| visit::visit_item(this, item));
    }

    fn visit_impl_item_fn(&mut self, function: &syn::ImplItemFn) {
        self.within(Role { in_function: true, ..self.role }, |this| visit::visit_impl_item_fn(this, function));
    }

    fn visit_trait_item_fn(&mut self, function: &syn::TraitItemFn) {
        self.within(Role { in_function: true, ..self.role }, |this| visit::visit_trait_item_fn(this, function));
    }

    fn visit_macro(&mut self, call: &syn::Macro) {
        self.visit_path(&call.path);
        self.read(call.tokens.clone());
    }
}

/// Whose input a group is.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Receiver {
    Compiler,
    /// `vec!` or `format!`, which only evaluate their arguments.
    Evaluator,
    /// It is the body of a `macro_rules!`.
    Definition,
    /// A macro that may run its input, or take it as data.
    Macro,
    /// `stringify!`, or `quote!` and its kin, which only take it as data.
    Quoter,
}

impl Receiver {
    /// That of the group at `index`, among tokens of this one.
    pub(crate) fn of(self, tokens: &[TokenTree], index: usize) -> Self {
        const QUOTERS: [&str; 5] = ["stringify", "quote", "quote_spanned", "parse_quote", "parse_quote_spanned"];
        let is_invisible = matches!(&tokens[index], TokenTree::Group(group) if group.delimiter() == Delimiter::None);
        let is_dollar = |token: &TokenTree| starts_with(std::slice::from_ref(token), "$");
        match &tokens[..index] {
            _ if self == Self::Quoter || is_invisible => self,
            [.., TokenTree::Ident(word), _, _] if word == "macro_rules" => Self::Definition,
            [.., TokenTree::Ident(name), _] if super::fragments::is_macro_input(tokens, index) => match () {
                () if QUOTERS.iter().any(|quoter| name == quoter) => Self::Quoter,
                // Until its variables are filled in, the input is no Rust.
                () if self == Self::Definition && has_token(tokens[index].clone().into(), &is_dollar) => self,
                () if name == "vec" || name == "format" => self.max(Self::Evaluator),
                () => Self::Macro,
            },
            _ => self,
        }
    }
}
