fn wrong(_: &str) -> usize {
    0
}

precede::grammar! {
    parser G;
    token NUMBER = r"[0-9]+";
    token LONG = "[" extend wrong;
    pub S: u8 {
        n:NUMBER "a"? "b"? => n,
        "c" NUMBER,
        "d" n:NUMBER => n.parse()?,
        "e" x:(S | LONG) "." => x,
        "f" => return "text",
        "g" m:Missing => m,
    }
    Missing: NoSuchType { "m" => 1 }
}

fn main() {}
