//! Goes through a text, and gives the longest needle at each start that has one.
//!
//! The methods take *turns*. A search begins with the walker, and goes on with the filters if the text
//! is long. Where either costs more than an automaton would, the automaton takes a turn, or the walker
//! if there is none yet. After each turn the filters try again, and each failure doubles the next turn.

use core::ops::Range;

use super::filters::Filters;
use super::found::{Found, INLINE_STARTS, NO_TAG, Tag, tag_of};
use super::ledger::{Ledger, Split};
use super::searcher::{Method, Searcher};
use super::walker::{Context, Walked, Walker};
use crate::engine::{self, Overlap};
use crate::kernel::{Block, Forward};
use crate::multi::kernel::Span;
use crate::multi::matched::Match;
use crate::multi::memory::OutOfMemory;
use crate::multi::needles::{Id, Needles};

/// On fewer starts the filters do not repay their set-up (`multi-rows`).
const LEAST_FILTERED: usize = 256;
const FIRST_TURN: usize = 256;
/// After a turn this long, a failed try of the filters costs under 1%.
const LONGEST_TURN: usize = 128 << 10;
/// The automaton's first span in a search for one match: about two words.
const FIRST_SPAN_FOR_ONE: usize = 16;
/// The automaton's needles for a span stay in the L1 cache, beside its own states.
const AUTOMATON_SPAN: usize = 4064;
/// It reads on past a span by its reach. So for long needles a span is this many reaches, while that
/// is under a mebibyte, and never less than one.
const REACHES_IN_SPAN: usize = 16;
const LONGEST_AUTOMATON_SPAN: usize = 1 << 20;

#[derive(Clone, Copy, PartialEq)]
enum Turn {
    Walker,
    Filters,
    Automaton,
}

#[derive(Clone)]
pub struct Cursor {
    /// The starts that are still wanted.
    starts: Range<usize>,
    /// Whether starts inside words may be left out.
    skips_inside_words: bool,
    turn: Turn,
    turn_end: usize,
    turn_len: usize,
    /// Spans start short, for a search that stops early, and then double.
    span_len: usize,
    /// Whether there was no memory for the automaton's span, so that the walker must go on alone.
    is_starved: bool,
    walker: Walker,
    /// For a list of one needle: the engine's search, and the match that it gave last.
    engine: Option<(engine::Cursor, Option<usize>)>,
    found: Found,
}

impl Cursor {
    /// A cursor over `starts`. `wants_one` says that only the first match will be asked for.
    #[inline(always)]
    pub fn new(
        searcher: &Searcher,
        starts: Range<usize>,
        skips_inside_words: bool,
        wants_one: bool,
    ) -> Self {
        let is_dense = match &searcher.method {
            Method::Many { ledger, .. } => ledger.preferred().is_some(),
            Method::Engine(_) => false,
        };
        Self {
            skips_inside_words,
            turn: if is_dense { Turn::Automaton } else { Turn::Walker },
            turn_end: starts.start + FIRST_TURN,
            turn_len: FIRST_TURN,
            span_len: if wants_one { FIRST_SPAN_FOR_ONE } else { INLINE_STARTS },
            is_starved: false,
            walker: Walker::new(starts.start),
            starts,
            engine: None,
            found: Found::new(),
        }
    }

    /// Turns to `starts` of another text, which is taken to be like the last.
    #[inline(always)]
    pub fn reset(&mut self, starts: Range<usize>) {
        let turn_left = self.turn_end.saturating_sub(self.starts.end);
        self.turn_end = starts.start.saturating_add(turn_left);
        self.found.reset(starts.start..starts.start);
        (self.walker, self.starts) = (Walker::new(starts.start), starts);
        self.engine = None;
    }

    /// No start before this will be given.
    #[inline(always)]
    pub fn position(&self) -> usize {
        self.starts.start
    }

    #[inline(always)]
    pub fn skip_to(&mut self, start: usize) {
        self.starts.start = self.starts.start.max(start);
        self.found.drop_before(start);
    }

    /// Turns to the span's next block with needles, if the present one has no more, and says whether
    /// any are known now.
    #[inline(always)]
    fn has_known(&mut self, text: &[u8]) -> bool {
        self.found.has_block()
            || self.found.advance(self.starts.start, self.skips_inside_words.then_some(text))
    }

    /// The next start with a needle, if that is known already. It stays the next until it is skipped.
    #[inline(always)]
    pub fn peek_known(&mut self, text: &[u8]) -> Option<(usize, Id)> {
        self.has_known(text).then(|| self.found.peek())?
    }

