//! The binary, under a real editor.

use std::path::Path;
use std::process::{Command, Stdio};

#[test]
#[ignore = "needs Debian's neovim"]
fn neovim_uses_every_feature() {
    let home = Path::new(env!("CARGO_TARGET_TMPDIR")).join("neovim");
    std::fs::create_dir_all(&home).unwrap();
    let output = Command::new("nvim")
        .args(["--headless", "--clean", "-n", "-c", "lua dofile(vim.env.SCRIPT)", "-c", "cquit"])
        .env("SCRIPT", concat!(env!("CARGO_MANIFEST_DIR"), "/tests/editor/neovim.lua"))
        .env("SERVER", env!("CARGO_BIN_EXE_lua-server"))
        .envs(["XDG_CACHE_HOME", "XDG_DATA_HOME", "XDG_STATE_HOME"].map(|name| (name, &home)))
        .current_dir(&home)
        .stdin(Stdio::null())
        .output()
        .expect("nvim runs");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
}
