//! Anchors: choosing them, and finding the longest match through them.
//!
//! A common substring is *anchored* if it has an occurrence in each text with an anchor at the
//! same offset. The paper picks O(n/ℓ) anchors that do this for every common substring of length
//! at least ℓ, and then solves the anchored problem.
//!
//! ```
//! use lcs_tradeoff::anchors::{DeterministicAnchors, longest_anchored, select_anchors};
//!
//! let (a, b) = (&b"to be or not to be"[..], &b"or not to bee"[..]);
//! let [in_a, in_b] = [a, b].map(|text| select_anchors(&DeterministicAnchors::new(), text, 8));
//! assert_eq!(longest_anchored(a, b, &in_a, &in_b)?.unwrap().len, 12);
//! # Ok::<(), lcs_tradeoff::anchors::AnchorError>(())
//! ```

mod from_set;
mod lcas;
mod periodic;
mod selector;
mod selectors;

pub use from_set::SetAnchors;
pub(crate) use lcas::AnchorTries;
pub use lcas::{AnchorError, longest_anchored};
pub(crate) use periodic::anchors_of_run;
pub use periodic::periodic_anchors;
pub(crate) use selector::Selection;
pub use selector::{AnchorSelector, select_anchors};
pub use selectors::{DeterministicAnchors, DifferenceCoverAnchors, LasVegasAnchors};
