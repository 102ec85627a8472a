precede::grammar! {
    parser Names;
    token NUMBER = r"[0-9]+";
    right NEGATE;
    left Expr;
    left "+";
    right "+";
    pub Expr: usize {
        a:Exrp "+" n:NUMBR => a + n.len(),
        #[prec(NEGAET)] "-" Expr,
        #[prec("!")] "!" Expr,
        NEGATE Expr => 0,
        plus => 0,
        Parens => 0,
        NUMBER<Expr> => 0,
        Parens<Expr>,
    }
    Parens<T>: T { "(" T ")", T<T> }
    NUMBER { "n" }
}

precede::grammar! {
    parser Defects;
    pub S { Endless, Cycle }
    Endless { "(" Endless ")" }
    Cycle { Other, "c" }
    Other { Cycle }
}

precede::grammar! {
    parser Shorthand;
    pub S { "x"?*, "y"*?, Grow<"z">, Loop }
    Grow<T> { T, Grow<T?> }
    #[inline]
    Loop { "l", "(" Loop ")" }
}

fn main() {}
