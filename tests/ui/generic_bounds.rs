// Apart from `generic_types.rs`, where the unknown names end the compilation before bounds are checked.
trait Builder {
    type Leaf;
}

struct Context<B: Builder>(B);

precede::grammar! {
    parser BoundForgotten<B>;
    state cx: Context<B>;
    pub S { "x" => () }
}

fn main() {}
