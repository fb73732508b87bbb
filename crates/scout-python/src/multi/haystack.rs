//! One text as bytes for a list's search, which runs without the GIL where that is safe and pays.

use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyString};

use super::needles::Kind;
use crate::buffer::{Buffer, has_buffer};
use crate::column::Source;
use crate::gil::{GLANCE_UNITS, LARGE_BYTES, release_if_large};
use crate::needle::{is_bytes, wrong_type};
use crate::units::Units;
use crate::utf8::{self, Measure};

pub enum Haystack<'a, 'py> {
    Text(Text<'a, 'py>),
    Column(Source<'py>),
}

pub enum Text<'a, 'py> {
    Str(Units<'a>),
    Bytes(&'a [u8]),
    Buffer(Buffer<'a, 'py>),
}

impl<'a, 'py> Haystack<'a, 'py> {
    #[inline(always)]
    pub fn new(object: &'a Bound<'py, PyAny>, kind: Kind) -> PyResult<Self> {
        if !object.is_instance_of::<PyString>()
            && !is_bytes(object)
            && let Some(source) =
                Source::of(object, (kind != Kind::Empty).then_some(kind == Kind::Str))?
        {
            return Ok(Self::Column(source));
        }
        Text::new(object, kind, ("haystack", " or a column")).map(Self::Text)
    }
}

impl<'a, 'py> Text<'a, 'py> {
    /// An error calls `object` by its `name`, and ends the types that it may have with `others`.
    #[inline(always)]
    pub fn new(
        object: &'a Bound<'py, PyAny>,
        kind: Kind,
        (name, others): (&str, &str),
    ) -> PyResult<Self> {
        let refuse = |needles: &str, expected: &str| {
            Err(wrong_type(&format!("{needles}{name}"), &format!("{expected}{others}"), object))
        };
        match (object.cast::<PyString>(), kind) {
            (Ok(_), Kind::Bytes) => refuse("for needles of bytes, ", "bytes-like"),
            (Ok(text), _) => Ok(Self::Str(Units::of_str(text)?)),
            _ if !has_buffer(object) => refuse("", "str or a bytes-like object"),
            (_, Kind::Str) => refuse("for needles of str, ", "str"),
            _ => match object.cast::<PyBytes>() {
                Ok(bytes) => Ok(Self::Bytes(bytes.as_bytes())),
                Err(_) => Buffer::new(object).map(Self::Buffer),
            },
        }
    }

    /// Calls `search` with the bytes, and with what offsets in them should count.
    #[inline(always)]
    pub fn search<R: Send>(
        &self,
        py: Python<'_>,
        search: impl Send + FnOnce(&[u8], Measure) -> PyResult<R>,
    ) -> PyResult<R> {
        let (units, may_release) = self.units();
        release_if_large(py, if may_release { units.size_in_bytes() } else { 0 }, {
            let is_str = matches!(self, Self::Str(_));
            move || {
                let bytes = match units {
                    Units::Ucs1(bytes) if !is_str => bytes.into(),
                    _ => utf8::encode(units)?,
                };
                search(
                    &bytes,
                    if bytes.len() == units.len() { Measure::Bytes } else { Measure::Chars },
                )
            }
        })
    }

    /// The start of a large text, in which a match may be sought before the GIL is given up.
    pub fn start(&self) -> Option<Text<'_, 'py>> {
        match (self, self.units()) {
            (_, (units, may_release)) if !may_release || units.size_in_bytes() < LARGE_BYTES => {
                None
            }
            (Self::Str(_), (units, _)) => Some(Text::Str(units.first(GLANCE_UNITS))),
            (_, (Units::Ucs1(bytes), _)) => Some(Text::Bytes(&bytes[..GLANCE_UNITS])),
            _ => None,
        }
    }

    /// The text, and whether other threads may run while it is searched.
    #[inline(always)]
    fn units(&self) -> (Units<'_>, bool) {
        match self {
            Self::Str(units) => (*units, true),
            Self::Bytes(bytes) => (Units::Ucs1(bytes), true),
            Self::Buffer(buffer) => {
                let may_release = buffer.may_release_gil();
                // SAFETY: the GIL is kept unless the buffer is read-only. The only Python code that a
                // search runs is the handlers of signals and warnings. One that writes to the buffer
                // is like the native code that `Buffer::bytes` describes.
                (Units::Ucs1(unsafe { buffer.bytes() }), may_release)
            }
        }
    }
}
