//! The `precede` command.

fn main() -> std::process::ExitCode {
    precede_cli::main()
}
