//! Visiting each node of a tree, without recursion.

use super::tree::{
    Argument, Block, Clause, Entry, Expr, ExprKind, Parameter, Pattern, PatternKind, Piece, Span, Stmt, StmtKind,
};

#[derive(Clone, Copy, Debug)]
pub enum Node<'a> {
    Stmt(&'a Stmt<'a>),
    Expr(&'a Expr<'a>),
    Pattern(&'a Pattern<'a>),
}

impl Node<'_> {
    pub fn span(self) -> Span {
        match self {
            Node::Stmt(Stmt { span, .. }) | Node::Expr(Expr { span, .. }) | Node::Pattern(Pattern { span, .. }) => {
                *span
            }
        }
    }
}

/// Each node of a block, before those inside it, and otherwise in the order of the text.
pub fn nodes(block: Block<'_>) -> impl Iterator<Item = Node<'_>> {
    let mut pending = Pending(block.iter().rev().copied().map(Node::Stmt).collect());
    std::iter::from_fn(move || {
        let node = pending.0.pop()?;
        let start = pending.0.len();
        match node {
            Node::Stmt(stmt) => pending.inside_stmt(stmt),
            Node::Expr(expr) => pending.inside_expr(expr),
            Node::Pattern(pattern) => pending.inside_pattern(pattern),
        };
        pending.0[start..].reverse();
        Some(node)
    })
}

struct Pending<'a>(Vec<Node<'a>>);

impl<'a> Pending<'a> {
    fn inside_stmt(&mut self, stmt: &Stmt<'a>) -> &mut Self {
        match stmt.kind {
            StmtKind::Pass | StmtKind::Break | StmtKind::Continue => self,
            StmtKind::Global(_) | StmtKind::Nonlocal(_) | StmtKind::Import(_) | StmtKind::ImportFrom(_) => self,
            StmtKind::Expr(value) => self.expr(value),
            StmtKind::Assign { targets, value } => self.each(targets, Self::expr).expr(value),
            StmtKind::AugAssign { target, value, .. } => self.expr(target).expr(value),
            StmtKind::AnnAssign { target, annotation, value } => self.expr(target).expr(annotation).expr(value),
            StmtKind::Delete(targets) => self.each(targets, Self::expr),
            StmtKind::Return(value) => self.expr(value),
            StmtKind::Raise { exception, cause } => self.expr(exception).expr(cause),
            StmtKind::Assert { test, message } => self.expr(test).expr(message),
            StmtKind::If(it) | StmtKind::While(it) => self.expr(it.test).block(it.body).block(it.otherwise),
            StmtKind::For(it) => self.expr(it.target).expr(it.iterable).block(it.body).block(it.otherwise),
            StmtKind::With(it) => {
                self.each(it.items, |to, item| to.expr(item.manager).expr(item.target)).block(it.body)
            }
            StmtKind::Try(it) => {
                self.block(it.body).each(it.handlers, |to, handler| to.expr(handler.class).block(handler.body));
                self.block(it.otherwise).block(it.finally)
            }
            StmtKind::Match { subject, cases } => {
                self.expr(subject).each(cases, |to, case| to.pattern(case.pattern).expr(case.guard).block(case.body))
            }
            StmtKind::Function { decorators, function } => {
                self.each(decorators, Self::expr).each(function.parameters, Self::parameter);
                self.expr(function.returns).block(function.body)
            }
            StmtKind::Class { decorators, class } => {
                self.each(decorators, Self::expr).each(class.arguments, Self::argument).block(class.body)
            }
        }
    }

    fn inside_expr(&mut self, expr: &Expr<'a>) -> &mut Self {
        use ExprKind::*;
        match expr.kind {
            Name(_) | Constant(_) => self,
            FString(pieces) => self.each(pieces, Self::piece),
            Tuple(items) | List(items) | Set(items) | And(items) | Or(items) => self.each(items, Self::expr),
            Dict(entries) => self.each(entries, |to, entry| match entry {
                Entry::Pair(key, value) => to.expr(key).expr(value),
                Entry::DoubleStar(value) => to.expr(value),
            }),
            Generator(item, clauses) | ListComp(item, clauses) | SetComp(item, clauses) => {
                self.expr(item).each(clauses, Self::clause)
            }
            DictComp(pair, clauses) => self.each(pair, Self::expr).each(clauses, Self::clause),
            Attribute(a, _) | Await(a) | Unary(_, a) | Starred(a) | YieldFrom(a) => self.expr(a),
            Subscript(a, b) | Binary(a, _, b) | Named { target: a, value: b } => self.expr(a).expr(b),
            Slice { lower, upper, step } => self.expr(lower).expr(upper).expr(step),
            Call(callee, arguments) => self.expr(callee).each(arguments, Self::argument),
            Compare(first, rest) => self.expr(first).each(rest, |to, (_, operand)| to.expr(operand)),
            If { yes, test, no } => self.expr(yes).expr(test).expr(no),
            Lambda(parameters, body) => self.each(parameters, Self::parameter).expr(body),
            Yield(value) => self.expr(value),
        }
    }

    fn inside_pattern(&mut self, pattern: &Pattern<'a>) -> &mut Self {
        match pattern.kind {
            PatternKind::Wildcard | PatternKind::Capture(_) | PatternKind::Singleton(_) | PatternKind::Star(_) => self,
            PatternKind::Value(value) => self.expr(value),
            PatternKind::Sequence(items) | PatternKind::Or(items) => self.each(items, Self::pattern),
            PatternKind::Mapping { entries, .. } => self.each(entries, |to, (key, value)| to.expr(key).pattern(value)),
            PatternKind::Class { class, arguments } => self.expr(class).each(arguments, |to, (_, it)| to.pattern(it)),
            PatternKind::As(inner, _) => self.pattern(inner),
        }
    }

    fn each<T: Copy>(&mut self, items: &[T], add: impl Fn(&mut Self, T) -> &mut Self) -> &mut Self {
        items.iter().fold(self, |to, &item| add(to, item))
    }

    fn block(&mut self, block: Block<'a>) -> &mut Self {
        self.0.extend(block.iter().copied().map(Node::Stmt));
        self
    }

    fn expr(&mut self, expr: impl Into<Option<&'a Expr<'a>>>) -> &mut Self {
        self.0.extend(expr.into().map(Node::Expr));
        self
    }

    fn pattern(&mut self, pattern: &'a Pattern<'a>) -> &mut Self {
        self.0.push(Node::Pattern(pattern));
        self
    }

    fn argument(&mut self, argument: Argument<'a>) -> &mut Self {
        let (Argument::Positional(value) | Argument::Keyword(_, value) | Argument::DoubleStar(value)) = argument;
        self.expr(value)
    }

    fn parameter(&mut self, parameter: Parameter<'a>) -> &mut Self {
        match parameter {
            Parameter::Plain(variable, default) => self.expr(variable.annotation).expr(default),
            Parameter::Star(Some(variable)) | Parameter::DoubleStar(variable) => self.expr(variable.annotation),
            Parameter::Slash | Parameter::Star(None) => self,
        }
    }

    fn clause(&mut self, clause: Clause<'a>) -> &mut Self {
        self.expr(clause.target).expr(clause.iterable).each(clause.conditions, Self::expr)
    }

    fn piece(&mut self, piece: Piece<'a>) -> &mut Self {
        match piece {
            Piece::Text(_) => self,
            Piece::Field { value, format, .. } => self.expr(value).each(format, Self::piece),
        }
    }
}
