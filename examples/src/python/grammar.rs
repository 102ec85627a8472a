//! The grammar, after chapters 2 and 6 to 10 of Python's language reference.

use std::slice;

use super::builder::Builder;
use super::lookahead::line_ends_in_colon;
use super::tree::{
    Alias, Argument, BinaryOp, Block, Case, Class, Clause, CompareOp, Conditional, Constant, Entry, Expr, ExprKind,
    For, Function, Handler, ImportFrom, Parameter, Pattern, PatternKind, Stmt, StmtKind, Try, UnaryOp, Variable, With,
    WithItem,
};
use super::{checks, numbers, strings};

type Node<'a> = &'a Expr<'a>;

precede::grammar! {
    pub parser Python;
    error String;
    state cx: Builder<'input>;

    skip r"[ \t\x0C\r\n]+";
    #[name("comment")]
    skip r"#[^\r\n]*";
    // The guard asks for a line to join.
    #[joins_lines]
    skip r"\\(\r\n?|\n)" if r"(?s:.)";
    layout NEWLINE INDENT DEDENT outside "(" ")" "[" "]" "{" "}";

    #[name("a name")]
    token NAME = r"[_\p{XID_Start}]\p{XID_Continue}*";
    // The soft keywords. No name can stand where `case` can, but one can start a statement as `match` does.
    #[name("\"match\"")]
    token MATCH = "match" if line_ends_in_colon;
    contextual MATCH "case";

    pattern DIGITS = r"[0-9](_?[0-9])*";
    pattern WHOLE = r"(?&DIGITS)|0[xX](_?[[:xdigit:]])+|0[oO](_?[0-7])+|0[bB](_?[01])+";
    pattern DECIMAL = r"((?&DIGITS)(\.(?&DIGITS)?)?|\.(?&DIGITS))([eE][+-]?(?&DIGITS))?";
    #[name("a number")]
    token INTEGER = r"(?&WHOLE)";
    #[name("a number")]
    token FLOAT = r"(?&DECIMAL)";
    #[name("an imaginary number")]
    token IMAGINARY = r"(?&DECIMAL)[jJ]";
    // Python lets a keyword touch a number, as in `1if x else 2`, but for these.
    #[allow(dead_code)]
    token MALFORMED = r"((?&WHOLE)|(?&DECIMAL)[jJ]?)(as|from)|0or";

    pattern PREFIX = r"([uU]|[rR][bBfF]?|[bBfF][rR]?)?";
    pattern ESCAPE = r"\\(\r\n|(?s:.))";
    #[name("a string")]
    token STRING = r#"(?&PREFIX)("([^"\\\r\n]|(?&ESCAPE))*"|'([^'\\\r\n]|(?&ESCAPE))*')"#;
    #[name("a string")]
    token LONG_STRING = r#"(?&PREFIX)("""("{0,2}([^"\\]|(?&ESCAPE)))*"""|'''('{0,2}([^'\\]|(?&ESCAPE)))*''')"#;
    // Or else `"""a"` would be the two strings `""` and `"a"`.
    #[allow(dead_code)]
    token UNCLOSED = r#"(?&PREFIX)("""|''')"#;

    left "|";
    left "^";
    left "&";
    left "<<" ">>";
    left "+" "-";
    left "*" "@" "/" "//" "%";
    right UNARY;
    right "**";

    pub Module: Block<'input> { lines:Statements* => cx.block(&lines) }

    // What `eval` takes.
    pub Expression: Node<'input> { OneOrTuple<Expr> NEWLINE }

    Block: Block<'input> {
        line:SimpleStatements => cx.block(&[line]),
        NEWLINE INDENT lines:Statements+ DEDENT => cx.block(&lines),
    }

    #[name("a statement")]
    Statements: &'input [Stmt<'input>] {
        SimpleStatements,
        kind:Compound => slice::from_ref(cx.stmt(span!(), kind)),
        decorators:Decorators function:Function
            => slice::from_ref(cx.stmt(span!(function), StmtKind::Function { decorators, function })),
        decorators:Decorators class:Class
            => slice::from_ref(cx.stmt(span!(class), StmtKind::Class { decorators, class })),
    }

    // Simple statements

    #[name("a statement")]
    SimpleStatements: &'input [Stmt<'input>] {
        only:Simple ";"? NEWLINE => slice::from_ref(only),
        first:Simple ";" rest:Simple ++ ";"? NEWLINE => cx.chain([*first], rest.into_iter().copied()),
    }

    #[name("a statement")]
    Simple: &'input Stmt<'input> { kind:SimpleKind => cx.stmt(span!(), kind) }

    #[inline]
    SimpleKind: StmtKind<'input> {
        value:Value => StmtKind::Expr(value),
        // Only the token after a target tells it from a value.
        targets:Assigned+ value:Value => StmtKind::Assign { targets: cx.slice(&targets), value },
        target:SingleTarget op:Augmented value:Value => StmtKind::AugAssign { target, op, value },
        target:SingleTarget ":" annotation:Expr value:("=" Value)? => StmtKind::AnnAssign { target, annotation, value },
        "del" targets:Deleted ++ ","? => StmtKind::Delete(cx.slice(&targets)),
        "pass" => StmtKind::Pass,
        "break" => StmtKind::Break,
        "continue" => StmtKind::Continue,
        "return" value:OneOrTuple<StarExpr>? => StmtKind::Return(value),
        "raise" => StmtKind::Raise { exception: None, cause: None },
        "raise" exception:Expr cause:("from" Expr)? => StmtKind::Raise { exception: Some(exception), cause },
        "assert" test:Expr message:("," Expr)? => StmtKind::Assert { test, message },
        "global" names:NAME ++ "," => StmtKind::Global(cx.slice(&names)),
        "nonlocal" names:NAME ++ "," => StmtKind::Nonlocal(cx.slice(&names)),
        "import" modules:Alias<ModuleName> ++ "," => StmtKind::Import(cx.slice(&modules)),
        "from" source:Source "import" names:Imported
            => StmtKind::ImportFrom(cx.alloc(ImportFrom { level: source.0, module: source.1, names })),
    }

    #[name("an expression")]
    Value: Node<'input> { OneOrTuple<StarExpr>, Yield }
    Assigned: Node<'input> { target:Value "=" => checks::target(target)? }
    SingleTarget: Node<'input> { target:Value => checks::single_target(target)? }
    Deleted: Node<'input> { target:Primary => checks::deleted(target)? }

    Target: Node<'input> {
        target:Primary => checks::target(target)?,
        target:Starred<Primary> => checks::target(target)?,
    }

    Augmented: BinaryOp {
        "|=" => BinaryOp::BitOr,
        "^=" => BinaryOp::BitXor,
        "&=" => BinaryOp::BitAnd,
        "<<=" => BinaryOp::ShiftLeft,
        ">>=" => BinaryOp::ShiftRight,
        "+=" => BinaryOp::Add,
        "-=" => BinaryOp::Subtract,
        "*=" => BinaryOp::Multiply,
        "@=" => BinaryOp::MatrixMultiply,
        "/=" => BinaryOp::Divide,
        "//=" => BinaryOp::FloorDivide,
        "%=" => BinaryOp::Modulo,
        "**=" => BinaryOp::Power,
    }

    Source: (usize, &'input [&'input str]) {
        module:ModuleName => (0, module),
        dots:("." | "...")+ module:ModuleName?
            => (dots.iter().map(|dots| dots.len()).sum(), module.unwrap_or_default()),
    }

    Imported: Option<&'input [Alias<'input, &'input str>]> {
        "*" => None,
        names:Alias<NAME> ++ "," => Some(cx.slice(&names)),
        "(" names:Alias<NAME> ++ ","? ")" => Some(cx.slice(&names)),
    }

    ModuleName: &'input [&'input str] { parts:NAME ++ "." => cx.slice(&parts) }
    Alias<N>: Alias<'input, N> { name:N rename:("as" NAME)? => Alias { name, rename } }

    // Compound statements

    #[inline]
    Compound: StmtKind<'input> {
        If<"if">,
        "while" test:NamedExpr ":" body:Block otherwise:Else
            => StmtKind::While(cx.alloc(Conditional { test, body, otherwise })),
        is_async:Async "for" target:OneOrTuple<Target> "in" iterable:OneOrTuple<StarExpr> ":" body:Block otherwise:Else
            => StmtKind::For(cx.alloc(For { is_async, target, iterable, body, otherwise })),
        is_async:Async "with" items:WithItems ":" body:Block
            => StmtKind::With(cx.alloc(With { is_async, items, body })),
        statement:Try => StmtKind::Try(cx.alloc(statement)),
        MATCH subject:(NamedExpr | Tuple<StarNamedExpr>) ":" NEWLINE INDENT cases:Case+ DEDENT
            => StmtKind::Match { subject, cases: cx.slice(&cases) },
    }

    If<Keyword>: StmtKind<'input> {
        Keyword test:NamedExpr ":" body:Block otherwise:(Elif | Else)
            => StmtKind::If(cx.alloc(Conditional { test, body, otherwise })),
    }

    Elif: Block<'input> { kind:If<"elif"> => cx.slice(&[cx.stmt(span!(), kind)]) }

    #[inline]
    Else: Block<'input> { "else" ":" Block, => &[] }

    #[inline]
    Async: bool { "async" => true, => false }

    WithItems: &'input [WithItem<'input>] {
        items:WithItem ++ "," => cx.with_items(&items),
        // Up to the first `as`, this could be a tuple, so it is read as one.
        "(" before:(StarNamedExpr ",")* manager:Expr "as" target:Target after:("," WithItem ** ","?)? ")" => {
            let item = |manager| checks::manager(manager).map(|manager| WithItem { manager, target: None });
            let mut items = before.into_iter().map(item).collect::<Result<Vec<_>, _>>()?;
            items.push(WithItem { manager, target: Some(target) });
            cx.chain(items, after.unwrap_or_default())
        }
    }

    WithItem: WithItem<'input> { manager:Expr target:("as" Target)? => WithItem { manager, target } }

    Try: Try<'input> {
        "try" ":" body:Block finally:Finally => Try { body, is_star: false, handlers: &[], otherwise: &[], finally },
        "try" ":" body:Block handlers:Handlers otherwise:Else finally:Finally?
            => Try { body, is_star: handlers.0, handlers: handlers.1, otherwise, finally: finally.unwrap_or_default() },
    }

    #[inline]
    Handlers: (bool, &'input [Handler<'input>]) {
        all:("except" Handler | "except" BareHandler)+ => (false, cx.slice(&all)),
        all:("except" "*" Handler)+ => (true, cx.slice(&all)),
    }

    Handler: Handler<'input> {
        class:Expr name:("as" NAME)? ":" body:Block => Handler { class: Some(class), name, body },
    }
    BareHandler: Handler<'input> { ":" body:Block => Handler { class: None, name: None, body } }
    Finally: Block<'input> { "finally" ":" Block }

    // Definitions

    #[inline]
    Decorators: &'input [Node<'input>] { all:("@" NamedExpr NEWLINE)* => cx.slice(&all) }

    Function: &'input Function<'input> {
        is_async:Async "def" name:NAME "(" parameters:Parameters<Annotated<Expr>, Annotated<StarExpr>> ")"
            returns:("->" Expr)? ":" body:Block => cx.alloc(Function { is_async, name, parameters, returns, body }),
    }

    Class: &'input Class<'input> {
        "class" name:NAME arguments:Arguments? ":" body:Block
            => cx.alloc(Class { name, arguments: arguments.unwrap_or_default(), body }),
    }

    Parameters<Usual, AfterStar>: &'input [Parameter<'input>] {
        all:Parameter<Usual, AfterStar> ** ","? => cx.slice(checks::parameters(&all)?),
    }

    Parameter<Usual, AfterStar>: Parameter<'input> {
        variable:Usual default:("=" Expr)? => Parameter::Plain(variable, default),
        "/" => Parameter::Slash,
        "*" variable:AfterStar? => Parameter::Star(variable),
        "**" variable:Usual => Parameter::DoubleStar(variable),
    }

    #[inline]
    Annotated<T>: Variable<'input> { name:NAME annotation:(":" T)? => Variable { name, annotation } }

    #[inline]
    Unannotated: Variable<'input> { name:NAME => Variable { name, annotation: None } }

    // Patterns

    Case: Case<'input> {
        "case" pattern:CasePattern guard:("if" NamedExpr)? ":" body:Block => Case { pattern, guard, body },
    }

    #[name("a pattern")]
    CasePattern: &'input Pattern<'input> {
        Pattern,
        items:Commas<StarPattern> => cx.pattern(span!(), PatternKind::Sequence(items)),
    }

    StarPattern: &'input Pattern<'input> {
        Pattern,
        "*" name:NAME => cx.pattern(span!(), PatternKind::Star((name != "_").then_some(name))),
    }

    #[name("a pattern")]
    Pattern: &'input Pattern<'input> {
        OrPattern,
        inner:OrPattern "as" name:Capture => cx.pattern(span!(), PatternKind::As(inner, name)),
    }

    OrPattern: &'input Pattern<'input> {
        ClosedPattern,
        first:ClosedPattern rest:("|" ClosedPattern)+ => cx.pattern(span!(), PatternKind::Or(cx.chain([first], rest))),
    }

    ClosedPattern: &'input Pattern<'input> {
        "(" Pattern ")",
        kind:PatternKind => cx.pattern(span!(), kind),
    }

    PatternKind: PatternKind<'input> {
        name:NAME => if name == "_" { PatternKind::Wildcard } else { PatternKind::Capture(name) },
        value:Singleton => PatternKind::Singleton(value),
        value:Literal => PatternKind::Value(value),
        path:Dotted => PatternKind::Value(checks::dotted(path)?),
        "(" items:Commas<StarPattern>? ")" => PatternKind::Sequence(items.unwrap_or_default()),
        "[" items:StarPattern ** ","? "]" => PatternKind::Sequence(cx.slice(&items)),
        "{" entries:(KeyPattern ",")* last:KeyPattern? "}"
            => PatternKind::Mapping { entries: cx.chain(entries, last), rest: None },
        "{" entries:(KeyPattern ",")* "**" rest:Capture ","? "}"
            => PatternKind::Mapping { entries: cx.slice(&entries), rest: Some(rest) },
        class:(Name | Dotted) "(" arguments:((NAME "=")? Pattern) ** ","? ")" => {
            checks::class_pattern(&arguments)?;
            PatternKind::Class { class: checks::dotted(class)?, arguments: cx.slice(&arguments) }
        }
    }

    KeyPattern: (Node<'input>, &'input Pattern<'input>) {
        key:(Literal | Dotted | Constant<Singleton>) ":" value:Pattern => (key, value),
    }

    Capture: &'input str { name:NAME => checks::not_wildcard(name)? }
    Dotted: Node<'input> { object:(Name | Dotted) "." name:NAME => cx.expr(span!(), ExprKind::Attribute(object, name)) }

    Literal: Node<'input> {
        Strings,
        Signed<Real>,
        Signed<Imaginary>,
        a:Signed<Real> "+" b:Constant<Imaginary> => cx.expr(span!(), ExprKind::Binary(a, BinaryOp::Add, b)),
        a:Signed<Real> "-" b:Constant<Imaginary> => cx.expr(span!(), ExprKind::Binary(a, BinaryOp::Subtract, b)),
    }

    Signed<Number>: Node<'input> {
        Constant<Number>,
        "-" number:Constant<Number> => cx.expr(span!(), ExprKind::Unary(UnaryOp::Minus, number)),
    }

    // Expressions, loosest first

    Yield: Node<'input> {
        "yield" value:OneOrTuple<StarExpr>? => cx.expr(span!(), ExprKind::Yield(value)),
        "yield" "from" value:Expr => cx.expr(span!(), ExprKind::YieldFrom(value)),
    }

    OneOrTuple<T>: Node<'input> { T, Tuple<T> }
    Tuple<T>: Node<'input> { items:Commas<T> => cx.expr(span!(), ExprKind::Tuple(items)) }

    // Items with at least one comma.
    #[inline]
    Commas<T>: &'input [T] { items:(T ",")+ last:T? => cx.chain(items, last) }

    #[name("an expression")]
    StarExpr: Node<'input> { Expr, Starred<Operation> }
    #[name("an expression")]
    StarNamedExpr: Node<'input> { NamedExpr, Starred<Operation> }
    Starred<T>: Node<'input> { "*" value:T => cx.expr(span!(), ExprKind::Starred(value)) }

    #[name("an expression")]
    NamedExpr: Node<'input> {
        Expr,
        target:Name ":=" value:Expr => cx.expr(span!(), ExprKind::Named { target, value }),
    }

    #[name("an expression")]
    Expr: Node<'input> {
        Disjunction,
        yes:Disjunction "if" test:Disjunction "else" no:Expr => cx.expr(span!(), ExprKind::If { yes, test, no }),
        "lambda" parameters:Parameters<Unannotated, Unannotated> ":" body:Expr
            => cx.expr(span!(), ExprKind::Lambda(parameters, body)),
    }

    #[name("an expression")]
    Disjunction: Node<'input> {
        Conjunction,
        first:Conjunction rest:("or" Conjunction)+ => cx.expr(span!(), ExprKind::Or(cx.chain([first], rest))),
    }

    #[name("an expression")]
    Conjunction: Node<'input> {
        Inversion,
        first:Inversion rest:("and" Inversion)+ => cx.expr(span!(), ExprKind::And(cx.chain([first], rest))),
    }

    #[name("an expression")]
    Inversion: Node<'input> {
        Comparison,
        "not" operand:Inversion => cx.expr(span!(), ExprKind::Unary(UnaryOp::Not, operand)),
    }

    Comparison: Node<'input> {
        Operation,
        first:Operation rest:(CompareOp Operation)+ => cx.expr(span!(), ExprKind::Compare(first, cx.slice(&rest))),
    }

    #[name("a comparison")]
    CompareOp: CompareOp {
        "<" => CompareOp::Less,
        "<=" => CompareOp::LessOrEqual,
        ">" => CompareOp::Greater,
        ">=" => CompareOp::GreaterOrEqual,
        "==" => CompareOp::Equal,
        "!=" => CompareOp::NotEqual,
        "in" => CompareOp::In,
        "not" "in" => CompareOp::NotIn,
        "is" => CompareOp::Is,
        "is" "not" => CompareOp::IsNot,
    }

    #[name("an expression")]
    Operation: Node<'input> {
        Primary,
        "await" value:Primary => cx.expr(span!(), ExprKind::Await(value)),
        #[prec(UNARY)] op:UnaryOp operand:Operation => cx.expr(span!(), ExprKind::Unary(op, operand)),
        a:Operation op:BinaryOp b:Operation => cx.expr(span!(), ExprKind::Binary(a, op, b)),
    }

    UnaryOp: UnaryOp { "+" => UnaryOp::Plus, "-" => UnaryOp::Minus, "~" => UnaryOp::Invert }

    // Inline, so that each operator's level reaches the alternative that uses it.
    #[inline]
    BinaryOp: BinaryOp {
        "|" => BinaryOp::BitOr,
        "^" => BinaryOp::BitXor,
        "&" => BinaryOp::BitAnd,
        "<<" => BinaryOp::ShiftLeft,
        ">>" => BinaryOp::ShiftRight,
        "+" => BinaryOp::Add,
        "-" => BinaryOp::Subtract,
        "*" => BinaryOp::Multiply,
        "@" => BinaryOp::MatrixMultiply,
        "/" => BinaryOp::Divide,
        "//" => BinaryOp::FloorDivide,
        "%" => BinaryOp::Modulo,
        "**" => BinaryOp::Power,
    }

    #[name("an expression")]
    Primary: Node<'input> {
        Atom,
        object:Primary "." name:NAME => cx.expr(span!(), ExprKind::Attribute(object, name)),
        object:Primary "[" index:Index "]" => cx.expr(span!(), ExprKind::Subscript(object, index)),
        callee:Primary arguments:Arguments => cx.expr(span!(), ExprKind::Call(callee, arguments)),
        callee:Primary only:Generator
            => cx.expr(span!(), ExprKind::Call(callee, cx.slice(&[Argument::Positional(only)]))),
    }

    Index: Node<'input> {
        Slice,
        Tuple<(Slice | Starred<Expr>)>,
        only:Starred<Expr> => cx.expr(span!(), ExprKind::Tuple(cx.slice(&[only]))),
    }

    Slice: Node<'input> {
        NamedExpr,
        lower:Expr? ":" upper:Expr? step:(":" Expr?)?
            => cx.expr(span!(), ExprKind::Slice { lower, upper, step: step.flatten() }),
    }

    Arguments: &'input [Argument<'input>] { "(" all:Argument ** ","? ")" => cx.slice(checks::arguments(&all)?) }

    #[name("an argument")]
    Argument: Argument<'input> {
        value:(NamedExpr | Starred<Expr>) => Argument::Positional(value),
        name:NAME "=" value:Expr => Argument::Keyword(name, value),
        "**" value:Expr => Argument::DoubleStar(value),
    }

    Atom: Node<'input> {
        Name,
        Strings,
        Constant<Real>,
        Constant<Imaginary>,
        Constant<Singleton>,
        Generator,
        "..." => cx.expr(span!(), ExprKind::Constant(Constant::Ellipsis)),
        "(" inner:(NamedExpr | Yield) ")" => cx.alloc(Expr { is_grouped: true, ..*inner }),
        "(" items:Commas<StarNamedExpr>? ")" => cx.expr(span!(), ExprKind::Tuple(items.unwrap_or_default())),
        "[" items:StarNamedExpr ** ","? "]" => cx.expr(span!(), ExprKind::List(cx.slice(&items))),
        "{" items:StarNamedExpr ++ ","? "}" => cx.expr(span!(), ExprKind::Set(cx.slice(&items))),
        "{" entries:Entry ** ","? "}" => cx.expr(span!(), ExprKind::Dict(cx.slice(&entries))),
        "[" item:NamedExpr clauses:Clauses "]" => cx.expr(span!(), ExprKind::ListComp(item, clauses)),
        "{" item:NamedExpr clauses:Clauses "}" => cx.expr(span!(), ExprKind::SetComp(item, clauses)),
        "{" key:Expr ":" value:Expr clauses:Clauses "}"
            => cx.expr(span!(), ExprKind::DictComp(cx.alloc([key, value]), clauses)),
    }

    Entry: Entry<'input> {
        key:Expr ":" value:Expr => Entry::Pair(key, value),
        "**" value:Operation => Entry::DoubleStar(value),
    }

    Generator: Node<'input> {
        "(" item:NamedExpr clauses:Clauses ")" => cx.expr(span!(), ExprKind::Generator(item, clauses)),
    }
    Clauses: &'input [Clause<'input>] { all:Clause+ => cx.slice(&all) }

    Clause: Clause<'input> {
        is_async:Async "for" target:OneOrTuple<Target> "in" iterable:Disjunction conditions:("if" Disjunction)*
            => Clause { is_async, target, iterable, conditions: cx.slice(&conditions) },
    }

    Name: Node<'input> { name:NAME => cx.expr(span!(), ExprKind::Name(name)) }
    Constant<T>: Node<'input> { value:T => cx.expr(span!(), ExprKind::Constant(value)) }

    #[inline]
    Singleton: Constant<'input> {
        "None" => Constant::None,
        "True" => Constant::Bool(true),
        "False" => Constant::Bool(false),
    }

    #[inline]
    Real: Constant<'input> {
        text:INTEGER => numbers::integer(text)?,
        text:FLOAT => Constant::Float(numbers::float(text)),
    }

    #[inline]
    Imaginary: Constant<'input> { text:IMAGINARY => Constant::Imaginary(numbers::float(&text[..text.len() - 1])) }

    Strings: Node<'input> {
        String,
        first:String rest:String+ => cx.expr(span!(), strings::join(cx, cx.chain([first], rest))?),
    }

    String: Node<'input> {
        token:(STRING | LONG_STRING) => cx.expr(span!(), strings::literal(cx, token, span!().start)?),
    }
}
