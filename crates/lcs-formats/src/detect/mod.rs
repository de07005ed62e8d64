//! Tells what each file is, and chooses one way to read them all.

mod applicable;
mod choice;
mod container;
mod conventions;
mod differences;
mod profile;
mod sniff;

pub use choice::Choice;
pub(crate) use container::is_table;
pub use profile::Profile;
pub(crate) use sniff::{ENOUGH, Look};
