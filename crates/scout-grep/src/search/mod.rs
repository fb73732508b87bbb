//! The search of one input.
//!
//! Blocks are cut with no regard to lines. The whole lines inside a block are scanned on their own
//! (`block`), on any thread. A searcher then takes the blocks in order, and deals with the lines
//! that cross their seams.

mod block;
mod count;
mod feed;
mod filter;
mod lines;
mod needed;
mod occurrences;
mod open_line;
mod outcome;
mod per_pattern;
mod scan;
mod select;
mod session;
mod spans;
mod stage;
mod totals;
mod window;

use std::io;
use std::ops::ControlFlow;

pub use outcome::{Failure, Outcome};
use scout_search::multi::Tally;
use session::Session;
pub use totals::Totals;

use crate::decode::SAMPLE_SIZE;
use crate::hints::Cause;
use crate::plan::Plan;
use crate::print::{Name, Outlet, Printer};
use crate::read::{Blocks, Buffer, Source};
use crate::unpack::{Unpacked, Unpacker};

/// Memory that a thread keeps from one input to the next.
#[derive(Default)]
pub struct Scratch {
    buffer: Buffer,
    output: Vec<u8>,
    room: stage::Room,
    tally: Option<Tally>,
}

/// Takes the results of an input, which may hold many files.
pub trait Results: Outlet {
    /// `output` is the end of the file's output, which has not been sent.
    fn finish_file(&mut self, name: Name, output: &[u8], outcome: Outcome);
}

/// Searches the input at `path`, or each file in it. If it is not wanted itself, only its members are.
pub fn search(
    plan: &Plan,
    source: &dyn Source,
    path: &[u8],
    is_wanted: bool,
    scratch: &mut Scratch,
    results: &mut dyn Results,
) {
    let Scratch { buffer, output, room, tally } = scratch;
    let visit = &mut |member: Option<&[u8]>, file: io::Result<Unpacked>| {
        let name = Name { path, member };
        let outcome = file.map_or_else(Outcome::unreadable, |file| {
            let mut printer = Printer::new(&plan.format, name, output, results);
            search_file(file, room, Session::new(plan, &mut printer, tally))
        });
        results.finish_file(name, output, outcome);
        output.clear();
        outcome::stop_if(results.is_closed())
    };
    let buffer = buffer.aligned(plan.block_size.max(SAMPLE_SIZE));
    let _: ControlFlow<()> = if plan.max_count == 0 && !plan.unpacking.archives {
        // As in grep, nothing is read.
        let nothing = &mut io::empty();
        let blocks = Blocks::new(nothing, false, buffer);
        visit(None, Ok(Unpacked { blocks, source: None, unopened: None }))
    } else {
        let admits = &|member: &[u8]| plan.inputs.rules.admit_member(member);
        Unpacker { options: plan.unpacking, buffer, admits, visit }
            .open_input(source, path, is_wanted)
    };
}

fn search_file(file: Unpacked, room: &mut stage::Room, mut session: Session) -> Outcome {
    let Unpacked { blocks, source, unopened } = file;
    session.outcome.hints.extend(unopened.map(Cause::Packed));
    if !session.has_stopped
        && let Err(error) = feed::feed(blocks, source, room, &mut session)
    {
        session.outcome.failure = Some(Failure::Unreadable(error));
    }
    let outcome = session.finish();
    // No place in a packed file answers to the end of a line.
    Outcome { resume_at: outcome.resume_at.filter(|_| source.is_some()), ..outcome }
}
