precede::grammar! {
    parser Values;
    pub S { A B C D E<A> E<B> }
    A: &'arena str { x:"a" => x }
    B: Vec<impl Copy> { "b" => vec![1] }
    C: (u8, &str) { x:"c" => (1, x) }
    D: Vec<_> { "d" => vec![1] }
    E<T>: Option<&'_ T> { T => None }
}

precede::grammar! {
    parser Declarations;
    error impl std::error::Error;
    state names: Vec<&'names str>;
    extern token Option<&'input str> { NAME => Some(<&str>) }
    pub S: u8 { name:NAME => { names.push(name); name.parse()? } }
}

fn main() {}
