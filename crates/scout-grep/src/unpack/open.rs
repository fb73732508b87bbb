//! Opening an input layer by layer, as far as the flags allow.

use std::io::{self, Read};
use std::ops::ControlFlow::{self, Continue};

use super::ahead::Ahead;
use super::buffered::Buffered;
use super::decoder::Decoder;
use super::format::{Format, TAR_BLOCK, Unopened, is_archive_name};
use super::{tar, zip_directory, zip_stream};
use crate::read::{Blocks, Ending, Source, SourceReader};
use crate::system::describe;

/// How many archives deep a member may lie. Each layer holds buffers, and an archive can hold itself.
const MOST_DEPTH: usize = 8;

#[derive(Clone, Copy)]
pub struct Unpacking {
    pub decompress: bool,
    pub archives: bool,
    pub max_window: u64,
}

/// A file that is not to be opened further.
pub struct Unpacked<'a> {
    /// Its first block has been read.
    pub blocks: Blocks<'a>,
    /// Present if these are the bytes of the input itself.
    pub source: Option<&'a dyn Source>,
    pub unopened: Option<Unopened>,
}

/// Takes a file, or what went wrong with it. If it is a member it has a name, such as `b.tar{c.log}`.
type Visit<'a> = &'a mut dyn FnMut(Option<&[u8]>, io::Result<Unpacked>) -> ControlFlow<()>;

pub struct Unpacker<'a> {
    pub options: Unpacking,
    /// For the blocks. It holds at least a tar's header.
    pub buffer: &'a mut [u8],
    /// Whether the member of this name is wanted. If it is not, it is still opened as an archive,
    /// unless this gives `None`.
    pub admits: &'a dyn Fn(&[u8]) -> Option<bool>,
    pub visit: Visit<'a>,
}

/// Where some bytes lie in the input.
#[derive(Clone, Copy, Default)]
struct Layer<'a> {
    /// The name of each member that holds them, from the outermost.
    names: &'a [Vec<u8>],
    /// That of the innermost member, or else of the input.
    own_name: &'a [u8],
    /// The archives around them, and any compression of what was compressed already.
    depth: usize,
    is_wanted: bool,
    is_live: bool,
    is_decompressed: bool,
    /// Present for the input itself.
    source: Option<&'a dyn Source>,
}

