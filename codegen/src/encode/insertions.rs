//! What recovery may make up, as the format's `InsertionTable` holds it.

use precede_format::insertions::{SCARCE, VARIES};
use precede_grammar::CollectVec;

use super::{Code, Codes};
use crate::lexer::Lexer;
use crate::lower::{Model, Purpose};
use crate::syntax::Text;

/// The fields of the format's `InsertionTable`, which documents them.
#[allow(missing_docs)]
pub struct Insertions {
    pub texts: Vec<String>,
    pub flags: Vec<u8>,
    pub blank: String,
    pub recovered: Vec<Code>,
}

impl Insertions {
    /// Without a lexer, the tokens are external.
    pub fn new(model: &Model, lexer: Option<&Lexer>, codes: &Codes) -> Self {
        let kinds = codes.kinds;
        let recovered = model.recoveries.iter().map(|&(symbol, _)| codes.of(symbol)).collect_vec();
        let mut this =
            Self { texts: vec![String::new(); kinds], flags: vec![0; kinds], blank: String::new(), recovered };
        for token in &model.externs {
            let kind = codes.of(token.symbol).index();
            this.texts[kind].clone_from(&token.spelling);
            this.flags[kind] = if token.pattern.payload.is_empty() { 0 } else { VARIES | SCARCE };
        }
        let Some(lexer) = lexer else { return this };
        let mut blanks = Vec::new();
        for (pattern, example) in model.patterns.iter().zip(lexer.examples(model)) {
            match (pattern.purpose, example.filter(|_| pattern.extend.is_none())) {
                (Purpose::Skip(_), example) => blanks.extend(example.filter(|_| pattern.guard.is_none())),
                (Purpose::Token(symbol), None) => this.flags[codes.of(symbol).index()] = VARIES | SCARCE,
                (Purpose::Token(symbol), Some(example)) => {
                    let kind = codes.of(symbol).index();
                    this.flags[kind] = if matches!(pattern.text, Text::Regex(_)) { VARIES } else { 0 };
                    this.texts[kind] = example;
                }
            }
        }
        this.blank = blanks
            .into_iter()
            .min_by_key(|blank| (blank != " ", !blank.trim().is_empty(), blank.len()))
            .unwrap_or_default();
        this
    }
}
