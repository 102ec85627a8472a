fn counts(_: &str, _: &str) -> usize {
    0
}

precede::grammar! {
    parser Tokens;
    #[verbatim] skip " ";
    #[joins_lines] skip "\\\n";
    pattern LOOP = r"a(?&LOOP)";
    pattern DIGITS = r"[0-9]+";
    token NUMBER = r"(?&DIGIT)";
    token EMPTY = "e" if r"x*";
    token LAST = "l" if r"$";
    contextual "b" NUMBERS S;
    pub S { "a" NUMBER EMPTY LAST }
}

precede::grammar! {
    parser Lines;
    layout NEWLINE INDENT DEDENT outside "|" "|";
    contextual NEWLINE;
    pub S { "|" NEWLINE }
}

precede::grammar! {
    parser Unread;
    layout NEWLINE INDENT;
    contextual "a", "b";
    token TWICE = "t" if "a" unless "b";
    token CLOSURE = "c" if |_, _| true;
    pub S { "a" "b" }
}

precede::grammar! {
    parser Typed;
    pattern UNUSED = "u";
    token A = "a" if counts;
    pub S { A }
}

fn main() {}
