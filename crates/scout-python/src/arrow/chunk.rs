//! One array of a column, as checked slices.
//!
//! The interface gives pointers without sizes: a buffer's size follows from the array's length, or
//! from its last offset. Those are taken on trust, as every consumer must. All else is checked.
//!
//! Arrow only recommends alignment, so integers are kept as their bytes.

use std::ops::Range;
use std::slice;

use pyo3::PyResult;

use super::abi::{Array, Structure, malformed};
use super::layout::{ColumnType, Integer, Layout};
use crate::memory::try_push;

/// A length, and then the bytes themselves or else a prefix, a buffer's number and an offset.
pub type View = [[u8; 4]; 4];
pub const LONGEST_INLINE: usize = 12;

pub struct Chunk<'a> {
    pub len: usize,
    pub validity: Validity<'a>,
    pub rows: Rows<'a>,
}

/// Two arrays of one type that are both alive hold the same rows if this is equal.
#[derive(Clone, PartialEq)]
pub struct Identity([i64; 3], Vec<usize>);

pub enum Rows<'a> {
    Plain(&'a [u8], &'a [[u8; 4]]),
    Large(&'a [u8], &'a [[u8; 8]]),
    Views(Vec<&'a [u8]>, &'a [View]),
    FixedSize(&'a [u8], usize),
    Null,
    /// Each row is the place of one of `values`. Those have an `identity` unless they are nested.
    Dictionary {
        places: (Integer, &'a [u8]),
        values: Box<Chunk<'a>>,
        identity: Option<Identity>,
    },
    /// Each of `values` is repeated for as many rows as `lengths` says.
    Runs {
        lengths: Vec<usize>,
        values: Box<Chunk<'a>>,
    },
    /// The only column of a table.
    Table(Box<Chunk<'a>>),
}

/// A bit for each row from `offset` on, set unless it is null. Without nulls it may be empty.
#[derive(Default)]
pub struct Validity<'a> {
    bits: &'a [u8],
    offset: usize,
}

impl<'a> Validity<'a> {
    /// That of the `len` rows from `offset` on.
    ///
    /// # Safety
    /// `array` is not released, and has those rows. Its first buffer is its validity.
    unsafe fn new(array: &'a Array, offset: usize, len: usize) -> PyResult<Self> {
        // SAFETY: the caller's promise. The bitmap has a bit for each row, unless it is null.
        unsafe {
            let bitmap = buffers_of(array)?.first().copied().unwrap_or_default();
            if array.null_count == 0 || (array.null_count < 0 && bitmap.is_null()) {
                return Ok(Self::default());
            }
            let bits = items(bitmap, offset / 8, (offset % 8 + len).div_ceil(8))?;
            Ok(Self { bits, offset: offset % 8 })
        }
    }

    #[inline(always)]
    pub fn is_null(&self, row: usize) -> bool {
        let bit = self.offset + row;
        self.bits.get(bit / 8).is_some_and(|byte| byte >> (bit % 8) & 1 == 0)
    }

    pub fn has_nulls(&self) -> bool {
        !self.bits.is_empty()
    }
}

impl<'a> Chunk<'a> {
    /// The rows in `part`, or else all.
    ///
    /// # Safety
    /// `array` is not released, and its buffers, and those of the arrays within it, are as large as
    /// it implies for `kind`.
    pub unsafe fn new(
        kind: &ColumnType,
        array: &'a Array,
        part: Option<Range<usize>>,
    ) -> PyResult<Self> {
        let all = size(array.length, "length")?;
        let part = part.unwrap_or(0..all);
        if part.end > all {
            return Err(malformed("it is shorter than the array that holds it"));
        }
        let (len, offset) = (part.len(), size(array.offset, "offset")? + part.start);
        let buffer_count = size(array.n_buffers, "number of buffers")?;
        let has_its_buffers = match kind {
            ColumnType::Flat { layout: Layout::Plain | Layout::Large, .. } => buffer_count == 3,
            ColumnType::Flat { layout: Layout::View, .. } => buffer_count >= 3,
            ColumnType::Flat { layout: Layout::FixedSize(_), .. } | ColumnType::Dictionary(..) => {
                buffer_count == 2
            }
            _ => true,
        };
        if !has_its_buffers {
            return Err(malformed(format!("{buffer_count} buffers are wrong for its type")));
        }
        if len == 0 || matches!(kind, ColumnType::Flat { layout: Layout::Null, .. }) {
            return Ok(Self { len, validity: Validity::default(), rows: Rows::Null });
        }
        let child = |index| array.child(index).ok_or_else(|| malformed("a child is missing"));

        // SAFETY: each `items` asks for what the format says that this layout has, given the array's
        // own length, offset and sizes. That lasts until the array is released, and the format
        // forbids changing it. A column that wraps writable memory can still change, as in
        // `Buffer::bytes`, so each offset and view is checked after it is copied. Any bits make
        // valid bytes and pointers. Children and a dictionary last as long as their parent.
        unsafe {
            let (buffers, validity) = (buffers_of(array)?, Validity::new(array, offset, len)?);
            let fixed_size = |width: usize| {
                items(buffers[1], offset.saturating_mul(width), len.saturating_mul(width))
            };
            let rows = match kind {
                ColumnType::Flat { layout: Layout::Plain, .. } => {
                    let offsets = items(buffers[1].cast(), offset, len + 1)?;
                    let end = size(i32::from_ne_bytes(offsets[len]), "last offset")?;
                    Rows::Plain(items(buffers[2], 0, end)?, offsets)
                }
                ColumnType::Flat { layout: Layout::Large, .. } => {
                    let offsets = items(buffers[1].cast(), offset, len + 1)?;
                    let end = size(i64::from_ne_bytes(offsets[len]), "last offset")?;
                    Rows::Large(items(buffers[2], 0, end)?, offsets)
                }
                ColumnType::Flat { layout: Layout::View, .. } => {
                    let sizes = items(buffers[buffer_count - 1].cast(), 0, buffer_count - 3)?;
                    let data = buffers[2..].iter().zip(sizes).map(|(&start, &len)| {
                        items(start, 0, size(i64::from_ne_bytes(len), "buffer size")?)
                    });
                    let views = items(buffers[1].cast(), offset, len)?;
                    Rows::Views(data.collect::<Result<_, _>>()?, views)
                }
                &ColumnType::Flat { layout: Layout::FixedSize(width), .. } => {
                    Rows::FixedSize(fixed_size(width)?, width)
                }
                ColumnType::Flat { layout: Layout::Null, .. } => Rows::Null,
                ColumnType::Dictionary(integer, kind) => {
                    let values = array.dictionary();
                    let values = values.ok_or_else(|| malformed("its dictionary is missing"))?;
                    let sizes = [values.length, values.offset, values.null_count];
                    let addresses = buffers_of(values)?.iter().map(|start| start.addr());
                    let identity = Identity(sizes, addresses.collect());
                    Rows::Dictionary {
                        places: (*integer, fixed_size(integer.bytes)?),
                        values: Box::new(Self::new(kind, values, None)?),
                        identity: matches!(**kind, ColumnType::Flat { .. }).then_some(identity),
                    }
                }
                ColumnType::Runs(integer, kind) => {
                    let layout = Layout::FixedSize(integer.bytes);
                    let ends = ColumnType::Flat { layout, is_text: false };
                    let ends = match Self::new(&ends, child(0)?, None)?.rows {
                        Rows::FixedSize(ends, _) => ends,
                        _ => &[],
                    };
                    let (first, lengths) = runs_within(*integer, ends, offset..offset + len)?;
                    let values = Self::new(kind, child(1)?, Some(first..first + lengths.len()))?;
                    Rows::Runs { lengths, values: Box::new(values) }
                }
                ColumnType::Table(kind) => {
                    Rows::Table(Box::new(Self::new(kind, child(0)?, Some(offset..offset + len))?))
                }
            };
            Ok(Self { len, validity, rows })
        }
    }

    /// About how many bytes a search reads.
    pub fn size_in_bytes(&self) -> usize {
        let values = match &self.rows {
            Rows::Plain(values, _) | Rows::Large(values, _) | Rows::FixedSize(values, _) => {
                values.len()
            }
            Rows::Views(buffers, _) => {
                buffers.iter().map(|buffer| buffer.len()).fold(0, usize::saturating_add)
            }
            Rows::Dictionary { values, .. } | Rows::Runs { values, .. } | Rows::Table(values) => {
                values.size_in_bytes()
            }
            Rows::Null => 0,
        };
        values.saturating_add(self.len.saturating_mul(size_of::<View>()))
    }
}

/// The first run that has any of `rows`, and how many of them it and each later one has.
fn runs_within(integer: Integer, ends: &[u8], rows: Range<usize>) -> PyResult<(usize, Vec<usize>)> {
    let count = ends.len() / integer.bytes;
    // The slices of one array share all its runs, so those before `rows` are not read one by one.
    let (mut first, mut past) = (0, count);
    while first < past {
        let middle = first.midpoint(past);
        if integer.read(ends, middle) <= rows.start { first = middle + 1 } else { past = middle }
    }
    let (mut lengths, mut start) = (Vec::new(), rows.start);
    while start < rows.end {
        let run = first + lengths.len();
        let end = (run < count).then(|| integer.read(ends, run));
        let end = end.filter(|&end| start < end && end != usize::MAX);
        let end = end.ok_or_else(|| malformed("its runs are out of order, or end too soon"))?;
        try_push(&mut lengths, end.min(rows.end) - start)?;
        start = end;
    }
    Ok((first, lengths))
}

fn buffers_of(array: &Array) -> PyResult<&[*const u8]> {
    if array.is_released() {
        return Err(malformed("its array is released"));
    }
    // SAFETY: until it is released, an array lists `n_buffers` pointers.
    unsafe { items(array.buffers, 0, size(array.n_buffers, "number of buffers")?) }
}

fn size(value: impl Into<i64>, name: &str) -> PyResult<usize> {
    let value = value.into();
    let size = isize::try_from(value).ok().and_then(|value| usize::try_from(value).ok());
    size.ok_or_else(|| malformed(format!("its {name} is {value}")))
}

/// The `len` items after the first `skip`.
///
/// # Safety
/// `start` is null, or points to `skip + len` valid items that stay unchanged for `'a`.
unsafe fn items<'a, T>(start: *const T, skip: usize, len: usize) -> PyResult<&'a [T]> {
    if len == 0 {
        Ok(&[])
    } else if start.is_null() {
        Err(malformed("a buffer is missing"))
    } else if !start.is_aligned() {
        // Nothing else has an alignment.
        Err(malformed("its list of buffers is misaligned"))
    } else if isize::try_from(skip.saturating_add(len).saturating_mul(size_of::<T>())).is_err() {
        Err(malformed("a buffer would be larger than memory"))
    } else {
        // SAFETY: the caller's promise, as `start` is aligned and not null.
        Ok(unsafe { slice::from_raw_parts(start.add(skip), len) })
    }
}
