// A bound that an argument does not meet is reported as for the plain function below.
precede::grammar! {
    parser Copies<T: Copy>;
    pub S: Option<T> { "x" => None }
}

struct Plain<T: Copy>(Option<T>);

impl<T: Copy> Plain<T> {
    fn parse(self, _: &str) {}
}

fn plain<T: Copy>() -> Plain<T> {
    Plain(None)
}

fn main() {
    let _ = Copies::s::<String>().parse("x");
    plain::<String>().parse("x");
}