impl Unpacker<'_> {
    /// Visits the input, or each file in it. If it is not wanted itself, only its members are.
    pub fn open_input(
        &mut self,
        source: &dyn Source,
        own_name: &[u8],
        is_wanted: bool,
    ) -> ControlFlow<()> {
        let is_live = source.is_live();
        let layer =
            Layer { own_name, is_wanted, is_live, source: Some(source), ..Layer::default() };
        self.open(&mut SourceReader { source, offset: 0 }, layer)
    }

    pub fn open_reader(&mut self, reader: &mut dyn Read) -> ControlFlow<()> {
        self.open(reader, Layer { is_wanted: true, ..Layer::default() })
    }

    fn open(&mut self, reader: &mut dyn Read, layer: Layer) -> ControlFlow<()> {
        let Unpacking { decompress, archives, max_window } = self.options;
        let room = if layer.is_wanted { self.buffer.len() } else { TAR_BLOCK };
        let mut blocks = Blocks::new(reader, layer.is_live, &mut self.buffer[..room]);
        blocks.extend_while(|start| {
            let may_be_tar = archives && start.len() < TAR_BLOCK && !start.contains(&b'\n');
            may_be_tar || Format::may_follow(start)
        });
        let format = Format::of(blocks.bytes());
        let is_opened = match format {
            Some(Format::Compressed(_)) => archives || (decompress && !layer.is_decompressed),
            Some(Format::Zip | Format::Tar) => archives,
            Some(Format::Foreign(_)) | None => false,
        };
        let is_unrecognized = format.is_none() && may_be_archive(layer.own_name, blocks.bytes());
        match format {
            Some(format) if is_opened => {
                let (start, ending) = (blocks.bytes().to_vec(), blocks.ending.take());
                self.open_packed(format, &start, reader, ending, layer)
            }
            _ if layer.is_wanted => {
                let unopened = format.map(|it| unopened(it, blocks.bytes(), layer, max_window));
                let unopened = unopened.or(is_unrecognized.then_some(Unopened::Unrecognized));
                let file = Unpacked { blocks, source: layer.source, unopened };
                (self.visit)(layer.name().as_deref(), Ok(file))
            }
            // An error that came so early may hide an archive with wanted members.
            _ => match blocks.ending {
                Some(Err(error)) => self.fail(layer, error),
                _ => Continue(()),
            },
        }
    }

    /// `start` has been read from `rest` already.
    fn open_packed(
        &mut self,
        format: Format,
        start: &[u8],
        rest: &mut dyn Read,
        ending: Ending,
        layer: Layer,
    ) -> ControlFlow<()> {
        let max_window = self.options.max_window;
        let is_deeper = format.archive().is_some() || layer.is_decompressed;
        let inner = Layer { depth: layer.depth + usize::from(is_deeper), source: None, ..layer };
        if inner.depth > MOST_DEPTH {
            let reason = format!("it is nested too deeply: the most is {MOST_DEPTH} archives");
            return self.fail(layer, io::Error::other(reason));
        }
        if let Format::Compressed(_) = format {
            let inner = Layer { is_decompressed: true, ..inner };
            // Only the input itself can be handed to another thread.
            let own_rest = layer.source.filter(|_| ending.is_none());
            return match own_rest.and_then(|source| source.rest(start.len() as u64).ok()) {
                Some(rest) => {
                    let decoder = Decoder::new(Buffered::new(start, rest, None), max_window);
                    self.open(&mut Ahead::new(decoder, layer.is_live), inner)
                }
                None => self
                    .open(&mut Decoder::new(Buffered::new(start, rest, ending), max_window), inner),
            };
        }
        let visit = &mut |name: &[u8], member: io::Result<&mut dyn Read>| {
            self.open_member(name, member, inner)
        };
        let file = layer.source.filter(|source| format == Format::Zip && !source.is_live());
        if let Some(flow) = file.and_then(|it| zip_directory::each_member(it, max_window, visit)) {
            return flow;
        }
        let input = Buffered::new(start, rest, ending);
        let walked = match format {
            Format::Zip => zip_stream::each_member(input, max_window, visit),
            _ => tar::each_member(input, visit),
        };
        walked.unwrap_or_else(|error| {
            let reason = format!("{}; any later members were not searched", describe(&error));
            self.fail(layer, io::Error::other(reason))
        })
    }

    fn open_member(
        &mut self,
        name: &[u8],
        member: io::Result<&mut dyn Read>,
        archive: Layer,
    ) -> ControlFlow<()> {
        let names = &[archive.names, &[name.to_vec()]].concat();
        let Some(is_wanted) = (self.admits)(name) else { return Continue(()) };
        let layer = Layer {
            names,
            own_name: name,
            is_wanted,
            is_live: false,
            is_decompressed: false,
            ..archive
        };
        match member {
            Ok(reader) => self.open(reader, layer),
            Err(error) if error.kind() != io::ErrorKind::Unsupported => self.fail(layer, error),
            Err(error) if is_wanted || is_archive_name(name) => self.fail(layer, error),
            Err(_) => Continue(()),
        }
    }

    fn fail(&mut self, layer: Layer, error: io::Error) -> ControlFlow<()> {
        (self.visit)(layer.name().as_deref(), Err(error))
    }
}

impl Layer<'_> {
    fn name(self) -> Option<Vec<u8>> {
        let closing = self.names.len().checked_sub(1)?;
        Some([self.names.join(&b'{'), b"}".repeat(closing)].concat())
    }
}

/// For bytes of no known format. An empty archive has only its end, which in a tar is zeros.
fn may_be_archive(name: &[u8], start: &[u8]) -> bool {
    let is_empty = || start.starts_with(b"PK\x05\x06") || start.iter().all(|&byte| byte == 0);
    is_archive_name(name) && scout_search::contains(start, &[0]) && !is_empty()
}

/// Looks into the `start` of a compressed file, so that the note can name the flag that reads it all.
fn unopened(format: Format, start: &[u8], layer: Layer, max_window: u64) -> Unopened {
    match format {
        Format::Zip | Format::Tar => Unopened::Archive(format.archive().unwrap_or_default()),
        Format::Foreign(name) => Unopened::Foreign(name),
        Format::Compressed(_) if layer.is_decompressed => Unopened::CompressedTwice,
        Format::Compressed(format) => {
            let decoder = Decoder::new(Buffered::new(start, io::empty(), Some(Ok(()))), max_window);
            let mut inner = Vec::new();
            let may_hold_archive = decoder.take(TAR_BLOCK as u64).read_to_end(&mut inner).is_err();
            let archive = Format::of(&inner).and_then(Format::archive);
            archive.map_or(Unopened::Compressed { format, may_hold_archive }, Unopened::Archive)
        }
    }
}
