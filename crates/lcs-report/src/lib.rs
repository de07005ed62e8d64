#![doc = include_str!("../README.md")]

// A `report` selects what to show, and words each `document` at once, while its text is loaded. The
// `page` puts those parts together. All that comes from the inputs goes through `text`.

mod document;
mod page;
mod report;
mod text;

/// The jobs that a report listens to.
pub use lcs_jobs;
pub use report::Report;
