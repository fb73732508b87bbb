//! Decoding the members of a compressed input, on a thread beside the search.

use std::io::{self, Read};
use std::sync::Mutex;
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;

use super::codecs::{self, Fault};
use super::format::Compression;
use crate::read::Source;
use crate::turn::lock;

const INPUT_SIZE: usize = 128 << 10;
/// Each chunk costs the decoder the time to wake the search.
const CHUNK_SIZE: usize = 1 << 20;
/// How far the decoder may run ahead of the search.
const CHUNKS: usize = 3;

/// A buffer, and how much of it is filled. An empty one marks the end.
#[derive(Default)]
struct Chunk {
    buffer: Vec<u8>,
    length: usize,
}

/// The decoded bytes, which must be read in order.
pub struct Decompressed {
    is_live: bool,
    queue: Mutex<Queue>,
}

struct Queue {
    filled: Receiver<io::Result<Chunk>>,
    spent: Sender<Vec<u8>>,
    current: Chunk,
    taken: usize,
}

impl Decompressed {
    /// Decodes `start` and then `rest`. The thread is never waited for, since it may itself be
    /// waiting on a pipe. It ends once it finds that nobody reads what it decodes.
    pub fn new(start: &[u8], rest: Box<dyn Read + Send>, is_live: bool) -> io::Result<Self> {
        let ((sender, filled), (spent, receiver)) = (mpsc::channel(), mpsc::channel());
        // With the reader's first chunk, which is empty, these make up the number.
        for _ in 1..CHUNKS {
            let _ = spent.send(Vec::new());
        }
        let mut buffer = start.to_vec();
        buffer.resize(start.len().max(INPUT_SIZE), 0);
        let input = Input { rest, buffer, unread: 0..start.len() };
        let output = Output { filled: sender, spent: receiver, chunk: Chunk::default() };
        let mut decoder = Decoder { input, output, is_live };
        thread::Builder::new().spawn(move || {
            let result = decoder.decode_members();
            let _ = decoder.output.send();
            let _ = decoder.output.filled.send(result.map(|()| Chunk::default()));
        })?;
        let queue = Queue { filled, spent, current: Chunk::default(), taken: 0 };
        Ok(Self { is_live, queue: Mutex::new(queue) })
    }
}

impl Source for Decompressed {
    fn read_at(&self, buffer: &mut [u8], _: u64) -> io::Result<usize> {
        let queue = &mut *lock(&self.queue);
        if queue.taken == queue.current.length {
            // After its last chunk the decoder has gone, and needs no buffer.
            let _ = queue.spent.send(std::mem::take(&mut queue.current).buffer);
            queue.taken = 0;
            queue.current = queue.filled.recv().map_err(io::Error::other)??;
        }
        let length = (&queue.current.buffer[queue.taken..queue.current.length]).read(buffer)?;
        queue.taken += length;
        Ok(length)
    }

    fn is_live(&self) -> bool {
        self.is_live
    }
}

struct Input {
    rest: Box<dyn Read + Send>,
    buffer: Vec<u8>,
    unread: std::ops::Range<usize>,
}

impl Input {
    fn unread(&self) -> &[u8] {
        &self.buffer[self.unread.clone()]
    }
}

struct Output {
    filled: Sender<io::Result<Chunk>>,
    spent: Receiver<Vec<u8>>,
    chunk: Chunk,
}

impl Output {
    fn room(&mut self) -> io::Result<&mut [u8]> {
        if self.chunk.length == CHUNK_SIZE {
            self.send()?;
        }
        if self.chunk.buffer.is_empty() {
            let spent = self.spent.recv().map_err(io::Error::other)?;
            self.chunk.buffer = if spent.is_empty() { vec![0; CHUNK_SIZE] } else { spent };
        }
        Ok(&mut self.chunk.buffer[self.chunk.length..])
    }

    fn send(&mut self) -> io::Result<()> {
        if self.chunk.length == 0 {
            return Ok(());
        }
        let sent = self.filled.send(Ok(std::mem::take(&mut self.chunk)));
        sent.map_err(|_| io::ErrorKind::BrokenPipe.into())
    }
}

struct Decoder {
    input: Input,
    output: Output,
    is_live: bool,
}

impl Decoder {
    /// Members may differ in format, and zeros may pad them, as on a tape.
    fn decode_members(&mut self) -> io::Result<()> {
        loop {
            self.input.unread.start += self.input.unread().iter().take_while(|&&b| b == 0).count();
            if let Some(format) = Compression::of(self.input.unread()) {
                self.decode_member(format)?;
            } else if !Compression::may_follow(self.input.unread()) {
                return Err(io::Error::other("other bytes follow the compressed data"));
            } else if !self.read_more()? {
                return match self.input.unread() {
                    [] => Ok(()),
                    _ => Err(io::Error::other("the compressed data is truncated")),
                };
            }
        }
    }

    fn decode_member(&mut self, format: Compression) -> io::Result<()> {
        let failure = |fault: Fault| io::Error::other(fault.describe(format));
        let mut codec = codecs::open(format).map_err(failure)?;
        loop {
            let step = codec(self.input.unread(), self.output.room()?);
            self.input.unread.start += step.read;
            self.output.chunk.length += step.written;
            if step.result.map_err(failure)? {
                return Ok(());
            }
            if step.read + step.written == 0 && !self.read_more()? {
                return Err(io::Error::other(format!("the {} data is truncated", format.name())));
            }
        }
    }

    /// Returns false at the end of the input.
    fn read_more(&mut self) -> io::Result<bool> {
        if self.is_live {
            self.output.send()?;
        }
        let Input { rest, buffer, unread } = &mut self.input;
        buffer.copy_within(unread.clone(), 0);
        *unread = 0..unread.len();
        loop {
            match rest.read(&mut buffer[unread.end..]) {
                Ok(length) => {
                    unread.end += length;
                    return Ok(length > 0);
                }
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
    }
}
