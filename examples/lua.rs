//! Parses Lua 5.4 files to a typed tree: `cargo run --release --example lua -- [--parallel] FILE…`.

use std::process::ExitCode;

use precede_examples::files::{Legacy, check_each, render_all};
use precede_examples::lua::{Lua, without_shebang};

fn main() -> ExitCode {
    check_each("lua", Legacy::Latin1, |text, parallel| {
        let text = without_shebang(text);
        let parsed = if parallel { Lua::block().parse_parallel(text) } else { Lua::block().parse(text) };
        let block = parsed.map_err(|_| render_all(&Lua::block().recovering().parse(text).1, text))?;
        Ok(format!("top-level statements {}", block.statements.len() + usize::from(block.result.is_some())))
    })
}
