//! What Lua's nodes mean to an editor. This is all that another language replaces.

use language_server::{Fold, Highlight, Language, Symbol, SymbolKind};
use precede::{Kind, Node};
use precede_examples::lua::Lua;

pub(crate) const LUA: Language = Language {
    name: "Lua",
    tree: |text| Lua::block().tree(text),
    shebang: Some("--"),
    completions: |text| Lua::block().completions(text),
    identifier: Some(("a name", NAME)),
    highlight,
    fold,
    symbol,
};

/// In a constant, a name that the grammar lacks is a compile error.
const fn kind(name: &str) -> Kind {
    Lua::block().kind(name).expect("the grammar has no such node")
}

const COMMENT: Kind = kind("comment");
const LONG_STRING: Kind = kind("LONG_STRING");
const NAME: Kind = kind("NAME");
const NUMERAL: Kind = kind("NUMERAL");
const STRING: Kind = kind("STRING");

const ARGUMENTS: Kind = kind("Arguments");
const ASSIGNMENT: Kind = kind("Assignment");
const BODY: Kind = kind("Body");
const CALL: Kind = kind("Call");
const DO: Kind = kind("Do");
const EXPR: Kind = kind("Expr");
const FOR: Kind = kind("For");
const FUNCTION: Kind = kind("Function");
const IF: Kind = kind("If");
const LAMBDA: Kind = kind("Lambda");
const LOCALS: Kind = kind("Locals");
const LOCAL_FUNCTION: Kind = kind("LocalFunction");
const MEMBER: Kind = kind("Member");
const NAMED_FIELD: Kind = kind("NamedField");
const REPEAT: Kind = kind("Repeat");
const TABLE: Kind = kind("Table");
const WHILE: Kind = kind("While");

fn highlight(leaf: Node<'_>) -> Option<Highlight> {
    Some(match leaf.kind() {
        COMMENT => Highlight::Comment,
        STRING | LONG_STRING => Highlight::String,
        NUMERAL => Highlight::Number,
        NAME => role(leaf.parent()?),
        _ if leaf.is_skipped() || matches!(leaf.text(), "(" | ")" | "...") => return None,
        _ if leaf.text().starts_with(char::is_alphabetic) => Highlight::Keyword,
        _ if leaf.parent()?.kind() == EXPR => Highlight::Operator,
        _ => return None,
    })
}

/// What a name is, by the phrase that has it.
fn role(phrase: Node<'_>) -> Highlight {
    match phrase.kind() {
        FUNCTION | LOCAL_FUNCTION | CALL => Highlight::Function,
        _ if phrase.field_names().any(|field| field == "callee") => Highlight::Function,
        BODY => Highlight::Parameter,
        MEMBER | NAMED_FIELD => Highlight::Property,
        _ => Highlight::Variable,
    }
}

fn fold(node: Node<'_>) -> Option<Fold> {
    match node.kind() {
        BODY | DO | FOR | IF | REPEAT | WHILE | TABLE | ARGUMENTS | LONG_STRING => Some(Fold::Inside),
        COMMENT => Some(Fold::Comment),
        _ => None,
    }
}

fn symbol(node: Node<'_>) -> Option<Symbol> {
    let is_function = |field| node.field(field).any(|value| value.kind() == LAMBDA);
    let (field, kind) = match node.kind() {
        FUNCTION if node.field("method").next().is_some() => ("path", SymbolKind::Method),
        FUNCTION => ("path", SymbolKind::Function),
        LOCAL_FUNCTION => ("name", SymbolKind::Function),
        LOCALS if is_function("values") => ("names", SymbolKind::Function),
        LOCALS => ("names", SymbolKind::Variable),
        ASSIGNMENT if is_function("values") => ("targets", SymbolKind::Function),
        NAMED_FIELD if is_function("value") => ("name", SymbolKind::Function),
        NAMED_FIELD => ("name", SymbolKind::Field),
        _ => return None,
    };
    // A name may have several parts, as in `a.b:c`.
    let parts = node.field(field).chain(node.field("method")).map(Node::span);
    Some(Symbol { name: parts.reduce(|first, last| first.start..last.end)?, kind })
}
