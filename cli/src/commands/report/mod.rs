//! `report`: a language's reference, as one HTML page that needs no other file.
//!
//! `written` or `listed` makes a `Reference` of the grammar, `sections` words it, and `analysis` adds
//! what is known of its parser. The user's text reaches the page only through `html::escape`, or as JSON.

mod analysis;
mod comments;
mod diagram;
mod html;
mod lexicon;
mod listed;
mod prose;
mod reference;
mod sections;
mod written;

use std::io::Write;
use std::path::Path;

use precede_grammar::Method;

use self::sections::Sections;
use super::tables::for_display;
use crate::output::Output;
use crate::read::GrammarFile;
use crate::{Answer, Failure, Result};

pub(super) fn run(
    file: &GrammarFile,
    method: Option<Method>,
    path: Option<&Path>,
    output: &mut Output,
) -> Result<Answer> {
    let analysis = for_display(file, method);
    let reference = match &file.original {
        Some((tokens, checked)) => written::reference(tokens, &checked.model, &file.grammar),
        None => listed::reference(file),
    };
    let sections = Sections::new(&reference);
    let mut parts = vec![
        ("Conflicts", analysis::conflicts(file, &analysis, &reference)),
        ("Rules", sections.rules()),
        ("Tokens", sections.tokens()),
        ("Levels", sections.levels()),
        ("Table", analysis::table(&analysis)),
        ("Sets", analysis::sets(&file.grammar)),
    ];
    parts.retain(|(_, body)| !body.is_empty());
    let section = |(title, body): &(&str, String)| {
        format!("<section id=\"{}\">\n<h2>{title}</h2>\n{body}</section>\n", title.to_lowercase())
    };
    let page = format!(
        include_str!("page.html"),
        title = html::escape(&reference.title),
        contents = parts.iter().map(|(title, _)| html::link(title, &title.to_lowercase())).collect::<String>(),
        index = sections.index(),
        introduction = sections.introduction(),
        size = sections.size(),
        method = analysis.table.method().keyword(),
        verdict = if analysis.plan.is_some() { "takes" } else { "does not take" },
        sections = parts.iter().map(section).collect::<String>(),
        // Only `<` could end the script element early.
        data = analysis::table_data(file, &analysis).to_string().replace('<', "\\u003c"),
        style = include_str!("page.css"),
        index_script = include_str!("index.js"),
        table_script = include_str!("table.js"),
    );
    match path {
        Some(path) => std::fs::write(path, page)
            .map_err(|error| Failure::bad(format!("cannot write {}: {error}", path.display())))?,
        None => output.write_all(page.as_bytes())?,
    }
    Ok(analysis.plan.is_some().into())
}
