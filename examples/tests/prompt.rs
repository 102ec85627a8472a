//! The prompt example, driven through a pseudo-terminal. `cargo test` builds it first.

#![cfg(unix)]

use std::process::Command;

#[test]
fn the_prompt_continues_lines_completes_words_and_reports_errors() {
    let mut command =
        Command::new(std::env::current_exe().unwrap().parent().unwrap().with_file_name("examples").join("prompt"));
    command.env("TERM", "xterm");
    let mut terminal = rexpect::session::spawn_command(command, Some(30_000)).unwrap();
    terminal.exp_string(">>> ").unwrap();
    for (keys, answers) in [
        ("let greeting = \"hello\r", &["... "][..]),
        ("there\"\r", &[">>> "]),
        ("len\t(gr\t) * /* 2 )\r", &["... "]),
        ("*/ 3\r", &["33\r\n", ">>> "]),
        ("if 1 < 2\r", &["... "]),
        ("t\t gre\t e\t 0\r", &["\"hello\\nthere\"\r\n", ">>> "]),
        ("1 + )\r", &["error: line 1, column 5: found \")\"", ">>> "]),
    ] {
        terminal.send(keys).unwrap();
        terminal.flush().unwrap();
        for answer in answers {
            terminal.exp_string(answer).unwrap();
        }
    }
    terminal.send_control('d').unwrap();
    terminal.exp_eof().unwrap();
}
