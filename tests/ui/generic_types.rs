trait Builder {
    type Leaf;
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
