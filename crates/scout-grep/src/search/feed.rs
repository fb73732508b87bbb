//! Reading an input's blocks, through its decompressor or on several threads, for the search.

use std::io;

use super::block::{Prepared, Setting};
use super::session::Session;
use super::stage::{Room, Stage};
use crate::decode::SAMPLE_SIZE;
use crate::decompress::{Compression, Decompressed};
use crate::hints::{Cause, Evidence, Layer};
use crate::read::{self, Buffer, Ending, Sharing, Source};

pub fn feed(
    source: &dyn Source,
    buffer: &mut Buffer,
    room: &mut Room,
    session: &mut Session,
) -> io::Result<()> {
    let plan = session.plan;
    let buffer = buffer.aligned(plan.block_size.max(SAMPLE_SIZE));
    let (length, ending) = read_start(source, buffer, session);
    let compression = Compression::of(&buffer[..length]);
    if !plan.decompress || compression.is_none() {
        let cause = compression.filter(|_| plan.hints.is_some()).map(Cause::Compressed);
        session.outcome.hints.extend(cause);
        return feed_from(source, buffer, (length, ending), room, session);
    }
    let rest = source.rest(length as u64)?;
    let source = &Decompressed::new(&buffer[..length], rest, source.is_live())?;
    let (length, ending) = read_start(source, buffer, session);
    if plan.hints.is_some() && Compression::of(&buffer[..length]).is_some() {
        session.outcome.hints.push(Cause::CompressedTwice);
    }
    let result = feed_from(source, buffer, (length, ending), room, session);
    // No place in the compressed file answers to the end of a line.
    session.outcome.resume_at = None;
    result
}

/// Reads enough to tell how the input was saved.
fn read_start(source: &dyn Source, buffer: &mut [u8], session: &Session) -> (usize, Ending) {
    let is_too_short = |start: &[u8]| {
        session.plan.decoding.needs_more_than(start) || Compression::may_follow(start)
    };
    let (mut length, mut ending) = read::fill(source, buffer, 0);
    while ending.is_none() && is_too_short(&buffer[..length]) {
        let more;
        (more, ending) = read::fill(source, &mut buffer[length..], length as u64);
        length += more;
    }
    (length, ending)
}

/// Goes on from the first `length` bytes, which are in `buffer`.
fn feed_from(
    source: &dyn Source,
    buffer: &mut [u8],
    (mut length, mut ending): (usize, Ending),
    room: &mut Room,
    session: &mut Session,
) -> io::Result<()> {
    let (plan, block_size) = (session.plan, session.plan.block_size);
    if plan.format.initial_tab {
        session.printer.align_numbers(source.size());
    }
    let file = plan.decoding.detect(&buffer[..length], ending.is_some());
    let evidence = Evidence::default();
    let mut stage = Stage::new(file, &buffer[..file.mark_length], &evidence, room, session);

    let (mut start, mut offset) = (file.mark_length, 0);
    let mut may_be_large = length >= block_size && stage.layer == Layer::Plain;
    let result = 'blocks: loop {
        session.printer.note_read(length);
        for bytes in buffer[start..length].chunks_mut(block_size) {
            if stage.pass(bytes, false, session).is_break() {
                return Ok(());
            }
            if std::mem::take(&mut may_be_large)
                && let Some(sharing) = source.claim_threads()
            {
                break 'blocks feed_in_parallel(source, sharing, &mut stage, session);
            }
        }
        if let Some(result) = ending {
            let _ = stage.pass(&mut [], true, session);
            break result;
        }
        if source.is_live() || plan.line_buffered {
            session.printer.flush();
        }
        (start, offset) = (0, offset + length as u64);
        (length, ending) = read::fill(source, buffer, offset);
    };
    if !session.has_stopped {
        stage.finish();
        session.outcome.hints.extend(evidence.causes());
    }
    result
}

fn feed_in_parallel(
    source: &dyn Source,
    sharing: Sharing,
    stage: &mut Stage,
    session: &mut Session,
) -> io::Result<()> {
    let (plan, inspector) = (session.plan, stage.inspector);
    let prepare = |text: &[u8], offset, copy: &mut [u8], prepared: &mut Prepared| {
        prepared.prepare_copy(plan, text, copy, Setting { inspector, layer: Layer::Plain, offset });
        prepared.size()
    };
    read::in_parallel(source, stage.offset, sharing, prepare, |text, prepared| {
        session.printer.note_read(text.len());
        let flow = stage.pass_prepared(text, prepared, session);
        if plan.line_buffered {
            session.printer.flush();
        }
        flow
    })
}
