//! A library without `std` that uses a generated parser.

#![no_std]

extern crate alloc;

use alloc::vec::Vec;

precede::grammar! {
    parser Command;
    error core::num::ParseIntError;

    skip r"\s+";
    token NUMBER = r"[0-9]+" unless r"[a-z]";
    contextual "send";

    pub Send: Vec<u8> { "send" Byte ++ "," }
    Byte: u8 { n:NUMBER => n.parse()? }
}

/// The bytes of a `send` command.
pub fn payload(line: &str) -> Result<Vec<u8>, impl core::error::Error> {
    Command::send().parse(line)
}

/// The same, and how many errors had to be passed over.
pub fn lenient_payload(line: &str) -> (Option<Vec<u8>>, usize) {
    let (bytes, errors) = Command::send().recovering().parse(line);
    (bytes, errors.len())
}

/// Where the `n`th number stands, whatever else is wrong.
pub fn place(line: &str, n: usize) -> Option<core::ops::Range<usize>> {
    Command::send().tree(line).root().children().filter(|node| node.name() == "Byte").nth(n).map(precede::Node::span)
}

#[cfg(all(feature = "bare", not(test)))]
#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {
        core::hint::spin_loop();
    }
}

#[test]
fn parses_a_command() {
    assert_eq!(payload("send 1, 255").ok(), Some(alloc::vec![1, 255]));
    assert!(payload("send 256").is_err());
    assert_eq!(lenient_payload("1, 2"), (Some(alloc::vec![1, 2]), 1));
    assert_eq!(place("1, 22", 1), Some(3..5));
}
