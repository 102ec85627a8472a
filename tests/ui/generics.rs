trait Builder {
    type Leaf: Default;
}

struct Context<B>(B);

precede::grammar! {
    parser Lang<B: Builder>;
    state cx: Context<B>;
    pub Leaf: B::Leaf { "x" => Default::default() }
}

precede::grammar! {
    parser Undeclared<'arena>;
    pub S: &'arnea str { "x" => "x" }
}

precede::grammar! {
    parser InBound<B: Builder + 'arena>;
    pub S { "x" }
}

precede::grammar! {
    parser Defaulted<B = u8>;
    pub S { "x" }
}

precede::grammar! {
    parser Malformed<B: + 1>;
    pub S { "x" }
}

precede::grammar! {
    parser Unbounded<T>;
    pub S: T { "x" => T::default() }
}

fn main() {
    let _ = Lang::leaf::<u8>().parse_with("x", &mut Context(1));
    let _ = Lang::leaf().parse_with("x", &mut Context('c'));
}
