precede::grammar! {
    parser Declarations;
    use crate::ast::Expr;
    grammar;
    rule Start { "s" }
    Typed: i32 = { "a" => 1 };
    plain = { "b" }
    error String pub Lost { "a" }
    token NUMBER = "[0-9]+";
    token LETTER = 'a'..'z';
    pub Start { "s" }
}

precede::grammar! {
    parser Alternatives;
    pub Start {
        "a" ~ "b",
        !"a" "b",
        &"a" "b",
        "c" / "d",
        @L "b",
        "a"{2,3},
        "e" =>? Ok(()),
        "f" => <>.len(),
        ! => (),
        <error:!> ";",
        error ";",
        SOI "g",
        ASCII_DIGIT,
        Conditional<"a">,
        #[precedence(level = "0")] "h",
        (a, b):Start "i",
        "h"; "i"
    }
    Conditional<X> { "b" if X != "a", X }
}

fn main() {}
