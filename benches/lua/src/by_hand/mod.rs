//! Lua by recursive descent, with precedence climbing for expressions. It says nothing about an error.

mod lexer;

use precede_examples::lua::literals::{long_string, numeral, short_string};
use precede_examples::lua::tree::{
    BinaryOp, Block, Call, Expr, Field, Function, Local, Statement, StatementKind, UnaryOp, binary, index, unary,
};

use self::lexer::{Kind, Lexer};

const MAX_DEPTH: usize = 200;
const UNARY: u8 = 12;

struct Parser<'a> {
    lexer: Lexer<'a>,
    depth: usize,
}

pub fn parse(text: &str) -> Option<Block<'_>> {
    let mut parser = Parser { lexer: Lexer::new(text), depth: 0 };
    parser.block().filter(|_| parser.lexer.kind == Kind::EndOfText)
}

/// How tightly an operator binds on its left and on its right.
fn powers(op: BinaryOp) -> (u8, u8) {
    use BinaryOp::*;
    match op {
        Or => (1, 1),
        And => (2, 2),
        Less | Greater | LessOrEqual | GreaterOrEqual | NotEqual | Equal => (3, 3),
        BitOr => (4, 4),
        BitXor => (5, 5),
        BitAnd => (6, 6),
        ShiftLeft | ShiftRight => (7, 7),
        Concat => (9, 8),
        Add | Subtract => (10, 10),
        Multiply | Divide | FloorDivide | Modulo => (11, 11),
        Power => (14, 13),
    }
}

impl<'a> Parser<'a> {
    #[inline]
    fn eat(&mut self, kind: Kind) -> bool {
        let found = self.lexer.kind == kind;
        if found {
            self.lexer.advance();
        }
        found
    }

    #[inline]
    fn expect(&mut self, kind: Kind) -> Option<()> {
        self.eat(kind).then_some(())
    }

