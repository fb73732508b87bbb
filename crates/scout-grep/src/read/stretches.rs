//! Reading a large input on several threads, each of which takes a stretch of blocks at a time.
//!
//! A block may be scanned where it lies in the system's cache. The scan copies out the parts that
//! will be needed, and only the copy is used later, so a file that shrinks meanwhile cannot spoil
//! the output.
//!
//! Reading alone would be simpler, but copies every byte: it takes 1.2 to 1.5 times as long on the
//! `rare`, `common` and `one-thread` groups of `bench/run command`. A mapping that is copied whole
//! is slower still.

use std::collections::VecDeque;
use std::io;
use std::ops::{ControlFlow, Range};
use std::sync::Mutex;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use super::{Buffer, Ending, Sharing, Sizes, Source, SourceReader, fill};
use crate::turn::{Turn, lock};

/// Mapped pages count as our memory, but each release interrupts every thread.
const RELEASE_SIZE: u64 = 16 << 20;
/// A thread whose turn has not come reads ahead, while all together hold no more than this. Each
/// stretch may be both mapped and copied, and all must fit the memory limit.
const MOST_STRETCHES: usize = 6;

/// What the notes on one stretch should take, since dense matches make them larger than the text.
const NOTES_BUDGET: usize = 1 << 20;

/// Reads `source` from `start` to its end. `prepare` gets each block, its offset and the room for
/// its copy, on any thread, and returns the size of its notes. `consume` gets the copies in file
/// order.
pub fn in_parallel<Notes: Default>(
    source: &dyn Source,
    start: u64,
    Sharing { threads, sizes }: Sharing,
    prepare: impl Fn(&[u8], u64, &mut [u8], &mut Notes) -> usize + Sync,
    consume: impl FnMut(&[u8], &Notes) -> ControlFlow<()> + Send,
) -> io::Result<()> {
    // The turn is the offset of the stretch that is due.
    let (unclaimed, turn) = (AtomicU64::new(start), Turn::default());
    turn.advance_to(start);
    let shared = Mutex::new((consume, Ok(())));
    let pass_on = |stretch: &mut Stretch<Notes>| {
        let mut shared = lock(&shared);
        let (consume, result) = &mut *shared;
        if stretch.blocks().try_for_each(|(copy, notes)| consume(copy, notes)).is_break() {
            return turn.close();
        }
        if let Some(ending) = stretch.ending.take() {
            *result = ending;
            return turn.close();
        }
        drop(shared);
        let end = stretch.loaded.end;
        // Within the turn, so that releases cannot fall behind.
        if end.is_multiple_of(RELEASE_SIZE) {
            source.release(end - RELEASE_SIZE..end);
        }
        turn.advance_to(end);
    };
    let threads = threads.min(MOST_STRETCHES);
    let most_held = MOST_STRETCHES / threads;
    turn.run_on_threads(threads, || {
        let (mut size, mut buffer) = (sizes.block, Buffer::default());
        let (mut held, mut spare) = (VecDeque::<Stretch<Notes>>::new(), Vec::new());
        while !turn.is_closed() {
            let must_wait =
                held.len() == most_held || held.back().is_some_and(|last| last.ending.is_some());
            let is_due = held.front().is_some_and(|first| turn.has_come(first.loaded.start));
            if (must_wait || is_due)
                && let Some(mut stretch) = held.pop_front()
            {
                if turn.wait_for(stretch.loaded.start) {
                    pass_on(&mut stretch);
                }
                spare.push(stretch);
                continue;
            }
            let mut stretch = spare.pop().unwrap_or_else(|| Stretch::new(sizes));
            let place = claim(&unclaimed, size as u64);
            let is_whole = place.end - place.start == sizes.stretch as u64;
            if !(is_whole && stretch.peek(source, place.clone(), &prepare)) {
                stretch.read(source, place, &mut buffer, &prepare);
            }
            size = stretch.next_size(size);
            held.push_back(stretch);
        }
    });
    std::mem::replace(&mut lock(&shared).1, Ok(()))
}

