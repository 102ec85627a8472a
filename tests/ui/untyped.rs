precede::grammar! {
    parser Untyped;
    error std::num::ParseIntError;
    token N = r"[0-9]+";
    pub S {
        n:N => n.len() + 1,
        "-" n:N => n.parse::<u8>()?,
    }
}

fn main() {}
