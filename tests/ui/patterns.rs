precede::grammar! {
    parser G;
    skip r"\s*";
    token BROKEN = r"[a-";
    token ANCHORED = r"^x\b";
    token NOTHING = r"[a&&b]";
    token HUGE = r"(a{1000}){1000}";
    token NAME = r"[a-z]+";
    token SHADOWED = r"if|do";
    pub S { BROKEN ANCHORED NOTHING HUGE NAME SHADOWED "" }
}

precede::grammar! {
    parser States;
    token EXPONENTIAL = r"[ab]*a[ab]{20}";
    pub S { EXPONENTIAL }
}

fn main() {}
