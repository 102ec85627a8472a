precede::grammar! {
    parser OperatorForm;
    method operator;
    pub S { A A, "s" Maybe }
    A { "a" }
    Maybe { => (), "m" }
}

precede::grammar! {
    parser OperatorHandle;
    method operator;
    pub Pair { Key ":" Value }
    Key { "s" }
    Value { "s" }
}

precede::grammar! {
    parser OperatorClash;
    method operator;
    pub E { E "+" E, E "*" E, "x" }
}

precede::grammar! {
    parser SimpleClash;
    method simple;
    pub S { "(" L ")", "a" }
    L { L "," S, S }
}

fn main() {}
