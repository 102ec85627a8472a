// Apart from `generic_types.rs`, where the unknown names end the compilation before bounds are checked.
trait Builder {
    type Leaf;
}

struct Context<B: Builder>(Vec<B>);

precede::grammar! {
    parser ForgottenForState<B>;
    state cx: Context<B>;
    pub S: usize { "x" => 0, "(" n:S ")" => n + cx.0.len() }
}

precede::grammar! {
    parser ForgottenForRules<'a, B>;
    pub S: Vec<Context<B>> { Item* }
    Item: Context<B> { "x" => todo!(), "(" item:Item ")" => item }
}

precede::grammar! {
    parser ForgottenForPath<B>;
    pub S: B::Leaf { "x" => todo!(), "(" leaf:S ")" => leaf }
}

precede::grammar! {
    parser ForgottenForAction<T>;
    pub S: Option<T> { n:"1" => n.parse().ok() }
}

fn main() {}
