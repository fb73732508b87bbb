//! The search of one input.
//!
//! Blocks are cut with no regard to lines. The whole lines inside a block are scanned on their own
//! (`block`), on any thread. A searcher then takes the blocks in order, and deals with the lines
//! that cross their seams.

mod block;
mod count;
mod feed;
mod lines;
mod needed;
mod occurrences;
mod outcome;
mod per_pattern;
mod scan;
mod select;
mod session;
mod spans;
mod stage;
mod totals;
mod window;

pub use outcome::{Failure, Outcome};
use per_pattern::Tallies;
use session::Session;
pub use totals::Totals;

use crate::plan::Plan;
use crate::print::Printer;
use crate::read::{Buffer, Source};

/// Memory that a thread keeps from one input to the next.
#[derive(Default)]
pub struct Scratch {
    buffer: Buffer,
    room: stage::Room,
    tallies: Tallies,
}

/// Searches `source`, and prints all that is to be reported of it on standard output.
pub fn search(
    plan: &Plan,
    source: &dyn Source,
    scratch: &mut Scratch,
    printer: &mut Printer,
) -> Outcome {
    let mut session = Session::new(plan, printer, &mut scratch.tallies);
    if !session.has_stopped
        && let Err(error) = feed::feed(source, &mut scratch.buffer, &mut scratch.room, &mut session)
    {
        session.outcome.failure = Some(Failure::Unreadable(error));
    }
    session.finish()
}