    #[inline]
    fn name(&mut self) -> Option<&'a str> {
        (self.lexer.kind == Kind::Name).then(|| self.lexer.take())
    }

    #[inline]
    fn optional<T>(&mut self, kind: Kind, item: impl Fn(&mut Self) -> Option<T>) -> Option<Option<T>> {
        if self.eat(kind) { item(self).map(Some) } else { Some(None) }
    }

    #[inline]
    fn list_from<T>(&mut self, first: T, between: Kind, item: impl Fn(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        if self.lexer.kind != between {
            return Some(vec![first]);
        }
        let mut all = Vec::with_capacity(4);
        all.push(first);
        while self.eat(between) {
            all.push(item(self)?);
        }
        Some(all)
    }

    #[inline]
    fn list<T>(&mut self, between: Kind, item: impl Fn(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        let first = item(self)?;
        self.list_from(first, between, item)
    }

    fn exprs(&mut self) -> Option<Vec<Expr<'a>>> {
        self.list(Kind::Comma, Self::expr)
    }

    #[inline]
    fn descend(&mut self) -> Option<()> {
        self.depth += 1;
        (self.depth <= MAX_DEPTH).then_some(())
    }

    fn ends_block(&self) -> bool {
        matches!(self.lexer.kind, Kind::End | Kind::Else | Kind::Elseif | Kind::Until | Kind::EndOfText)
    }

    fn block(&mut self) -> Option<Block<'a>> {
        self.descend()?;
        let (mut statements, mut result) = (Vec::new(), None);
        while !self.ends_block() {
            if self.eat(Kind::Return) {
                let is_bare = self.ends_block() || self.lexer.kind == Kind::Semicolon;
                result = Some(if is_bare { Vec::new() } else { self.exprs()? });
                self.eat(Kind::Semicolon);
                break;
            }
            let start = self.lexer.start;
            let kind = self.statement()?;
            statements.push(Statement { kind, span: start..self.lexer.before });
        }
        self.depth -= 1;
        Some(Block { statements, result })
    }

    fn block_between(&mut self, open: Kind) -> Option<Block<'a>> {
        self.expect(open)?;
        let body = self.block()?;
        self.expect(Kind::End)?;
        Some(body)
    }

    #[inline(always)]
    fn statement(&mut self) -> Option<StatementKind<'a>> {
        let kind = self.lexer.kind;
        match kind {
            Kind::Name | Kind::Open => return self.call_or_assignment(),
            Kind::Do => return self.block_between(Kind::Do).map(StatementKind::Do),
            _ => self.lexer.advance(),
        }
        Some(match kind {
            Kind::Semicolon => StatementKind::Empty,
            Kind::Break => StatementKind::Break,
            Kind::Goto => StatementKind::Goto(self.name()?),
            Kind::TwoColons => StatementKind::Label(self.name().filter(|_| self.eat(Kind::TwoColons))?),
            Kind::While => StatementKind::While(Box::new((self.expr()?, self.block_between(Kind::Do)?))),
            Kind::Repeat => {
                let body = self.block()?;
                self.expect(Kind::Until)?;
                StatementKind::Repeat(Box::new((body, self.expr()?)))
            }
            Kind::If => {
                let branches = self.list(Kind::Elseif, |this| {
                    let condition = this.expr()?;
                    this.expect(Kind::Then)?;
                    Some((condition, this.block()?))
                })?;
                let otherwise = self.optional(Kind::Else, Self::block)?;
                self.expect(Kind::End)?;
                StatementKind::If { branches, otherwise }
            }
            Kind::For => self.for_loop()?,
            Kind::Function => StatementKind::Function {
                path: self.list(Kind::Dot, Self::name)?,
                method: self.optional(Kind::Colon, Self::name)?,
                function: self.body()?,
            },
            Kind::Local if self.eat(Kind::Function) => {
                StatementKind::LocalFunction { name: self.name()?, function: self.body()? }
            }
            Kind::Local => StatementKind::Local {
                names: self.list(Kind::Comma, Self::local)?,
                values: self.optional(Kind::Assign, Self::exprs)?.unwrap_or_default(),
            },
            _ => return None,
        })
    }

    fn local(&mut self) -> Option<Local<'a>> {
        let (name, [open, close]) = (self.name()?, [BinaryOp::Less, BinaryOp::Greater].map(Kind::Operator));
        Some(Local { name, attribute: self.optional(open, |this| this.name().filter(|_| this.eat(close)))? })
    }

    fn for_loop(&mut self) -> Option<StatementKind<'a>> {
        let name = self.name()?;
        if self.eat(Kind::Assign) {
            let start = self.expr()?;
            self.expect(Kind::Comma)?;
            let range = Box::new((start, self.expr()?, self.optional(Kind::Comma, Self::expr)?));
            return Some(StatementKind::NumericFor { name, range, body: Box::new(self.block_between(Kind::Do)?) });
        }
        let names = self.list_from(name, Kind::Comma, Self::name)?;
        self.expect(Kind::In)?;
        Some(StatementKind::GenericFor { names, values: self.exprs()?, body: Box::new(self.block_between(Kind::Do)?) })
    }

    fn call_or_assignment(&mut self) -> Option<StatementKind<'a>> {
        let is_var = |expr: &Expr<'_>| matches!(expr, Expr::Name(_) | Expr::Index(_));
        match self.prefix()? {
            Expr::Call(call) => Some(StatementKind::Call(call)),
            first if is_var(&first) => {
                let targets = self.list_from(first, Kind::Comma, |this| this.prefix().filter(is_var))?;
                self.expect(Kind::Assign)?;
                Some(StatementKind::Assign { targets, values: self.exprs()? })
            }
            _ => None,
        }
    }

    #[inline]
    fn expr(&mut self) -> Option<Expr<'a>> {
        self.above(0)
    }

    fn above(&mut self, floor: u8) -> Option<Expr<'a>> {
        self.descend()?;
        let mut left = self.operand()?;
        while let Kind::Operator(op) = self.lexer.kind
            && powers(op).0 > floor
        {
            self.lexer.advance();
            left = binary(left, op, self.above(powers(op).1)?);
        }
        self.depth -= 1;
        Some(left)
    }

    #[inline(always)]
    fn operand(&mut self) -> Option<Expr<'a>> {
        let kind = self.lexer.kind;
        match kind {
            Kind::Name | Kind::Open => return self.prefix(),
            Kind::Numeral => return Some(numeral(self.lexer.take())),
            Kind::String | Kind::LongString | Kind::OpenBrace => return self.lone_argument(),
            _ => self.lexer.advance(),
        }
        let op = match kind {
            Kind::Nil => return Some(Expr::Nil),
            Kind::False => return Some(Expr::Boolean(false)),
            Kind::True => return Some(Expr::Boolean(true)),
            Kind::ThreeDots => return Some(Expr::Varargs),
            Kind::Function => return self.body().map(Expr::Function),
            Kind::Not => UnaryOp::Not,
            Kind::Hash => UnaryOp::Length,
            Kind::Operator(BinaryOp::Subtract) => UnaryOp::Negate,
            Kind::Operator(BinaryOp::BitXor) => UnaryOp::BitNot,
            _ => return None,
        };
        Some(unary(op, self.above(UNARY)?))
    }

    #[inline]
    fn lone_argument(&mut self) -> Option<Expr<'a>> {
        match self.lexer.kind {
            Kind::String => short_string(self.lexer.take()).ok().map(Expr::String),
            Kind::LongString => Some(Expr::String(long_string(self.lexer.take()))),
            _ => self.table(),
        }
    }

    #[inline]
    fn enclosed(&mut self, open: Kind, close: Kind) -> Option<Expr<'a>> {
        self.expect(open)?;
        self.expr().filter(|_| self.eat(close))
    }

    fn prefix(&mut self) -> Option<Expr<'a>> {
        let mut left = match self.name() {
            Some(name) => Expr::Name(name),
            None => Expr::Parenthesised(Box::new(self.enclosed(Kind::Open, Kind::Close)?)),
        };
        loop {
            left = match self.lexer.kind {
                Kind::Dot => {
                    self.lexer.advance();
                    index(left, Expr::String(self.name()?.as_bytes().into()))
                }
                Kind::OpenBracket => index(left, self.enclosed(Kind::OpenBracket, Kind::CloseBracket)?),
                Kind::Colon | Kind::Open | Kind::String | Kind::LongString | Kind::OpenBrace => {
                    let method = self.optional(Kind::Colon, Self::name)?;
                    Expr::Call(Box::new(Call { callee: left.into(), method, arguments: self.arguments()? }))
                }
                _ => return Some(left),
            };
        }
    }

    fn arguments(&mut self) -> Option<Vec<Expr<'a>>> {
        if !self.eat(Kind::Open) {
            return Some(vec![self.lone_argument()?]);
        }
        if self.eat(Kind::Close) { Some(Vec::new()) } else { self.exprs().filter(|_| self.eat(Kind::Close)) }
    }

    fn body(&mut self) -> Option<Box<Function<'a>>> {
        self.expect(Kind::Open)?;
        let (mut parameters, mut variadic) = (Vec::new(), false);
        let mut more = self.lexer.kind != Kind::Close;
        while more {
            variadic = self.eat(Kind::ThreeDots);
            if !variadic {
                parameters.push(self.name()?);
            }
            more = !variadic && self.eat(Kind::Comma);
        }
        Some(Box::new(Function { parameters, variadic, body: self.block_between(Kind::Close)? }))
    }

    fn table(&mut self) -> Option<Expr<'a>> {
        self.expect(Kind::OpenBrace)?;
        let mut fields = Vec::new();
        while self.lexer.kind != Kind::CloseBrace {
            fields.push(self.field()?);
            if !self.eat(Kind::Comma) && !self.eat(Kind::Semicolon) {
                break;
            }
        }
        self.expect(Kind::CloseBrace)?;
        Some(Expr::Table(fields))
    }

    fn field(&mut self) -> Option<Field<'a>> {
        if self.lexer.kind == Kind::OpenBracket {
            let key = self.enclosed(Kind::OpenBracket, Kind::CloseBracket)?;
            self.expect(Kind::Assign)?;
            return Some(Field { key: Some(key), value: self.expr()? });
        }
        // A name before `=` is a key. Reading it as an expression first spares a second token of lookahead.
        match self.expr()? {
            Expr::Name(name) if self.eat(Kind::Assign) => {
                Some(Field { key: Some(Expr::String(name.as_bytes().into())), value: self.expr()? })
            }
            value => Some(Field { key: None, value }),
        }
    }
}
