//! The `.bnf` format.

use std::collections::HashSet;

use precede_codegen::internal::Location;
use precede_grammar::Assoc;

use super::Fault;
use super::listing::{ListedRule, Listing, Prec, Word};

const ARROWS: [&str; 3] = ["->", "→", "::="];
const EMPTY: [&str; 4] = ["ε", "ϵ", "λ", "%empty"];

/// Blanks, and what editors leave behind that looks like none.
fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{200B}' | '\u{2060}' | '\u{FEFF}')
}

/// Whether a word would not be read as a symbol of that name, unless it is quoted.
pub(crate) fn is_reserved(word: &str) -> bool {
    let special = ["|", "$"].iter().chain(&ARROWS).chain(&EMPTY).any(|&other| word == other);
    let directive = word.strip_prefix('%').is_some_and(|rest| rest.starts_with(char::is_alphabetic));
    special || directive || word.starts_with(['#', '"', '\'']) || word.contains(is_blank) || hides_a_bar(word)
}

/// `a|b`, but not `||`.
fn hides_a_bar(word: &str) -> bool {
    word.contains('|') && word.contains(char::is_alphanumeric)
}

/// Whether a terminal, in a file whose right sides are all one word, looks like symbols run together.
pub(crate) fn suggests_compact(word: &str, nonterminals: &HashSet<&str>) -> bool {
    let is_nonterminal = |c: char| nonterminals.iter().any(|name| name.trim_end_matches(['\'', '′']).chars().eq([c]));
    let is_token_name =
        word.len() > 2 && word.chars().all(|c| c.is_uppercase() || c == '_') && !word.chars().all(is_nonterminal);
    word.chars().count() > 1 && word.chars().any(is_nonterminal) && !is_token_name
}

impl Word {
    fn is(&self, texts: &[&str]) -> bool {
        !self.quoted && texts.contains(&self.text.as_str())
    }

    fn fault<T>(&self, message: impl Into<String>) -> Result<T, Fault> {
        Err((message.into(), self.location))
    }
}

pub(super) fn read(text: &str, compact: bool) -> Result<Listing, Fault> {
    let mut listing = Listing::default();
    let mut comments: Vec<Vec<Word>> = Vec::new();
    for (line, text) in (1..).zip(text.lines()).filter(|(_, text)| !text.trim_start_matches(is_blank).starts_with('#'))
    {
        let mut words = words(&text.chars().collect::<Vec<char>>(), line, compact)?;
        if let Some(hash) = words.iter().position(|word| !compact && !word.quoted && word.text.starts_with('#')) {
            comments.push(words.split_off(hash));
        }
        match &words[..] {
            [] => {}
            [first, rest @ ..]
                if !first.quoted && first.text.starts_with('%') && !rest.iter().any(|word| word.is(&ARROWS)) =>
            {
                directive(first, rest, &mut listing)?
            }
            [first, ..] if first.is(&["|"]) => {
                let Some(lhs) = listing.rules.last().map(|rule| rule.lhs.clone()) else {
                    return first.fault("this `|` has no rule above it to continue");
                };
                alternatives(&lhs, &words, &mut listing)?;
            }
            [first, ..] => {
                let Some(arrow) = words.iter().position(|word| word.is(&ARROWS)) else {
                    return first.fault(
                        "expected a rule, such as `A -> x y | z`; a line that continues the rule above starts with `|`",
                    );
                };
                check_left_side(&words[..=arrow])?;
                alternatives(&words[..arrow], &words[arrow..], &mut listing)?;
            }
        }
    }
    check_comments(&comments, &listing)?;
    if !compact {
        check_not_compact(&listing)?;
    }
    Ok(listing)
}

