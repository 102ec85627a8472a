//! The tokens of a yacc file. Code in C, C++, Go or Rust is only passed over.

use precede_codegen::internal::Location;

use crate::read::Fault;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Token {
    Name(String),
    /// What stands between single quotes, with its escapes.
    Char(String),
    /// What stands between double quotes, with its escapes.
    String(String),
    /// Without its `%`.
    Directive(String),
    Number(u64),
    /// `{ … }`, and whether it overrules the parser.
    Code {
        steers: bool,
    },
    /// `%%`
    Section,
    Mark(char),
    /// A `<type>`, a `[name]`, a `%{ … %}`, a `#line` or a comma.
    Ignored,
}

const STEERING: [&str; 5] = ["YYERROR", "YYACCEPT", "YYABORT", "YYBACKUP", "yyclearin"];

struct Scanner {
    chars: Vec<char>,
    at: usize,
    line_starts: Vec<usize>,
    /// Whether the latest code has one of `STEERING` in it.
    steers: bool,
}

/// The tokens up to the second `%%`.
pub(super) fn tokens(text: &str) -> Result<Vec<(Token, Location)>, Fault> {
    let chars: Vec<char> = text.chars().collect();
    let line_starts = [0].into_iter().chain((1..=chars.len()).filter(|&at| chars[at - 1] == '\n')).collect();
    let mut scanner = Scanner { chars, at: 0, line_starts, steers: false };
    let (mut tokens, mut sections) = (Vec::new(), 0);
    while sections < 2 && scanner.at < scanner.chars.len() {
        let start = scanner.at;
        if let Some(token) = scanner
            .token()
            .map_err(|what| (format!("this {what} is never closed"), scanner.location(start, start + 1)))?
        {
            sections += usize::from(token == Token::Section);
            tokens.push((token, scanner.location(start, scanner.at)));
        }
    }
    Ok(tokens)
}

fn is_name_char(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '.' | '-')
}

impl Scanner {
    fn location(&self, start: usize, end: usize) -> Location {
        let line = self.line_starts.partition_point(|&line_start| line_start <= start);
        Location { line, from: start - self.line_starts[line - 1], to: end - self.line_starts[line - 1] }
    }

    fn peek(&self, offset: usize) -> char {
        self.chars.get(self.at + offset).copied().unwrap_or('\0')
    }

    fn eat(&mut self, text: &str) -> bool {
        let found = text.chars().enumerate().all(|(offset, c)| self.peek(offset) == c);
        self.at += if found { text.chars().count() } else { 0 };
        found
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> String {
        let taken: String = self.chars[self.at..].iter().copied().take_while(|&c| wanted(c)).collect();
        self.at += taken.chars().count();
        taken
    }

    /// Moves past the next `end`.
    fn skip_past(&mut self, end: &str) -> Option<()> {
        while !self.eat(end) {
            self.chars.get(self.at)?;
            self.at += 1;
        }
        Some(())
    }

    /// Moves past a comment, and says whether there was one.
    fn comment(&mut self) -> Option<bool> {
        if self.eat("//") {
            // A backslash joins the next line to this one.
            while self.take_while(|c| c != '\n').ends_with('\\') && self.eat("\n") {}
            return Some(true);
        }
        if self.eat("/*") { self.skip_past("*/").map(|()| true) } else { Some(false) }
    }

    /// The inside of the quotation that starts here.
    fn quotation(&mut self, may_span_lines: bool) -> Option<String> {
        let (quote, start) = (self.peek(0), self.at + 1);
        self.at = start;
        while *self.chars.get(self.at).filter(|&&c| c != '\n' || may_span_lines)? != quote {
            self.at += if self.peek(0) == '\\' { 2 } else { 1 };
        }
        self.at += 1;
        Some(super::literals::visible(&self.chars[start..self.at - 1].iter().collect::<String>()))
    }

    /// `None` for blanks and comments. An error names what is not closed.
    fn token(&mut self) -> Result<Option<Token>, &'static str> {
        let first = self.peek(0);
        if first.is_whitespace() || first == '\u{FEFF}' || self.comment().ok_or("comment")? {
            self.take_while(|c| c.is_whitespace() || c == '\u{FEFF}');
            return Ok(None);
        }
        Ok(Some(match first {
            '%' if self.eat("%%") => Token::Section,
            '%' if self.eat("%{") => self.prologue().map(|()| Token::Ignored).ok_or("`%{`")?,
            '#' if self.eat("#line ") => {
                self.take_while(|c| c != '\n');
                Token::Ignored
            }
            ',' if self.eat(",") => Token::Ignored,
            '%' => {
                self.at += 1;
                Token::Directive(self.take_while(|c| is_name_char(c) || c == '?'))
            }
            '{' => self.code().map(|()| Token::Code { steers: self.steers }).ok_or("`{`")?,
            '\'' => Token::Char(self.quotation(false).ok_or("character")?),
            '"' => Token::String(self.quotation(false).ok_or("string")?),
            '<' => self.tag().map(|()| Token::Ignored).ok_or("`<`")?,
            '[' => self.skip_past("]").map(|()| Token::Ignored).ok_or("`[`")?,
            '0'..='9' => {
                let digits = self.take_while(char::is_alphanumeric).to_lowercase();
                let value =
                    digits.strip_prefix("0x").map_or_else(|| digits.parse(), |hex| u64::from_str_radix(hex, 16));
                Token::Number(value.unwrap_or(u64::MAX))
            }
            // grmtools writes a rule's type between `->` and the colon.
            '-' if self.eat("->") => {
                while self.eat("::") || self.chars.get(self.at).ok_or("type")? != &':' {
                    self.at += usize::from(self.peek(0) != ':');
                }
                Token::Ignored
            }
            _ if is_name_char(first) && first != '-' => {
                let length = (1..)
                    .find(|&offset| {
                        !is_name_char(self.peek(offset)) || (self.peek(offset), self.peek(offset + 1)) == ('-', '>')
                    })
                    .unwrap_or(1);
                self.at += length;
                Token::Name(self.chars[self.at - length..self.at].iter().collect())
            }
            _ => {
                self.at += 1;
                Token::Mark(first)
            }
        }))
    }

