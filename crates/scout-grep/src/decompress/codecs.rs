//! One interface to the crates that decode each format.
//!
//! Their `Read` adapters will not do: on an error, they drop what the same call has decoded.

use super::format::Compression;

/// The largest window that is accepted, as a power of two. It is also the `zstd` program's limit.
const WINDOW_BITS: u32 = 27;

pub enum Fault {
    Corrupt(String),
    #[cfg_attr(not(any(feature = "xz", feature = "zstd")), expect(dead_code))]
    WindowTooLarge,
    #[cfg_attr(all(feature = "xz", feature = "zstd"), expect(dead_code))]
    NotBuilt,
}

impl Fault {
    fn corrupt(error: impl ToString) -> Self {
        Self::Corrupt(error.to_string())
    }

    pub fn describe(&self, format: Compression) -> String {
        let name = format.name();
        match self {
            Self::Corrupt(detail) => format!("the {name} data is corrupt ({detail})"),
            Self::WindowTooLarge => format!(
                "the {name} data needs a window of more than {} MiB; pipe it from the {name} program",
                1 << (WINDOW_BITS - 20)
            ),
            Self::NotBuilt => format!("this scout was built without the feature `{name}`"),
        }
    }
}

/// What one call of a decoder has done.
pub struct Step {
    pub read: usize,
    pub written: usize,
    /// Whether the member has ended.
    pub result: Result<bool, Fault>,
}

/// Decodes one member of a file, from some input into some room for output.
pub type Codec = Box<dyn FnMut(&[u8], &mut [u8]) -> Step>;

pub fn open(format: Compression) -> Result<Codec, Fault> {
    match format {
        Compression::Gzip => Ok(gzip()),
        Compression::Bzip2 => Ok(bzip2()),
        Compression::Xz => xz(),
        Compression::Zstd => zstd(),
    }
}

/// For a decoder that tells only the `totals` that it has read and written.
fn counted<D: 'static>(
    mut decoder: D,
    totals: fn(&D) -> [u64; 2],
    decode: impl Fn(&mut D, &[u8], &mut [u8]) -> Result<bool, Fault> + 'static,
) -> Codec {
    Box::new(move |input, output| {
        let before = totals(&decoder);
        let result = decode(&mut decoder, input, output);
        let [read, written] = [0, 1].map(|side| (totals(&decoder)[side] - before[side]) as usize);
        Step { read, written, result }
    })
}

fn gzip() -> Codec {
    use flate2::{Decompress, FlushDecompress, Status};
    const LARGEST_WINDOW_BITS: u8 = 15;
    counted(
        Decompress::new_gzip(LARGEST_WINDOW_BITS),
        |decoder| [decoder.total_in(), decoder.total_out()],
        |decoder, input, output| {
            let status = decoder.decompress(input, output, FlushDecompress::None);
            Ok(status.map_err(Fault::corrupt)? == Status::StreamEnd)
        },
    )
}

fn bzip2() -> Codec {
    use bzip2::{Decompress, Status};
    counted(
        Decompress::new(false),
        |decoder| [decoder.total_in(), decoder.total_out()],
        |decoder, input, output| {
            Ok(decoder.decompress(input, output).map_err(Fault::corrupt)? == Status::StreamEnd)
        },
    )
}

#[cfg(feature = "xz")]
fn xz() -> Result<Codec, Fault> {
    use liblzma::stream::{Action, Error, Status, Stream};
    /// The decoder's limit counts its tables too.
    const MEMORY: u64 = (1 << WINDOW_BITS) + (1 << 20);
    Ok(counted(
        Stream::new_stream_decoder(MEMORY, 0).map_err(Fault::corrupt)?,
        |decoder| [decoder.total_in(), decoder.total_out()],
        |decoder, input, output| match decoder.process(input, output, Action::Run) {
            Ok(status) => Ok(status == Status::StreamEnd),
            Err(Error::MemLimit) => Err(Fault::WindowTooLarge),
            Err(error) => Err(Fault::corrupt(error)),
        },
    ))
}

#[cfg(feature = "zstd")]
fn zstd() -> Result<Codec, Fault> {
    use zstd_safe::zstd_sys::ZSTD_ErrorCode::ZSTD_error_frameParameter_windowTooLarge as TOO_LARGE;
    use zstd_safe::{DCtx, DParameter, InBuffer, OutBuffer};
    let fault = |code: usize| {
        if code.wrapping_neg() == TOO_LARGE as usize {
            return Fault::WindowTooLarge;
        }
        Fault::corrupt(zstd_safe::get_error_name(code))
    };
    let mut decoder = DCtx::create();
    decoder.set_parameter(DParameter::WindowLogMax(WINDOW_BITS)).map_err(fault)?;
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
fn xz() -> Result<Codec, Fault> {
    Err(Fault::NotBuilt)
}

#[cfg(not(feature = "zstd"))]
fn zstd() -> Result<Codec, Fault> {
    Err(Fault::NotBuilt)
}
