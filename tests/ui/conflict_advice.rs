precede::grammar! {
    parser LosesASentence;
    pub Query { "select" (Field Field?) ++ "," "from" Field }
    #[inline]
    Field { "name", "from" }
}

precede::grammar! {
    parser KeywordAsName;
    pub Query { Test ("order" "by" Field)? }
    Test { Field, "not" Test }
    Field { "name", "not", "order" }
}

precede::grammar! {
    parser SeparatorWithTwoOwners;
    pub File { Section ** ";" }
    Section { "[" "k" "]" ("k" "=" "k") ++ ";" }
}

precede::grammar! {
    parser PrefixAndPostfix;
    pub Expr { Expr "+" Expr, "|" "x" "|" Expr, Expr "(" ")", "x" }
}

precede::grammar! {
    parser NoToken;
    left "*";
    pub Expr { Mark Expr, Expr "+" "x", Expr "*" "x", "x" }
    Mark { "m" }
}

precede::grammar! {
    parser HalfJoined;
    left JOIN;
    pub Query { #[prec(JOIN)] Query Query, "w" }
}

precede::grammar! {
    parser SamePhrase;
    pub Pair { First "b", "a" Second }
    First { "a" }
    Second { "b" }
}

precede::grammar! {
    parser OneOperator;
    pub Expr { Expr "+" Expr, "x" }
}

precede::grammar! {
    parser WithOptions;
    left "*";
    pub Expr { Mark Mark? Expr, Expr "*" "x", "x" }
    Mark { "m" "." }
    pub Other { Other "+" Other, Other "-" Other, "y" }
}

precede::grammar! {
    parser SameOption;
    pub Word { "a"? "a"? }
}

precede::grammar! {
    parser Twice;
    pub Word { "a", "b", "a" }
}

fn main() {}