    fn tag(&mut self) -> Option<()> {
        let mut depth = 0;
        loop {
            if !self.eat("->") {
                depth += i32::from(*self.chars.get(self.at)? == '<') - i32::from(self.peek(0) == '>');
                self.at += 1;
            }
            if depth == 0 {
                return Some(());
            }
        }
    }

    /// Moves past the `%}`. If the code before it cannot be read, the first one counts.
    fn prologue(&mut self) -> Option<()> {
        let start = self.at;
        while !self.eat("%}") {
            if self.piece_of_code(false).is_none() {
                self.at = start;
                return self.skip_past("%}");
            }
        }
        Some(())
    }

    /// Moves past a block, in which C's `<%` and `%>` are braces too.
    fn code(&mut self) -> Option<()> {
        let mut depth = 0;
        self.steers = false;
        loop {
            let c = self.peek(0);
            if self.eat("{") || self.eat("<%") {
                depth += 1;
            } else if self.eat("}") || self.eat("%>") {
                depth -= 1;
                if depth <= 0 && c == '}' {
                    return Some(());
                }
            } else if !self.eat("<<") {
                self.piece_of_code(true)?;
            }
        }
    }

    /// Moves past a string, a character, a comment or a word of any of the four languages, or else past one mark.
    fn piece_of_code(&mut self, long_strings: bool) -> Option<()> {
        let c = *self.chars.get(self.at)?;
        let is_word = |c: char| c.is_alphanumeric() || c == '_';
        match c {
            _ if self.comment()? => {}
            '"' => drop(self.quotation(long_strings)?),
            // Not a Rust lifetime or label.
            '\'' if !is_word(self.peek(1)) || self.peek(2) == '\'' => drop(self.quotation(false)?),
            '`' => {
                self.at += 1;
                self.skip_past("`")?;
            }
            _ if is_word(c) => self.word()?,
            _ => self.at += 1,
        }
        Some(())
    }

    /// Moves past a word in code, and past the raw string that it may open.
    fn word(&mut self) -> Option<()> {
        let numeric = self.peek(0).is_ascii_digit();
        let word = self.take_while(|c| c.is_alphanumeric() || c == '_' || (numeric && c == '\''));
        self.steers |= STEERING.contains(&word.as_str());
        let hashes = (0..).take_while(|&offset| self.peek(offset) == '#').count();
        match word.as_str() {
            "r" | "br" | "cr" if self.peek(hashes) == '"' => {
                self.at += hashes + 1;
                self.skip_past(&format!("\"{}", "#".repeat(hashes)))
            }
            "R" | "LR" | "uR" | "UR" | "u8R" if self.eat("\"") => {
                let delimiter = self.take_while(|c| c != '(');
                self.skip_past(&format!("){delimiter}\""))
            }
            _ => Some(()),
        }
    }
}
