trait Builder {
    type Leaf;
}

struct Context<B: Builder>(B);

precede::grammar! {
    parser BoundForgotten<B>;
    state cx: Context<B>;
    pub S { "x" => () }
}

precede::grammar! {
    parser UnknownType<B>;
    pub S: Missing<B> { "x" => todo!(), "(" S ")" }
}

precede::grammar! {
    parser UnknownTrait<B: Bilder>;
    pub S { "x" }
}

fn main() {}
