//! The characters and strings of a yacc file, with C's escapes.

const NAMED: [(char, char); 7] =
    [('a', '\x07'), ('b', '\x08'), ('t', '\t'), ('n', '\n'), ('v', '\x0B'), ('f', '\x0C'), ('r', '\r')];

/// The text of what stands between quotes. An escape that C lacks stays as it is.
pub(super) fn decoded(written: &str) -> String {
    let (mut text, mut rest) = (String::new(), written);
    while let Some((plain, escape)) = rest.split_once('\\') {
        let number = |skipped: usize, radix: u32, most: usize| {
            let digits = escape[skipped..].chars().take(most).take_while(|c| c.is_digit(radix)).count();
            let code = u32::from_str_radix(&escape[skipped..skipped + digits], radix).ok()?;
            Some((char::from_u32(code)?, skipped + digits))
        };
        let known = match escape.chars().next() {
            Some('0'..='7') => number(0, 8, 3),
            Some('x') => number(1, 16, usize::MAX),
            Some('u') => number(1, 16, 4),
            Some('U') => number(1, 16, 8),
            Some(c @ ('\\' | '\'' | '"' | '?')) => Some((c, 1)),
            letter => NAMED.iter().find(|&&(name, _)| Some(name) == letter).map(|&(_, c)| (c, 1)),
        };
        let (c, length) = known.unwrap_or(('\\', 0));
        text.extend(plain.chars().chain([c]));
        rest = &escape[length..];
    }
    text + rest
}

/// A text with escapes for what cannot be seen.
pub(super) fn visible(text: &str) -> String {
    let show = |c: char| match NAMED.iter().find(|&&(_, other)| other == c) {
        Some((name, _)) => format!("\\{name}"),
        None if c.is_control() => format!("\\{:03o}", u32::from(c)),
        None => c.into(),
    };
    text.chars().map(show).collect()
}

/// A string for Bison.
pub(crate) fn string(text: &str) -> String {
    format!("\"{}\"", visible(&text.replace('\\', "\\\\").replace('"', "\\\"")))
}

/// A character for Bison, unless it takes no such character.
pub(crate) fn character(c: char) -> Option<String> {
    match c {
        '\\' | '\'' => Some(format!("'\\{c}'")),
        '\x01'..='\x7F' => Some(format!("'{}'", visible(&c.to_string()))),
        '\u{80}'..='\u{FF}' => Some(format!("'\\{:o}'", u32::from(c))),
        _ => None,
    }
}
