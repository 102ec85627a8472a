//! `prefix`, a failed parse and `max_height`, from a small grammar with cheap actions to a large one.

use precede_benches_support::calls;
use precede_benches_support::race::heading;
use precede_examples::json::Json;
use precede_examples::lua::Lua;

use crate::arithmetic::Calc;
use crate::inputs::{self, Files};

pub fn run(files: &Files) {
    heading("The time of other calls, over that of `parse`", &calls::COLUMNS);
    calls!("arithmetic, 1 MB", Calc::expr(), inputs::arithmetic(1_000_000, " "), ")");
    calls!("arithmetic, 20 bytes", Calc::expr(), "2 * (31 + -4) - 1000", ")");
    calls!("JSON, 2 MB", Json::value(), inputs::records(2_000_000, false), "]");
    calls!("JSON, 20 bytes", Json::value(), r#"{"id":17,"ok":[1.5]}"#, "]");
    let (name, lua) = files.lua(2_000_000);
    calls!(format!("2 MB of {name}"), Lua::block(), lua, ")");
    calls!("Lua, one line", Lua::block(), "if n > 1 then t[n] = f(n - 1, 'x') end", ")");
    precede_benches_yacc::text::calls();
}
