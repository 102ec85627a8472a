//! The syntax tree of a Lua chunk. Names and most strings borrow from the text.

use std::borrow::Cow;
use std::mem;
use std::ops::Range;

#[derive(Debug, PartialEq)]
pub struct Block<'a> {
    pub statements: Vec<Statement<'a>>,
    /// The values of a final `return`.
    pub result: Option<Vec<Expr<'a>>>,
}

#[derive(Debug, PartialEq)]
pub struct Statement<'a> {
    pub kind: StatementKind<'a>,
    pub span: Range<usize>,
}

#[derive(Debug, PartialEq)]
pub enum StatementKind<'a> {
    Empty,
    Assign { targets: Vec<Expr<'a>>, values: Vec<Expr<'a>> },
    Call(Box<Call<'a>>),
    Label(&'a str),
    Break,
    Goto(&'a str),
    Do(Block<'a>),
    While(Box<(Expr<'a>, Block<'a>)>),
    Repeat(Box<(Block<'a>, Expr<'a>)>),
    If { branches: Vec<(Expr<'a>, Block<'a>)>, otherwise: Option<Block<'a>> },
    NumericFor { name: &'a str, range: Box<(Expr<'a>, Expr<'a>, Option<Expr<'a>>)>, body: Box<Block<'a>> },
    GenericFor { names: Vec<&'a str>, values: Vec<Expr<'a>>, body: Box<Block<'a>> },
    Function { path: Vec<&'a str>, method: Option<&'a str>, function: Box<Function<'a>> },
    LocalFunction { name: &'a str, function: Box<Function<'a>> },
    Local { names: Vec<Local<'a>>, values: Vec<Expr<'a>> },
}

#[derive(Debug, PartialEq)]
pub struct Local<'a> {
    pub name: &'a str,
    pub attribute: Option<&'a str>,
}

#[derive(Debug, PartialEq)]
pub enum Expr<'a> {
    Nil,
    Boolean(bool),
    Varargs,
    Integer(i64),
    Float(f64),
    /// Lua's strings are bytes.
    String(Cow<'a, [u8]>),
    Function(Box<Function<'a>>),
    Table(Vec<Field<'a>>),
    Name(&'a str),
    Index(Box<(Left<'a>, Expr<'a>)>),
    Call(Box<Call<'a>>),
    /// Kept, since parentheses cut a call's results down to one.
    Parenthesised(Box<Expr<'a>>),
    Unary(UnaryOp, Box<Expr<'a>>),
    Binary(BinaryOp, Box<(Left<'a>, Expr<'a>)>),
}

#[derive(Debug, PartialEq)]
pub struct Call<'a> {
    pub callee: Left<'a>,
    pub method: Option<&'a str>,
    pub arguments: Vec<Expr<'a>>,
}

#[derive(Debug, PartialEq)]
pub struct Function<'a> {
    pub parameters: Vec<&'a str>,
    pub variadic: bool,
    pub body: Block<'a>,
}

#[derive(Debug, PartialEq)]
pub struct Field<'a> {
    pub key: Option<Expr<'a>>,
    pub value: Expr<'a>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnaryOp {
    Negate,
    Not,
    Length,
    BitNot,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BinaryOp {
    Or,
    And,
    Less,
    Greater,
    LessOrEqual,
    GreaterOrEqual,
    NotEqual,
    Equal,
    BitOr,
    BitXor,
    BitAnd,
    ShiftLeft,
    ShiftRight,
    Concat,
    Add,
    Subtract,
    Multiply,
    Divide,
    FloorDivide,
    Modulo,
    Power,
}

/// The left operand of an operator, an index or a call.
///
/// `a + a + …` and `a.b.c…` never deepen the parser's stack, so `max_depth` does not bound such a
/// chain. This wrapper drops it in a loop rather than by recursion.
#[derive(Debug, PartialEq)]
pub struct Left<'a>(pub Expr<'a>);

impl<'a> From<Expr<'a>> for Left<'a> {
    fn from(expr: Expr<'a>) -> Self {
        Self(expr)
    }
}

impl Drop for Left<'_> {
    fn drop(&mut self) {
        loop {
            let next = match &mut self.0 {
                Expr::Index(pair) | Expr::Binary(_, pair) => &mut pair.0,
                Expr::Call(call) => &mut call.callee,
                _ => return,
            };
            self.0 = mem::replace(&mut next.0, Expr::Nil);
        }
    }
}

pub fn unary(op: UnaryOp, operand: Expr<'_>) -> Expr<'_> {
    Expr::Unary(op, Box::new(operand))
}

pub fn binary<'a>(left: Expr<'a>, op: BinaryOp, right: Expr<'a>) -> Expr<'a> {
    Expr::Binary(op, Box::new((Left(left), right)))
}

pub fn index<'a>(table: Expr<'a>, key: Expr<'a>) -> Expr<'a> {
    Expr::Index(Box::new((Left(table), key)))
}
