precede::grammar! { parser Stateful; state count: u8; pub S { "x" => *count += 1 } }
precede::grammar! { parser Shared; pub S: std::rc::Rc<u8> { "x" => 1.into() } }
precede::grammar! { parser External; extern token u8 { "x" => 1 } pub S { "x" } }

fn main() {
    let _ = Stateful::s().parse("x");
    let _ = Stateful::s().parse_parallel("x");
    let _ = Shared::s().parse_parallel("x");
    let _ = External::s().parse("x");
    let _ = External::s().parse_tokens([1_u8]);
    let _ = Shared::s().parse_tokens([("x", 0..1)]);
}
