//! The `lcs` command.

fn main() {}
