//! The product as its users meet it. One binary, since each would be linked on its own.

mod advice;
mod analysis;
mod builds;
mod context;
mod direct;
mod eager;
mod embedding;
mod engine;
mod errors;
mod examples;
mod fragments;
mod generics;
mod grammars;
mod layout;
mod lexing;
mod messages;
mod moves;
mod pairs;
mod parallel;
mod partial;
mod recovery;
mod repairs;
mod rust;
mod salvage;
mod shorthand;
mod textbook;
mod theory;

use precede_codegen::internal::Checked;

/// The compile errors of a grammar without its `parser` line.
fn refusals(grammar: &str) -> Vec<String> {
    let checked = Checked::new(format!("parser G; {grammar}").parse().unwrap());
    checked.diagnostics.into_iter().map(|diagnostic| diagnostic.message).collect()
}

#[track_caller]
fn assert_refused(grammar: &str, wanted: &str) {
    let messages = refusals(grammar);
    assert!(messages.len() == 1 && messages[0].contains(wanted), "wanted {wanted:?} alone, got {messages:#?}");
}

/// The tokens of a text as `KIND:text`, without what is skipped.
fn lexed(tokens: precede::Tokens<'_>, text: &str) -> Vec<String> {
    let show = |(kind, span): (_, std::ops::Range<usize>)| match kind {
        precede::TokenKind::Token(name) => Some(format!("{name}:{}", &text[span])),
        precede::TokenKind::Skipped(_) => None,
        _ => Some(format!("?:{}", &text[span])),
    };
    tokens.filter_map(show).collect()
}
