precede::grammar! { parser External; extern token u8 { "x" => 1 } pub S { "x" } }
precede::grammar! { parser Laid; extern token u8 { "x" => 1 } layout LINE IN OUT; pub S { "x" LINE IN OUT } }
precede::grammar! { parser Placed; extern token u8 { "x" => 1 } contextual "x"; pub S { "x" } }

fn main() {
    let _ = External::s().tree("x");
    let _ = External::s().parse_parallel("x");
    let _ = External::s().prefix().parse("x");
}
