//! One interface to the crates that decode each format.
//!
//! Their `Read` adapters will not do: on an error, they drop what the same call has decoded.

use std::io;

use super::format::Compression;

pub enum Fault {
    Corrupt(String),
    Truncated,
    #[cfg_attr(not(any(feature = "xz", feature = "zstd")), expect(dead_code))]
    WindowLargerThan(u64),
    OutOfMemory,
    #[cfg_attr(all(feature = "xz", feature = "zstd"), expect(dead_code))]
    NotBuilt(&'static str),
}

impl Fault {
    pub fn corrupt(error: impl ToString) -> Self {
        Self::Corrupt(error.to_string())
    }

    pub fn into_error(self, format: Compression) -> io::Error {
        let name = format.name();
        io::Error::other(match self {
            Self::Corrupt(detail) => format!("the {name} data is corrupt ({detail})"),
            Self::Truncated => format!("the {name} data is truncated"),
            // No format has a larger window than this, and only what it needs is taken.
            Self::WindowLargerThan(limit) => format!(
                "the {name} data needs a window of more than {} MiB; try --max-window-bytes 4G",
                limit >> 20
            ),
            Self::OutOfMemory => format!("out of memory for the window of the {name} data"),
            Self::NotBuilt(feature) => {
                format!("this scout was built without the feature `{feature}`")
            }
        })
    }
}

/// What one call of a decoder has done.
pub struct Step {
    pub read: usize,
    pub written: usize,
    /// Whether the frame has ended.
    pub result: Result<bool, Fault>,
}

/// Decodes one frame, from some input into some room for output.
pub type Codec = Box<dyn FnMut(&[u8], &mut [u8]) -> Step + Send>;

/// `None` for lz4, whose crate has only a reader.
pub fn open(format: Compression, max_window: u64) -> Result<Option<Codec>, Fault> {
    const GZIP_WINDOW_BITS: u8 = 15;
    Ok(Some(match format {
        Compression::Gzip => inflate(flate2::Decompress::new_gzip(GZIP_WINDOW_BITS)),
        Compression::Deflate => inflate(flate2::Decompress::new(false)),
        Compression::Deflate64 => inflate64(),
        Compression::Bzip2 => bzip2(),
        Compression::Xz | Compression::Lzma => xz(format, max_window)?,
        Compression::Zstd => zstd(max_window)?,
        Compression::Lz4 => return Ok(None),
    }))
}

/// For a decoder that tells only the `totals` that it has read and written.
fn counted<D: Send + 'static>(
    mut decoder: D,
    totals: fn(&D) -> [u64; 2],
    decode: impl Fn(&mut D, &[u8], &mut [u8]) -> Result<bool, Fault> + Send + 'static,
) -> Codec {
    Box::new(move |input, output| {
        let before = totals(&decoder);
        let result = decode(&mut decoder, input, output);
        let [read, written] = [0, 1].map(|side| (totals(&decoder)[side] - before[side]) as usize);
        Step { read, written, result }
    })
}

fn inflate(decoder: flate2::Decompress) -> Codec {
    use flate2::{FlushDecompress, Status};
    counted(
        decoder,
        |decoder| [decoder.total_in(), decoder.total_out()],
        |decoder, input, output| {
            let status = decoder.decompress(input, output, FlushDecompress::None);
            Ok(status.map_err(Fault::corrupt)? == Status::StreamEnd)
        },
    )
}

/// Windows' Explorer saves large files so.
fn inflate64() -> Codec {
    let mut decoder = Box::new(deflate64::InflaterManaged::new());
    Box::new(move |input, output| {
        let step = decoder.inflate(input, output);
        let has_ended = decoder.finished();
        let result = if step.data_error { Err(Fault::corrupt("bad code")) } else { Ok(has_ended) };
        Step { read: step.bytes_consumed, written: step.bytes_written, result }
    })
}

fn bzip2() -> Codec {
    use bzip2::{Decompress, Status};
    counted(
        Decompress::new(false),
        |decoder| [decoder.total_in(), decoder.total_out()],
        |decoder, input, output| match decoder.decompress(input, output).map_err(Fault::corrupt)? {
            Status::MemNeeded => Err(Fault::OutOfMemory),
            status => Ok(status == Status::StreamEnd),
        },
    )
}

#[cfg(feature = "xz")]
fn xz(format: Compression, max_window: u64) -> Result<Codec, Fault> {
    use liblzma::stream::{Action, Error, Status, Stream};
    /// The decoder's limit counts its tables too.
    const TABLES: u64 = 1 << 20;
    let fault = move |error| match error {
        Error::MemLimit => Fault::WindowLargerThan(max_window),
        Error::Mem => Fault::OutOfMemory,
        error => Fault::corrupt(error),
    };
    let decoder = match format {
        Compression::Xz => Stream::new_stream_decoder(max_window.saturating_add(TABLES), 0),
        _ => Stream::new_lzma_decoder(max_window.saturating_add(TABLES)),
    };
    Ok(counted(
        decoder.map_err(fault)?,
        |decoder| [decoder.total_in(), decoder.total_out()],
        move |decoder, input, output| {
            Ok(decoder.process(input, output, Action::Run).map_err(fault)? == Status::StreamEnd)
        },
    ))
}

#[cfg(feature = "zstd")]
fn zstd(max_window: u64) -> Result<Codec, Fault> {
    use zstd_safe::zstd_sys::ZSTD_ErrorCode as Code;
    use zstd_safe::{DCtx, DParameter, InBuffer, OutBuffer};
    const MOST_WINDOW_BITS: u32 = if usize::BITS == 64 { 31 } else { 30 };
    let fault = move |code: usize| match code.wrapping_neg() {
        it if it == Code::ZSTD_error_frameParameter_windowTooLarge as usize => {
            Fault::WindowLargerThan(max_window)
        }
        it if it == Code::ZSTD_error_memory_allocation as usize => Fault::OutOfMemory,
        _ => Fault::corrupt(zstd_safe::get_error_name(code)),
    };
    let mut decoder = DCtx::try_create().ok_or(Fault::OutOfMemory)?;
    let window_bits = max_window.ilog2().min(MOST_WINDOW_BITS);
    decoder.set_parameter(DParameter::WindowLogMax(window_bits)).map_err(fault)?;
    Ok(Box::new(move |input, output| {
        // A call that fails does not say what it has written. So one call decodes a block with no
        // room for output, and another writes it with no input, which cannot fail.
        let (mut input, mut output) = (InBuffer::around(input), OutBuffer::around(output));
        let mut left =
            decoder.decompress_stream(&mut OutBuffer::around(&mut [0; 0][..]), &mut input);
        if left.is_ok_and(|left| left > 0) {
            left = decoder.decompress_stream(&mut output, &mut InBuffer::around(&[]));
        }
        let result = left.map(|left| left == 0).map_err(fault);
        Step { read: input.pos(), written: output.pos(), result }
    }))
}

#[cfg(not(feature = "xz"))]
fn xz(_: Compression, _: u64) -> Result<Codec, Fault> {
    Err(Fault::NotBuilt("xz"))
}

#[cfg(not(feature = "zstd"))]
fn zstd(_: u64) -> Result<Codec, Fault> {
    Err(Fault::NotBuilt("zstd"))
}