fn words(chars: &[char], line: usize, compact: bool) -> Result<Vec<Word>, Fault> {
    let starts_with =
        |at: usize, text: &str| text.chars().enumerate().all(|(offset, c)| chars.get(at + offset) == Some(&c));
    let arrow_at = |at: usize| ARROWS.iter().find(|arrow| starts_with(at, arrow)).map(|arrow| arrow.chars().count());
    let (mut words, mut from): (Vec<Word>, usize) = (Vec::new(), 0);
    // The rule's own arrow needs no spaces around it. `%start` and `%prec` take a whole word.
    let mut before_arrow = !chars.iter().find(|&&c| !is_blank(c)).is_some_and(|c| matches!(c, '|' | '%'));
    let mut in_comment = false;
    while let Some(&first) = chars.get(from) {
        let blank = (from..chars.len()).find(|&at| is_blank(chars[at])).unwrap_or(chars.len());
        let whole = (first == '%' && chars.get(from + 1).is_some_and(char::is_ascii_alphabetic))
            || words.last().is_some_and(|word| word.is(&["%start", "%prec"]));
        in_comment |= first == '#' && !compact;
        let mut quoted = None;
        let to = match arrow_at(from).filter(|_| before_arrow) {
            _ if blank == from => {
                from += 1;
                continue;
            }
            Some(length) => {
                before_arrow = false;
                from + length
            }
            None if compact && !whole => {
                from + 1
                    + chars[from + 1..].iter().take_while(|c| first.is_alphabetic() && matches!(c, '\'' | '′')).count()
            }
            None if matches!(first, '"' | '\'')
                && !in_comment
                && (blank > from + 1 || starts_with(from + 2, &first.to_string())) =>
            {
                let (text, to) = quotation(chars, from).ok_or_else(|| {
                    (
                        format!("this {first} opens a terminal that is empty, or is not closed before a space"),
                        Location { line, from, to: blank },
                    )
                })?;
                quoted = Some(text);
                to
            }
            None => (from + 1..blank).find(|&at| before_arrow && arrow_at(at).is_some()).unwrap_or(blank),
        };
        let word = Word {
            quoted: quoted.is_some(),
            text: quoted.unwrap_or_else(|| chars[from..to].iter().collect()),
            location: Location { line, from, to },
        };
        if word.text.contains(char::is_control) {
            return word.fault("a symbol cannot hold a control character; is this a text file?");
        }
        words.push(word);
        from = to;
    }
    Ok(words)
}

/// The text of the quoted terminal at `from`, and where it ends. A backslash escapes a quote, a blank
/// or itself, but `"\"` alone is a backslash.
fn quotation(chars: &[char], from: usize) -> Option<(String, usize)> {
    let (quote, mut text, mut at) = (chars[from], String::new(), from + 1);
    let ends_word = |at: usize| chars.get(at).is_none_or(|&c| is_blank(c));
    while !(*chars.get(at)? == quote && ends_word(at + 1)) {
        at += usize::from(
            chars[at] == '\\'
                && chars.get(at + 1).is_some_and(|&next| {
                    next == '\\' || is_blank(next) || (next == quote && !(text.is_empty() && ends_word(at + 2)))
                }),
        );
        text.push(chars[at]);
        at += 1;
    }
    (!text.is_empty()).then_some((text, at + 1))
}

/// A terminal in quotes, as [`quotation`] reads it.
pub(crate) fn quoted(text: &str) -> String {
    let quote = if text.strip_prefix('"').is_some_and(|rest| rest.starts_with(is_blank)) { '\'' } else { '"' };
    // A quote before a blank would be a symbol of its own.
    let guard = if text.starts_with(is_blank) && text.chars().count() > 1 { "\\" } else { "" };
    format!("{quote}{guard}{}{quote}", text.replace('\\', "\\\\").replace(quote, &format!("\\{quote}")))
}

fn directive(name: &Word, arguments: &[Word], listing: &mut Listing) -> Result<(), Fault> {
    let assoc = Assoc::ALL.into_iter().find(|assoc| assoc.keyword() == &name.text[1..]);
    match (assoc, arguments) {
        (Some(_), []) => return name.fault(format!("`{}` needs the terminals of its level", name.text)),
        (Some(assoc), _) => listing.levels.push((assoc, arguments.to_vec())),
        (None, _) if name.text != "%start" => {
            return name.fault(format!(
                "unknown directive `{}`; there are %start, %left, %right, %nonassoc and %precedence",
                name.text
            ));
        }
        (None, [start]) if listing.starts.is_empty() => listing.starts.push(start.clone()),
        (None, _) => return name.fault("`%start` stands once, and names one symbol"),
    }
    Ok(())
}

