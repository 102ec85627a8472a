//! `ambiguity`, `generate` and `compare`.

use std::io::Write;

use precede_grammar::Grammar;
use precede_theory::{Searched, difference, random_sentences, shortest_sentences};
use serde_json::json;

use crate::arguments::{Format, Generate, Listing};
use crate::output::tree::Shown;
use crate::output::{Output, names, note, spaced, with_budget};
use crate::read::{GrammarFile, unquoted};
use crate::{Answer, Failure, Result};

const RANDOM_LENGTH: usize = 30;

/// How far a fruitless search got, in words.
fn extent<T>(searched: &Searched<T>) -> String {
    let reach =
        searched.length.map_or("no sentence could be examined".into(), |length| format!("up to {length} tokens"));
    format!("{reach}; longer sentences were not searched")
}

fn answer<T>(searched: &Searched<Option<T>>, budget: u64) -> Result<Answer> {
    if searched.out_of_budget { Err(Failure::Budget(budget)) } else { Ok(searched.found.is_none().into()) }
}

pub(super) fn ambiguity(grammar: &Grammar, listing: &Listing, output: &mut Output) -> Result<Answer> {
    let searched = with_budget(listing.budget, |budget| precede_theory::ambiguity(grammar, listing.max_length, budget));
    let trees = searched.found.iter().flat_map(|found| &found.trees).map(|tree| Shown { grammar, tree, texts: &[] });
    let sentence = searched.found.as_ref().map(|found| names(grammar, &found.sentence));
    if listing.format == Format::Json {
        let trees = trees.map(|tree| tree.json()).collect::<Vec<_>>().join(",");
        writeln!(
            output,
            "{{\"sentence\":{},\"trees\":[{trees}],\"searched_length\":{}}}",
            json!(sentence),
            json!(searched.length)
        )?;
    } else if let Some(sentence) = &sentence {
        writeln!(output, "ambiguous: `{}` has two trees", spaced(sentence))?;
        for tree in trees {
            writeln!(output)?;
            tree.text(output)?;
        }
    } else {
        writeln!(output, "no ambiguity found: {}", extent(&searched))?;
    }
    if sentence.is_some() && !grammar.levels().is_empty() {
        note("declared levels were ignored; `precede check` tells whether they settle this");
    }
    answer(&searched, listing.budget)
}

pub(super) fn generate(grammar: &Grammar, arguments: &Generate, output: &mut Output) -> Result<Answer> {
    let Generate { count, max_length, budget: limit, .. } = *arguments;
    let (sentences, out_of_budget) =
        with_budget(limit, |budget| match arguments.seed.or(arguments.random.then_some(0)) {
            Some(seed) => random_sentences(grammar, count, max_length.unwrap_or(RANDOM_LENGTH), seed, budget)
                .map_or((Vec::new(), true), |found| (found, false)),
            None => {
                let searched = shortest_sentences(grammar, count, max_length.unwrap_or(usize::MAX), budget);
                (searched.found, searched.out_of_budget)
            }
        });
    let sentences: Vec<Vec<&str>> = sentences.iter().map(|sentence| names(grammar, sentence)).collect();
    match arguments.format {
        Format::Json => output.json(&json!({ "sentences": sentences }))?,
        Format::Text => sentences.iter().try_for_each(|sentence| writeln!(output, "{}", spaced(sentence)))?,
    }
    if out_of_budget {
        return Err(Failure::Budget(limit));
    }
    if sentences.is_empty() && count > 0 {
        note(if grammar.productive().contains(grammar.starts()[0]) {
            "no sentence is that short; raise `--max-length`"
        } else {
            "the language is empty"
        });
    }
    Ok((!sentences.is_empty() || count == 0).into())
}

/// The grammar with its literals named by their text, as in a `.bnf` file, where that makes no two names one.
pub(super) fn with_bare_literals(grammar: &Grammar) -> Grammar {
    let mut bare = grammar.clone();
    for terminal in grammar.terminals() {
        let text = unquoted(grammar.name(terminal));
        if grammar.terminals().all(|other| grammar.name(other) != text) {
            bare.rename(terminal, text);
        }
    }
    bare
}

pub(super) fn compare(files: [&GrammarFile; 2], listing: &Listing, output: &mut Output) -> Result<Answer> {
    let [first, second] = files.map(|file| with_bare_literals(&file.grammar));
    let searched = with_budget(listing.budget, |budget| difference(&first, &second, listing.max_length, budget));
    let found =
        searched.found.as_ref().map(|found| (&found.sentence, &files[usize::from(!found.in_first)].source.name));
    match (listing.format, found) {
        (Format::Json, _) => output.json(&json!({ "sentence": found.map(|found| found.0), "only_in": found.map(|found| found.1), "searched_length": searched.length }))?,
        (Format::Text, Some((sentence, file))) => writeln!(output, "only {file} has `{}`", spaced(sentence))?,
        (Format::Text, None) => writeln!(output, "no difference found: {}", extent(&searched))?,
    }
    answer(&searched, listing.budget)
}
