precede::grammar! {}

precede::grammar! {
    pub S { "x" }
}

precede::grammar! {
    parser fn;
}

precede::grammar! {
    skip " ";
    parser G;
    method fast;
    ignore_case;
    ignore_case;
    tokn A = "a";
    token B "b";
    token "c" = "c";
    token D = 'd';
    token E = "e" extend;
    token F = "f"
    pub token H = "h";
    left "+", "-";
    error 1 +;
    state Env;
    #[derive(Clone)]
    token I = "i";
    #[inline]
    token J = "j";
    Rule -> "x";
    pub S { "x" A B }
}

precede::grammar! {
    parser NoEntry;
    S { "x" }
}

precede::grammar! {
    parser Entries;
    pub MyRule { "x" }
    pub my_rule { "y" }
    pub Super { "z" }
}

precede::grammar! {
    parser "G";
    state: Env;
    state 1;
    left 1;
    #[1]
    A { "a" }
    #[implicit]
    B { #[allow(unused)] "b" }
    pub C<T> ;
    D<T> ;
    "stray";
}

fn main() {}
