//! LALRPOP's verdict on a grammar.
//!
//! It may take minutes to explain a conflict, and cannot be told not to. But it writes its report
//! first. So it runs in a process of its own, which is ended once the report shows a failure.

use std::path::Path;
use std::process::{Command, ExitCode, Stdio};
use std::time::{Duration, Instant};
use std::{env, fs, thread};

/// The argument before a file, which makes this program [`run`].
pub const FLAG: &str = "--lalrpop";

/// On a few small grammars, LALRPOP builds states for many minutes.
const PATIENCE: Duration = Duration::from_secs(10);

pub fn run(file: &str) -> ExitCode {
    let result = lalrpop::Configuration::new().force_build(true).emit_report(true).process_file(file);
    if result.is_ok() { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

/// Whether the grammar has no conflict, or `None` if that takes too long. Any other error is a fault of ours, and panics.
pub fn takes(grammar: &str, folder: &Path) -> Option<bool> {
    let (file, report) = (folder.join("grammar.lalrpop"), folder.join("grammar.report"));
    fs::write(&file, grammar).unwrap();
    fs::write(&report, "").unwrap();
    let mut command = Command::new(env::current_exe().unwrap());
    let mut child = command.arg(FLAG).arg(&file).env_remove("OUT_DIR").stdout(Stdio::null()).spawn().unwrap();
    let start = Instant::now();
    loop {
        let status = child.try_wait().unwrap();
        let has_failed = fs::read_to_string(&report).unwrap().contains("\nFailure\n");
        if has_failed || start.elapsed() > PATIENCE {
            child.kill().unwrap();
            child.wait().unwrap();
            return has_failed.then_some(false);
        }
        if let Some(status) = status {
            assert!(status.success(), "LALRPOP refuses this, and not for a conflict:\n{grammar}");
            return Some(true);
        }
        thread::sleep(Duration::from_millis(2));
    }
}
