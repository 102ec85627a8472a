//! All of Lua 5.4's syntax, after sections 3.1 and 9 of its reference manual.
//!
//! What `luac` checks beyond syntax is not checked: labels, `break` outside a loop, `...` outside
//! a variadic function, the names of attributes, assignments to constants, and its own limits.

pub mod literals;
pub mod tree;

use self::literals::{long_bracket, long_string, numeral, short_string};
use self::tree::{
    BinaryOp, Block, Call, Expr, Field, Function, Local, Statement, StatementKind, UnaryOp, binary, index, unary,
};

/// Lua ignores a first line that starts with `#`. Its line end stays, so that lines keep their numbers.
pub fn without_shebang(text: &str) -> &str {
    if text.starts_with('#') { &text[text.find('\n').unwrap_or(text.len())..] } else { text }
}

precede::grammar! {
    /// The syntax of Lua 5.4. A file is one `Block`.
    ///
    /// Line ends are blanks like any other, and statements need nothing between them.
    pub parser Lua;
    error &'static str;

    skip r"[ \t\r\n\x0B\x0C]+";
    /// A comment to the end of the line.
    #[name("comment")]
    skip r"--([^\[\r\n][^\r\n]*|\[=*([^=\[\r\n][^\r\n]*)?)?";
    /// A comment in long brackets, such as `--[[ … ]]`, which may span lines.
    #[name("comment")]
    #[bounded]
    skip r"--\[=*\[" extend long_bracket;

    /// Only ASCII counts as a letter. Keywords are reserved.
    #[name("a name")]
    token NAME = r"[A-Za-z_][A-Za-z0-9_]*";
    /// Decimal, such as `3` and `.5e-2`, or hexadecimal, such as `0xFF` and `0x1.8p3`. A sign is an operator.
    #[name("a number")]
    token NUMERAL = r"(?x) ([0-9]+\.?[0-9]* | \.[0-9]+) ([eE][+-]?[0-9]+)?
        | 0[xX] ([[:xdigit:]]+\.?[[:xdigit:]]* | \.[[:xdigit:]]+) ([pP][+-]?[0-9]+)?";
    /// Lua reads `3x` and `1..2` as one bad numeral, not as two tokens.
    #[allow(dead_code)]
    token MALFORMED = r"(?x) \.?[0-9] ([0-9.]*[eE][+-] | [xX][[:xdigit:].]*[pP][+-])? [0-9A-Za-z_.]*";
    /// In either kind of quotes. A line break must be escaped, and `\z` skips the blanks after it.
    #[name("a string")]
    token STRING = r#"(?x)
          " ([^"\\\r\n] | \\([abfnrtv\\"'0-9] | \r\n? | \n\r? | z[[:space:]]* | x[[:xdigit:]]{2} | u\{[[:xdigit:]]+\}))* "
        | ' ([^'\\\r\n] | \\([abfnrtv\\"'0-9] | \r\n? | \n\r? | z[[:space:]]* | x[[:xdigit:]]{2} | u\{[[:xdigit:]]+\}))* '"#;
    /// `[[ … ]]`, or `[==[ … ]==]` with as many `=` at both ends. It has no escapes, and drops a line break at its start.
    #[name("a string")]
    #[bounded]
    token LONG_STRING = r"\[=*\[" extend long_bracket;

    /// The manual's one ambiguity: a `(` after an expression always starts a call's arguments.
    precedence COMPLETE;
    precedence "(";

    left "or";
    left "and";
    left "<" ">" "<=" ">=" "~=" "==";
    left "|";
    left "~";
    left "&";
    left "<<" ">>";
    right "..";
    left "+" "-";
    left "*" "/" "//" "%";
    right UNARY;
    /// Tighter than a sign on its left: `-x^2` is `-(x^2)`.
    right "^";

    /// A file, or the body of a function, a loop or a branch. `return` can only come last.
    pub Block: Block<'input> {
        statements:Statement* result:("return" Expr ** "," ";"?)? => Block { statements, result },
    }

    /// A statement, with its place in the text.
    #[name("a statement")]
    Statement: Statement<'input> {
        kind:StatementKind => Statement { kind, span: span!() },
    }

    /// A call is the only expression that can stand as a statement.
    StatementKind: StatementKind<'input> {
        ";" => StatementKind::Empty,
        #[node(Assignment)]
        targets:Var ++ "," "=" values:Expr ++ "," => StatementKind::Assign { targets, values },
        #[prec(COMPLETE)] call:Call => StatementKind::Call(call),
        /// A label, for `goto`.
        #[node(Label)]
        "::" name:NAME "::" => StatementKind::Label(name),
        "break" => StatementKind::Break,
        #[node(Goto)]
        "goto" name:NAME => StatementKind::Goto(name),
        #[node(Do)]
        "do" body:Block "end" => StatementKind::Do(body),
        #[node(While)]
        "while" condition:Expr "do" body:Block "end" => StatementKind::While(Box::new((condition, body))),
        #[node(Repeat)]
        "repeat" body:Block "until" condition:Expr => StatementKind::Repeat(Box::new((body, condition))),
        #[node(If)]
        "if" branches:(Expr "then" Block) ++ "elseif" otherwise:("else" Block)? "end" => StatementKind::If { branches, otherwise },
        /// Counts from the first value to the second, in steps of the third or else of 1.
        #[node(For)]
        "for" name:NAME "=" start:Expr "," stop:Expr step:("," Expr)? "do" body:Block "end"
            => StatementKind::NumericFor { name, range: Box::new((start, stop, step)), body: Box::new(body) },
        /// Calls an iterator until it gives `nil`.
        #[node(For)]
        "for" names:NAME ++ "," "in" values:Expr ++ "," "do" body:Block "end"
            => StatementKind::GenericFor { names, values, body: Box::new(body) },
        /// With `:`, the function gets `self` as a first parameter.
        #[node(Function)]
        "function" path:NAME ++ "." method:(":" NAME)? function:Body => StatementKind::Function { path, method, function },
        #[node(LocalFunction)]
        "local" "function" name:NAME function:Body => StatementKind::LocalFunction { name, function },
        #[node(Locals)]
        "local" names:Local ++ "," values:("=" Expr ++ ",")? => StatementKind::Local { names, values: values.unwrap_or_default() },
    }

    /// A new variable. Lua knows the attributes `<const>` and `<close>`, but any name is read.
    Local: Local<'input> {
        name:NAME attribute:("<" NAME ">")? => Local { name, attribute },
    }

    /// The levels say how operators group. `...` is the extra arguments of a variadic function.
    #[name("an expression")]
    Expr: Expr<'input> {
        "nil" => Expr::Nil,
        "false" => Expr::Boolean(false),
        "true" => Expr::Boolean(true),
        "..." => Expr::Varargs,
        text:NUMERAL => numeral(text),
        #[node(Lambda)]
        "function" function:Body => Expr::Function(function),
        String,
        Table,
        #[prec(COMPLETE)] Prefix,
        a:Expr "or" b:Expr => binary(a, BinaryOp::Or, b),
        a:Expr "and" b:Expr => binary(a, BinaryOp::And, b),
        a:Expr op:Comparison b:Expr => binary(a, op, b),
        a:Expr "|" b:Expr => binary(a, BinaryOp::BitOr, b),
        a:Expr "~" b:Expr => binary(a, BinaryOp::BitXor, b),
        a:Expr "&" b:Expr => binary(a, BinaryOp::BitAnd, b),
        a:Expr "<<" b:Expr => binary(a, BinaryOp::ShiftLeft, b),
        a:Expr ">>" b:Expr => binary(a, BinaryOp::ShiftRight, b),
        a:Expr ".." b:Expr => binary(a, BinaryOp::Concat, b),
        a:Expr op:Arithmetic b:Expr => binary(a, op, b),
        #[prec(UNARY)] op:Unary e:Expr => unary(op, e),
    }

    /// `~=` is "not equal".
    // Inline, so that each operator's level reaches the alternative that uses it.
    #[inline]
    Comparison: BinaryOp {
        "<" => BinaryOp::Less,
        ">" => BinaryOp::Greater,
        "<=" => BinaryOp::LessOrEqual,
        ">=" => BinaryOp::GreaterOrEqual,
        "~=" => BinaryOp::NotEqual,
        "==" => BinaryOp::Equal,
    }

    /// `//` rounds down, and `^` raises to a power.
    #[inline]
    Arithmetic: BinaryOp {
        "+" => BinaryOp::Add,
        "-" => BinaryOp::Subtract,
        "*" => BinaryOp::Multiply,
        "/" => BinaryOp::Divide,
        "//" => BinaryOp::FloorDivide,
        "%" => BinaryOp::Modulo,
        "^" => BinaryOp::Power,
    }

    /// `#` is the length, and `~` inverts the bits.
    #[inline]
    Unary: UnaryOp {
        "-" => UnaryOp::Negate,
        "not" => UnaryOp::Not,
        "#" => UnaryOp::Length,
        "~" => UnaryOp::BitNot,
    }

    /// What can be called or indexed. A literal needs parentheses for that, as in `("a"):upper()`.
    // Inline, so that a call need not be classed as a statement or a prefix before the `(` is weighed.
    #[inline]
    Prefix: Expr<'input> {
        Var,
        call:Call => Expr::Call(call),
        "(" e:Expr ")" => Expr::Parenthesised(Box::new(e)),
    }

    /// What can be assigned to. `t.key` is short for `t["key"]`.
    Var: Expr<'input> {
        name:NAME => Expr::Name(name),
        table:Prefix "[" key:Expr "]" => index(table, key),
        #[node(Member)]
        table:Prefix "." name:NAME => index(table, Expr::String(name.as_bytes().into())),
    }

    /// `object:method(…)` passes the object as the first argument.
    Call: Box<Call<'input>> {
        callee:Prefix method:(":" NAME)? arguments:Arguments => Box::new(Call { callee: callee.into(), method, arguments }),
    }

    /// A single table or string needs no parentheses, as in `require "io"`.
    Arguments: Vec<Expr<'input>> {
        "(" Expr ** "," ")",
        only:(Table | String) => vec![only],
    }

    /// A function's parameters and its block. A last `...` takes any further arguments.
    Body: Box<Function<'input>> {
        "(" parameters:NAME ** "," ")" body:Block "end" => Box::new(Function { parameters, variadic: false, body }),
        "(" parameters:(NAME ++ "," ",")? "..." ")" body:Block "end"
            => Box::new(Function { parameters: parameters.unwrap_or_default(), variadic: true, body }),
    }

    /// Makes a new table. `,` and `;` mean the same here.
    Table: Expr<'input> {
        "{" fields:Field ** ("," | ";")? "}" => Expr::Table(fields),
    }

    /// Fields without a key are numbered from 1.
    #[name("a field")]
    Field: Field<'input> {
        "[" key:Expr "]" "=" value:Expr => Field { key: Some(key), value },
        #[node(NamedField)]
        name:NAME "=" value:Expr => Field { key: Some(Expr::String(name.as_bytes().into())), value },
        value:Expr => Field { key: None, value },
    }

    /// Both forms give bytes, which need not be UTF-8.
    String: Expr<'input> {
        text:STRING => Expr::String(short_string(text)?),
        text:LONG_STRING => Expr::String(long_string(text)),
    }
}
