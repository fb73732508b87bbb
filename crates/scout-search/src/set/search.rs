//! The searches for a set's members. None is generic, so they are compiled in this crate.

use core::ops::Range;

use super::members::{BitTable, Members};
use crate::arch::{Cpu, with_simd};
use crate::engine::{self, Found, NONE, Plan};
use crate::kernel::{self, Batch, Block, ByteFilter, ByteTest, Direction, Forward, Reverse, Width};

/// Members are gathered without a branch while they lie closer than this. Less slows the iterator
/// over lines, and more over rare bytes (`sets`).
const DENSE_SPACING: usize = 2 << 10;

/// Parsers often drop an iterator after a hit or two. So it finds the first by itself, and then looks
/// ahead no further than it has come, but at least this far.
const FIRST_SPAN: usize = 128;

/// The offset of the member that comes first in direction `D`.
#[inline(always)]
pub fn first<D: Direction>(haystack: &[u8], members: &Members, cpu: Cpu) -> Option<usize> {
    let found = match (members, D::IS_REVERSE) {
        (Members::One(byte), _) => {
            return engine::first::<D>(haystack, core::slice::from_ref(byte), byte_plan(cpu));
        }
        (Members::Two(bytes), false) => first_of_two(haystack, *bytes, cpu),
        (Members::Two(bytes), true) => last_of_two(haystack, *bytes, cpu),
        (Members::Three(bytes), false) => first_of_three(haystack, *bytes, cpu),
        (Members::Three(bytes), true) => last_of_three(haystack, *bytes, cpu),
        (Members::Table(table), false) => first_in_table(haystack, table, cpu),
        (Members::Table(table), true) => last_in_table(haystack, table, cpu),
    };
    (found != NONE).then_some(found)
}

#[inline(always)]
fn byte_plan(cpu: Cpu) -> Plan {
    Plan::on(cpu, Width::One)
}

macro_rules! entries {
    ($($name:ident: $direction:ty, $test:ty;)*) => {$(
        #[inline(never)]
        fn $name(haystack: &[u8], test: $test, cpu: Cpu) -> Found {
            with_simd!(cpu, |simd, haystack, test| {
                kernel::first_byte::<_, $direction>(simd, haystack, test).unwrap_or(NONE)
            })
        }
    )*};
}
entries! {
    first_of_two: Forward, [u8; 2];
    last_of_two: Reverse, [u8; 2];
    first_of_three: Forward, [u8; 3];
    last_of_three: Reverse, [u8; 3];
    first_in_table: Forward, &BitTable;
    last_in_table: Reverse, &BitTable;
}

/// The members of a haystack, a block at a time.
#[derive(Clone)]
pub struct Blocks {
    members: Members,
    cpu: Cpu,
    /// The first window that has not been tested.
    at: usize,
    batch: Batch,
}

impl Blocks {
    #[inline(always)]
    pub fn new(members: Members, cpu: Cpu) -> Self {
        Self { members, cpu, at: 0, batch: Batch::new() }
    }

    /// The next block with members, or an empty one at the end.
    #[inline(always)]
    pub fn next<D: Direction>(&mut self, haystack: &[u8]) -> Block {
        match self.batch.pop() {
            Some(block) => block,
            None if self.at == 0 => self.find_first::<D>(haystack),
            None if D::IS_REVERSE => self.refill_reverse(haystack),
            None => self.refill_forward(haystack),
        }
    }

    #[inline]
    fn find_first<D: Direction>(&mut self, haystack: &[u8]) -> Block {
        let window = first::<D>(haystack, &self.members, self.cpu)
            .map(|offset| D::mirror(offset, 1, haystack.len()));
        self.at = window.map_or(haystack.len(), |window| window + 1);
        window.map(Block::single::<D>).unwrap_or_default()
    }

    #[inline(never)]
    fn refill_forward(&mut self, haystack: &[u8]) -> Block {
        self.refill::<Forward>(haystack)
    }

    #[inline(never)]
    fn refill_reverse(&mut self, haystack: &[u8]) -> Block {
        self.refill::<Reverse>(haystack)
    }

    #[inline(always)]
    fn refill<D: Direction>(&mut self, haystack: &[u8]) -> Block {
        while self.batch.is_empty() && self.at < haystack.len() {
            let (from, cpu, batch) = (self.at, self.cpu, &mut self.batch);
            let is_bounded = batch.is_dense || from < FIRST_SPAN;
            let range = from..if is_bounded {
                from + from.clamp(FIRST_SPAN, 4 * DENSE_SPACING)
            } else {
                usize::MAX
            };
            self.at = match &self.members {
                Members::One(byte) => gather::<D>(cpu, haystack, [*byte], range, batch),
                Members::Two(bytes) => gather::<D>(cpu, haystack, *bytes, range, batch),
                Members::Three(bytes) => gather::<D>(cpu, haystack, *bytes, range, batch),
                Members::Table(table) => gather::<D>(cpu, haystack, table, range, batch),
            };
            batch.is_dense =
                from >= FIRST_SPAN && self.at - from < batch.blocks().len() * DENSE_SPACING;
        }
        self.batch.pop().unwrap_or_default()
    }
}

#[inline(always)]
fn gather<D: Direction>(
    cpu: Cpu,
    haystack: &[u8],
    test: impl ByteTest,
    range: Range<usize>,
    batch: &mut Batch,
) -> usize {
    with_simd!(cpu, |simd, haystack, test, range, batch| {
        kernel::scan::<_, D, _, _>(simd, &ByteFilter(test), haystack, range, &mut batch.refill())
    })
}

pub fn count(haystack: &[u8], members: &Members, cpu: Cpu) -> usize {
    if let Members::One(byte) = members {
        return engine::count(haystack, &[*byte], byte_plan(cpu));
    }
    let mut blocks = Blocks::new(*members, cpu);
    let masks = core::iter::repeat_with(|| blocks.next::<Forward>(haystack).mask);
    masks.take_while(|&mask| mask != 0).map(|mask| mask.count_ones() as usize).sum()
}
