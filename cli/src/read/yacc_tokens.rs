//! The tokens of a yacc file. Code in C, C++, Go or Rust is only passed over.

use precede_codegen::internal::Location;

use super::Fault;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Token {
    Name(String),
    /// What stands between single quotes, with its escapes.
    Char(String),
    /// What stands between double quotes, with its escapes.
    String(String),
    /// Without its `%`.
    Directive(String),
    /// `{ … }`
    Code,
    /// `%%`
    Section,
    Mark(char),
    /// A number, a `<type>`, a `[name]` or a `%{ … %}`.
    Ignored,
}

struct Scanner {
    chars: Vec<char>,
    at: usize,
    line_starts: Vec<usize>,
}

/// The tokens up to the second `%%`.
pub(super) fn tokens(text: &str) -> Result<Vec<(Token, Location)>, Fault> {
    let chars: Vec<char> = text.chars().collect();
    let line_starts = [0].into_iter().chain((1..=chars.len()).filter(|&at| chars[at - 1] == '\n')).collect();
    let mut scanner = Scanner { chars, at: 0, line_starts };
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
            self.take_while(|c| c != '\n');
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
        Some(
            self.chars[start..self.at - 1]
                .iter()
                .flat_map(|&c| if c.is_control() { c.escape_default().collect() } else { vec![c] })
                .collect(),
        )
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
            '%' if self.eat("%{") => self.skip_past("%}").map(|()| Token::Ignored).ok_or("`%{`")?,
            '%' => {
                self.at += 1;
                Token::Directive(self.take_while(|c| is_name_char(c) || c == '?'))
            }
            '{' => self.code().map(|()| Token::Code).ok_or("`{`")?,
            '\'' => Token::Char(self.quotation(false).ok_or("character")?),
            '"' => Token::String(self.quotation(false).ok_or("string")?),
            '<' => self.tag().map(|()| Token::Ignored).ok_or("`<`")?,
            '[' => self.skip_past("]").map(|()| Token::Ignored).ok_or("`[`")?,
            '0'..='9' => {
                self.take_while(char::is_alphanumeric);
                Token::Ignored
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

    /// Moves past a block, minding the strings, characters and comments of all four languages.
    fn code(&mut self) -> Option<()> {
        let mut depth = 0;
        loop {
            let c = *self.chars.get(self.at)?;
            if self.comment()? {
                continue;
            }
            match c {
                '"' => drop(self.quotation(true)?),
                // Not a Rust lifetime or label, nor a C++ digit separator.
                '\'' if self.peek(1) == '\\' || self.peek(2) == '\'' => drop(self.quotation(false)?),
                '`' => {
                    self.at += 1;
                    self.skip_past("`")?;
                }
                _ if c.is_alphanumeric() || c == '_' => self.word()?,
                _ => {
                    depth += i32::from(c == '{') - i32::from(c == '}');
                    self.at += 1;
                    if depth == 0 {
                        return Some(());
                    }
                }
            }
        }
    }

    /// Moves past a word in code, and past the raw string that it may open.
    fn word(&mut self) -> Option<()> {
        let numeric = self.peek(0).is_ascii_digit();
        let word = self.take_while(|c| c.is_alphanumeric() || c == '_' || (numeric && c == '\''));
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
