//! What `.recovering()` costs on text that has no error.

use bumpalo::Bump;
use precede::Error;
use precede_benches_support::files::Files;
use precede_benches_support::race::{heading, race, sampler, speed};
use precede_examples::json::Json;
use precede_examples::lua::Lua;
use precede_examples::python::{Builder, Python};
use precede_examples::toml::{self, Document, Toml};

use crate::languages::Corpus;

/// So that there is TOML whatever the folders hold.
const OWN_LOCKS: [&str; 2] = [include_str!("../../../Cargo.lock"), include_str!("../../Cargo.lock")];

pub fn run(corpora: &[Corpus; 3], files: &Files) {
    let [lua, json, python] = corpora.each_ref().map(|corpus| corpus.files.iter().map(|file| &*file.text).collect());
    let found = files.read("toml");
    let toml = found.iter().map(|(_, text)| &**text).chain(OWN_LOCKS).filter(|text| toml::parse(text).is_ok());
    let (lua, json, python, toml): (Vec<&str>, Vec<&str>, Vec<&str>, Vec<&str>) = (lua, json, python, toml.collect());

    heading("Valid text", &["language", "call", "files", "plain", "recovering over plain"]);
    let (plain, recovering) = (Lua::block(), Lua::block().recovering());
    row("Lua | `parse`", &lua, |text| plain.parse(text).ok(), |text| clean(recovering.parse(text)));
    row(
        "Lua | `parse_with`",
        &lua,
        |text| plain.parse_with(text, &mut ()).ok(),
        |text| clean(recovering.parse_with(text, &mut ())),
    );
    row("Lua | `eagerly`", &lua, |text| plain.parse(text).ok(), |text| clean(recovering.eagerly().parse(text)));
    let (plain, recovering) = (Json::value(), Json::value().recovering());
    row("JSON | `parse`", &json, |text| plain.parse(text).ok(), |text| clean(recovering.parse(text)));
    row(
        "JSON | `parse_with`",
        &json,
        |text| plain.parse_with(text, &mut ()).ok(),
        |text| clean(recovering.parse_with(text, &mut ())),
    );
    row("JSON | `eagerly`", &json, |text| plain.parse(text).ok(), |text| clean(recovering.eagerly().parse(text)));
    let (plain, recovering) = (Python::module(), Python::module().recovering());
    row(
        "Python | `parse_with`",
        &python,
        |text| in_arena(|arena| plain.parse_with(text, &mut Builder::new(arena)).is_ok()),
        |text| in_arena(|arena| clean(recovering.parse_with(text, &mut Builder::new(arena))).is_some()),
    );
    row(
        "Python | `eagerly`",
        &python,
        |text| in_arena(|arena| plain.parse_with(text, &mut Builder::new(arena)).is_ok()),
        |text| in_arena(|arena| clean(recovering.eagerly().parse_with(text, &mut Builder::new(arena))).is_some()),
    );
    let (plain, recovering) = (Toml::file(), Toml::file().recovering());
    row(
        "TOML | `parse_with`",
        &toml,
        |text| in_document(|document| plain.parse_with(text, document).ok()),
        |text| in_document(|document| clean(recovering.parse_with(text, document))),
    );
}

fn clean<T, E>((value, errors): (Option<T>, Vec<Error<E>>)) -> Option<T> {
    value.filter(|_| errors.is_empty())
}

// The state is returned, so that dropping it is not timed.
fn in_arena(parse: impl FnOnce(&Bump) -> bool) -> Option<Bump> {
    let arena = Bump::new();
    parse(&arena).then_some(arena)
}

fn in_document<'a>(parse: impl FnOnce(&mut Document<'a>) -> Option<()>) -> Option<Document<'a>> {
    let mut document = Document::default();
    parse(&mut document).map(|()| document)
}

/// One sample parses each of the texts.
fn row<'a, T>(
    name: &str,
    texts: &[&'a str],
    plain: impl Fn(&'a str) -> Option<T>,
    recovering: impl Fn(&'a str) -> Option<T>,
) {
    if texts.is_empty() {
        return;
    }
    let all = texts.concat();
    let each = |parse: &dyn Fn(&'a str) -> Option<T>| -> Vec<T> {
        texts.iter().map(|text| parse(text).expect("the text is valid")).collect()
    };
    let (seconds, ratios) = race(&mut [sampler(&all, |_| each(&plain)), sampler(&all, |_| each(&recovering))]);
    println!("| {name} | {} | {} | **{:.2}** |", texts.len(), speed(&all, seconds), ratios[1]);
}
