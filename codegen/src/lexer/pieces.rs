//! Writing each `(?&NAME)` of a regular expression out.

use precede_grammar::{CollectVec, FastMap};
use regex_syntax::ast::{self, ErrorKind};

use super::nfa::cases;
use crate::diagnostic::{Diagnostic, closest};
use crate::syntax::Text;
use crate::syntax::tokens::Piece;

/// How deeply pieces may use one another, and how long a pattern may become.
const MAX_DEPTH: usize = 64;
const MAX_LEN: usize = 1 << 20;

/// What is wrong with a pattern; nothing, if it is a piece of it, which has its own error.
pub(super) type Result<T> = std::result::Result<T, Option<String>>;

pub(super) struct Pieces<'a> {
    pieces: &'a [Piece],
    ignore_case: bool,
    /// The pieces that have been met, each as a group unless it is faulty or is being written.
    groups: FastMap<usize, Option<String>>,
    /// Those that are being written.
    open: Vec<usize>,
    pub(super) diagnostics: Vec<Diagnostic>,
}

/// The message for a regular expression that is none.
pub(super) fn refusal(regex: &str, error: &regex_syntax::Error) -> String {
    match error {
        regex_syntax::Error::Parse(error) => unreadable(regex, error),
        regex_syntax::Error::Translate(error) => invalid(regex, error.kind(), error.span()),
        _ => format!("invalid regular expression: {error}"),
    }
}

fn unreadable(regex: &str, error: &ast::Error) -> String {
    let help = match error.kind() {
        ErrorKind::UnsupportedLookAround => {
            "; to look ahead, write a guard after the pattern, as in `r\"[0-9]+\" unless \".\"`, or with `if`"
        }
        _ => "",
    };
    invalid(regex, error.kind(), error.span()) + help
}

/// A message for an error of `regex-syntax`.
fn invalid(regex: &str, kind: &dyn std::fmt::Display, span: &ast::Span) -> String {
    let place = regex[..span.start.offset].chars().count() + 1;
    format!("invalid regular expression: {kind}, at character {place} of the pattern")
}

/// The places of the names in each `(?&NAME)`. Only the parser of regular expressions can tell
/// those from the same characters in a class, in a comment or after a backslash.
fn references(regex: &str) -> Result<Vec<std::ops::Range<usize>>> {
    let (mut plain, mut found) = (regex.to_owned(), Vec::new());
    while let Err(error) = ast::parse::Parser::new().parse(&plain) {
        let at = error.span().start.offset;
        let is_reference =
            *error.kind() == ErrorKind::FlagUnrecognized && plain[..at].ends_with("(?") && plain[at..].starts_with('&');
        let len = is_reference.then(|| plain[at..].find(')')).flatten();
        found.push(at + 1..at + len.ok_or_else(|| unreadable(regex, &error))?);
        plain.replace_range(at..=at, ":");
    }
    // Once the pieces are written out, an error would have another place.
    regex_syntax::parse(&plain).map_err(|error| refusal(regex, &error))?;
    Ok(found)
}

/// A piece may stand twice in one pattern, where no two groups can have one name.
fn drop_group_names(tree: &mut ast::Ast) {
    match tree {
        ast::Ast::Group(group) => {
            if let ast::GroupKind::CaptureName { .. } = group.kind {
                group.kind = ast::GroupKind::CaptureIndex(0);
            }
            drop_group_names(&mut group.ast);
        }
        ast::Ast::Repetition(repetition) => drop_group_names(&mut repetition.ast),
        ast::Ast::Alternation(alternation) => alternation.asts.iter_mut().for_each(drop_group_names),
        ast::Ast::Concat(sequence) => sequence.asts.iter_mut().for_each(drop_group_names),
        _ => {}
    }
}

/// A regular expression for a literal in any letter case.
fn in_any_case(literal: &str) -> String {
    let class = |c: char| {
        let members = cases(c).into_iter().flat_map(|(first, last)| first..=last);
        format!("[{}]", members.map(|member| format!("\\x{{{member:X}}}")).collect::<String>())
    };
    format!("(?-i){}", literal.chars().map(class).collect::<String>())
}

impl<'a> Pieces<'a> {
    /// Checks every piece, used or not.
    pub(super) fn new(pieces: &'a [Piece], ignore_case: bool) -> Self {
        let mut this =
            Self { pieces, ignore_case, groups: FastMap::default(), open: Vec::new(), diagnostics: Vec::new() };
        (0..pieces.len()).for_each(|index| _ = this.group(index));
        this
    }

    pub(super) fn written_out(&mut self, text: &Text) -> Result<Text> {
        match text {
            Text::Regex(regex) if regex.contains("(?&") => self.regex(regex).map(Text::Regex),
            _ => Ok(text.clone()),
        }
    }

    fn regex(&mut self, regex: &str) -> Result<String> {
        let (mut written, mut done) = (String::new(), 0);
        for place in references(regex)? {
            let name = &regex[place.clone()];
            let names: Vec<String> = self.pieces.iter().map(|piece| piece.name.key.to_string()).collect_vec();
            let index = names.iter().position(|other| other == name).ok_or_else(|| {
                match closest(name, names.iter().map(String::as_str)) {
                    Some(meant) => format!("unknown pattern `{name}`; did you mean `{meant}`?"),
                    None => format!("unknown pattern `{name}`; declare it with `pattern {name} = r\"…\";`"),
                }
            })?;
            if self.open.contains(&index) {
                return Err(Some(format!(
                    "the pattern `{name}` contains itself; what nests needs a rule, or `extend`"
                )));
            } else if self.open.len() == MAX_DEPTH {
                return Err(Some(format!("patterns may use one another at most {MAX_DEPTH} deep")));
            }
            written += &regex[done..place.start - "(?&".len()];
            written += &self.group(index)?;
            done = place.end + 1;
            if written.len() > MAX_LEN {
                return Err(Some("this pattern is too large once its pieces are written out".into()));
            }
        }
        Ok(written + &regex[done..])
    }

    fn group(&mut self, index: usize) -> Result<String> {
        if let Some(group) = self.groups.get(&index) {
            return group.clone().ok_or(None);
        }
        self.open.push(index);
        let piece = &self.pieces[index];
        let group = match &piece.text {
            Text::Literal(literal) if self.ignore_case => Ok(in_any_case(literal)),
            Text::Literal(literal) => Ok(regex_syntax::escape(literal)),
            Text::Regex(regex) => self.regex(regex).and_then(|regex| {
                regex_syntax::parse(&regex).map_err(|error| refusal(&regex, &error))?;
                // Printed again, it has no comment that could run on past its end.
                Ok(ast::parse::Parser::new().parse(&regex).map_or(regex, |mut tree| {
                    drop_group_names(&mut tree);
                    tree.to_string()
                }))
            }),
        };
        self.open.pop();
        let group = group.map(|regex| format!("(?-x:{regex})"));
        self.diagnostics.extend(group.clone().err().flatten().map(|message| Diagnostic::new(piece.place, message)));
        self.groups.insert(index, group.clone().ok());
        group.map_err(|_| None)
    }
}
