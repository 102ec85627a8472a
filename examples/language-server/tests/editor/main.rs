//! The server as an editor sees it. These are one program, since each takes time to link.

mod changes;
mod client;
mod features;
mod lists;
#[path = "../../src/bin/lua-server/lua.rs"]
mod lua;
mod neovim;
mod protocol;
