#![deny(dead_code)]

precede::grammar! {
    parser G;
    token SPARE = "spare";
    #[allow(dead_code)]
    token ALLOWED = "allowed";
    left IDLE "%";
    pub S { "x" }
    Forgotten { "y" }
    #[allow(unused)]
    Kept { "z" }
    _Quiet { "q" }
}

fn main() {
    let _ = G::s();
}
