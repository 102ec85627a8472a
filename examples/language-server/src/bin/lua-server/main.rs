//! A language server for Lua, on standard input and output.

mod lua;

use std::error::Error;

use lsp_server::Connection;

fn main() -> Result<(), Box<dyn Error>> {
    let (connection, threads) = Connection::stdio();
    let outcome = language_server::serve(&lua::LUA, connection);
    // This writes the last answers. Its error comes first, since unreadable input is what ends the loop.
    threads.join()?;
    outcome
}
