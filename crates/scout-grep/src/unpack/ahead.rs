//! Decoding a long input on a thread beside the search.

use std::io::{self, Cursor, Read};
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;

use crate::read::{Ending, fill};

/// Each chunk costs the decoder the time to wake the search. An input gets its thread only after
/// this much, since a small one is done before a thread would start (`small-gzip` in `bench/run command`).
const CHUNK_SIZE: usize = 1 << 20;
/// How far the decoder may run ahead of the search.
const CHUNKS: usize = 3;

pub struct Ahead<R> {
    /// Until the thread has it.
    reader: Option<R>,
    length_read: usize,
    is_live: bool,
    queue: Option<Queue>,
}

struct Queue {
    filled: Receiver<(Vec<u8>, usize, Ending)>,
    spent: Sender<Vec<u8>>,
    chunk: io::Take<Cursor<Vec<u8>>>,
    /// What comes after that chunk.
    ending: Ending,
}

impl<R: Read + Send + 'static> Ahead<R> {
    pub fn new(reader: R, is_live: bool) -> Self {
        Self { reader: Some(reader), length_read: 0, is_live, queue: None }
    }

    /// The thread is never waited for, since it may itself be waiting on a pipe. It ends once it
    /// finds that nobody reads what it decodes. If the system grants none, nothing changes.
    fn start_thread(&mut self) {
        let ((to_search, filled), (spent, empty)) = (mpsc::channel(), mpsc::channel::<Vec<u8>>());
        let ((hand_over, handed), is_live) = (mpsc::channel::<R>(), self.is_live);
        let decode = move || {
            let mut reader = handed.recv().ok()?;
            loop {
                let mut buffer = empty.recv().ok()?;
                buffer.resize(CHUNK_SIZE, 0);
                let (length, ending) = fill(&mut reader, is_live, &mut buffer);
                let has_ended = ending.is_some();
                to_search.send((buffer, length, ending)).ok()?;
                if has_ended {
                    return Some(());
                }
            }
        };
        if thread::Builder::new().spawn(decode).is_ok() {
            let _ = self.reader.take().map(|reader| hand_over.send(reader));
            // One more buffer comes from the search, which hands back its first, empty chunk.
            for _ in 1..CHUNKS {
                let _ = spent.send(Vec::new());
            }
            let chunk = Cursor::default().take(0);
            self.queue = Some(Queue { filled, spent, chunk, ending: None });
        }
    }
}

impl<R: Read + Send + 'static> Read for Ahead<R> {
    fn read(&mut self, room: &mut [u8]) -> io::Result<usize> {
        let Some(reader) = &mut self.reader else {
            return self.queue.as_mut().map_or(Ok(0), |queue| queue.read(room));
        };
        let length = reader.read(room)?;
        self.length_read += length;
        if self.length_read >= CHUNK_SIZE {
            self.length_read = 0;
            self.start_thread();
        }
        Ok(length)
    }
}

impl Read for Queue {
    fn read(&mut self, room: &mut [u8]) -> io::Result<usize> {
        while self.chunk.limit() == 0 {
            if let Some(result) = self.ending.take() {
                self.ending = Some(Ok(()));
                return result.map(|()| 0);
            }
            // After its last chunk the decoder has gone, and needs no buffer.
            let _ = self.spent.send(std::mem::take(self.chunk.get_mut().get_mut()));
            let (buffer, length, ending) = self.filled.recv().map_err(io::Error::other)?;
            (self.chunk, self.ending) = (Cursor::new(buffer).take(length as u64), ending);
        }
        self.chunk.read(room)
    }
}
