//! One array of a column, as checked slices.
//!
//! The interface gives pointers without sizes: a buffer's size follows from the array's length, or
//! from its last offset. Those are taken on trust, as every consumer must. All else is checked.
//!
//! Arrow only recommends alignment, so integers are kept as their bytes.

use std::ops::Range;
use std::slice;

use super::Malformed;
use super::abi::{Array, Structure};
use super::layout::{ColumnType, Layout};
use super::views::View;

pub struct Chunk<'a> {
    pub len: usize,
    pub validity: Validity<'a>,
    pub rows: Rows<'a>,
}

pub enum Rows<'a> {
    Plain(&'a [u8], &'a [[u8; 4]]),
    Large(&'a [u8], &'a [[u8; 8]]),
    Views(Vec<&'a [u8]>, &'a [View]),
    FixedSize(&'a [u8], usize),
    Null,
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
    unsafe fn new(array: &'a Array, offset: usize, len: usize) -> Result<Self, Malformed> {
        // SAFETY: the caller's promise. The bitmap has a bit for each row, unless it is null.
        unsafe {
            let bitmap = buffers(array)?.first().copied().unwrap_or_default();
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

    /// For each row before `len`, whether it is null.
    pub fn nulls(&self, len: usize) -> impl Iterator<Item = bool> {
        (0..len).map(|row| self.is_null(row))
    }
}

impl<'a> Chunk<'a> {
    /// The validity of the table around the column, if there is one, and the column's own chunk.
    /// Where that is dictionary-encoded, its rows are the indices.
    ///
    /// # Safety
    /// `array` is not released, and its buffers are as large as it implies for `kind`.
    pub unsafe fn of_column(
        kind: ColumnType,
        array: &'a Array,
    ) -> Result<(Validity<'a>, Self), Malformed> {
        let layout = kind.index.map_or(kind.layout, |index| Layout::FixedSize(index.bytes));
        // SAFETY: the caller's promise, which holds for a table's column too.
        unsafe {
            if !kind.is_in_table {
                return Ok((Validity::default(), Self::new(layout, array, None)?));
            }
            let column = array.only_child().ok_or(Malformed::new("its table has no column"))?;
            let (len, offset) = (size(array.length, "length")?, size(array.offset, "offset")?);
            let chunk = Self::new(layout, column, Some(offset..offset + len))?;
            Ok((Validity::new(array, offset, len)?, chunk))
        }
    }

    /// The rows in `part`, or else all.
    ///
    /// # Safety
    /// `array` is not released, and its buffers are as large as it implies for `layout`.
    pub unsafe fn new(
        layout: Layout,
        array: &'a Array,
        part: Option<Range<usize>>,
    ) -> Result<Self, Malformed> {
        let all = size(array.length, "length")?;
        let part = part.unwrap_or(0..all);
        if part.end > all {
            return Err(Malformed::new("it is shorter than its table"));
        }
        let (len, offset) = (part.len(), size(array.offset, "offset")? + part.start);
        let buffer_count = size(array.n_buffers, "number of buffers")?;
        let has_its_buffers = match layout {
            Layout::Plain | Layout::Large => buffer_count == 3,
            Layout::View => buffer_count >= 3,
            Layout::FixedSize(_) => buffer_count == 2,
            Layout::Null => true,
        };
        if !has_its_buffers {
            return Err(Malformed(format!("{buffer_count} buffers are wrong for its type")));
        }
        if len == 0 || matches!(layout, Layout::Null) {
            return Ok(Self { len, validity: Validity::default(), rows: Rows::Null });
        }

        // SAFETY: each `items` asks for what the format says that this layout has, given the array's
        // own length, offset and sizes. That lasts until the array is released, and the format
        // forbids changing it. A column that wraps writable memory can still change, as in
        // `Buffer::bytes`, so each offset and view is checked after it is copied. Any bits make
        // valid bytes and pointers.
        unsafe {
            let (buffers, validity) = (buffers(array)?, Validity::new(array, offset, len)?);
            let rows = match layout {
                Layout::Plain => {
                    let offsets = items(buffers[1].cast(), offset, len + 1)?;
                    let end = size(i32::from_ne_bytes(offsets[len]), "last offset")?;
                    Rows::Plain(items(buffers[2], 0, end)?, offsets)
                }
                Layout::Large => {
                    let offsets = items(buffers[1].cast(), offset, len + 1)?;
                    let end = size(i64::from_ne_bytes(offsets[len]), "last offset")?;
                    Rows::Large(items(buffers[2], 0, end)?, offsets)
                }
                Layout::View => {
                    let sizes = items(buffers[buffer_count - 1].cast(), 0, buffer_count - 3)?;
                    let data = buffers[2..].iter().zip(sizes).map(|(&start, &len)| {
                        items(start, 0, size(i64::from_ne_bytes(len), "buffer size")?)
                    });
                    let views = items(buffers[1].cast(), offset, len)?;
                    Rows::Views(data.collect::<Result<_, _>>()?, views)
                }
                Layout::FixedSize(width) => {
                    let (skip, len) = (offset.saturating_mul(width), len.saturating_mul(width));
                    Rows::FixedSize(items(buffers[1], skip, len)?, width)
                }
                Layout::Null => Rows::Null,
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
            Rows::Null => 0,
        };
        values.saturating_add(self.len.saturating_mul(size_of::<View>()))
    }
}

pub fn buffers(array: &Array) -> Result<&[*const u8], Malformed> {
    if array.is_released() {
        return Err(Malformed::new("its array is released"));
    }
    // SAFETY: until it is released, an array lists `n_buffers` pointers.
    unsafe { items(array.buffers, 0, size(array.n_buffers, "number of buffers")?) }
}

fn size(value: impl Into<i64>, name: &str) -> Result<usize, Malformed> {
    let value = value.into();
    let size = isize::try_from(value).ok().and_then(|value| usize::try_from(value).ok());
    size.ok_or_else(|| Malformed(format!("its {name} is {value}")))
}

/// The `len` items after the first `skip`.
///
/// # Safety
/// `start` is null, or points to `skip + len` valid items that stay unchanged for `'a`.
unsafe fn items<'a, T>(start: *const T, skip: usize, len: usize) -> Result<&'a [T], Malformed> {
    if len == 0 {
        Ok(&[])
    } else if start.is_null() {
        Err(Malformed::new("a buffer is missing"))
    } else if !start.is_aligned() {
        // Nothing else has an alignment.
        Err(Malformed::new("its list of buffers is misaligned"))
    } else if isize::try_from(skip.saturating_add(len).saturating_mul(size_of::<T>())).is_err() {
        Err(Malformed::new("a buffer would be larger than memory"))
    } else {
        // SAFETY: the caller's promise, as `start` is aligned and not null.
        Ok(unsafe { slice::from_raw_parts(start.add(skip), len) })
    }
}
