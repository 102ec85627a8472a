//! Fills a template in from a JSON file:
//! `cargo run --example template -- examples/data/order.txt examples/data/order.json`.

use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use precede_examples::files::{Legacy, read};
use precede_examples::json::{Json, Value};
use precede_examples::template::{explain, parse, render};

fn main() -> ExitCode {
    let paths: Vec<PathBuf> = std::env::args_os().skip(1).map(PathBuf::from).collect();
    let [template, data] = &paths[..] else {
        eprintln!("usage: template TEMPLATE DATA.json");
        return ExitCode::from(2);
    };
    match fill(template, data) {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            eprintln!("{message}");
            ExitCode::FAILURE
        }
    }
}

fn fill(template_path: &Path, data_path: &Path) -> Result<(), String> {
    let in_template = |message: String| format!("{}: {message}", template_path.display());
    let in_data = |message: String| format!("{}: {message}", data_path.display());

    let template = read(template_path, Legacy::Refuse).map_err(in_template)?;
    let nodes = parse(&template).map_err(|error| in_template(explain(&error, &template)))?;
    let json = read(data_path, Legacy::Refuse).map_err(in_data)?;
    let Value::Object(data) = Json::value().parse(&json).map_err(|error| in_data(error.render(&json)))? else {
        return Err(in_data("the data must be an object, whose members are the variables".into()));
    };
    let output = render(&nodes, &data).map_err(|error| in_template(error.render(&template)))?;

    let mut stdout = std::io::stdout();
    match stdout.write_all(output.as_bytes()).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(error.to_string()),
        _ => Ok(()),
    }
}
