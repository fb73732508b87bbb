//! The search for one match.

use super::bytes::first_of;
use super::plan::Plan;
use super::{fixed, search};
use crate::kernel::{Direction, Width};

/// The offset in bytes of the match that comes first in direction `D`.
#[inline(always)]
pub fn first<D: Direction>(haystack: &[u8], needle: &[u8], mut plan: Plan) -> Option<usize> {
    if let (&[byte], false) = (needle, plan.ignores_case) {
        return first_of::<D, 1>(haystack, [byte], Some(plan.cpu));
    }
    plan.is_for_one_match = true;
    if plan.width != Width::One {
        // This is cheapest here, where the width is a constant.
        plan = plan.with_wide_offsets(needle);
    }
    let mut window = fixed::send::<D>(haystack, needle, plan).pop::<D>()?;
    // Fixed scouts compare bytes, which now and then match from inside a wide unit.
    if plan.width.round_down(window) != window {
        window = search::first_window::<D>(haystack, needle, plan, window)?;
    }
    Some(D::mirror(window, needle.len(), haystack.len()))
}
