//! What the writers need to know about the longest match.

use super::located::Located;
use lcs_input::{Format, Scheme};

/// The result of a search for one longest match.
pub(crate) struct Answer<'a> {
    /// The match and its content.
    pub(crate) best: Option<(Located<'a>, &'a [u8])>,
    pub(crate) is_final: bool,
    pub(crate) scheme: Scheme,
    /// The name and the format of A and of B, if those are the inputs.
    pub(crate) names: Option<[(&'a str, Format); 2]>,
    /// What was sought, and its least length.
    pub(crate) sought: (&'a str, usize),
}
