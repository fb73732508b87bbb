//! memchr's settings. They change no answer there, and Scout tunes itself to the text, so they are ignored.

#[cfg(feature = "alloc")]
use alloc::boxed::Box;

use super::finder::{Finder, FinderRev};
use crate::arch::all::packedpair::HeuristicFrequencyRank;

/// Whether memchr may look for rare bytes first. It has no effect here.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub enum Prefilter {
    /// Never.
    None,
    /// Where that pays.
    #[default]
    Auto,
}

/// Builds finders. Its settings have no effect here.
#[derive(Clone, Debug, Default)]
pub struct FinderBuilder(());

impl FinderBuilder {
    /// The same as `default`.
    pub fn new() -> Self {
        Self::default()
    }

    /// Has no effect.
    pub fn prefilter(&mut self, _prefilter: Prefilter) -> &mut Self {
        self
    }

    /// The same as [`Finder::new`].
    pub fn build_forward<'n, B: ?Sized + AsRef<[u8]>>(&self, needle: &'n B) -> Finder<'n> {
        Finder::new(needle)
    }

    /// The same, but it owns the needle.
    #[cfg(feature = "alloc")]
    pub fn build_forward_owned<B: Into<Box<[u8]>>>(&self, needle: B) -> Finder<'static> {
        Finder::new(&needle.into()).into_owned()
    }

    /// The same as [`Self::build_forward`].
    pub fn build_forward_with_ranker<'n, R: HeuristicFrequencyRank, B: ?Sized + AsRef<[u8]>>(
        &self,
        _ranker: R,
        needle: &'n B,
    ) -> Finder<'n> {
        self.build_forward(needle)
    }

    /// The same as [`Self::build_forward_owned`].
    #[cfg(feature = "alloc")]
    pub fn build_forward_with_ranker_owned<R: HeuristicFrequencyRank, B: Into<Box<[u8]>>>(
        &self,
        _ranker: R,
        needle: B,
    ) -> Finder<'static> {
        self.build_forward_owned(needle)
    }

    /// The same as [`FinderRev::new`].
    pub fn build_reverse<'n, B: ?Sized + AsRef<[u8]>>(&self, needle: &'n B) -> FinderRev<'n> {
        FinderRev::new(needle)
    }

    /// The same, but it owns the needle.
    #[cfg(feature = "alloc")]
    pub fn build_reverse_owned<B: Into<Box<[u8]>>>(&self, needle: B) -> FinderRev<'static> {
        FinderRev::new(&needle.into()).into_owned()
    }
}
