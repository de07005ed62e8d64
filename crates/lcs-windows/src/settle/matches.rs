//! The steps of settling in a search for matches, where a link only tells where to start comparing.

use super::group::{Packed, for_each_pair};
use super::link::UNCOMPARED;
use super::{Linker, Pivot, Queue};
use crate::Symbol;
use crate::round::Pass;
use crate::select::Offsets;
use crate::text::{Texts, Widths, agree_ahead, agree_behind};

pub(crate) fn link_pairs<S: Symbol>(group: &[Packed], _: Texts<S>, links: &mut Linker<S>) {
    for_each_pair(group, |x, y, _| links.add_pair(x, y, UNCOMPARED));
}

/// A match has no fixed length. One that starts in the equal part may be longer with another source,
/// so its start also goes on to the group with the same mismatch on the right.
pub(crate) fn compare<S: Symbol>(
    pivot: &mut Pivot<S>,
    queue: &mut Queue<S>,
    links: &mut Linker<S>,
) {
    let pass @ Pass { text, rule, .. } = links.pass;
    while let Some(member) = queue.pop(pass) {
        if member.position == pivot.position {
            continue;
        }
        let Offsets { least, greatest } = member.offsets;
        let (before, after) = text.around_in_extent(member.position);
        let left = agree_behind(before, pivot.around.0, greatest + 1);
        let right = agree_ahead(after, pivot.around.1, rule.reach);
        let end = if right < rule.reach.min(after.len()) { left.min(greatest) + 1 } else { 0 };
        queue.pass_on_mismatches(member, (before, after), Widths { left, right }, least..end);
        let starts_here = (least..=greatest).contains(&left) && left + right >= rule.window;
        if starts_here || right == rule.reach {
            links.add(member.position, pivot.position, UNCOMPARED);
        }
    }
}
