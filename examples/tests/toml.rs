//! The `toml` example. `cargo test` builds its program first.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use precede::ErrorKind;
use precede_examples::files::read_utf8;
use precede_examples::json::{self, Json};
use precede_examples::toml::{Date, Datetime, Table, Time, Value, parse};

/// The program's exit code, and all that it printed.
fn run(paths: &[&Path]) -> (i32, String) {
    let program = std::env::current_exe().unwrap().parent().unwrap().with_file_name("examples").join("toml");
    let output = Command::new(program).args(paths).output().unwrap();
    (output.status.code().unwrap(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
}

fn value(text: &str) -> Value<'static> {
    parse(format!("a = {text}").leak()).unwrap()["a"].clone()
}

#[track_caller]
fn assert_same(text: &str, plain: &str) {
    assert_eq!(parse(text).unwrap(), parse(plain).unwrap());
}

#[test]
fn a_key_may_look_like_a_value() {
    assert_same("true = 1", "'true' = 1");
    assert_same("3.14 = 1", "'3' = { '14' = 1 }");
    assert_same("1.2a = 1", "'1' = { '2a' = 1 }");
    assert_same("[tool.3.11rc]", "tool = { '3' = { '11rc' = {} } }");
    assert_same("1979-05-27 = { inf = inf, -1 = -1 }", "'1979-05-27' = { 'inf' = inf, '-1' = -1 }");
}

#[test]
fn double_brackets_are_one_token_only_in_a_header() {
    assert_same("a = [[1],[2]]", "a = [ [ 1 ], [ 2 ] ]");
    assert_same("[[a]]\nb = [[[]]]\n[[a]]", "a = [{ b = [ [ [ ] ] ] }, {}]");
    for text in ["[ [a]]", "[[a] ]", "[a]]", "[[a]", "a = [1]]"] {
        assert!(parse(text).is_err(), "{text}");
    }
}

#[test]
fn literals_have_their_values() {
    for (text, wanted) in [
        (r#""\t\"\\\u00e9\U0001F980""#, "\t\"\\é🦀"),
        (r"'C:\new'", r"C:\new"),
        ("\"\"\"\r\none \\ \r\n\n  two\"\"\"\"\"", "one two\"\""),
        ("'''\n'a\n\\'''''", "'a\n\\''"),
    ] {
        assert_eq!(value(text), Value::String(wanted.into()));
    }
    let integers = [1000, 255, 8, 5, i64::MIN].map(Value::Integer);
    assert_eq!(value("[+1_000, 0xf_F, 0o10, 0b101, -9223372036854775808]"), Value::Array(integers.into()));
    let floats = [0.5, 1e10, f64::NEG_INFINITY].map(Value::Float);
    assert_eq!(value("[\n0.5 # half\n, 1e1_0,\n\n-inf,\n]"), Value::Array(floats.into()));

    let date = Date { year: 2000, month: 2, day: 29 };
    let time = Time { hour: 23, minute: 59, second: 60, nanosecond: 999_999_999 };
    assert_eq!(value("2000-02-29 23:59:60.9999999999-01:30"), Value::Datetime(Datetime::Offset(date, time, -90)));
    assert_eq!(value("2000-02-29t23:59:60.999999999"), Value::Datetime(Datetime::Local(date, time)));
    assert_eq!(value("2000-02-29 # leap"), Value::Datetime(Datetime::Date(date)));
    assert_eq!(value("23:59:60"), Value::Datetime(Datetime::Time(Time { nanosecond: 0, ..time })));
}

#[test]
fn headers_and_dots_add_to_open_tables() {
    assert_same("[a.b]\nx = 1\n[a]\ny = 2", "a = { b = { x = 1 }, y = 2 }");
    assert_same("a.b = 1\na.c = 2\n[a.d]", "a = { b = 1, c = 2, d = {} }");
    assert_same("[[a]]\n[[a]]\n[c]\n[a.b]\nx = 1", "a = [{}, { b.x = 1 }]\nc = {}");
}

#[test]
fn errors_say_where_and_why() {
    for (text, wanted) in [
        ("a = 1\n'a' = 2", r#"line 2, column 1: "a" is already defined, as an integer"#),
        ("a = { b = '', b = 2 }", r#"line 1, column 15: "b" is already defined, as a string"#),
        ("[a]\n[a]", r#"line 2, column 1: "a" is already defined, as a table with a header"#),
        ("[a.b]\n[a]\nb.c = 1", r#"line 3, column 1: "b" is already defined, as a table with a header"#),
        ("a.b = 1\n[a]", r#"line 2, column 1: "a" is already defined, as a table of dotted keys"#),
        ("a = {}\na.b = 1", r#"line 2, column 1: "a" is already defined, as an inline table"#),
        ("a = [{}]\n[[a]]", r#"line 2, column 1: "a" is already defined, as an inline array"#),
        ("a = [{}]\n[a.b]", r#"line 2, column 1: "a" is already defined, as an inline array"#),
        ("[[a]]\n[a]", r#"line 2, column 1: "a" is already defined, as an array of tables"#),
        (r#"a = "C:\data""#, r"line 1, column 5: `\d` is no escape"),
        (r#"a = "C:\Users""#, r"line 1, column 5: `\U` needs 8 hex digits"),
        (r#"a = "\uD800""#, r"line 1, column 5: `\uD800` is no Unicode character"),
        ("a = 1900-02-29", "line 1, column 5: the day is 29, but must be 1 to 28"),
        ("a = 0x8000000000000000", "line 1, column 5: this integer does not fit"),
        ("a = 1e999", "line 1, column 5: this float does not fit"),
        ("a = 12px", r#"line 1, column 5: found "12px""#),
        ("a = 1 b = 2", r#"line 1, column 7: found "b", expected a line break"#),
        ("a = { b = 1, }", r#"line 1, column 14: found "}""#),
    ] {
        let message = parse(text).unwrap_err().to_string();
        assert!(message.starts_with(wanted), "{text}: {message}");
    }
}

#[test]
fn deep_text_is_refused() {
    for opening in ["[", "{a=", "[{a="] {
        let text = format!("a = {}", opening.repeat(100_000));
        assert!(parse(&text).unwrap_err().message().contains("nested"), "{opening}");
    }
    let (long, short) = ("a.".repeat(100_000), "a.".repeat(100));
    let both = format!("a = {}1{}", format!("{{{short}a=").repeat(100), "}".repeat(100));
    for text in [format!("{long}a = 1"), format!("[{long}a]"), format!("[[{long}a]]"), both] {
        assert_eq!(parse(&text).unwrap_err().message(), "keys are nested over 256 deep");
    }
}

#[test]
fn the_deepest_value_can_be_copied_and_dropped() {
    let headers: String = (0..255).map(|dots| format!("[[{}a]]\n", "a.".repeat(dots))).collect();
    let text = |depth| format!("{headers}b = {}{}", "[".repeat(depth), "]".repeat(depth));
    let depths: Vec<usize> = (1..2000).collect();
    let deepest = depths.partition_point(|&depth| parse(&text(depth)).is_ok());
    assert_eq!(parse(&text(deepest + 1)).unwrap_err().kind(), ErrorKind::TooDeep);
    let text = text(deepest);
    let root = parse(&text).unwrap();
    assert!(deepest > 400 && root.clone() == root);
}

/// In quadratic time, this would take minutes.
#[test]
fn wide_tables_are_no_trouble() {
    let lines = |line: fn(usize) -> String| (0..50_000).map(line).collect::<String>();
    let text = lines(|n| format!("a.k{n} = 1\n")) + &lines(|n| format!("[b.k{n}]\n[[c]]\n"));
    let root = parse(&text).unwrap();
    assert!(matches!((&root["a"], &root["b"]), (Value::Table(a), Value::Table(b)) if a.len() + b.len() == 100_000));
}

#[test]
fn the_program_takes_only_utf8() {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join("saved.toml");
    let utf16: Vec<u8> = "\u{FEFF}a = 1".encode_utf16().flat_map(u16::to_le_bytes).collect();
    for (bytes, code, wanted) in [
        ("\u{FEFF}[a]\r\nb = ['é']\r\n".as_bytes(), 0, "tables 2, arrays 1, other values 1"),
        ("\u{FEFF}\u{FEFF}a = 1".as_bytes(), 1, "line 1, column"),
        (b"\na = '\xE9'", 1, "line 2, column 6: invalid UTF-8; save the file as UTF-8"),
        (&utf16, 1, "UTF-16"),
        (&utf16[2..], 1, "UTF-16"),
    ] {
        fs::write(&path, bytes).unwrap();
        let found = run(&[&path]);
        assert!(found.0 == code && found.1.contains(wanted), "{found:?}");
    }
}

fn files_under(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let paths = paths.flat_map(|path| if path.is_dir() { files_under(&path) } else { vec![path] });
    paths.filter(|path| path.extension().is_some_and(|extension| extension == "toml")).collect()
}

fn same_table(table: &Table<'_>, wanted: &json::Value<'_>) -> bool {
    let json::Value::Object(members) = wanted else { return false };
    table.len() == members.len()
        && members.iter().all(|(key, wanted)| table.get(key).is_some_and(|value| same_value(value, wanted)))
}

/// The suite writes a scalar as `{"type": …, "value": …}`, both of them strings.
fn same_value(value: &Value<'_>, wanted: &json::Value<'_>) -> bool {
    let field = |name: &str| match wanted {
        json::Value::Object(members) => members.iter().find_map(|member| match member {
            (key, json::Value::String(text)) if key == name => Some(&**text),
            _ => None,
        }),
        _ => None,
    };
    match (value, field("type").zip(field("value"))) {
        (Value::Table(table), None) => same_table(table, wanted),
        (Value::Array(items), None) => matches!(wanted, json::Value::Array(others)
            if items.len() == others.len() && items.iter().zip(others).all(|(a, b)| same_value(a, b))),
        (Value::String(s), Some(("string", text))) => s == text,
        (Value::Integer(n), Some(("integer", text))) => n.to_string() == text,
        (Value::Float(n), Some(("float", text))) => n.to_string() == text.parse::<f64>().unwrap().to_string(),
        (Value::Boolean(b), Some(("bool", text))) => b.to_string() == text,
        (Value::Datetime(datetime), Some((kind, text))) => spell(*datetime) == (kind, text.into()),
        _ => false,
    }
}

/// As the suite does: with milliseconds, unless there are none.
fn spell(datetime: Datetime) -> (&'static str, String) {
    let date = |Date { year, month, day }| format!("{year:04}-{month:02}-{day:02}");
    let time = |Time { hour, minute, second, nanosecond }| {
        let fraction = format!(".{nanosecond:09}");
        let digits = if nanosecond == 0 { 0 } else { fraction.trim_end_matches('0').len().max(4) };
        format!("{hour:02}:{minute:02}:{second:02}{}", &fraction[..digits])
    };
    let offset = |minutes: i16| match minutes {
        0 => "Z".into(),
        _ => format!("{}{:02}:{:02}", if minutes < 0 { '-' } else { '+' }, minutes.abs() / 60, minutes.abs() % 60),
    };
    match datetime {
        Datetime::Offset(d, t, minutes) => ("datetime", format!("{}T{}{}", date(d), time(t), offset(minutes))),
        Datetime::Local(d, t) => ("datetime-local", format!("{}T{}", date(d), time(t))),
        Datetime::Date(d) => ("date-local", date(d)),
        Datetime::Time(t) => ("time-local", time(t)),
    }
}

#[test]
#[ignore = "needs PRECEDE_TEST_DATA"]
fn toml_conforms() {
    let suite =
        PathBuf::from(std::env::var_os("PRECEDE_TEST_DATA").expect("PRECEDE_TEST_DATA is not set")).join("toml");
    let (valid, invalid) = (files_under(&suite.join("valid")), files_under(&suite.join("invalid")));
    assert_eq!((valid.len(), invalid.len()), (210, 499));
    for path in &valid {
        let (text, json) = (read_utf8(path).unwrap(), fs::read_to_string(path.with_extension("json")).unwrap());
        let root = parse(&text).unwrap_or_else(|error| panic!("{path:?}: {error}"));
        assert!(same_table(&root, &Json::value().parse(&json).unwrap()), "{path:?}: {root:?}");
    }
    for path in &invalid {
        assert!(!read_utf8(path).is_ok_and(|text| parse(&text).is_ok()), "{path:?}");
    }
}
