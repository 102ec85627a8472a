//! Grammars that want the tokens of `layout` as they are never made.

use precede_codegen::internal::{Checked, Location, Subject};
use precede_grammar::{Grammar, Sets, Symbol};

/// A line and a note for each such fault.
pub(super) fn notes(Checked { model, lexer, .. }: &Checked, grammar: &Grammar, sets: &Sets) -> Vec<(usize, String)> {
    let Some([newline, indent, dedent]) = model.layout.as_ref().map(|layout| layout.made) else { return Vec::new() };
    let (line, name) = (|subject: Subject| Location::from(model.place_of(subject)).line, grammar.name(newline));
    let lacks_end = |start: &&Symbol| !sets.tail(**start).contains(newline) && !sets.tail(**start).contains(dedent);
    let starts = grammar.starts().iter().filter(lacks_end).map(|&start| {
        let rule = grammar.name(start);
        let note = format!("`{rule}` can read no text with a token, since the last line too ends in `{name}`\n  help: let `{rule}` end in `{name}`");
        (line(Subject::Symbol(start)), note)
    });
    let is_early = |pair: &[Symbol]| pair[1] == indent && pair[0] != newline && grammar.is_terminal(pair[0]);
    let rules = grammar.rules().find(|(_, rule)| rule.rhs.windows(2).any(is_early)).map(|(rule, _)| {
        let indent = grammar.name(indent);
        (line(Subject::Rule(rule)), format!("this can never be read, since `{indent}` comes only at the start of a line\n  help: write `{name}` before it"))
    });
    let breaks = lexer.iter().filter(|lexer| !lexer.can_end_line(model)).map(|_| {
        let note = "no text of two lines can be read, since `layout` finds line breaks only in skipped text, and no `skip` takes one\n  help: add `skip r\"[\\r\\n]+\";`";
        (line(Subject::Symbol(newline)), note.into())
    });
    breaks.chain(starts).chain(rules).collect()
}
