//! The one pipeline behind the macro, build scripts and the command line.

use precede_grammar::{Analysis, Problem, analyse};
use proc_macro2::TokenStream;

use crate::diagnostic::{Diagnostic, Place};
use crate::encode::Encoded;
use crate::explain::{Subject, Written, explain};
use crate::lexer::Lexer;
use crate::lower::{Model, lower};
use crate::syntax;

/// A grammar that has been read and analysed, as far as its errors allow.
pub struct Checked {
    /// The plain grammar, and what its rules do.
    pub model: Model,
    /// The lexer, unless the tokens are external or a pattern is faulty.
    pub lexer: Option<Lexer>,
    /// Missing if parts of the grammar could not be read, since any verdict would be a guess.
    pub analysis: Option<Analysis>,
    /// The plan as the runtime reads it, if there are no errors.
    pub encoded: Option<Encoded>,
    /// All errors.
    pub diagnostics: Vec<Diagnostic>,
}

impl Checked {
    /// Reads a grammar and checks all but its conflicts and defects.
    pub fn read(tokens: TokenStream) -> Self {
        let mut diagnostics = Vec::new();
        let file = syntax::parse(tokens, &mut diagnostics);
        let model = lower(file, &mut diagnostics);
        let mut this = Self { model, lexer: None, analysis: None, encoded: None, diagnostics };
        this.build_lexer();
        this
    }

    /// Builds the lexer for the model's patterns as they are now.
    pub fn build_lexer(&mut self) {
        let is_generated = self.model.header.token_type.is_none();
        self.lexer = is_generated.then(|| Lexer::new(&self.model, &mut self.diagnostics)).flatten();
    }

    /// Runs the whole pipeline.
    pub fn new(tokens: TokenStream) -> Self {
        let mut this = Self::read(tokens);
        let model = &this.model;
        if model.complete {
            let mut analysis = analyse(&model.grammar, model.header.method);
            if let (Some(plan), true) = (&analysis.plan, this.diagnostics.is_empty()) {
                this.encoded = Encoded::new(plan, &analysis.table, Some(model), Some(model));
                analysis.problems.extend(this.encoded.is_none().then_some(Problem::TooLarge));
            }
            let explanations = if analysis.problems.is_empty() {
                Vec::new()
            } else {
                explain(&model.grammar, &analysis, &Written::of(model))
            };
            this.diagnostics.extend(explanations.into_iter().map(|explanation| {
                let place = model.place_of(explanation.subject);
                // Several plain rules can come from one alternative.
                let elsewhere =
                    |subject: &Subject| model.alternative_of(*subject) != model.alternative_of(explanation.subject);
                let related = explanation
                    .other
                    .filter(elsewhere)
                    .map(|other| (model.place_of(other), "…and this is the other rule".into()));
                Diagnostic { place, message: explanation.message, related }
            }));
            this.analysis = Some(analysis);
        }
        this
    }
}

impl Model {
    /// Where something stands in the user's grammar.
    pub fn place_of(&self, subject: Subject) -> Place {
        match subject {
            Subject::Rule(rule) => self.productions[rule.index()].source.place,
            Subject::Symbol(symbol) => self.symbols[symbol.index()].place,
            Subject::Grammar => self.header.place,
        }
    }

    fn alternative_of(&self, subject: Subject) -> Option<usize> {
        if let Subject::Rule(rule) = subject { Some(self.productions[rule.index()].source.number) } else { None }
    }
}
