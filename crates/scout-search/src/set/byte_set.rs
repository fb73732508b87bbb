//! The public face of a set of bytes.

use core::fmt;
use core::hash::{Hash, Hasher};

use super::iter::{ByteSetFindIter, ByteSetRFindIter};
use super::members::Members;
use super::search;
use crate::arch::{Backend, Cpu, UnsupportedBackend};
use crate::kernel::{Forward, Reverse};

/// A set of 0 to 256 bytes, and the search for any of them.
///
/// It allocates nothing, can be a `const`, and is cheap enough to build for one short search.
/// Two sets are equal if they have the same members.
///
/// ```
/// use scout_search::ByteSet;
///
/// const SPECIAL: ByteSet = ByteSet::new(b"<>&");
/// assert_eq!(SPECIAL.find(b"a < b && c"), Some(2));
/// assert!(SPECIAL.find_iter(b"a < b && c").eq([2, 6, 7]));
///
/// const NOT_BLANK: ByteSet = ByteSet::new(b" \t\r\n").complement();
/// assert_eq!((NOT_BLANK.find(b"  ab \n"), NOT_BLANK.rfind(b"  ab \n")), (Some(2), Some(3)));
/// ```
#[derive(Clone, Copy)]
pub struct ByteSet {
    members: Members,
    /// `None` is the fastest, which a `const` cannot know.
    pub(crate) cpu: Option<Cpu>,
}

impl ByteSet {
    /// The set of these bytes. Their order and repeats make no difference to the answers.
    #[inline]
    pub const fn new(members: &[u8]) -> Self {
        Self { members: Members::new(members), cpu: None }
    }

    /// The set of all other bytes.
    #[inline]
    #[must_use]
    pub const fn complement(&self) -> Self {
        Self { members: Members::Table(self.members.table().complement()), cpu: self.cpu }
    }

    /// Whether `byte` is a member.
    ///
    /// ```
    /// let blank = scout_search::ByteSet::new(b" \t");
    /// assert!(blank.has(b' ') && !blank.has(b'a'));
    /// ```
    #[inline]
    pub const fn has(&self, byte: u8) -> bool {
        self.members.has(byte)
    }

    /// Searches with `backend` in place of the fastest one.
    ///
    /// # Errors
    /// If `backend` is not one of [`Backend::available`].
    pub fn with_backend(self, backend: Backend) -> Result<Self, UnsupportedBackend> {
        Ok(Self { cpu: Some(Cpu::new(backend)?), ..self })
    }

    #[inline(always)]
    fn cpu(&self) -> Cpu {
        self.cpu.unwrap_or_else(Cpu::fastest)
    }

    /// The offset of the first member in `haystack`.
    #[cfg_attr(optimised, inline(always))]
    pub fn find(&self, haystack: &[u8]) -> Option<usize> {
        search::first::<Forward>(haystack, &self.members, self.cpu)
    }

    /// The offset in `haystack` of the first member at or after `start`, which may lie past the end.
    ///
    /// ```
    /// assert_eq!(scout_search::ByteSet::new(b",\n").find_at(b"a,b\n", 2), Some(3));
    /// ```
    #[inline]
    pub fn find_at(&self, haystack: &[u8], start: usize) -> Option<usize> {
        Some(start + self.find(haystack.get(start..)?)?)
    }

    /// The offset of the last member in `haystack`.
    #[cfg_attr(optimised, inline(always))]
    pub fn rfind(&self, haystack: &[u8]) -> Option<usize> {
        search::first::<Reverse>(haystack, &self.members, self.cpu)
    }

    /// Whether `haystack` holds a member.
    #[inline]
    pub fn contains(&self, haystack: &[u8]) -> bool {
        self.find(haystack).is_some()
    }

    /// How many bytes of `haystack` are members.
    #[inline]
    pub fn count(&self, haystack: &[u8]) -> usize {
        search::count(haystack, &self.members, self.cpu())
    }

    /// The offsets of the members in `haystack`, from the left. Where they are many, this is much
    /// faster than calling [`find`](Self::find) for each.
    #[cfg_attr(optimised, inline(always))]
    pub fn find_iter<'h>(&self, haystack: &'h [u8]) -> ByteSetFindIter<'h> {
        ByteSetFindIter::new(haystack, self.members, self.cpu)
    }

    /// The offsets of the members in `haystack`, from the right.
    #[cfg_attr(optimised, inline(always))]
    pub fn rfind_iter<'h>(&self, haystack: &'h [u8]) -> ByteSetRFindIter<'h> {
        ByteSetRFindIter::new(haystack, self.members, self.cpu)
    }
}

impl PartialEq for ByteSet {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.members.table() == other.members.table()
    }
}

impl Eq for ByteSet {}

impl Hash for ByteSet {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.members.table().hash(state);
    }
}

impl fmt::Debug for ByteSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("ByteSet(b\"")?;
        for byte in (0..=u8::MAX).filter(|&byte| self.has(byte)) {
            write!(f, "{}", byte.escape_ascii())?;
        }
        f.write_str("\")")
    }
}
