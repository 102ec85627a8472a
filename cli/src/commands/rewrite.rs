//! `transform`, `combine`, `convert` and `expand`.

use std::io::Write;

use precede_codegen::internal::{Source, format_parser, read_grammar};
use precede_grammar::{Grammar, Method, analyse};
use precede_theory::{Form, concatenation, reversal, star, union};

use super::language::with_bare_literals;
use crate::arguments::{Combination, Notation};
use crate::output::{Output, note, with_budget};
use crate::read::GrammarFile;
use crate::{Answer, Failure, Result, write};

fn note_lost_levels(grammar: &Grammar) {
    if !grammar.levels().is_empty() {
        note("declared levels are not carried over");
    }
}

pub(super) fn transform(
    grammar: &Grammar,
    form: Form,
    show_steps: bool,
    limit: u64,
    output: &mut Output,
) -> Result<Answer> {
    let steps = with_budget(limit, |budget| precede_theory::transform(grammar, form, budget))
        .map_err(|_| Failure::Budget(limit))?;
    note_lost_levels(grammar);
    let mut previous = write::bnf(grammar);
    for (number, step) in (1..).zip(&steps).filter(|_| show_steps) {
        let text = write::bnf(&step.grammar);
        writeln!(output, "# Step {number}: {}{}", step.title, if text == previous { " (nothing to do)" } else { "" })?;
        text.lines().filter(|_| text != previous).try_for_each(|line| writeln!(output, "#   {line}"))?;
        previous = text;
    }
    let result = steps.last().map_or(grammar, |step| &step.grammar);
    write!(output, "{}{}", if show_steps { "\n" } else { "" }, write::bnf(result))?;
    if form == Form::Stratified && analyse(result, Some(Method::Simple)).plan.is_none() {
        note(
            "no `<` meets an `=` now, but this is still no simple precedence grammar; `precede check --method simple` says why",
        );
    }
    Ok(Answer::Yes)
}

pub(super) fn combine(operation: Combination, files: &[GrammarFile], output: &mut Output) -> Result<Answer> {
    let grammars: Vec<Grammar> = files.iter().map(|file| with_bare_literals(&file.grammar)).collect();
    let combined = match (operation, &grammars[..]) {
        (Combination::Union, [first, second]) => union(first, second),
        (Combination::Concatenation, [first, second]) => concatenation(first, second),
        (Combination::Star, [only]) => star(only),
        (Combination::Reversal, [only]) => reversal(only),
        _ => return Err(Failure::bad("union and concatenation take two files; star and reversal take one")),
    };
    grammars.iter().filter(|grammar| !grammar.levels().is_empty()).take(1).for_each(note_lost_levels);
    write!(output, "{}", write::bnf(&combined))?;
    Ok(Answer::Yes)
}

pub(super) fn convert(file: &GrammarFile, to: Notation, output: &mut Output) -> Result<Answer> {
    if matches!(to, Notation::Bnf | Notation::Yacc) {
        let (grammar, is_bnf) = (&file.grammar, to == Notation::Bnf);
        if grammar.starts().len() > if is_bnf { 1 } else { write::yacc_starts(file).len() } {
            let first = grammar.name(grammar.starts()[0]);
            note(&format!("only `{first}` is kept as a start symbol; choose another with `--start`"));
        }
        if is_bnf && write::lacks_levels(grammar) {
            note(
                "`.bnf` cannot say that a rule has no level, so those rules get the lowest, which shifts as Bison does",
            );
        }
        let mut converted = grammar.clone();
        converted.follow_bison(!is_bnf);
        let fits = |grammar: &Grammar| analyse(grammar, None).plan.is_some();
        if is_bnf == (file.notation == Notation::Yacc) && fits(grammar) != fits(&converted) {
            note("this grammar has a conflict as a yacc file, and none in any other format");
        }
        write!(output, "{}", if is_bnf { write::bnf(grammar) } else { write::yacc(file) })?;
        return Ok(Answer::Yes);
    }
    let (text, compiles) = own_text(file).map_or_else(|| write::skeleton(file), |text| (text, true));
    match to {
        Notation::Precede => write!(output, "{text}")?,
        // Indenting a user's own text would change its strings of several lines.
        _ if file.original.is_some() => write!(output, "precede::grammar! {{\n{text}}}\n")?,
        _ => write!(
            output,
            "precede::grammar! {{\n{}}}\n",
            text.lines().map(|line| format!("    {line}").trim_end().to_owned() + "\n").collect::<String>()
        )?,
    }
    if !compiles {
        note("this does not compile yet; `precede check` on it explains why");
    }
    Ok(compiles.into())
}

/// A grammar in Precede's own language as it was written, actions and all.
fn own_text(file: &GrammarFile) -> Option<String> {
    let spans: Vec<_> = file.original.as_ref()?.0.clone().into_iter().map(|token| token.span().byte_range()).collect();
    let range = if file.notation == Notation::Rust {
        spans.first()?.start..spans.last()?.end
    } else {
        0..file.source.text.len()
    };
    Some(format!("{}\n", file.source.text.get(range)?.trim_end()))
}

pub(super) fn expand(file: &GrammarFile, output: &mut Output) -> Result<Answer> {
    let analysis = analyse(&file.grammar, file.method(None));
    if analysis.plan.is_none() {
        output.errors(&file.rendered(&analysis))?;
        return Ok(Answer::No);
    }
    let runtime = "::precede".parse().map_err(Failure::bad)?;
    let code = match &file.original {
        Some((tokens, _)) => format_parser(&file.source, tokens.clone(), &runtime),
        None => {
            let skeleton = Source { name: file.source.name.clone(), text: write::skeleton(file).0 };
            read_grammar(&skeleton).and_then(|tokens| format_parser(&skeleton, tokens, &runtime))
        }
    };
    write!(output, "{}", code.map_err(Failure::Bad)?)?;
    Ok(Answer::Yes)
}
