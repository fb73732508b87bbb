//! Stands in for `map` on systems where mapping has not been shown to be safe and to pay.

use std::fs::File;
use std::ops::Range;

pub enum Mapping {}

impl Mapping {
    pub fn new(_: &File) -> Option<Self> {
        None
    }

    pub fn peek(&self, _: &File, _: Range<u64>, _: &mut dyn FnMut(&[u8])) -> bool {
        match *self {}
    }

    pub fn release(&self, _: Range<u64>) {
        match *self {}
    }
}
