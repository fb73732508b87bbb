//! The members of a zip that can only be read in order: in a pipe, in another archive, or cut short.
//!
//! The crates for zip need to seek, or else need each size ahead of its data, where Java and
//! programs that write to a pipe put it in a *descriptor* after the data.

use std::io::{self, Read};
use std::ops::ControlFlow::{Break, Continue};
use std::ops::Range;

use rawzip::extra_fields::{ExtraFieldId, ExtraFields};

use super::buffered::Buffered;
use super::member::{VisitMember, Walked, damaged_header, truncated};
use super::zip::{Header, decode_name};

/// The signature of each kind of record, and its length without names and the like.
const MEMBER: (&[u8], usize) = (b"PK\x03\x04", 30);
const LISTING: (&[u8], usize) = (b"PK\x01\x02", 46);
const END: (&[u8], usize) = (b"PK\x05\x06", 22);
const DESCRIPTOR: &[u8] = b"PK\x07\x08";
const HAS_DESCRIPTOR: u16 = 8;
/// A descriptor of Zip64, and the signature after it, fit in this.
const LOOK_AHEAD: usize = 32;
/// An archive with more stretches that belong to no record is given up.
const MOST_GAPS: usize = 10_000;

/// What has been seen of one archive. Several may have been joined.
#[derive(Default)]
struct Seen {
    start: u64,
    gaps: Vec<Range<u64>>,
    /// Those that were read or reported, and those that the directory lists.
    members: u64,
    listed: u64,
    has_ended: bool,
}

pub fn each_member<R: Read>(mut input: Buffered<R>, max_window: u64, visit: VisitMember) -> Walked {
    let mut seen = Seen::default();
    loop {
        let position = input.position();
        let next = input.peek(4)?;
        let flow = if next.is_empty() {
            return if seen.has_ended { Ok(Continue(())) } else { Err(truncated("zip")) };
        } else if next.starts_with(MEMBER.0) {
            if seen.has_ended {
                seen = Seen { start: position, ..Seen::default() };
            }
            seen.members += 1;
            read_member(&mut input, max_window, visit)?
        } else if next.starts_with(LISTING.0) {
            seen.read_listing(&mut input, visit)?
        } else if next.starts_with(END.0) {
            // Zip64 may fill this field, and keep the count elsewhere.
            let count = number(&take(&mut input, END.1)?[10..12]) % u64::from(u16::MAX);
            if seen.listed.max(count) > seen.members {
                return Err(io::Error::other("the zip archive is damaged, and members are lost"));
            }
            seen.has_ended = true;
            Continue(())
        } else if seen.gaps.len() < MOST_GAPS {
            skip_to_record(&mut input)?;
            // What is too short to hide a member is mostly a descriptor.
            let may_hide_member = input.position() - position >= MEMBER.1 as u64;
            seen.gaps.extend(may_hide_member.then(|| position..input.position()));
            Continue(())
        } else {
            return Err(io::Error::other("the zip archive is damaged throughout"));
        };
        if flow.is_break() {
            return Ok(flow);
        }
    }
}

fn read_member<R: Read>(input: &mut Buffered<R>, max_window: u64, visit: VisitMember) -> Walked {
    let record = take(input, MEMBER.1)?;
    let name = take(input, number(&record[26..28]) as usize)?;
    let extras = take(input, number(&record[28..30]) as usize)?;
    let mut sizes = [number(&record[22..26]), number(&record[18..22])];
    widen(&mut sizes, &extras);
    let header = Header {
        name: decode_name(&name, ExtraFields::new(&extras)),
        flags: number(&record[6..8]) as u16,
        method: (number(&record[8..10]) as u16).into(),
        size: sizes[0],
    };
    let has_descriptor = header.flags & HAS_DESCRIPTOR != 0;
    let mut body = Body {
        start: input.position(),
        input,
        known: if has_descriptor { 0 } else { sizes[1] },
        checksum: (!has_descriptor).then(|| number(&record[14..18]) as u32),
    };
    let Continue(found) = header.visit(&mut body, max_window, visit) else {
        return Ok(Break(()));
    };
    io::copy(&mut body, &mut io::sink())?;
    Ok(header.check(found, body.checksum.unwrap_or_default(), visit))
}

