//! The types that can be searched.

use core::fmt::Debug;

use crate::kernel::Plain;

/// An element of a haystack or needle: `u8`, `u16`, `u32` or `char`.
///
/// The trait is sealed. For any other type, see [`paper::find`](crate::paper::find).
pub trait Unit: Plain + Copy + Eq + Debug + Send + Sync + 'static {}

impl Unit for u8 {}
impl Unit for u16 {}
impl Unit for u32 {}
impl Unit for char {}
