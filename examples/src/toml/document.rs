//! Puts each pair in its table, and refuses to define anything twice.

use std::borrow::Cow;
use std::collections::btree_map::Entry;
use std::mem;

use super::{Table, Value};

/// A dotted key nests tables without using the parser's stack, so it needs a limit of its own.
const MAX_PATH: usize = 256;

/// What made a table, which decides what may add to it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Origin {
    /// Only passed through by a header, as `a` is by `[a.b]`. It can still be defined.
    #[default]
    Implied,
    Header,
    DottedKey,
    Inline,
}

/// The last name stands apart, so that a key without dots allocates nothing.
pub struct Key<'a> {
    parents: Vec<Cow<'a, str>>,
    name: Cow<'a, str>,
}

impl<'a> Key<'a> {
    pub fn new(name: Cow<'a, str>) -> Self {
        Self { parents: Vec::new(), name }
    }

    pub fn join(mut self, name: Cow<'a, str>) -> Self {
        self.parents.push(mem::replace(&mut self.name, name));
        self
    }

    fn len(&self) -> usize {
        self.parents.len() + 1
    }
}

#[derive(Default)]
pub struct Document<'a> {
    /// The table that pairs go to. It is kept out of the tree, so that no pair has to look for it.
    current: Table<'a>,
    /// The last header, and the tree in which it marks the place of its table.
    section: Option<(Key<'a>, Table<'a>)>,
    /// The tables around the open inline tables.
    outer: Vec<Table<'a>>,
    /// The number of names from the root to the value that is being read.
    depth: usize,
}

impl<'a> Document<'a> {
    /// `[key]`
    pub fn open_table(&mut self, key: Key<'a>) -> Result<(), String> {
        let mut root = self.finish();
        let key = self.enter(key)?;
        let parent = follow_header(&mut root, &key.parents)?;
        match parent.entries.entry(key.name.clone()).or_insert_with(|| empty(Origin::Implied)) {
            Value::Table(table) if table.origin == Origin::Implied => {
                table.origin = Origin::Header;
                self.current.entries = mem::take(&mut table.entries);
            }
            other => return Err(taken(&key.name, describe(other))),
        }
        self.section = Some((key, root));
        Ok(())
    }

    /// `[[key]]`
    pub fn open_array_item(&mut self, key: Key<'a>) -> Result<(), String> {
        let mut root = self.finish();
        let key = self.enter(key)?;
        match follow_header(&mut root, &key.parents)?.entries.entry(key.name.clone()) {
            Entry::Vacant(place) => _ = place.insert(Value::Array(vec![empty(Origin::Header)])),
            Entry::Occupied(place) => match place.into_mut() {
                Value::Array(items) if are_sections(items) => items.push(empty(Origin::Header)),
                other => return Err(taken(&key.name, describe(other))),
            },
        }
        self.section = Some((key, root));
        Ok(())
    }

    pub fn open_inline(&mut self) {
        self.outer.push(mem::take(&mut self.current));
    }

    pub fn close_inline(&mut self) -> Table<'a> {
        let inner = mem::replace(&mut self.current, self.outer.pop().expect("braces are balanced"));
        Table { origin: Origin::Inline, ..inner }
    }

    /// Comes before the key's value is read, so that too deep a value is never built.
    pub fn enter(&mut self, key: Key<'a>) -> Result<Key<'a>, String> {
        self.depth += key.len();
        if self.depth > MAX_PATH { Err(format!("keys are nested over {MAX_PATH} deep")) } else { Ok(key) }
    }

    /// `key = value`, for a key that was entered.
    pub fn assign(&mut self, key: Key<'a>, value: Value<'a>) -> Result<(), String> {
        self.depth -= key.len();
        match follow_dots(&mut self.current, &key.parents)?.entries.entry(key.name) {
            Entry::Vacant(place) => _ = place.insert(value),
            Entry::Occupied(place) => return Err(taken(place.key(), describe(place.get()))),
        }
        Ok(())
    }

    /// Puts the current table in its place, and hands over the whole tree.
    pub fn finish(&mut self) -> Table<'a> {
        self.depth = 0;
        let current = mem::take(&mut self.current);
        let Some((key, mut root)) = self.section.take() else { return current };
        let place = follow_header(&mut root, key.parents.iter().chain([&key.name]));
        place.expect("the header made this path").entries = current.entries;
        root
    }
}

/// A header leads through any table that is not inline, and to the latest table of an array.
fn follow_header<'t, 'k, 'a: 'k>(
    mut table: &'t mut Table<'a>,
    names: impl IntoIterator<Item = &'k Cow<'a, str>>,
) -> Result<&'t mut Table<'a>, String> {
    for name in names {
        let value = table.entries.entry(name.clone()).or_insert_with(|| empty(Origin::Implied));
        let kind = describe(value);
        let latest = match value {
            Value::Array(items) => items.last_mut(),
            other => Some(other),
        };
        table = match latest {
            Some(Value::Table(inner)) if inner.origin != Origin::Inline => inner,
            _ => return Err(taken(name, kind)),
        };
    }
    Ok(table)
}

/// A dotted key defines the tables on its way, so it leads through none that was defined otherwise.
fn follow_dots<'t, 'a>(mut table: &'t mut Table<'a>, names: &[Cow<'a, str>]) -> Result<&'t mut Table<'a>, String> {
    for name in names {
        let value = table.entries.entry(name.clone()).or_insert_with(|| empty(Origin::Implied));
        let kind = describe(value);
        table = match value {
            Value::Table(inner) if matches!(inner.origin, Origin::Implied | Origin::DottedKey) => inner,
            _ => return Err(taken(name, kind)),
        };
        table.origin = Origin::DottedKey;
    }
    Ok(table)
}

fn empty<'a>(origin: Origin) -> Value<'a> {
    Value::Table(Table { origin, ..Table::default() })
}

/// Whether `[[…]]` made this array. One that is written as a value has only inline tables.
fn are_sections(items: &[Value<'_>]) -> bool {
    matches!(items.last(), Some(Value::Table(table)) if table.origin == Origin::Header)
}

fn describe(value: &Value<'_>) -> &'static str {
    match value {
        Value::String(_) => "a string",
        Value::Integer(_) => "an integer",
        Value::Float(_) => "a float",
        Value::Boolean(_) => "a boolean",
        Value::Datetime(_) => "a date or time",
        Value::Array(items) if are_sections(items) => "an array of tables",
        Value::Array(_) => "an inline array",
        Value::Table(table) => match table.origin {
            Origin::Implied => "a table",
            Origin::Header => "a table with a header",
            Origin::DottedKey => "a table of dotted keys",
            Origin::Inline => "an inline table",
        },
    }
}

fn taken(name: &str, kind: &str) -> String {
    format!("{name:?} is already defined, as {kind}")
}
