//! The questions that can be put to a list of needles, about a text or about each row of a column.

use std::collections::HashMap;
use std::sync::Arc;

use scout_search::{Match, MultiFinder};

use crate::column::{Answer, Batch, Measure, Question};
use crate::memory::{NoMemory, try_collect, with_fallback};
use crate::utf8::count_chars;

pub trait Query: Copy + Send + Sync {
    type Answer: Answer;
    const NO_MATCH: Self::Answer;
    /// The answer wherever there is a match, if that is always the same.
    const ON_ANY_MATCH: Option<Self::Answer> = None;

    fn ask(
        self,
        finder: &MultiFinder,
        text: &[u8],
        measure: Measure,
    ) -> Result<Self::Answer, NoMemory>;
}

#[derive(Clone, Copy)]
pub struct Contains;

impl Query for Contains {
    type Answer = bool;
    const NO_MATCH: bool = false;
    const ON_ANY_MATCH: Option<bool> = Some(true);

    fn ask(self, finder: &MultiFinder, text: &[u8], _: Measure) -> Result<bool, NoMemory> {
        Ok(finder.contains(text))
    }
}

#[derive(Clone, Copy)]
pub struct Count;

impl Query for Count {
    type Answer = i64;
    const NO_MATCH: i64 = 0;

    fn ask(self, finder: &MultiFinder, text: &[u8], _: Measure) -> Result<i64, NoMemory> {
        Ok(finder.count(text) as i64)
    }
}

#[derive(Clone, Copy)]
pub struct All {
    pub overlapping: bool,
}

/// Shared, so that the rows of a dictionary-encoded column copy nothing.
#[derive(Clone)]
pub struct Matches(Option<Arc<Vec<Match>>>);

impl Matches {
    pub fn as_slice(&self) -> &[Match] {
        self.0.as_ref().map_or(&[], |matches| matches)
    }
}

impl Query for All {
    type Answer = Matches;
    const NO_MATCH: Matches = Matches(None);

    fn ask(self, finder: &MultiFinder, text: &[u8], measure: Measure) -> Result<Matches, NoMemory> {
        let mut matches = try_collect(match self.overlapping {
            true => finder.find_overlapping_iter(text),
            false => finder.find_iter(text),
        })?;
        if measure == Measure::Chars {
            to_chars(&mut matches, text)?;
        }
        Ok(Matches((!matches.is_empty()).then(|| matches.into())))
    }
}

/// Makes offsets count characters. The matches must be in the order of their starts.
fn to_chars(matches: &mut [Match], text: &[u8]) -> Result<(), NoMemory> {
    // Each match of a needle has as many characters. To count them again at each overlapping
    // match of a long one would not be linear.
    const LONG_BYTES: usize = 256;
    let mut long_needles = HashMap::new();
    let (mut byte, mut start) = (0, 0);
    for found in matches {
        start += count_chars(&text[byte..], found.start - byte);
        byte = found.start;
        let count = || count_chars(&text[byte..], found.end - byte);
        let len = if found.end - byte < LONG_BYTES {
            count()
        } else {
            long_needles.try_reserve(1)?;
            *long_needles.entry(found.needle).or_insert_with(count)
        };
        (found.start, found.end) = (start, start + len);
    }
    Ok(())
}

pub struct ManyNeedles<'f, Q>(pub &'f MultiFinder, pub Q);

impl<Q: Query> Question for ManyNeedles<'_, Q> {
    type Answer = Q::Answer;
    type Scratch = ();
    const NO_MATCH: Q::Answer = Q::NO_MATCH;

    fn ask_row(&self, row: &[u8], measure: Measure) -> Result<Q::Answer, NoMemory> {
        with_fallback(|| self.1.ask(self.0, row, measure))
    }

    fn ask_batch(
        &self,
        batch: Batch,
        measure: Measure,
        answers: &mut [Q::Answer],
        (): &mut (),
    ) -> Result<(), NoMemory> {
        let Self(finder, query) = *self;
        let rows = finder.rows_containing(batch.values, batch.offsets);
        let mut rows = rows.expect("the offsets of a batch ascend within its values");
        with_fallback(|| {
            rows.try_for_each(|row| {
                let ask = || query.ask(finder, batch.row(row), measure);
                answers[row] = Q::ON_ANY_MATCH.map_or_else(ask, Ok)?;
                Ok(())
            })
        })
    }
}
