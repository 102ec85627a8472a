macro_rules! text {
    ($($token:tt)*) => { stringify!($($token)*) };
}

precede::grammar! {
    parser G;
    error std::num::ParseIntError;
    pub S: &'static str {
        n:"1" => {
            n.parse::<u8>()?;
            text!(return n)
        }
    }
}

precede::grammar! { parser Tokens; extern token char { "a" => 'a' } pub S { "a" } }

fn main() {
    let _ = Tokens::s().parse_tokens([(Err::<char, String>("no".into()), 0..1)]);
}
