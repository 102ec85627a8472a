precede::grammar! {
    parser Nodes;
    #[bounded]
    token NAME = r"[a-z]+";

    #[node(Whole)]
    pub Call { #[node("Call")] NAME, #[node] "(" Argument ")", Argument "!" }

    #[inline]
    Argument { #[node(Number)] "1" }
}

fn main() {}
