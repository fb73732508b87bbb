//! Giving the search a file's blocks, which several threads may read if it is large.

use std::io;

use super::block::{Prepared, Setting};
use super::session::Session;
use super::stage::{Room, Stage};
use crate::hints::{Evidence, Layer};
use crate::plan::Report;
use crate::read::{self, Blocks, Sharing, Source};

/// `source` is present if `blocks` are its own bytes.
pub fn feed(
    mut blocks: Blocks,
    source: Option<&dyn Source>,
    room: &mut Room,
    session: &mut Session,
) -> io::Result<()> {
    let (plan, block_size) = (session.plan, session.plan.block_size);
    if plan.format.initial_tab {
        session.printer.align_numbers(source.and_then(Source::size));
    }
    blocks.extend_while(|start| plan.decoding.needs_more_than(start));
    let file = plan.decoding.detect(blocks.bytes(), blocks.ending.is_some());
    let (evidence, mark) = (Evidence::default(), &blocks.bytes()[..file.mark_length]);
    if session.printer.is_filter() && file.charset.is_none() {
        session.printer.bytes(mark);
    }
    let mut stage = Stage::new(file, mark, &evidence, room, session);

    let mut start = file.mark_length;
    let may_be_large = blocks.bytes().len() >= block_size && stage.layer == Layer::Plain;
    let mut shareable = source.filter(|_| may_be_large && plan.report != Report::Filtered);
    let result = 'blocks: loop {
        session.printer.note_read(blocks.bytes().len());
        for bytes in blocks.bytes_mut()[start..].chunks_mut(block_size) {
            if stage.pass(bytes, false, session).is_break() {
                return Ok(());
            }
            if let Some(source) = shareable.take()
                && let Some(sharing) = source.claim_threads()
            {
                break 'blocks feed_in_parallel(source, sharing, &mut stage, session);
            }
        }
        if let Some(result) = blocks.ending.take() {
            let _ = stage.pass(&mut [], true, session);
            break result;
        }
        if blocks.is_live || plan.line_buffered {
            session.printer.flush();
        }
        start = 0;
        blocks.advance();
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
