precede::grammar! {
    parser Calc;
    token NUMBER = r"[0-9]+";
    pub Expr: i64 {
        a:Expr "+" b:Expr => a + b,
        a:Expr "*" b:Expr => a * b,
        "-" e:Expr => -e,
        n:NUMBER => n.len() as i64,
    }
}

fn _uses_the_parser() -> i64 {
    Calc::expr().parse("1").unwrap() + Calc::TABLE.symbols().len() as i64
}

fn main() {}
