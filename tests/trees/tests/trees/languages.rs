//! Edits in Lua, Python, TOML and JSON, and in a grammar whose lexer looks far ahead.

use std::path::{Path, PathBuf};

use bumpalo::Bump;
use precede::__private::finely_cut_tree;
use precede_examples::json::Json;
use precede_examples::lua::Lua;
use precede_examples::python::{Builder, Python};
use precede_examples::toml::{Document, Toml};
use precede_reference::Rng;
use precede_tests_trees::{Editor, rounds, told};

type Grow<'a> = &'a dyn Fn(&str) -> precede::Tree;

const LUA: Editor<'_> = Editor {
    tree: &|text| finely_cut_tree(Lua::block(), text),
    errors: &|text| told(Lua::block().recovering().parse(text).1, text),
    snippets: &[
        "--",
        "--[[",
        "]]",
        "[==[",
        "]==]",
        "\"",
        "'",
        "\\",
        "\n",
        " ",
        "x",
        "1",
        "é",
        "end",
        " end ",
        "do ",
        "(",
        ")",
        "{",
        "}",
        ",",
        "=",
        ".",
        "-",
        "if a then ",
        "function f()\n",
        "local a = 1\n",
        "\u{FEFF}",
        "\r",
    ],
};

const PYTHON: Editor<'_> = Editor {
    tree: &|text| finely_cut_tree(Python::module(), text),
    errors: &|text| told(Python::module().recovering().parse_with(text, &mut Builder::new(&Bump::new())).1, text),
    snippets: &[
        "#", "\"\"\"", "\"", "'", "\\", "\\\n", "\n", "\n    ", " ", "\t", "x", "1", "é", ":", "(", ")", "[", "]", ",",
        "=", "if a:\n", "match ", "case ", "pass\n", "else", "\u{FEFF}", "\r",
    ],
};

const TOML: Editor<'_> = Editor {
    tree: &|text| finely_cut_tree(Toml::file(), text),
    errors: &|text| told(Toml::file().recovering().parse_with(text, &mut Document::default()).1, text),
    snippets: &[
        "#",
        "\"\"\"",
        "\"",
        "'''",
        "\\",
        "\n",
        " ",
        "x",
        "1",
        "é",
        ".",
        "[",
        "]",
        "[[",
        "]]",
        "{",
        "}",
        ",",
        "=",
        "true",
        "1979-05-27",
        "k = 1\n",
    ],
};

const JSON: Editor<'_> = Editor {
    tree: &|text| finely_cut_tree(Json::value(), text),
    errors: &|text| told(Json::value().recovering().parse(text).1, text),
    snippets: &[
        "\"",
        "\\",
        "\n",
        " ",
        "1",
        "e",
        "-",
        "é",
        "[",
        "]",
        "{",
        "}",
        ",",
        ":",
        "null",
        "\"k\": 1,",
        "\u{FEFF}",
    ],
};

/// Up to the last place where the opening comes again.
fn last_repeat(opening: &str, rest: &str) -> Option<usize> {
    rest.rfind(opening).map(|at| at + opening.len())
}

fn shouts(_: &str, rest: &str) -> bool {
    rest.contains('!')
}

precede::grammar! {
    parser Farsighted;
    skip r"[ \n]+";
    skip r"/\*([^*]|\*+[^*/])*\*+/";
    token NAME = r"[a-z]+";
    token LOUD = "loud" if shouts;
    token LABEL = r"@[a-z]+" if r"[^:]*:";
    token HERE = r"<[A-Z]" extend last_repeat;
    #[verbatim]
    token TEXT = r"[^`$]+";
    contextual "in";
    pub All { Item* }
    Item { NAME ("in" NAME)? ";", LOUD, LABEL, HERE, "@", "!", ":", "/", "*", "(" All ")", "`" (TEXT | "$" Item)* "`" }
}

const FARSIGHTED: Editor<'_> = Editor {
    tree: &|text| finely_cut_tree(Farsighted::all(), text),
    errors: &|text| told(Farsighted::all().recovering().parse(text).1, text),
    snippets: &["!", ":", "<A", "<B", "/*", "*/", "`", "$", "(", ")", ";", " in ", " loud;", " @a;", "a", " ", "\n"],
};

/// The same with the checkpoints that users get.
fn coarse<'a>(editor: &Editor<'a>, tree: Grow<'a>) -> Editor<'a> {
    Editor { tree, ..*editor }
}

