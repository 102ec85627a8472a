precede::grammar! {
    parser Undeclared;
    ignore_case;
    skip " ";
    extern token char { "a" => 'a' }
    pub S { "a" "b" }
}

precede::grammar! {
    parser Malformed;
    extern token Option<u8> {
        NONE = None,
        SOME => Some(<u8),
    }
    pub S { NONE SOME }
}

precede::grammar! {
    parser Patterns;
    extern token Result<u8, u8> {
        EITHER => Ok(<u8>) | Err(_),
        FIRST => Ok(1)
        SECOND => Ok(2),
    }
    pub S { EITHER FIRST }
}

fn main() {}
