//! The mistakes that people make, each at a seeded token.

use precede_reference::Rng;

use crate::languages::{Edit, File};

#[derive(Clone, Copy)]
pub enum Slip {
    /// Two neighbouring letters of a keyword change places.
    Swapped,
    /// `=` stands for `==`.
    Assignment,
    /// A string on one line loses its last quote.
    Unclosed,
    /// A line ends early, at any character.
    CutShort,
    /// The start of a line stands on a line of its own before it, as when another like it is being typed.
    Begun,
}

impl Slip {
    pub const ALL: [(&str, Self); 5] = [
        ("two letters of a keyword swapped", Self::Swapped),
        ("`=` for `==`", Self::Assignment),
        ("an unclosed string", Self::Unclosed),
        ("a line cut short", Self::CutShort),
        ("a new line, half typed", Self::Begun),
    ];

    /// The words of a file at which it may be made.
    pub fn places(self, file: &File) -> Vec<usize> {
        let fits = |&index: &usize| match (self, file.word(index)) {
            (Self::Swapped, word) => word.len() > 1 && file.keywords.contains(word),
            (Self::Assignment, word) => word == "==",
            (Self::Unclosed, word) => word.ends_with(['"', '\'']) && !word.contains('\n'),
            (Self::CutShort | Self::Begun, word) => !word.contains('\n'),
        };
        (0..file.words.len()).filter(fits).collect()
    }

    pub fn make(self, file: &File, place: usize, rng: &mut Rng) -> Option<Edit> {
        let (text, span) = (&file.text, file.words[place].clone());
        let line = text[..span.start].rfind('\n').map_or(0, |at| at + 1);
        let line_end = text[span.end..].find(['\r', '\n']).map_or(text.len(), |len| span.end + len);
        let is_inside_token = |at: usize| file.words.iter().any(|word| word.start < at && at < word.end);
        let cut = text.ceil_char_boundary(span.start + 1 + rng.below(span.len()));
        match self {
            Self::Swapped => {
                let at = span.start + rng.below(span.len() - 1);
                Some((at..at + 2, text[at..at + 2].chars().rev().collect()))
            }
            Self::Assignment => Some((span, "=".into())),
            Self::Unclosed => Some((span.end - 1..span.end, String::new())),
            _ if is_inside_token(line) || is_inside_token(line_end) => None,
            Self::CutShort => Some((cut..line_end, String::new())),
            Self::Begun => (cut < line_end).then(|| (line..line, format!("{}\n", &text[line..cut]))),
        }
    }
}
