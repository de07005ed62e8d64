//! The crate as its callers see it.

mod all_matches;
mod anchors;
mod control;
mod longest;
mod oracle;
mod windows;
