//! Reading compressed bytes as those that they stand for, frame after frame.

use std::io::{self, Read};

use lz4_flex::frame::FrameDecoder;

use super::buffered::Buffered;
use super::codecs::{self, Codec, Fault};
use super::format::{Compression, Format, LEGACY_LZ4, LZ4};
use crate::read::Ending;

/// A read gives what it has before it waits for more input, and before it gives an error.
pub struct Decoder<R: Read> {
    state: State<R>,
    max_window: u64,
    /// Whether the text ends with the present frame, whatever follows.
    is_one_frame: bool,
}

enum State<R: Read> {
    BetweenFrames(Buffered<R>),
    InFrame(Buffered<R>, Compression, Codec),
    InLz4Frame(Box<FrameDecoder<Watched<R>>>),
    Ended(io::Result<()>),
}

impl<R: Read> Decoder<R> {
    /// For frames that each tell their format. They may differ, and zeros may pad them, as on a tape.
    pub fn new(input: Buffered<R>, max_window: u64) -> Self {
        Self { state: State::BetweenFrames(input), max_window, is_one_frame: false }
    }

    pub fn of_frame(input: Buffered<R>, format: Compression, max_window: u64) -> io::Result<Self> {
        Ok(Self { state: enter(input, format, max_window)?, max_window, is_one_frame: true })
    }

    fn after_frame(&self, input: Buffered<R>) -> State<R> {
        if self.is_one_frame { State::Ended(Ok(())) } else { State::BetweenFrames(input) }
    }

    /// The next state, and how much was written on the way.
    fn step(&self, state: State<R>, room: &mut [u8]) -> io::Result<(State<R>, usize)> {
        match state {
            State::Ended(result) => Ok((State::Ended(Ok(result?)), 0)),
            State::BetweenFrames(input) => Ok((next_frame(input, self.max_window)?, 0)),
            State::InFrame(mut input, format, mut codec) => {
                let step = codec(input.unread(), room);
                input.consume(step.read);
                let state = match step.result {
                    Err(fault) => State::Ended(Err(fault.into_error(format))),
                    Ok(true) => self.after_frame(input),
                    Ok(false) if step.read + step.written == 0 && !input.read_more()? => {
                        return Err(Fault::Truncated.into_error(format));
                    }
                    Ok(false) => State::InFrame(input, format, codec),
                };
                Ok((state, step.written))
            }
            State::InLz4Frame(mut decoder) => {
                let result = decoder.read(room);
                let is_legacy = decoder.get_ref().legacy_start.is_some();
                let fault = match (result, decoder.get_mut().ending.take()) {
                    (_, Some(Err(error))) => return Err(error),
                    (Ok(0), ending) if ending.is_none() || is_legacy => {
                        return Ok((self.after_frame(decoder.into_inner().input), 0));
                    }
                    (_, Some(Ok(()))) => Fault::Truncated,
                    (Ok(length), _) => return Ok((State::InLz4Frame(decoder), length)),
                    (Err(error), _) => Fault::corrupt(error),
                };
                Err(fault.into_error(Compression::Lz4))
            }
        }
    }
}

impl<R: Read> Read for Decoder<R> {
    fn read(&mut self, room: &mut [u8]) -> io::Result<usize> {
        while !room.is_empty() && !matches!(self.state, State::Ended(Ok(()))) {
            let state = std::mem::replace(&mut self.state, State::Ended(Ok(())));
            let written;
            (self.state, written) = self.step(state, room)?;
            if written > 0 {
                return Ok(written);
            }
        }
        Ok(0)
    }
}

fn next_frame<R: Read>(mut input: Buffered<R>, max_window: u64) -> io::Result<State<R>> {
    loop {
        input.consume(input.unread().iter().take_while(|&&byte| byte == 0).count());
        if let Some(Format::Compressed(format)) = Format::of(input.unread()) {
            return enter(input, format, max_window);
        } else if !Format::may_follow(input.unread()) {
            return Err(io::Error::other("other bytes follow the compressed data"));
        } else if !input.read_more()? {
            return match input.unread() {
                [] => Ok(State::Ended(Ok(()))),
                _ => Err(io::Error::other("the compressed data is truncated")),
            };
        }
    }
}

fn enter<R: Read>(
    input: Buffered<R>,
    format: Compression,
    max_window: u64,
) -> io::Result<State<R>> {
    Ok(match codecs::open(format, max_window).map_err(|fault| fault.into_error(format))? {
        Some(codec) => State::InFrame(input, format, codec),
        None => {
            let legacy_start = input.unread().starts_with(LEGACY_LZ4).then(|| input.position());
            let input = Watched { input, legacy_start, ending: None };
            State::InLz4Frame(Box::new(FrameDecoder::new(input)))
        }
    })
}

/// Notes how the input ends, since lz4's reader takes a cut between blocks for the end of a frame.
struct Watched<R> {
    input: Buffered<R>,
    /// Present for the legacy format, whose frame has no mark for its end. It ends with the input,
    /// or where a block's size is the signature of another frame.
    legacy_start: Option<u64>,
    ending: Ending,
}

impl<R: Read> Watched<R> {
    fn read_frame(&mut self, room: &mut [u8]) -> io::Result<usize> {
        let is_past_start = self.legacy_start.is_some_and(|start| start < self.input.position());
        if is_past_start && room.len() == LZ4.len() {
            let next = self.input.peek(LZ4.len())?;
            if next.starts_with(LZ4) || next.starts_with(LEGACY_LZ4) {
                return Ok(0);
            }
        }
        self.input.read(room)
    }
}

impl<R: Read> Read for Watched<R> {
    fn read(&mut self, room: &mut [u8]) -> io::Result<usize> {
        match self.read_frame(room) {
            Ok(0) if !room.is_empty() => self.ending = Some(Ok(())),
            Ok(length) => return Ok(length),
            Err(error) => self.ending = Some(Err(error)),
        }
        Ok(0)
    }
}