impl Seen {
    /// The directory has the names of the members whose own headers were passed over as damaged.
    fn read_listing<R: Read>(&mut self, input: &mut Buffered<R>, visit: VisitMember) -> Walked {
        let record = take(input, LISTING.1)?;
        let name = take(input, number(&record[28..30]) as usize)?;
        let extras = take(input, number(&record[30..32]) as usize)?;
        take(input, number(&record[32..34]) as usize)?;
        let mut fields = [24..28, 20..24, 42..46].map(|field| number(&record[field]));
        widen(&mut fields, &extras);
        let place = self.start.saturating_add(fields[2]);
        let gap = self.gaps.get(self.gaps.partition_point(|gap| gap.end <= place));
        self.listed += 1;
        if gap.is_some_and(|it| it.contains(&place)) {
            self.members += 1;
            let name = decode_name(&name, ExtraFields::new(&extras));
            return Ok(visit(&name, Err(damaged_header("zip"))));
        }
        Ok(Continue(()))
    }
}

/// The stored bytes of a member.
struct Body<'a, R> {
    input: &'a mut Buffered<R>,
    start: u64,
    /// How many more bytes are known to be the member's.
    known: u64,
    /// Present once the end of the data is known, so that `known` is all that is left.
    checksum: Option<u32>,
}

impl<R: Read> Body<'_, R> {
    /// Looks for a descriptor that has the size of the data before it. Its signature is optional,
    /// and it is then known by that of the next record.
    fn look_ahead(&mut self) -> io::Result<()> {
        let passed = self.input.position() - self.start;
        let bytes = self.input.peek(2 * LOOK_AHEAD)?;
        // The checksum, if its field at `at` is followed by the size of data that ends at `end`.
        let describes = |end: usize, at: usize| {
            let fields = bytes.get(at..at + 8)?;
            let has_size = number(&fields[4..]) as u32 == (passed + end as u64) as u32;
            has_size.then(|| (end, number(&fields[..4]) as u32))
        };
        let found =
            scout_search::find_iter(bytes, b"PK").find_map(|at| match bytes.get(at..at + 4)? {
                it if it == DESCRIPTOR => describes(at, at + 4),
                it if it == MEMBER.0 || it == LISTING.0 => [12, 20]
                    .into_iter()
                    .find_map(|length| at.checked_sub(length).and_then(|end| describes(end, end))),
                _ => None,
            });
        let undecided = if bytes.len() < 2 * LOOK_AHEAD { 0 } else { LOOK_AHEAD };
        self.known = found.map_or(bytes.len() - undecided, |(end, _)| end) as u64;
        self.checksum = found.map(|(_, checksum)| checksum);
        Ok(())
    }
}

impl<R: Read> Read for Body<'_, R> {
    fn read(&mut self, room: &mut [u8]) -> io::Result<usize> {
        if self.known == 0 && self.checksum.is_none() {
            self.look_ahead()?;
        }
        let length = self.input.by_ref().take(self.known).read(room)?;
        self.known -= length as u64;
        let is_whole = self.known == 0 && self.checksum.is_some();
        if length == 0 && !is_whole && !room.is_empty() {
            Err(truncated("zip"))
        } else {
            Ok(length)
        }
    }
}

fn skip_to_record<R: Read>(input: &mut Buffered<R>) -> io::Result<()> {
    loop {
        let bytes = input.peek(4)?;
        let is_record =
            |&at: &usize| [MEMBER, LISTING, END].iter().any(|it| bytes[at..].starts_with(it.0));
        let found = scout_search::find_iter(bytes, b"PK").find(is_record);
        let (length, is_last) = (bytes.len(), bytes.len() < 4);
        // The last three bytes may begin a signature.
        input.consume(found.unwrap_or(if is_last { length } else { length - 3 }));
        if found.is_some() || is_last {
            return Ok(());
        }
    }
}

fn take<R: Read>(input: &mut Buffered<R>, length: usize) -> io::Result<Vec<u8>> {
    let bytes = input.peek(length)?.get(..length).ok_or_else(|| truncated("zip"))?.to_vec();
    input.consume(length);
    Ok(bytes)
}

fn number(little_endian: &[u8]) -> u64 {
    little_endian.iter().rev().fold(0, |number, &byte| number << 8 | u64::from(byte))
}

/// Replaces each of `fields` that is full by the next number of Zip64's extra field.
fn widen(fields: &mut [u64], extras: &[u8]) {
    let wide = ExtraFields::new(extras).find(|(id, _)| *id == ExtraFieldId::ZIP64);
    let numbers = wide.iter().flat_map(|(_, field)| field.chunks_exact(8)).map(number);
    let full = fields.iter_mut().filter(|field| **field == u64::from(u32::MAX));
    full.zip(numbers).for_each(|(field, number)| *field = number);
}
