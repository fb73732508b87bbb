//! A reader whose next bytes can be looked at before they are taken.

use std::io::{self, Read};
use std::ops::Range;

use crate::read::Ending;

const CAPACITY: usize = 64 << 10;

pub struct Buffered<R> {
    rest: R,
    /// How `rest` has ended, if it has. An error is given once.
    ending: Ending,
    buffer: Vec<u8>,
    unread: Range<usize>,
    position: u64,
}

impl<R: Read> Buffered<R> {
    /// Reads `start`, and then `rest` unless that has its `ending` already.
    pub fn new(start: &[u8], rest: R, ending: Ending) -> Self {
        Self { rest, ending, buffer: start.to_vec(), unread: 0..start.len(), position: 0 }
    }

    /// How many bytes have been taken.
    pub fn position(&self) -> u64 {
        self.position
    }

    pub fn unread(&self) -> &[u8] {
        &self.buffer[self.unread.clone()]
    }

    pub fn consume(&mut self, length: usize) {
        self.unread.start += length;
        self.position += length as u64;
    }

    /// The unread bytes, which are at least `least` unless the input has ended.
    pub fn peek(&mut self, least: usize) -> io::Result<&[u8]> {
        while self.unread.len() < least && self.read_more()? {}
        Ok(self.unread())
    }

    /// Returns false at the end of the input.
    pub fn read_more(&mut self) -> io::Result<bool> {
        self.buffer.copy_within(self.unread.clone(), 0);
        self.unread = 0..self.unread.len();
        if self.ending.is_none() && self.buffer.len() < self.unread.end + CAPACITY / 2 {
            self.buffer.resize(self.unread.end + CAPACITY, 0);
        }
        let room = &mut self.buffer[self.unread.end..];
        let length = read_rest(&mut self.rest, &mut self.ending, room)?;
        self.unread.end += length;
        Ok(length > 0)
    }
}

fn read_rest(rest: &mut impl Read, ending: &mut Ending, room: &mut [u8]) -> io::Result<usize> {
    while ending.is_none() {
        match rest.read(room) {
            Ok(0) => *ending = Some(Ok(())),
            Ok(length) => return Ok(length),
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => *ending = Some(Err(error)),
        }
    }
    ending.replace(Ok(())).unwrap_or(Ok(())).map(|()| 0)
}

impl<R: Read> Read for Buffered<R> {
    fn read(&mut self, room: &mut [u8]) -> io::Result<usize> {
        if self.unread.is_empty() && room.len() >= CAPACITY / 2 {
            let length = read_rest(&mut self.rest, &mut self.ending, room)?;
            self.position += length as u64;
            return Ok(length);
        }
        let length = self.peek(room.len().min(1))?.read(room)?;
        self.consume(length);
        Ok(length)
    }
}
