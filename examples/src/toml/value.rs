//! What a document means.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::ops::Deref;

use super::document::Origin;

#[derive(Clone, Debug, PartialEq)]
pub enum Value<'a> {
    /// Line breaks stay as the file has them.
    String(Cow<'a, str>),
    Integer(i64),
    Float(f64),
    Boolean(bool),
    Datetime(Datetime),
    Array(Vec<Value<'a>>),
    Table(Table<'a>),
}

/// Reads as a map, sorted by key.
#[derive(Clone, Debug, Default)]
pub struct Table<'a> {
    pub(super) entries: BTreeMap<Cow<'a, str>, Value<'a>>,
    pub(super) origin: Origin,
}

impl<'a> Deref for Table<'a> {
    type Target = BTreeMap<Cow<'a, str>, Value<'a>>;

    fn deref(&self) -> &Self::Target {
        &self.entries
    }
}

/// How a table was written is no part of its value.
impl PartialEq for Table<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.entries == other.entries
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Datetime {
    /// With the minutes east of UTC.
    Offset(Date, Time, i16),
    Local(Date, Time),
    Date(Date),
    Time(Time),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Date {
    pub year: u16,
    pub month: u8,
    pub day: u8,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Time {
    pub hour: u8,
    pub minute: u8,
    /// 60 is a leap second.
    pub second: u8,
    pub nanosecond: u32,
}
