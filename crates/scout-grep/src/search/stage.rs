//! Carrying blocks in order from the file's bytes to the text that is searched.

use std::ops::ControlFlow;

use super::block::{Prepared, Setting};
use super::session::Session;
use crate::decode::{Decoder, Detected, OffsetMap, Unwrapper};
use crate::hints::{Edges, Evidence, Inspector, Layer, Seam};

/// Memory that serves one input after another.
#[derive(Default)]
pub struct Room {
    decoded: Vec<u8>,
    unwrapped: Vec<u8>,
    prepared: Prepared,
    saved_edges: Edges,
    /// In the file's own bytes.
    saved_seam: Seam,
    /// In the text, if that is not the file's own bytes.
    text_seam: Seam,
}

pub struct Stage<'a> {
    pub inspector: Option<Inspector<'a>>,
    /// What the file's bytes are to the search.
    pub layer: Layer,
    /// The file offset of the next block.
    pub offset: u64,
    decoder: Option<Decoder>,
    keeps_offsets: bool,
    unwrapper: Option<Unwrapper>,
    room: &'a mut Room,
}

impl<'a> Stage<'a> {
    /// The blocks will start after `mark`.
    pub fn new<'p: 'a>(
        file: Detected,
        mark: &[u8],
        evidence: &'a Evidence,
        room: &'a mut Room,
        session: &mut Session<'p, '_>,
    ) -> Self {
        let (plan, matcher) = (session.plan, &session.plan.matcher);
        let mapped = file.charset.filter(|_| plan.needs_offsets());
        session.printer.offsets = OffsetMap::new(mark.len(), mapped);
        room.saved_seam.reset();
        room.text_seam.reset();
        let mut stage = Self {
            inspector: plan.hints.as_ref().map(|hints| Inspector {
                hints,
                matcher,
                file,
                evidence,
            }),
            layer: if file.charset.is_some() || plan.unwrap { Layer::Saved } else { Layer::Plain },
            offset: 0,
            decoder: file.charset.map(Decoder::new),
            keeps_offsets: mapped.is_some(),
            unwrapper: plan.unwrap.then(Unwrapper::default),
            room,
        };
        stage.inspect_saved(mark);
        stage.offset = mark.len() as u64;
        stage
    }

    fn inspect_saved(&mut self, bytes: &[u8]) {
        if let Some(inspector) = self.inspector.filter(|_| !bytes.is_empty()) {
            let Room { saved_edges, saved_seam, .. } = self.room;
            inspector.block(inspector.piece(bytes, self.offset, self.layer), saved_edges);
            inspector.cross(saved_seam, saved_edges, self.layer);
        }
    }

    /// Decodes, prepares and searches a block, all on this thread.
    pub fn pass(
        &mut self,
        bytes: &mut [u8],
        is_last: bool,
        session: &mut Session,
    ) -> ControlFlow<()> {
        let mut setting =
            Setting { inspector: self.inspector, layer: self.layer, offset: self.offset };
        if self.layer == Layer::Saved {
            self.inspect_saved(bytes);
            (setting.layer, setting.offset) = (Layer::Searched, session.position);
        }
        self.offset += bytes.len() as u64;
        let Room { decoded, unwrapped, prepared, saved_seam, text_seam, .. } = self.room;
        let (mut text, offsets) = (bytes, &mut session.printer.offsets);
        if let Some(decoder) = &mut self.decoder {
            decoder.decode(text, is_last, decoded, self.keeps_offsets.then_some(offsets));
            text = decoded;
        }
        session.line_ends.take(text);
        if let Some(unwrapper) = &mut self.unwrapper {
            unwrapper.unwrap(text, is_last, unwrapped, offsets);
            text = unwrapped;
        }
        if text.is_empty() {
            return ControlFlow::Continue(());
        }
        prepared.prepare(session.plan, text, session.position == 0, setting);
        let seam = if self.layer == Layer::Plain { saved_seam } else { text_seam };
        search(text, prepared, self.inspector.map(|i| (i, seam, setting.layer)), session)
    }

    /// Searches a block of the file's own bytes, which another thread may have prepared.
    pub fn pass_prepared(
        &mut self,
        text: &[u8],
        prepared: &Prepared,
        session: &mut Session,
    ) -> ControlFlow<()> {
        let inspection = self.inspector.map(|i| (i, &mut self.room.saved_seam, Layer::Plain));
        search(text, prepared, inspection, session)
    }

    pub fn finish(self) {
        if let Some(inspector) = self.inspector {
            inspector.finish(&self.room.saved_seam, self.layer);
        }
    }
}

fn search(
    text: &[u8],
    prepared: &Prepared,
    inspection: Option<(Inspector, &mut Seam, Layer)>,
    session: &mut Session,
) -> ControlFlow<()> {
    session.take(text, prepared)?;
    if let Some((inspector, seam, layer)) = inspection {
        if session.outcome.has_match {
            inspector.evidence.note_match();
        }
        inspector.cross(seam, &prepared.edges, layer);
    }
    ControlFlow::Continue(())
}