/// Takes the bytes up to the next multiple of `size`.
fn claim(unclaimed: &AtomicU64, size: u64) -> Range<u64> {
    let end = |start: u64| (start + 1).next_multiple_of(size);
    let (Ok(start) | Err(start)) = unclaimed.fetch_update(Relaxed, Relaxed, |at| Some(end(at)));
    start..end(start)
}

/// Blocks end at multiples of their size in the file, whichever stretch they fall in.
fn cut(place: Range<u64>, block: usize) -> impl Iterator<Item = Range<usize>> {
    let (lead, length) =
        ((place.start % block as u64) as usize, (place.end - place.start) as usize);
    let starts = (0..lead + length).step_by(block);
    starts.map(move |start| start.saturating_sub(lead)..length.min(start + block - lead))
}

struct Stretch<Notes> {
    sizes: Sizes,
    copy: Vec<u8>,
    notes: Vec<Notes>,
    notes_size: usize,
    /// The part of the file that has been prepared.
    loaded: Range<u64>,
    ending: Ending,
}

impl<Notes: Default> Stretch<Notes> {
    fn new(sizes: Sizes) -> Self {
        Self {
            sizes,
            copy: vec![0; sizes.stretch],
            notes: (0..sizes.stretch / sizes.block).map(|_| Notes::default()).collect(),
            notes_size: 0,
            loaded: 0..0,
            ending: None,
        }
    }

    /// Stretches grow from `size` only while their notes are small.
    fn next_size(&self, size: usize) -> usize {
        let length = (self.loaded.end - self.loaded.start) as usize;
        match self.notes_size.saturating_mul(size / length.max(1)) {
            expected if expected > NOTES_BUDGET => self.sizes.block.max(size / 2),
            expected if expected > NOTES_BUDGET / 2 => size,
            _ => self.sizes.stretch.min(size * 2),
        }
    }

    /// Prepares the blocks of `place` where they lie. Returns false if they must be read after all.
    fn peek(
        &mut self,
        source: &dyn Source,
        place: Range<u64>,
        prepare: impl Fn(&[u8], u64, &mut [u8], &mut Notes) -> usize,
    ) -> bool {
        (self.loaded, self.notes_size) = (place.clone(), 0);
        source.peek(place.clone(), &mut |bytes| {
            for (block, notes) in cut(place.clone(), self.sizes.block).zip(&mut self.notes) {
                let offset = place.start + block.start as u64;
                self.notes_size +=
                    prepare(&bytes[block.clone()], offset, &mut self.copy[block], notes);
            }
        })
    }

    /// Reads and prepares the blocks of `place`, as far as the input goes.
    fn read(
        &mut self,
        source: &dyn Source,
        place: Range<u64>,
        buffer: &mut Buffer,
        prepare: impl Fn(&[u8], u64, &mut [u8], &mut Notes) -> usize,
    ) {
        (self.loaded, self.notes_size) = (place.start..place.start, 0);
        for (block, notes) in cut(place, self.sizes.block).zip(&mut self.notes) {
            let buffer = &mut buffer.aligned(self.sizes.block)[..block.len()];
            let (length, ending) =
                fill(&mut SourceReader { source, offset: self.loaded.end }, false, buffer);
            let copy = &mut self.copy[block][..length];
            self.notes_size += prepare(&buffer[..length], self.loaded.end, copy, notes);
            self.loaded.end += length as u64;
            if ending.is_some() {
                self.ending = ending;
                return;
            }
        }
    }

    fn blocks(&self) -> impl Iterator<Item = (&[u8], &Notes)> {
        let blocks = cut(self.loaded.clone(), self.sizes.block);
        blocks.map(|block| &self.copy[block]).zip(&self.notes).filter(|(copy, _)| !copy.is_empty())
    }
}
