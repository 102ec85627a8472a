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

fn main() {}
