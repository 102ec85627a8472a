precede::grammar! {
    parser DanglingElse;
    pub Stmt {
        "if" "c" "then" Stmt,
        "if" "c" "then" Stmt "else" Stmt,
        "other",
    }
}

precede::grammar! {
    parser Lookahead;
    pub Line { Label ":" ":", Name ":" "=" }
    Label { "x" }
    Name { "x" }
}

precede::grammar! {
    parser TwoTrees;
    pub Value { Key, Text }
    Key { "s" }
    Text { "s" }
}

precede::grammar! {
    parser HiddenOperator;
    left "+";
    pub Expr { Expr Op Expr, "x" }
    Op { "+" }
}

precede::grammar! {
    parser Application;
    pub Expr { Expr Expr, "x" }
}

precede::grammar! {
    parser NoAssociativity;
    precedence "+";
    pub Expr { Expr "+" Expr, "x" }
}

precede::grammar! {
    parser Lists;
    pub Words { "a"* "a"* }
}

fn main() {}
