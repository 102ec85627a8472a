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

precede::grammar! {
    parser Arguments<'a>(names: &'a [u8]);
    extern { type Location = u32; }
    extern token u8 { type Error = (); }
    Bare: u8 = "a" => 1;
    pub Start {
        () => (),
        ("a" <Start>)*,
        <x:Start> "b",
        "c" => drop(Some(<>)),
        "d" => { drop(vec![1, <>]) }
    }
}

// Where `<>` is Rust, or a macro's own, it is left alone.
precede::grammar! {
    parser Angles;
    pub Start: String {
        "a" => String::<>::from(stringify!(<>)),
        "b" => { macro_rules! empty { (<>) => { String::new() } } empty!(<>) }
    }
}

fn main() {}
