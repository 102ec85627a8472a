precede::grammar! {
    parser G;
    pub S: u8 {
        "a" | "b",
        "c" => 1
        "d" => 2,
        "e" =>,
        x:"f" x:"g" => 3,
        type:"h" => 4,
        <"i"> => 5,
        (x:"j") => 6,
        ("k" => 7) => 7,
        ("l" |) => 8,
        "m" **,
        mut "n" => 9,
        "o" "p",
        A A,
        "q" => span!(nothing).len() as u8,
        "r" => 10;
    }
    A: u8 { "a" => 1 }
    Empty {}
    pub Public<T> { T }
    Twice<T, T> { T }
    Half:
}

fn main() {}