    /// The same, but the search goes on from the needle's end.
    #[inline(always)]
    pub fn take_known(&mut self, needles: &Needles, text: &[u8]) -> Option<Match> {
        let (start, id) = self.has_known(text).then(|| self.found.take())??;
        let found = needles.match_at(start, id);
        self.starts.start = found.end;
        Some(found)
    }

    /// Hands over the known starts that are next, for [`take_lent`](Self::take_lent). The caller must
    /// [`skip_to`](Self::skip_to) where it has come before it asks for more.
    #[inline(always)]
    pub fn lend_block(&mut self) -> Block {
        self.found.lend_block()
    }

    /// [`take_known`](Self::take_known) from the block that was lent last, which must not be empty.
    #[inline(always)]
    pub fn take_lent(&self, needles: &Needles, block: &mut Block) -> Match {
        let (start, id) = self.found.take_from(block);
        needles.match_at(start, id)
    }

    /// The next leftmost-longest match in a text that needs no folding and has no word rule.
    #[inline(always)]
    pub fn next_plain(&mut self, searcher: &Searcher, text: &[u8]) -> Option<Match> {
        if let found @ Some(_) = self.take_known(&searcher.needles, text) {
            return found;
        }
        let (start, id) = self.next_unknown(searcher, text, usize::MAX)?;
        let found = searcher.needles.match_at(start, id);
        self.skip_to(found.end);
        Some(found)
    }

    /// The next start with a needle, if it is before `limit`. `text` must be the same in each call.
    #[inline(always)]
    pub fn next(&mut self, searcher: &Searcher, text: &[u8], limit: usize) -> Option<(usize, Id)> {
        let next = match self.found.peek() {
            Some(known) => known,
            None => self.next_unknown(searcher, text, limit)?,
        };
        (next.0 < limit).then(|| self.skip_to(next.0 + 1)).map(|()| next)
    }

    /// The next start with a needle, after those of the present block. It may be past `limit`, and
    /// is then given again.
    #[inline(never)]
    fn next_unknown(
        &mut self,
        searcher: &Searcher,
        text: &[u8],
        limit: usize,
    ) -> Option<(usize, Id)> {
        loop {
            if self.found.advance(self.starts.start, self.skips_inside_words.then_some(text)) {
                return self.found.peek();
            }
            self.starts.start = self.starts.start.max(self.found.starts().end);
            if self.starts.start >= self.starts.end.min(limit) {
                return None;
            }
            let Method::Many { filters, ledger } = &searcher.method else {
                return self.ask_engine(searcher, text);
            };
            match self.search_on(searcher, filters, ledger, text, limit) {
                Some(Walked::Needle(start, id)) => return Some((start, id)),
                Some(Walked::Passed(start)) => self.starts.start = self.starts.start.max(start),
                Some(Walked::GaveWay(start)) => {
                    ledger.note_dense();
                    self.starts.start = self.starts.start.max(start);
                    self.begin_turn(Turn::Automaton);
                }
                None => {}
            }
        }
    }

    #[inline(never)]
    fn ask_engine(&mut self, searcher: &Searcher, text: &[u8]) -> Option<(usize, Id)> {
        let Method::Engine(plan) = searcher.method else { return None };
        let (needle, from) = (searcher.needles.bytes(0), self.starts.start);
        let text = &text[..text.len().min(self.starts.end + needle.len() - 1)];
        let (cursor, last) =
            self.engine.get_or_insert_with(|| (engine::Cursor::new(plan, Overlap::Allowed), None));
        if last.is_none_or(|start| start < from) {
            cursor.skip_to(from);
            *last = cursor.next::<Forward, u8>(text, needle);
        }
        self.starts.start = last.unwrap_or(self.starts.end);
        Some(((*last)?, 0))
    }

