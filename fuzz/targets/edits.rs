//! A tree after edits is the tree of the new text. The first byte picks the language, and each later `\0` starts an edit.
#![no_main]

use precede::__private::finely_cut_tree;
use precede::Tree;
use precede_examples::json::Json;
use precede_examples::lua::Lua;
use precede_examples::python::Python;
use precede_examples::template::Template;
use precede_examples::toml::Toml;
use precede_tests_trees::{check, check_range, told};

const LANGUAGES: [fn(&str) -> Tree; 5] = [
    |text| finely_cut_tree(Lua::block(), text),
    |text| finely_cut_tree(Python::module(), text),
    |text| finely_cut_tree(Toml::file(), text),
    |text| finely_cut_tree(Json::value(), text),
    |text| finely_cut_tree(Template::file(), text),
];

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let [language, rest @ ..] = data else { return };
    let (grow, mut parts) = (LANGUAGES[usize::from(*language) % LANGUAGES.len()], rest.split(|&byte| byte == 0));
    let mut tree = grow(&String::from_utf8_lossy(parts.next().unwrap_or_default()));
    for part in parts.take(4) {
        let [place, len, new @ ..] = part else { continue };
        let (old, start) = (tree.clone(), usize::from(*place) * tree.text().len() / 255);
        let Ok(changed) = tree.edit(start..start + usize::from(len % 16), &String::from_utf8_lossy(new)) else {
            assert!(tree == old);
            continue;
        };
        let fresh = grow(tree.text());
        assert!(tree == fresh, "{:?} to {:?}", old.text(), tree.text());
        assert_eq!(told(tree.errors(), tree.text()), told(fresh.errors(), tree.text()));
        check_range(&old, &tree, changed);
    }
    check(&tree);
});
