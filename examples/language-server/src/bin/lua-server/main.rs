//! A language server for Lua, on standard input and output.

mod lua;

use std::error::Error;
use std::io::{stdin, stdout};

fn main() -> Result<(), Box<dyn Error>> {
    language_server::serve_streams(&lua::LUA, stdin().lock(), stdout().lock())
}
