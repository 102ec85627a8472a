//! Prints the settings of an INI file on standard input: `cargo run --bin ini < FILE`.

use std::process::ExitCode;

precede::include_parser!("ini");

enum Line<'a> {
    Section(&'a str),
    Setting(&'a str, &'a str),
}

fn settings(text: &str) -> Result<Vec<String>, String> {
    let mut section = String::new();
    let mut settings = Vec::new();
    for line in Ini::file().parse(text).map_err(|error| error.render(text))? {
        match line {
            Line::Section(name) => section = format!("{name}."),
            Line::Setting(key, value) => settings.push(format!("{section}{key} = {value}")),
        }
    }
    Ok(settings)
}

fn main() -> ExitCode {
    match std::io::read_to_string(std::io::stdin()).map_err(|error| error.to_string()).and_then(|text| settings(&text))
    {
        Ok(settings) => {
            settings.iter().for_each(|setting| println!("{setting}"));
            ExitCode::SUCCESS
        }
        Err(message) => {
            eprintln!("{message}");
            ExitCode::FAILURE
        }
    }
}

#[test]
fn reads_sections_and_settings() {
    let text = "\n; a comment\ntop=1\r\n\r\n[server] # another\nhost = example.org\n";
    assert_eq!(settings(text).unwrap(), ["top = 1", "server.host = example.org"]);
    assert!(
        settings("[a] b=1").unwrap_err().starts_with("line 1, column 5: found \"b\", expected the end of the line")
    );
}
