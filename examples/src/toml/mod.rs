//! TOML 1.0, to tables that borrow their keys and strings where they can.
//!
//! The grammar says what the text looks like. What it may not say twice is left to `document`.

mod document;
mod literals;
mod value;

use std::borrow::Cow;

pub use self::document::Document;
use self::document::Key;
pub use self::value::{Date, Datetime, Table, Time, Value};

/// Dropping a value recurses, so this bounds nested arrays, as `document` bounds nested keys.
const MAX_STACK: usize = 1000;

pub fn parse(text: &str) -> Result<Table<'_>, precede::Error<String>> {
    let mut document = Document::default();
    Toml::file().max_depth(MAX_STACK).parse_with(text, &mut document)?;
    Ok(document.finish())
}

precede::grammar! {
    pub parser Toml;
    error String;
    state document: Document<'input>;

    pattern EOL = r"\r?\n";
    // Of the control characters, only the tab may stand in a comment or a string.
    pattern CHAR = r"[^\x00-\x08\x0A-\x1F\x7F]";
    pattern LITERAL_CHAR = r"[^\x00-\x08\x0A-\x1F\x7F']";
    // Any escape is read, so that an action can say which one is wrong.
    pattern BASIC_CHAR = r#"[^\x00-\x08\x0A-\x1F\x7F"\\]|\\(?&CHAR)"#;

    pattern DIGITS = r"[0-9](_?[0-9])*";
    pattern DECIMAL = r"[+-]?(0|[1-9](_?[0-9])*)";
    pattern EXPONENT = r"[eE][+-]?(?&DIGITS)";

    pattern DATE = r"[0-9]{4}-[0-9]{2}-[0-9]{2}";
    pattern TIME = r"[0-9]{2}:[0-9]{2}:[0-9]{2}(\.[0-9]+)?";
    pattern OFFSET = r"[Zz]|[+-][0-9]{2}:[0-9]{2}";

    skip r"[ \t]+";
    skip r"#(?&CHAR)*";
    #[name("a line break")]
    token NEWLINE = r"(?&EOL)";

    #[name("a string")]
    token BASIC = r#""(?&BASIC_CHAR)*""#;
    #[name("a string")]
    token LITERAL = r"'(?&LITERAL_CHAR)*'";
    // One or two quotes may stand anywhere inside, also just before the closing three.
    #[name("a string")]
    token LONG_BASIC = r#""""("{0,2}((?&BASIC_CHAR)|\\?(?&EOL)))*"{3,5}"#;
    #[name("a string")]
    token LONG_LITERAL = r"'''('{0,2}((?&LITERAL_CHAR)|(?&EOL)))*'{3,5}";

    #[name("an integer")]
    token INTEGER = r"(?&DECIMAL)|0x[0-9A-Fa-f](_?[0-9A-Fa-f])*|0o[0-7](_?[0-7])*|0b[01](_?[01])*";
    #[name("a float")]
    token FLOAT = r"(?&DECIMAL)(\.(?&DIGITS)(?&EXPONENT)?|(?&EXPONENT))|[+-]?(inf|nan)";
    #[name("a date or time")]
    token DATETIME = r"(?&DATE)([Tt ](?&TIME)(?&OFFSET)?)?|(?&TIME)";
    // Last, so that a value wins a tie. It is read everywhere, which makes `a = 12px` one bad word.
    #[name("a key")]
    token BARE_KEY = r"[A-Za-z0-9_-]+";

    // Where no value can come, `true` is a key, and `3.14` is two.
    contextual INTEGER FLOAT DATETIME "true" "false";
    // Outside a header, as in `a = [[1], [2]]`, each of these is two brackets.
    contextual "[[" "]]";

    pub File { NEWLINE* Line ** (NEWLINE+)? }

    Line {
        Pair,
        "[" key:Key "]" => document.open_table(key)?,
        "[[" key:Key "]]" => document.open_array_item(key)?,
    }

    Pair { key:Target "=" value:Value => document.assign(key, value)? }
    Target: Key<'input> { key:Key => document.enter(key)? }

    #[name("a key")]
    Key: Key<'input> {
        name:Name => Key::new(name),
        key:Key "." name:Name => key.join(name),
    }

    Name: Cow<'input, str> {
        name:BARE_KEY => name.into(),
        name:BASIC => literals::unescape(literals::inside(name))?,
        name:LITERAL => literals::inside(name).into(),
    }

    #[name("a value")]
    Value: Value<'input> {
        s:BASIC => Value::String(literals::unescape(literals::inside(s))?),
        s:LITERAL => Value::String(literals::inside(s).into()),
        s:LONG_BASIC => Value::String(literals::unescape(literals::inside_long(s))?),
        s:LONG_LITERAL => Value::String(literals::inside_long(s).into()),
        n:INTEGER => Value::Integer(literals::integer(n)?),
        n:FLOAT => Value::Float(literals::float(n)?),
        t:DATETIME => Value::Datetime(literals::datetime(t)?),
        "true" => Value::Boolean(true),
        "false" => Value::Boolean(false),
        "[" NEWLINE* items:Item ** ("," NEWLINE*)? "]" => Value::Array(items),
        OpenBrace Pair ** "," "}" => Value::Table(document.close_inline()),
    }

    Item: Value<'input> { value:Value NEWLINE* => value }
    // A rule of its own, because the table must exist before its pairs are assigned.
    OpenBrace { "{" => document.open_inline() }
}
