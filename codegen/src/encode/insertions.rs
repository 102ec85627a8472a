//! What recovery may make up, as the format's `InsertionTable` holds it.

use precede_format::insertions::{CLOSER, OPENER, SCARCE, VARIES};
use precede_grammar::{CollectVec, Grammar};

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
    pub pairs: Vec<(Code, Code)>,
}

impl Insertions {
    /// Without a lexer, the tokens are external.
    pub fn new(model: &Model, lexer: Option<&Lexer>, codes: &Codes) -> Self {
        let mut this = Self::empty(codes);
        this.recovered = model.recoveries.iter().map(|&(symbol, _)| codes.of(symbol)).collect_vec();
        for token in &model.externs {
            let kind = codes.of(token.symbol).index();
            this.texts[kind].clone_from(&token.spelling);
            this.flags[kind] = if token.pattern.payload.is_empty() { 0 } else { VARIES | SCARCE };
        }
        let Some(lexer) = lexer else { return this.with_pairs(&model.grammar, codes) };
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
        this.with_pairs(&model.grammar, codes)
    }

    /// For a grammar whose tokens are all literals, with these texts.
    pub fn of_literals(grammar: &Grammar, codes: &Codes, text: &dyn Fn(precede_grammar::Symbol) -> String) -> Self {
        let mut this = Self::empty(codes);
        grammar.terminals().skip(1).for_each(|symbol| this.texts[codes.of(symbol).index()] = text(symbol));
        this.with_pairs(grammar, codes)
    }

    fn empty(codes: &Codes) -> Self {
        let (texts, flags) = (vec![String::new(); codes.kinds], vec![0; codes.kinds]);
        Self { texts, flags, blank: String::new(), recovered: Vec::new(), pairs: Vec::new() }
    }

    /// Adds the first and the last literal of each rule that ends in one, and the brackets within rules:
    /// any other literal, and the nearest of those that stand before it in every rule that has it.
    fn with_pairs(mut self, grammar: &Grammar, codes: &Codes) -> Self {
        // For each literal, those that stand before it in every rule so far.
        let (pairs, mut openers) = (&mut self.pairs, vec![None::<Vec<Code>>; codes.kinds]);
        let is_literal = |code: &Code| self.flags.get(code.index()) == Some(&0) && !self.texts[code.index()].is_empty();
        for (_, rule) in grammar.rules() {
            let literals: Vec<Code> = rule.rhs.iter().map(|&symbol| codes.of(symbol)).filter(is_literal).collect_vec();
            if let [first, .., last] = literals[..] {
                let ends_in_it = codes.of(rule.rhs[rule.rhs.len() - 1]) == last;
                pairs.extend((ends_in_it && !pairs.contains(&(first, last))).then_some((first, last)));
            }
            for (at, &literal) in literals.iter().enumerate() {
                let before = &literals[..at];
                openers[literal.index()].get_or_insert_with(|| before.into()).retain(|opener| before.contains(opener));
            }
        }
        for (closer, openers) in openers.into_iter().enumerate() {
            let pair = openers.and_then(|openers| Some((*openers.last()?, Code::new(closer))));
            pairs.extend(pair.filter(|_| pairs.iter().all(|other| other.1.index() != closer)));
        }
        for &(opener, closer) in &self.pairs {
            self.flags[opener.index()] |= OPENER;
            self.flags[closer.index()] |= CLOSER;
        }
        self
    }
}
