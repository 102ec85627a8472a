precede::grammar! {
    parser Misplaced;
    #[recover(())] skip " ";
    pub S { A }
    #[inline] #[recover(())] A { #[recover(())] "a" }
}

precede::grammar! {
    parser Unread;
    #[recover] pub S { "a" }
    #[recover()] pub T { "a" }
    #[recover(1, 2)] pub U { "a" }
}

precede::grammar! {
    parser Typed;
    #[recover("none")]
    pub S: u8 { "a" => 1 }
}

fn main() {}
