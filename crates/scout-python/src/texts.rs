//! A list of `str` or of bytes, laid end to end as bytes.

use pyo3::prelude::*;
use pyo3::types::{PyString, PyTuple};

use crate::arrow::{LONGEST_INLINE, View};
use crate::case::Case;
use crate::column::Content;
use crate::memory::{NoMemory, try_collect, try_extend, try_grow, try_push};
use crate::needle::Needle;

/// A text of up to this many bytes is copied as one vector, with no call and no branch on its length.
const SHORT: usize = 16;

/// Views, and one buffer of the texts that are too long for those.
type Views = (Vec<View>, Vec<u8>);

pub struct Texts {
    /// Followed by [`SHORT`] bytes of padding.
    bytes: Vec<u8>,
    offsets: Vec<usize>,
    pub content: Content,
}

impl Texts {
    /// `texts` are all `str` or all bytes. `check` is given each one's index and the size so far.
    pub fn new(
        texts: &Bound<PyTuple>,
        check: impl Fn(usize, usize) -> PyResult<()>,
    ) -> PyResult<Self> {
        let (mut bytes, mut offsets) = (Vec::new(), vec![0]);
        for (index, text) in texts.iter().enumerate() {
            let text = Needle::new(&text, Case::Exact)?;
            let text = text.to_utf8()?;
            check(index, bytes.len() + text.len())?;
            try_extend(&mut bytes, &text)?;
            try_push(&mut offsets, bytes.len())?;
        }
        let content = match texts.get_item(0).is_ok_and(|it| !it.is_instance_of::<PyString>()) {
            true => Content::Bytes,
            false if str::from_utf8(&bytes).is_ok() => Content::Utf8,
            false => Content::Str,
        };
        try_extend(&mut bytes, &[0; SHORT])?;
        Ok(Self { bytes, offsets, content })
    }

    #[inline(always)]
    pub fn get(&self, index: usize) -> &[u8] {
        &self.bytes[self.offsets[index]..self.offsets[index + 1]]
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[u8]> {
        (0..self.offsets.len() - 1).map(|index| self.get(index))
    }

    pub fn size_in_bytes(&self) -> usize {
        self.bytes.len()
    }

    /// The texts at `indices` in Arrow's view layout. `None` if a view's offset would overflow.
    pub fn gather_views(&self, indices: &[u32]) -> Result<Option<Views>, NoMemory> {
        static ONES_THEN_ZEROS: [[u8; SHORT]; 2] = [[u8::MAX; SHORT], [0; SHORT]];
        let number =
            |bytes: &[u8]| u128::from_le_bytes(*bytes.first_chunk().expect("it is padded"));
        let (mut views, mut long) = (Vec::new(), Vec::new());
        views.try_reserve_exact(indices.len())?;
        for &index in indices {
            let (start, text) = (self.offsets[index as usize], self.get(index as usize));
            let wanted = &ONES_THEN_ZEROS.as_flattened()[SHORT - text.len().min(SHORT)..];
            let head = (number(&self.bytes[start..]) & number(wanted)).to_le_bytes();
            let [first, second, third, _] =
                *head.as_chunks().0.first_chunk().expect("it has 16 bytes");
            let len = (text.len() as u32).to_ne_bytes();
            views.push(if text.len() <= LONGEST_INLINE {
                [len, first, second, third]
            } else {
                let Ok(offset) = i32::try_from(long.len()) else { return Ok(None) };
                try_extend(&mut long, text)?;
                [len, first, [0; 4], offset.to_ne_bytes()]
            });
        }
        Ok(Some((views, long)))
    }

    /// The texts at `indices` end to end, and their offsets.
    pub fn gather(
        &self,
        indices: impl Iterator<Item = usize> + Clone,
    ) -> Result<(Vec<u8>, Vec<i64>), NoMemory> {
        let mut total = 0;
        let ends = indices.clone().map(|index| {
            total += self.get(index).len();
            total as i64
        });
        let offsets = try_collect([0].into_iter().chain(ends))?;
        let mut bytes = Vec::new();
        try_grow(&mut bytes, total.saturating_add(SHORT), 0)?;
        for (index, &at) in indices.zip(&offsets) {
            let (text, room) = (self.get(index), &mut bytes[at as usize..]);
            match text.len() {
                ..=SHORT => {
                    room[..SHORT].copy_from_slice(&self.bytes[self.offsets[index]..][..SHORT])
                }
                len => room[..len].copy_from_slice(text),
            }
        }
        Ok((bytes, offsets))
    }
}
