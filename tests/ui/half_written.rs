precede::grammar! {
    parser G;
    pub S: usize {
        a:"a" => a.,
        b:"b" => b.len(),
    }
}

fn main() {}
