//! Lists that belong to the tokens of their row, as labels and masks do, and that a cut would not change.

use lcs_store::{Message, escape, message};

use crate::fields::Fields;
use crate::setting::{ANNOTATE, DROP_ABOVE};

/// Whether two columns whose first lists have these lengths run in step.
pub(crate) fn run_in_step(ours: &[usize], theirs: &[usize]) -> bool {
    // Rows may lack their labels, and lists of one item agree by chance.
    let mut pairs = ours.iter().zip(theirs).filter(|&(&a, &b)| a > 0 && b > 0);
    pairs.clone().all(|(a, b)| a == b) && pairs.any(|(&len, _)| len > 1)
}

/// The warning if the tokens at `path` are cut, but not the `others` that run in step with them.
pub(crate) fn out_of_step(path: &str, others: &[Vec<u8>]) -> Option<Message> {
    (!others.is_empty()).then(|| {
        message!(
            "only \"{}\" is cut, so the lists of the same length in {} will fall out of step \
             with it; use {} or {}",
            escape(path.as_bytes()),
            Fields::list(others),
            DROP_ABOVE,
            ANNOTATE
        )
    })
}
