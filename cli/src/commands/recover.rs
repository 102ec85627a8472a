//! For `parse --recover`: every error in a text, with its repair.

use precede::__private::{self as runtime, INVALID};
use precede::Error;
use precede_codegen::internal::{Insertions, Lexer};
use serde_json::{Value, json};

use crate::loaded::{Loaded, strings, with_functions};
use crate::read::GrammarFile;
use crate::read::sentence::{by_names, needs_a_function};
use crate::{Failure, Result};

fn leak(Insertions { texts, flags, blank, pairs, .. }: Insertions) -> &'static runtime::InsertionTable {
    Box::leak(Box::new(runtime::InsertionTable {
        texts: strings(texts),
        flags: flags.leak(),
        blank: blank.leak(),
        recovered: &[],
        pairs: pairs.leak(),
    }))
}

pub(super) fn errors(file: &GrammarFile, loaded: &Loaded<'_>, text: &str) -> Result<Vec<Error>> {
    let model =
        file.original.as_ref().filter(|(_, checked)| checked.lexer.is_some()).map(|(_, checked)| &checked.model);
    if let Some(model) = model {
        let lexer = Lexer::with_lexicon(model).and_then(|lexer| Some((loaded.lexer(model, &lexer)?, lexer)));
        let (interpreted, lexer) =
            lexer.ok_or_else(|| Failure::bad("the lexer is too large for the command to recover with"))?;
        let insertions = leak(Insertions::new(model, Some(&lexer), &loaded.codes));
        return with_functions(text, || {
            runtime::errors_in_text(loaded.parse_table, insertions, loaded.starts[0], interpreted, text)
        })
        .map_err(|start| needs_a_function(model, text, start));
    }
    let insertions = leak(Insertions::of_literals(&file.grammar, &loaded.codes, &|symbol| file.text_of(symbol)));
    let tokens = by_names(file, text)
        .into_iter()
        .map(|(symbol, span)| (symbol.map_or(INVALID, |symbol| loaded.codes.of(symbol)), span));
    Ok(runtime::errors_in_tokens(loaded.parse_table, insertions, loaded.starts[0], &tokens.collect::<Vec<_>>(), text))
}

pub(super) fn json(error: &Error) -> Value {
    let (line, column) = error.line_and_column().unzip();
    let repair: Vec<Value> =
        error.repair().map(|(span, text)| json!({ "start": span.start, "end": span.end, "text": text })).collect();
    json!({ "line": line, "column": column, "message": error.message(), "expected": error.expected().collect::<Vec<_>>(), "repair": repair })
}
