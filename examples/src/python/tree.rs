//! The syntax tree of a Python module, shaped much like that of Python's own `ast`.
//!
//! Nodes live in an arena and own nothing, so dropping a tree takes no time and no stack.
//! Names, and strings without escapes, borrow from the text.

/// A range of bytes in the text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

pub type Block<'a> = &'a [&'a Stmt<'a>];
pub type Exprs<'a> = &'a [&'a Expr<'a>];
pub type Patterns<'a> = &'a [&'a Pattern<'a>];

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stmt<'a> {
    pub kind: StmtKind<'a>,
    /// It leaves out decorators.
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum StmtKind<'a> {
    Expr(&'a Expr<'a>),
    Assign { targets: Exprs<'a>, value: &'a Expr<'a> },
    AugAssign { target: &'a Expr<'a>, op: BinaryOp, value: &'a Expr<'a> },
    AnnAssign { target: &'a Expr<'a>, annotation: &'a Expr<'a>, value: Option<&'a Expr<'a>> },
    Delete(Exprs<'a>),
    Pass,
    Break,
    Continue,
    Return(Option<&'a Expr<'a>>),
    Raise { exception: Option<&'a Expr<'a>>, cause: Option<&'a Expr<'a>> },
    Assert { test: &'a Expr<'a>, message: Option<&'a Expr<'a>> },
    Global(&'a [&'a str]),
    Nonlocal(&'a [&'a str]),
    Import(&'a [Alias<'a, &'a [&'a str]>]),
    ImportFrom(&'a ImportFrom<'a>),
    If(&'a Conditional<'a>),
    While(&'a Conditional<'a>),
    For(&'a For<'a>),
    With(&'a With<'a>),
    Try(&'a Try<'a>),
    Match { subject: &'a Expr<'a>, cases: &'a [Case<'a>] },
    Function { decorators: Exprs<'a>, function: &'a Function<'a> },
    Class { decorators: Exprs<'a>, class: &'a Class<'a> },
}

/// `name as rename`, where the name of a module has several parts.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Alias<'a, Name> {
    pub name: Name,
    pub rename: Option<&'a str>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ImportFrom<'a> {
    /// The number of leading dots.
    pub level: usize,
    pub module: &'a [&'a str],
    /// `None` stands for `*`.
    pub names: Option<&'a [Alias<'a, &'a str>]>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Conditional<'a> {
    pub test: &'a Expr<'a>,
    pub body: Block<'a>,
    /// An `elif` is an `if` that stands here alone.
    pub otherwise: Block<'a>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct For<'a> {
    pub is_async: bool,
    pub target: &'a Expr<'a>,
    pub iterable: &'a Expr<'a>,
    pub body: Block<'a>,
    pub otherwise: Block<'a>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct With<'a> {
    pub is_async: bool,
    pub items: &'a [WithItem<'a>],
    pub body: Block<'a>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct WithItem<'a> {
    pub manager: &'a Expr<'a>,
    pub target: Option<&'a Expr<'a>>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Try<'a> {
    pub body: Block<'a>,
    /// Whether the handlers are `except*`.
    pub is_star: bool,
    pub handlers: &'a [Handler<'a>],
    pub otherwise: Block<'a>,
    pub finally: Block<'a>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Handler<'a> {
    pub class: Option<&'a Expr<'a>>,
    pub name: Option<&'a str>,
    pub body: Block<'a>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Case<'a> {
    pub pattern: &'a Pattern<'a>,
    pub guard: Option<&'a Expr<'a>>,
    pub body: Block<'a>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Function<'a> {
    pub is_async: bool,
    pub name: &'a str,
    pub parameters: &'a [Parameter<'a>],
    pub returns: Option<&'a Expr<'a>>,
    pub body: Block<'a>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Class<'a> {
    pub name: &'a str,
    pub arguments: &'a [Argument<'a>],
    pub body: Block<'a>,
}

/// One item of a list of parameters, as it is written.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Parameter<'a> {
    Plain(Variable<'a>, Option<&'a Expr<'a>>),
    Slash,
    Star(Option<Variable<'a>>),
    DoubleStar(Variable<'a>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Variable<'a> {
    pub name: &'a str,
    pub annotation: Option<&'a Expr<'a>>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Expr<'a> {
    pub kind: ExprKind<'a>,
    pub span: Span,
    /// Whether it stands in parentheses that only group. The span leaves those out.
    pub is_grouped: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ExprKind<'a> {
    Name(&'a str),
    Constant(Constant<'a>),
    FString(&'a [Piece<'a>]),
    Tuple(Exprs<'a>),
    List(Exprs<'a>),
    Set(Exprs<'a>),
    Dict(&'a [Entry<'a>]),
    Generator(&'a Expr<'a>, &'a [Clause<'a>]),
    ListComp(&'a Expr<'a>, &'a [Clause<'a>]),
    SetComp(&'a Expr<'a>, &'a [Clause<'a>]),
    DictComp(&'a [&'a Expr<'a>; 2], &'a [Clause<'a>]),
    Attribute(&'a Expr<'a>, &'a str),
    Subscript(&'a Expr<'a>, &'a Expr<'a>),
    Slice { lower: Option<&'a Expr<'a>>, upper: Option<&'a Expr<'a>>, step: Option<&'a Expr<'a>> },
    Call(&'a Expr<'a>, &'a [Argument<'a>]),
    Await(&'a Expr<'a>),
    Unary(UnaryOp, &'a Expr<'a>),
    Binary(&'a Expr<'a>, BinaryOp, &'a Expr<'a>),
    Compare(&'a Expr<'a>, &'a [(CompareOp, &'a Expr<'a>)]),
    And(Exprs<'a>),
    Or(Exprs<'a>),
    If { yes: &'a Expr<'a>, test: &'a Expr<'a>, no: &'a Expr<'a> },
    Lambda(&'a [Parameter<'a>], &'a Expr<'a>),
    Named { target: &'a Expr<'a>, value: &'a Expr<'a> },
    Starred(&'a Expr<'a>),
    Yield(Option<&'a Expr<'a>>),
    YieldFrom(&'a Expr<'a>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Constant<'a> {
    None,
    Ellipsis,
    Bool(bool),
    Integer(u64),
    /// An integer of more than 64 bits, as it is written.
    BigInteger(&'a str),
    Float(f64),
    Imaginary(f64),
    /// A surrogate, which a `str` cannot hold, becomes U+FFFD.
    Str(&'a str),
    Bytes(&'a [u8]),
}

/// A part of an f-string. `{x=}` is a text and a field.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Piece<'a> {
    Text(&'a str),
    Field { value: &'a Expr<'a>, conversion: Option<char>, format: &'a [Piece<'a>] },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Entry<'a> {
    Pair(&'a Expr<'a>, &'a Expr<'a>),
    DoubleStar(&'a Expr<'a>),
}

/// One `for` of a comprehension, with the `if`s that follow it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Clause<'a> {
    pub is_async: bool,
    pub target: &'a Expr<'a>,
    pub iterable: &'a Expr<'a>,
    pub conditions: Exprs<'a>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Argument<'a> {
    /// It may be [starred](ExprKind::Starred).
    Positional(&'a Expr<'a>),
    Keyword(&'a str, &'a Expr<'a>),
    DoubleStar(&'a Expr<'a>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnaryOp {
    Not,
    Plus,
    Minus,
    Invert,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BinaryOp {
    BitOr,
    BitXor,
    BitAnd,
    ShiftLeft,
    ShiftRight,
    Add,
    Subtract,
    Multiply,
    MatrixMultiply,
    Divide,
    FloorDivide,
    Modulo,
    Power,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CompareOp {
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Equal,
    NotEqual,
    In,
    NotIn,
    Is,
    IsNot,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pattern<'a> {
    pub kind: PatternKind<'a>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum PatternKind<'a> {
    Wildcard,
    Capture(&'a str),
    /// `None`, `True` or `False`, which are compared by identity.
    Singleton(Constant<'a>),
    Value(&'a Expr<'a>),
    Sequence(Patterns<'a>),
    /// `*name`, or `*_` without a name.
    Star(Option<&'a str>),
    Mapping {
        entries: &'a [(&'a Expr<'a>, &'a Pattern<'a>)],
        rest: Option<&'a str>,
    },
    Class {
        class: &'a Expr<'a>,
        arguments: &'a [(Option<&'a str>, &'a Pattern<'a>)],
    },
    Or(Patterns<'a>),
    As(&'a Pattern<'a>, &'a str),
}
