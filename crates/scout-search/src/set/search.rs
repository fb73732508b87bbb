//! The searches for a set's members. All but their first steps are compiled in this crate.

use super::members::{BitTable, Members};
use crate::arch::Cpu;
use crate::engine::{self, Found, NONE};
use crate::kernel::{Direction, Forward, Reverse};

/// The offset of the member that comes first in direction `D`.
#[inline(always)]
pub fn first<D: Direction>(haystack: &[u8], members: &Members, cpu: Option<Cpu>) -> Option<usize> {
    match members {
        Members::One(byte) => engine::first_of::<D, 1>(haystack, [*byte], cpu),
        Members::Two(bytes) => engine::first_of::<D, 2>(haystack, *bytes, cpu),
        Members::Three(bytes) => engine::first_of::<D, 3>(haystack, *bytes, cpu),
        Members::Table(table) => {
            let entry = if D::IS_REVERSE { last_in_table } else { first_in_table };
            Some(entry(haystack, table, cpu.unwrap_or_else(Cpu::fastest)))
                .filter(|&found| found != NONE)
        }
    }
}

#[inline(never)]
fn first_in_table(haystack: &[u8], table: &BitTable, cpu: Cpu) -> Found {
    engine::find_byte::<Forward, 0>(haystack, table, cpu)
}

#[inline(never)]
fn last_in_table(haystack: &[u8], table: &BitTable, cpu: Cpu) -> Found {
    engine::find_byte::<Reverse, 0>(haystack, table, cpu)
}

#[inline]
pub fn count(haystack: &[u8], members: &Members, cpu: Cpu) -> usize {
    match *members {
        Members::One(byte) => engine::count_byte(haystack, byte, cpu),
        Members::Two([a, b]) => count_three(haystack, [a, b, b], cpu),
        Members::Three(bytes) => count_three(haystack, bytes, cpu),
        Members::Table(ref table) => count_in_table(haystack, table, cpu),
    }
}

#[inline(never)]
fn count_three(haystack: &[u8], bytes: [u8; 3], cpu: Cpu) -> usize {
    engine::count_bytes(haystack, bytes, cpu)
}

#[inline(never)]
fn count_in_table(haystack: &[u8], table: &BitTable, cpu: Cpu) -> usize {
    engine::count_bytes(haystack, table, cpu)
}
