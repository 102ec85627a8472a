/// Calls `then!` with its input doubled once for each dot.
macro_rules! doubled {
    ($then:ident [] $($input:tt)*) => { $then! { $($input)* } };
    ($then:ident [. $($dots:tt)*] $($input:tt)*) => { doubled! { $then [$($dots)*] $($input)* $($input)* } };
}

macro_rules! long_type {
    ($($fields:tt)*) => { precede::grammar! { parser LongType; pub S: ($($fields)*) { "x" => todo!() } } };
}
doubled!(long_type [. . . . . . . .] u8,);

macro_rules! long_action {
    ($($terms:tt)*) => { precede::grammar! { parser LongAction; pub S: u32 { "x" => ($($terms)* 1) } } };
}
doubled!(long_action [. . . . . . . . . . . .] 1 +);

macro_rules! deep_suffixes {
    ($($marks:tt)*) => { precede::grammar! { parser DeepSuffixes; pub S { "x" $($marks)* } } };
}
doubled!(deep_suffixes [. . . . . . .] ?);

macro_rules! many_rules {
    ($($alternatives:tt)*) => { precede::grammar! { parser ManyRules; pub S { $($alternatives)* } } };
}
doubled!(many_rules [. . . . . . . . . . .] "a"? "b"? "c"? "d"?,);

precede::grammar! {
    parser Grows;
    pub S { Many<Many<Many<Many<Many<Many<Many<"x">>>>>>> }
    #[inline]
    Many<T> { T T T T T T T T T T }
}

precede::grammar! {
    parser Deep;
    pub S { Four<Four<Four<"x">>> }
    #[inline]
    Four<T> { One<One<One<One<One<One<One<One<T>>>>>>>> }
    #[inline]
    One<T> { ((((((T ".") ".") ".") ".") ".") ".") }
}

precede::grammar! {
    parser Instances;
    pub S { A<"x"> }
    A<T> { B<(T "a")>, B<(T "b")>, B<(T "c")>, B<(T "d")>, B<(T "e")>, B<(T "f")>, B<(T "g")>, B<(T "h")>, B<(T "i")> }
    B<T> { C<(T "a")>, C<(T "b")>, C<(T "c")>, C<(T "d")>, C<(T "e")>, C<(T "f")>, C<(T "g")>, C<(T "h")>, C<(T "i")> }
    C<T> { D<(T "a")>, D<(T "b")>, D<(T "c")>, D<(T "d")>, D<(T "e")>, D<(T "f")>, D<(T "g")>, D<(T "h")>, D<(T "i")> }
    D<T> { E<(T "a")>, E<(T "b")>, E<(T "c")>, E<(T "d")>, E<(T "e")>, E<(T "f")>, E<(T "g")>, E<(T "h")>, E<(T "i")> }
    E<T> { F<(T "a")>, F<(T "b")> }
    F<T> { T }
}

// The parser must remember which letters have not come yet.
precede::grammar! {
    parser Exponential;
    pub S { A, B, C, D, E, F, G, H, I, J, K, L, M, N, O, P }
    A { ("b" | "c" | "d" | "e" | "f" | "g" | "h" | "i" | "j" | "k" | "l" | "m" | "n" | "o" | "p") A, "a" }
    B { ("a" | "c" | "d" | "e" | "f" | "g" | "h" | "i" | "j" | "k" | "l" | "m" | "n" | "o" | "p") B, "b" }
    C { ("a" | "b" | "d" | "e" | "f" | "g" | "h" | "i" | "j" | "k" | "l" | "m" | "n" | "o" | "p") C, "c" }
    D { ("a" | "b" | "c" | "e" | "f" | "g" | "h" | "i" | "j" | "k" | "l" | "m" | "n" | "o" | "p") D, "d" }
    E { ("a" | "b" | "c" | "d" | "f" | "g" | "h" | "i" | "j" | "k" | "l" | "m" | "n" | "o" | "p") E, "e" }
    F { ("a" | "b" | "c" | "d" | "e" | "g" | "h" | "i" | "j" | "k" | "l" | "m" | "n" | "o" | "p") F, "f" }
    G { ("a" | "b" | "c" | "d" | "e" | "f" | "h" | "i" | "j" | "k" | "l" | "m" | "n" | "o" | "p") G, "g" }
    H { ("a" | "b" | "c" | "d" | "e" | "f" | "g" | "i" | "j" | "k" | "l" | "m" | "n" | "o" | "p") H, "h" }
    I { ("a" | "b" | "c" | "d" | "e" | "f" | "g" | "h" | "j" | "k" | "l" | "m" | "n" | "o" | "p") I, "i" }
    J { ("a" | "b" | "c" | "d" | "e" | "f" | "g" | "h" | "i" | "k" | "l" | "m" | "n" | "o" | "p") J, "j" }
    K { ("a" | "b" | "c" | "d" | "e" | "f" | "g" | "h" | "i" | "j" | "l" | "m" | "n" | "o" | "p") K, "k" }
    L { ("a" | "b" | "c" | "d" | "e" | "f" | "g" | "h" | "i" | "j" | "k" | "m" | "n" | "o" | "p") L, "l" }
    M { ("a" | "b" | "c" | "d" | "e" | "f" | "g" | "h" | "i" | "j" | "k" | "l" | "n" | "o" | "p") M, "m" }
    N { ("a" | "b" | "c" | "d" | "e" | "f" | "g" | "h" | "i" | "j" | "k" | "l" | "m" | "o" | "p") N, "n" }
    O { ("a" | "b" | "c" | "d" | "e" | "f" | "g" | "h" | "i" | "j" | "k" | "l" | "m" | "n" | "p") O, "o" }
    P { ("a" | "b" | "c" | "d" | "e" | "f" | "g" | "h" | "i" | "j" | "k" | "l" | "m" | "n" | "o") P, "p" }
}

fn main() {}