/// `words` are the left side and the arrow.
fn check_left_side(words: &[Word]) -> Result<(), Fault> {
    match words {
        [arrow] => arrow.fault("this rule has no left side"),
        [only, _] if only.quoted => only.fault("a quoted symbol is a terminal, and cannot have rules"),
        [lhs @ .., _] => match lhs.iter().find(|word| !word.quoted && is_reserved(&word.text)) {
            Some(word) => word.fault(format!("`{}` cannot stand on a left side", word.text)),
            None => Ok(()),
        },
        [] => Ok(()),
    }
}

/// `words` start with the arrow or a `|`.
fn alternatives(lhs: &[Word], words: &[Word], listing: &mut Listing) -> Result<(), Fault> {
    for group in words.chunk_by(|_, next| !next.is(&["|"])) {
        let (mut rhs, mut prec) = (&group[1..], Prec::Default);
        if let [symbols @ .., keyword, name] = rhs
            && keyword.is(&["%prec"])
        {
            (rhs, prec) = (symbols, Prec::Of(name.clone()));
        }
        let (Some(first), Some(last)) = (rhs.first(), rhs.last()) else {
            return group[0].fault("an alternative is missing after this; write `ε` for the empty one, and quote a terminal `\"|\"` or `\"#\"`");
        };
        let location = Location { to: last.location.to, ..first.location };
        if rhs.len() == 1 && first.is(&EMPTY) {
            rhs = &[];
        }
        if let Some(word) =
            rhs.iter().find(|word| !word.quoted && !word.is(&["#", "\"", "'"]) && is_reserved(&word.text))
        {
            let problem = match word.text.as_str() {
                "$" => "`$` stands for both ends of the input, and is not written in rules",
                "%prec" => "`%prec` comes last in an alternative, with one name",
                _ if word.is(&EMPTY) => "the sign for the empty string stands alone in its alternative",
                _ if word.is(&ARROWS) => "a second arrow; each rule needs a line of its own",
                text if hides_a_bar(text) => "put spaces around `|`, or use `--compact` if each character is a symbol",
                _ => "this looks like a directive, which needs a line of its own",
            };
            return word.fault(format!("{problem}\nhelp: if it is a terminal, quote it: {:?}", word.text));
        }
        listing.rules.push(ListedRule { lhs: lhs.to_vec(), rhs: rhs.to_vec(), prec, location });
    }
    Ok(())
}

/// `#` is a common terminal, so a comment made of the grammar's own symbols is probably none.
fn check_comments(comments: &[Vec<Word>], listing: &Listing) -> Result<(), Fault> {
    let symbols: HashSet<&str> =
        listing.rules.iter().flat_map(|rule| rule.lhs.iter().chain(&rule.rhs)).map(|word| word.text.as_str()).collect();
    let could_be_symbols = |words: &&Vec<Word>| {
        words[0].text == "#"
            && (words.iter().any(|word| word.is(&["|"]))
                || words[1..].iter().all(|word| symbols.contains(word.text.as_str())))
    };
    match comments.iter().find(could_be_symbols) {
        Some(words) => words[0].fault(
            "is this `#` a terminal or a comment? Quote the terminal as \"#\", or give the comment a line of its own",
        ),
        None => Ok(()),
    }
}

fn check_not_compact(listing: &Listing) -> Result<(), Fault> {
    if listing.rules.iter().any(|rule| rule.rhs.len() > 1) {
        return Ok(());
    }
    let nonterminals: HashSet<&str> = listing.rules.iter().map(|rule| rule.lhs[0].text.as_str()).collect();
    let mut terminals = listing
        .rules
        .iter()
        .flat_map(|rule| &rule.rhs)
        .filter(|word| !word.quoted && !nonterminals.contains(word.text.as_str()));
    match terminals.find(|word| suggests_compact(&word.text, &nonterminals)) {
        Some(word) => word.fault(format!(
            "`{0}` would be one terminal, since spaces separate symbols\nhelp: add `--compact` to make each character a symbol; if it is one terminal, quote it: {0:?}",
            word.text
        )),
        None => Ok(()),
    }
}