    /// Lets the method whose turn it is go on. The filters and the automaton fill `found` for a span, and
    /// give `None`. The walker gives what it came to.
    #[inline(always)]
    fn search_on(
        &mut self,
        searcher: &Searcher,
        filters: &Filters,
        ledger: &Ledger,
        text: &[u8],
        limit: usize,
    ) -> Option<Walked> {
        let Range { start, end } = self.starts;
        let filterable =
            end.min(text.len().saturating_sub(filters.read_ahead)).saturating_sub(start);
        if filterable >= LEAST_FILTERED && (self.turn == Turn::Filters || start >= self.turn_end) {
            self.filter_span(searcher, filters, ledger, text, filterable);
            return None;
        }
        if let (Turn::Automaton, Some(split)) = (self.turn, ledger.latest()) {
            self.run_automaton(searcher, ledger, split, text);
            return None;
        }
        let needles = &searcher.needles;
        let context = Context {
            needles,
            filters,
            ledger,
            allowance: ledger.allowance(),
            generation: if self.is_starved { usize::MAX } else { 0 },
            skips_inside_words: self.skips_inside_words,
        };
        let enough = if filterable >= LEAST_FILTERED { self.turn_end } else { end };
        Some(self.walker.next(context, text, start..end.min(limit), enough))
    }

    fn begin_turn(&mut self, turn: Turn) {
        (self.turn, self.turn_end) = (turn, self.starts.start.saturating_add(self.turn_len));
        self.turn_len = LONGEST_TURN.min(2 * self.turn_len);
        self.walker.resume(self.starts.start);
    }

    #[inline(never)]
    fn filter_span(
        &mut self,
        searcher: &Searcher,
        filters: &Filters,
        ledger: &Ledger,
        text: &[u8],
        filterable: usize,
    ) {
        // A try that may well fail is kept short.
        let wanted = if self.turn == Turn::Filters { self.span_len } else { LEAST_FILTERED };
        let (start, len) = (self.starts.start, wanted.min(filterable).min(Span::MAX_STARTS));
        // One match of a long needle is no sign of trouble, but each span must not pay for one.
        let budget = ledger.allowance() * len + len.min(searcher.needles.longest);
        self.found.reset(start..start + len);
        let (needles, found) = (&searcher.needles, &mut self.found);
        if filters.search_span(needles, text, self.skips_inside_words, budget, found).is_some() {
            (self.turn, self.span_len) = (Turn::Filters, 2 * len);
            self.turn_len = FIRST_TURN.max(self.turn_len.saturating_sub(len));
        } else {
            self.found.reset(start..start);
            self.turn_len = self.turn_len.max(2 * len);
            // Only the walker passes over runs. It gives way at once if they are not the cause.
            let can_run = ledger.latest().is_some() && !self.is_starved && filters.runs.is_empty();
            self.begin_turn(if can_run { Turn::Automaton } else { Turn::Walker });
        }
    }

    #[inline(never)]
    fn run_automaton(&mut self, searcher: &Searcher, ledger: &Ledger, split: &Split, text: &[u8]) {
        let (Range { start, end }, reach) = (self.starts.clone(), split.automaton.reach);
        let most =
            reach.saturating_mul(REACHES_IN_SPAN).clamp(AUTOMATON_SPAN, LONGEST_AUTOMATON_SPAN);
        let len = self.span_len.min(most).max(reach).min(end - start);
        let read = &text[start..text.len().min(start + len + reach)];
        let mut starts = start..if start + read.len() == text.len() { end } else { start + len };
        self.span_len = 4 * len;
        match self.found.room_for_tags(read.len()) {
            Ok(tags) => {
                split.automaton.scan(read, tags);
                if let Some(filters) = &split.rest {
                    let context = Context {
                        needles: &searcher.needles,
                        filters,
                        ledger,
                        allowance: ledger.allowance_beside(&searcher.needles, split),
                        generation: split.generation,
                        skips_inside_words: self.skips_inside_words,
                    };
                    starts.end = add_rest(context, text, starts.clone(), tags);
                }
                self.found.reset_tagged(starts);
            }
            Err(OutOfMemory) => {
                self.is_starved = true;
                self.begin_turn(Turn::Walker);
            }
        }
    }
}

/// Adds the needles that a split's automaton lacks to `tags`, which are those of `starts`. Returns
/// how far it came before a better split was built, if one was.
#[inline(never)]
fn add_rest(context: Context, text: &[u8], mut starts: Range<usize>, tags: &mut [Tag]) -> usize {
    let (base, mut walker) = (starts.start, Walker::new(starts.start));
    loop {
        match walker.next(context, text, starts.clone(), starts.end) {
            Walked::Needle(start, id) => {
                let (known, tag) = (&mut tags[start - base], tag_of(context.needles, id));
                *known = if *known == NO_TAG { tag } else { tag.max(*known) };
                starts.start = start + 1;
            }
            Walked::Passed(_) => return starts.end,
            Walked::GaveWay(start) => return start,
        }
    }
}
