//! What a grammar says that lowering forgets, for the command's report.

use precede_grammar::Assoc;
use proc_macro2::TokenStream;

use crate::diagnostic::Place;
use crate::syntax::{self, Definition, Expr, ExprKind, Key, Reference, Text};

/// A grammar as it is written, without types and actions. All is in the order of the source.
pub struct Outline {
    /// The rules.
    pub rules: Vec<Rule>,
    /// Each `token`, `skip` and entry of `extern token`.
    pub tokens: Vec<Token>,
    /// The name, text and place of each `pattern`.
    pub pieces: Vec<(String, Text, Place)>,
    /// Each level with its members, and the place of the first.
    pub levels: Vec<(Assoc, Vec<Form>, Place)>,
    /// The type after `extern token`.
    pub token_type: Option<TokenStream>,
    /// Whether literals match in any letter case.
    pub ignore_case: bool,
}

/// A rule of the user's.
pub struct Rule {
    /// Without any `r#`.
    pub name: String,
    /// That of the name.
    pub place: Place,
    /// The names between `<` and `>`.
    pub parameters: Vec<String>,
    /// Whether it has `#[inline]`.
    pub inline: bool,
    /// Each with its symbols, its `#[prec]` and its place.
    pub alternatives: Vec<(Vec<Form>, Option<Form>, Place)>,
}

/// The declaration of a token or of skipped text.
pub struct Token {
    /// `None` for a `skip`.
    pub name: Option<Form>,
    /// That of its [`Pattern`](crate::lower::Pattern), or of its name if it is external.
    pub place: Place,
    /// From `#[name("…")]`.
    pub label: Option<String>,
    /// The Rust pattern of an external token.
    pub external: Option<TokenStream>,
}

/// A symbol with its shorthand.
pub enum Form {
    /// A string.
    Text(Text),
    /// A token, a rule or a parameter, with any arguments.
    Name(String, Vec<Form>),
    /// `X?`
    Optional(Box<Form>),
    /// `X*`, `X ++ S` and the like.
    List {
        /// What is repeated.
        item: Box<Form>,
        /// What stands between the items.
        separator: Option<Box<Form>>,
        /// Whether it is written with `*`.
        may_be_empty: bool,
        /// Whether a separator may follow the last item.
        trailing: bool,
    },
    /// `( X Y | Z )`
    Group(Vec<Vec<Form>>),
}

impl Outline {
    /// Reads a grammar, and leaves out what has errors.
    pub fn read(tokens: TokenStream) -> Self {
        let file = syntax::parse(tokens, &mut Vec::new());
        let alternative = |alternative: &syntax::Alternative| {
            let items = alternative.items.iter().map(|(_, expr)| form(expr)).collect();
            (items, alternative.prec.as_ref().map(reference), alternative.place)
        };
        let rule = |rule: syntax::Rule| Rule {
            name: syntax::plain(&rule.name),
            place: rule.name.span().into(),
            parameters: rule.parameters,
            inline: rule.attributes.inline,
            alternatives: rule.alternatives.iter().map(alternative).collect(),
        };
        let token = |token: syntax::TokenDeclaration| {
            let (place, external) = match token.definition {
                Definition::Pattern { place, .. } => (place, None),
                Definition::Extern(pattern) => (token.name.as_ref()?.place, Some(pattern.test)),
            };
            Some(Token { name: token.name.as_ref().map(reference), place, label: token.attributes.label, external })
        };
        let level = |level: &syntax::LevelDeclaration| {
            Some((level.assoc, level.members.iter().map(reference).collect(), level.members.first()?.place))
        };
        Self {
            rules: file.rules.into_iter().map(rule).collect(),
            tokens: file.tokens.into_iter().filter_map(token).collect(),
            pieces: file
                .pieces
                .into_iter()
                .map(|piece| (piece.name.key.to_string(), piece.text, piece.place))
                .collect(),
            levels: file.levels.iter().filter_map(level).collect(),
            token_type: file.header.token_type,
            ignore_case: file.header.ignore_case,
        }
    }
}

fn reference(reference: &Reference) -> Form {
    match &reference.key {
        Key::Name(name) => Form::Name(name.clone(), Vec::new()),
        Key::Text(text) => Form::Text(text.clone()),
    }
}

fn form(expr: &Expr) -> Form {
    let (all, boxed) = (|exprs: &Vec<Expr>| exprs.iter().map(form).collect(), |expr: &Expr| Box::new(form(expr)));
    match &expr.kind {
        ExprKind::Text(text) => Form::Text(text.clone()),
        ExprKind::Name(name, arguments) => Form::Name(name.clone(), all(arguments)),
        ExprKind::Optional(inner) => Form::Optional(boxed(inner)),
        &ExprKind::List { ref item, ref separator, may_be_empty, trailing } => {
            Form::List { item: boxed(item), separator: separator.as_deref().map(boxed), may_be_empty, trailing }
        }
        ExprKind::Group(alternatives) => Form::Group(alternatives.iter().map(all).collect()),
    }
}
