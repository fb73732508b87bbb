//! The search for one match.
//!
//! A needle of one byte has a search of its own. Any other goes to the fixed scouts, which end most
//! searches. Where they give up, a `Search` goes on from that window.

use super::bytes::first_of;
use super::plan::Plan;
use super::trip::Outcome;
use super::{fixed, search};
use crate::kernel::{Direction, Width};

/// The offset in bytes of the match that comes first in direction `D`.
#[inline(always)]
pub fn first<D: Direction>(haystack: &[u8], needle: &[u8], mut plan: Plan) -> Option<usize> {
    if let (&[byte], false) = (needle, plan.ignores_case) {
        return first_of::<D, 1>(haystack, [byte], Some(plan.cpu));
    }
    // The fixed scouts then start the `Search` themselves, so that the caller's code, into which this
    // is inlined, need not keep the arguments for a second call.
    plan.is_for_one_match = true;
    if plan.width != Width::One {
        // This is cheapest here, where the width is a constant.
        plan = plan.with_wide_offsets(needle);
    }
    let Outcome::Found(block) = fixed::send::<D>(haystack, needle, plan) else { return None };
    let mut window = block.start + D::first(block.mask);
    // Fixed scouts compare bytes, so their match may start inside a wide unit. A `Search` passes those.
    if plan.width.round_down(window) != window {
        window = search::first_window::<D>(haystack, needle, plan, window)?;
    }
    Some(D::mirror(window, needle.len(), haystack.len()))
}