/// A short text gets many edits. One of some `tokens`, in which errors can be out of each other's sight, gets few.
fn edit(editor: &Editor<'_>, tree: Grow<'_>, tokens: usize, text: &dyn Fn(usize) -> String) {
    let mut rng = Rng(rounds(17) as u64);
    let [valid, several] = editor.run(&text(1), rounds(60), &mut rng);
    assert!(valid > 0 && several > 0, "{valid} {several}");
    let count = tree(&text(1)).root().descendants().filter(|node| node.is_token()).count();
    coarse(editor, tree).run(&text(tokens / count), rounds(4).min(200), &mut rng);
}

#[test]
fn lua() {
    let text = "-- é\nlocal function f(a, ...)\n  if a then\n    return {1, [2] = 'x', g = [[\nlong]]}\n  else\n    print(a.b:c(-1) .. \"\\n\") --[=[ no ]=]\n  end\nend\n";
    edit(&LUA, &|text| Lua::block().tree(text), 7000, &|count| text.repeat(count));
}

#[test]
fn python() {
    let text = "class A(B):\n    \"\"\"é\n    \"\"\"\n    def f(x, *y):  # c\n        match (x,\n  y):\n            case [1, z]: return 2\n\n        match(x)\n  # c\nif a \\\n and b: pass\n";
    edit(&PYTHON, &|text| Python::module().tree(text), 7000, &|count| text.repeat(count));
}

#[test]
fn toml() {
    let text = "# é\n[[a.b]]\ntrue = [[1], [2.5,\n  1979-05-27],]\n3.14 = { x = \"\"\"\ny\"\"\", 'z' = false }\n\n";
    edit(&TOML, &|text| Toml::file().tree(text), 7000, &|count| text.repeat(count));
}

#[test]
fn json() {
    let item = "  {\n    \"é\": [1, -2.5e3, [], {}],\n    \"b\": {\n      \"c\": null\n    }\n  },\n";
    edit(&JSON, &|text| Json::value().tree(text), 7000, &|count| format!("[\n{}  true\n]\n", item.repeat(count)));
}

#[test]
fn a_lexer_that_looks_far_ahead() {
    let item =
        "a in b; loud; (@x; `t $in; u` /* c */ in;\n) / * name; other; third; fourth; fifth; sixth; seventh; eighth;\n";
    edit(&FARSIGHTED, &|text| Farsighted::all().tree(text), 3000, &|count| item.repeat(count + 1));
}

fn files(folder: &Path, extension: &str, found: &mut Vec<PathBuf>) {
    for path in std::fs::read_dir(folder).into_iter().flatten().map(|entry| entry.unwrap().path()) {
        if path.is_dir() && !path.is_symlink() && !path.ends_with("target") {
            files(&path, extension, found);
        } else if path.extension().is_some_and(|own| own == extension) {
            found.push(path);
        }
    }
}

#[test]
#[ignore = "needs Debian's lua-penlight, python3 and iso-codes"]
fn real_files() {
    let checkout = concat!(env!("CARGO_MANIFEST_DIR"), "/../..");
    let languages: [(_, Grow<'_>, _, _); 4] = [
        (LUA, &|text| Lua::block().tree(text), "/usr/share/lua/5.1/pl", "lua"),
        (PYTHON, &|text| Python::module().tree(text), "/usr/lib/python3.11", "py"),
        (JSON, &|text| Json::value().tree(text), "/usr/share/iso-codes", "json"),
        (TOML, &|text| Toml::file().tree(text), checkout, "toml"),
    ];
    for (editor, tree, folder, extension) in languages {
        let (mut paths, mut rng, mut counts) = (Vec::new(), Rng(rounds(19) as u64), [0; 2]);
        files(Path::new(folder), extension, &mut paths);
        paths.extend((extension == "toml").then(|| Path::new(checkout).join("Cargo.lock")));
        paths.sort();
        let texts: Vec<String> = paths
            .iter()
            .filter_map(|path| std::fs::read_to_string(path).ok())
            .filter(|text| text.len() < 100_000)
            .collect();
        for round in 0..rounds(2) {
            let editor = coarse(&editor, if round % 2 == 0 { tree } else { editor.tree });
            let more = editor.run(&texts[rng.below(texts.len())], 25, &mut rng);
            counts = [counts[0] + more[0], counts[1] + more[1]];
        }
        println!(
            "{extension}: {} edits, {} left it valid, {} left several errors",
            25 * rounds(2),
            counts[0],
            counts[1]
        );
    }
}
