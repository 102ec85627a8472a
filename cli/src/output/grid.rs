//! Tables as aligned text, Markdown or CSV. What users wrote stays text in each.

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

use super::{Output, red};
use crate::arguments::TableFormat;

pub(crate) enum Entry {
    /// Anything that holds a user's names.
    Text(String),
    /// Relations, and whether they conflict.
    Signs(String, bool),
}

impl<T: Into<String>> From<T> for Entry {
    fn from(text: T) -> Self {
        Self::Text(text.into())
    }
}

impl Entry {
    fn text(&self) -> &str {
        let (Self::Text(text) | Self::Signs(text, _)) = self;
        text
    }

    fn markdown(&self) -> String {
        let escape = |c: char| match c {
            '\\' | '`' | '*' | '_' | '[' | ']' | '<' | '>' | '|' | '&' | '~' | '$' | '!' | '@' | ':' => {
                format!("\\{c}")
            }
            _ => c.into(),
        };
        match self {
            Self::Text(text) => text.chars().map(escape).collect(),
            Self::Signs(signs, true) => format!("**{signs}**"),
            Self::Signs(signs, false) => signs.clone(),
        }
    }

    fn csv(&self) -> String {
        // A spreadsheet would run this as a formula. One sign alone is none.
        let guard =
            if self.text().len() > 1 && self.text().starts_with(['=', '+', '-', '@', '\t', '\r']) { "'" } else { "" };
        let text = format!("{guard}{}", self.text());
        if text.contains([',', ';', '"', '\n', '\r']) { format!("\"{}\"", text.replace('"', "\"\"")) } else { text }
    }
}

/// Prints rows, of which the first is the header. Callers print JSON themselves.
pub(crate) fn print(rows: &[Vec<Entry>], format: TableFormat, output: &mut Output) -> io::Result<()> {
    let column_width = |column: usize| {
        rows.iter().filter_map(|row| row.get(column)).map(|entry| entry.text().width()).max().unwrap_or(0)
    };
    let widths: Vec<usize> = (0..rows[0].len()).map(column_width).collect();
    for (index, row) in rows.iter().enumerate() {
        let join =
            |cell: fn(&Entry) -> String, separator: &str| row.iter().map(cell).collect::<Vec<_>>().join(separator);
        let line = match format {
            TableFormat::Markdown if index == 0 => {
                format!("| {} |\n|{}", join(Entry::markdown, " | "), " --- |".repeat(row.len()))
            }
            TableFormat::Markdown => format!("| {} |", join(Entry::markdown, " | ")),
            TableFormat::Csv => join(Entry::csv, ","),
            TableFormat::Text | TableFormat::Json => {
                let pad = |(entry, width): (&Entry, &usize)| {
                    red(entry.text(), output.colour && matches!(entry, Entry::Signs(_, true)))
                        + &" ".repeat(width + 2 - entry.text().width())
                };
                row.iter().zip(&widths).map(pad).collect::<String>().trim_end().into()
            }
        };
        writeln!(output, "{line}")?;
    }
    Ok(())
}
