//! Seeded inputs, and real files.

use std::fmt::Write;
use std::path::PathBuf;

use precede_examples::lua::Lua;
use precede_reference::Rng;

/// Files smaller than this, such as those of a conformance suite, say nothing about speed.
const MIN_JSON_BYTES: usize = 100_000;

pub struct Files(Vec<PathBuf>);

impl Files {
    pub fn under(mut folders: Vec<PathBuf>) -> Result<Self, String> {
        let mut files = Vec::new();
        while let Some(folder) = folders.pop() {
            for entry in std::fs::read_dir(&folder).map_err(|error| format!("{}: {error}", folder.display()))?.flatten()
            {
                if entry.path().is_dir() { &mut folders } else { &mut files }.push(entry.path());
            }
        }
        files.sort();
        Ok(Self(files))
    }

    /// The name and text of each file with this extension.
    pub fn read(&self, extension: &str) -> Vec<(String, String)> {
        let paths = self.0.iter().filter(|path| path.extension().is_some_and(|other| other == extension));
        paths
            .filter_map(|path| Some((path.file_name()?.to_string_lossy().into(), std::fs::read_to_string(path).ok()?)))
            .collect()
    }

    pub fn large_json(&self) -> Vec<(String, String)> {
        let is_valid = |text: &str| precede_examples::json::Json::value().parse(text).is_ok();
        self.read("json").into_iter().filter(|(_, text)| text.len() >= MIN_JSON_BYTES && is_valid(text)).collect()
    }

    /// At least `bytes` of Lua, from the real files if there are any, each in a `do … end`.
    pub fn lua(&self, bytes: usize) -> (&'static str, String) {
        let sources = self.read("lua").into_iter().map(|(_, text)| format!("do\n{text}\nend\n"));
        let is_valid = |text: &String| Lua::block().parse(text).is_ok() && precede_benches_lua::is_lua(text);
        let real: String = sources.filter(is_valid).collect();
        if real.is_empty() {
            ("made-up Lua", made_up_lua(bytes))
        } else {
            ("real Lua", real.repeat(bytes.div_ceil(real.len())))
        }
    }
}

const WORDS: [&str; 12] =
    ["the", "parser", "reads", "a", "table", "of", "relations", "between", "symbols", "and", "never", "recurses"];
const FOREIGN: [&str; 6] = ["größe", "таблица", "構文解析", "λέξη", "🦀", "déjà"];
const ESCAPES: [&str; 6] = ["\\n", "\\\"", "\\\\", "\\u00e9", "\\ud83e\\udd80", "\\t"];

fn words(rng: &mut Rng, most: usize, foreign: usize, escapes: usize) -> String {
    let word = |rng: &mut Rng| match rng.below(100) {
        roll if roll < escapes => rng.pick(&ESCAPES),
        roll if roll < escapes + foreign => rng.pick(&FOREIGN),
        _ => rng.pick(&WORDS),
    };
    (0..=rng.below(most)).map(|_| word(rng)).collect::<Vec<_>>().join(" ")
}

/// A JSON array of at least `bytes`.
pub fn array(bytes: usize, separator: &str, mut item: impl FnMut(&mut Rng) -> String) -> String {
    let mut rng = Rng(1);
    let mut text = format!("[{}", item(&mut rng));
    while text.len() < bytes {
        text = text + separator + &item(&mut rng);
    }
    text + "]"
}

/// Mostly prose, with non-ASCII text, and escapes in about a third of the long strings.
pub fn string_heavy(bytes: usize) -> String {
    array(bytes, ",\n", |rng| {
        format!("{{\"title\": \"{}\", \"body\": \"{}\"}}", words(rng, 6, 20, 0), words(rng, 50, 20, 2))
    })
}

/// Records as a web service would send them.
pub fn records(bytes: usize, indented: bool) -> String {
    let [one, two, three, space] = if indented { ["\n  ", "\n    ", "\n      ", " "] } else { [""; 4] };
    array(bytes, &format!(",{one}"), |rng| {
        let tags: Vec<String> = (0..rng.below(5)).map(|_| format!("{three}\"{}\"", rng.pick(&WORDS))).collect();
        let fields = [
            ("id", rng.below(10_000_000).to_string()),
            ("name", format!("\"{}\"", words(rng, 3, 5, 0))),
            ("active", rng.pick(&["true", "false", "null"]).into()),
            ("score", format!("{}.{}", rng.below(100), rng.below(1000))),
            ("tags", format!("[{}{two}]", tags.join(","))),
            (
                "place",
                format!(
                    "{{{three}\"x\":{space}{},{three}\"y\":{space}-{}{two}}}",
                    rng.below(5000),
                    1 + rng.below(5000)
                ),
            ),
        ];
        format!("{{{}{one}}}", fields.map(|(key, value)| format!("{two}\"{key}\":{space}{value}")).join(","))
    })
}

/// Random sums, products, negations and parentheses.
pub fn arithmetic(bytes: usize, space: &str) -> String {
    let (mut rng, mut text, mut open) = (Rng(2), String::new(), 0);
    loop {
        while open < 12 && rng.percent(20) {
            text += if rng.percent(25) { "-(" } else { "(" };
            open += 1;
        }
        let bound = rng.pick(&[10, 100, 1000, 100_000]);
        write!(text, "{}{}", if rng.percent(5) { "-" } else { "" }, rng.below(bound)).unwrap();
        while open > 0 && (rng.percent(25) || text.len() >= bytes) {
            text.push(')');
            open -= 1;
        }
        if text.len() >= bytes && open == 0 {
            return text;
        }
        write!(text, "{space}{}{space}", rng.pick(&['+', '-', '*'])).unwrap();
    }
}

fn made_up_lua(bytes: usize) -> String {
    let (mut rng, mut text) = (Rng(3), String::new());
    while text.len() < bytes {
        let (note, name, number) = (words(&mut rng, 10, 0, 0), rng.pick(&WORDS[..5]), rng.below(100));
        writeln!(
            text,
            "-- {note}\nfunction M.{name}(list, ...)\n  local total, seen = {number}, {{ {name} = true, \"{note}\" }}"
        )
        .unwrap();
        for _ in 0..=rng.below(4) {
            text += rng.pick(&[
                "  for i = 1, #list do total = total + list[i].size * 2 end\n",
                "  if not seen[total] and total > 10 then\n    print(('%d'):format(total), ...)\n  end\n",
                "  seen.next = function(x) return x .. 'suffix' end\n",
            ]);
        }
        text += "  return total\nend\n";
    }
    text
}
