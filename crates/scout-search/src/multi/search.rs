//! The state of one search: which occurrences become matches, by the word rule and the match kind.

use core::ops::Range;

use super::list::{List, Wanted};
use super::matched::{Match, MatchKind};
use super::needles::{Id, NO_NEEDLE};
use super::occurrences::{Occurrence, Occurrences};
use super::words::splits_char;

#[derive(Clone)]
pub struct Search {
    wanted: Wanted,
    kind: MatchKind,
    /// Whether the next occurrence after a match is always a match.
    takes_any: bool,
    /// The same, but for the word rule.
    takes_words: bool,
    /// Whether no match may split a character, even if the list lets it.
    whole_chars: bool,
    /// In an overlapping search, the last match and the occurrence that it came from.
    last: Option<(Match, Occurrence)>,
    occurrences: Occurrences,
}

impl Search {
    /// A search of `starts` in `haystack`. With `is_str`, no match splits a character.
    #[inline(always)]
    pub fn new(
        list: &List,
        haystack: &[u8],
        starts: Range<usize>,
        wanted: Wanted,
        is_str: bool,
    ) -> Self {
        let whole_chars = is_str && !list.is_text();
        let skips_inside_words = wanted != Wanted::Starts && list.skips_inside_words();
        let kind =
            if wanted == Wanted::Any { MatchKind::LeftmostLongest } else { list.options.kind };
        let wants_one = matches!(wanted, Wanted::Any | Wanted::First);
        let takes_longest = (wants_one || wanted == Wanted::Matches)
            && kind == MatchKind::LeftmostLongest
            && !(whole_chars || list.options.boundary.whole_chars);
        let mut search = Self {
            wanted,
            kind,
            takes_any: takes_longest && list.options.boundary.rule.is_none(),
            takes_words: takes_longest && list.options.boundary.rule.is_some(),
            whole_chars,
            last: None,
            occurrences: Occurrences::new(list, skips_inside_words, wants_one),
        };
        search.reset(list, haystack, starts);
        search
    }

    pub fn wanted(&self) -> Wanted {
        self.wanted
    }

    /// Turns to `starts` of another haystack.
    #[inline(always)]
    pub fn reset(&mut self, list: &List, haystack: &[u8], starts: Range<usize>) {
        self.last = None;
        self.occurrences.reset(list, haystack, starts);
    }

    #[inline]
    pub fn skip_to(&mut self, offset: usize) {
        self.last = self.last.filter(|(last, _)| last.start >= offset);
        self.occurrences.skip_to(offset);
    }

    /// The next match. `haystack` must be the same in each call.
    #[inline(always)]
    pub fn next(&mut self, list: &List, haystack: &[u8]) -> Option<Match> {
        if self.takes_any {
            if let found @ Some(_) = self.occurrences.take_known(list, haystack) {
                return found;
            }
        }
        match self.wanted {
            _ if self.takes_words => self.next_word(list, haystack),
            Wanted::Any | Wanted::First | Wanted::Matches => self.next_apart(list, haystack),
            Wanted::Overlapping => self.next_overlapping(list, haystack),
            Wanted::Starts => self.next_start(list, haystack),
        }
    }

    /// The match that starts at `start`, if there is one.
    pub fn anchored(&mut self, list: &List, haystack: &[u8], start: usize) -> Option<Match> {
        let occurrence = self.occurrences.at(list, haystack, start)?;
        let found = self.choose(list, haystack, occurrence)?;
        if self.kind != MatchKind::Merged {
            return Some(found);
        }
        *self = Self::new(list, haystack, start + 1..haystack.len(), Wanted::First, false);
        Some(self.merged(list, haystack, found))
    }

    /// What `next_apart` does for whole words, in fewer steps where they are dense (`multi-dictionary`).
    #[inline(never)]
    fn next_word(&mut self, list: &List, haystack: &[u8]) -> Option<Match> {
        let (needles, boundary) = (list.needles(), &list.options.boundary);
        let word = self.occurrences.choose_known(
            haystack,
            #[inline(always)]
            |start, mut id| {
                while id != NO_NEEDLE {
                    let found = needles.match_at(start, id);
                    if !boundary.word_goes_on(haystack, found.end) {
                        return (!boundary.word_ends_at(haystack, start)).then_some(found);
                    }
                    id = needles.get(id).shorter;
                }
                None
            },
        );
        word.or_else(|| self.next_apart(list, haystack))
    }

    #[inline(never)]
    fn next_apart(&mut self, list: &List, haystack: &[u8]) -> Option<Match> {
        let mut found = loop {
            let occurrence = self.occurrences.next(list, haystack, usize::MAX)?;
            if let Some(found) = self.choose(list, haystack, occurrence) {
                break found;
            }
        };
        if self.kind == MatchKind::Merged {
            found = self.merged(list, haystack, found);
        }
        self.occurrences.skip_to(found.end);
        Some(found)
    }

    /// The match at an occurrence's start, if there is one.
    #[inline(always)]
    fn choose(&mut self, list: &List, haystack: &[u8], at: Occurrence) -> Option<Match> {
        match self.kind {
            _ if !self.allows_start(list, haystack, at.start) => None,
            MatchKind::LeftmostFirst => self.earliest(list, haystack, at),
            _ => self.longest(list, haystack, at).map(|(found, _)| found),
        }
    }

    /// Takes into `found` the occurrences that start inside it, as it grows.
    #[inline(never)]
    fn merged(&mut self, list: &List, haystack: &[u8], mut found: Match) -> Match {
        while let Some(occurrence) = self.occurrences.next(list, haystack, found.end) {
            let other = self.choose(list, haystack, occurrence);
            found.end = other.map_or(found.end, |other| found.end.max(other.end));
        }
        found
    }

    #[inline(never)]
    fn next_overlapping(&mut self, list: &List, haystack: &[u8]) -> Option<Match> {
        if let Some((last, occurrence)) = self.last {
            let needles = list.needles();
            self.last = match needles.next_equal(last.needle) {
                Some(needle) => Some((Match { needle, ..last }, occurrence)),
                None => {
                    let id = needles.get(occurrence.id).shorter;
                    self.longest(list, haystack, occurrence.with_id(id))
                }
            };
        }
        while self.last.is_none() {
            let occurrence = self.next_occurrence(list, haystack)?;
            self.last = self.longest(list, haystack, occurrence);
        }
        self.last.map(|(found, _)| found)
    }

    /// The longest needle at the next start where a match may begin. Its end is yet to be judged.
    #[inline(always)]
    pub fn next_occurrence(&mut self, list: &List, haystack: &[u8]) -> Option<Occurrence> {
        loop {
            let occurrence = self.occurrences.next(list, haystack, usize::MAX)?;
            if self.allows_start(list, haystack, occurrence.start) {
                return Some(occurrence);
            }
        }
    }

    /// The end of a match from here is only a bound: no match at this start ends later.
    #[inline(never)]
    fn next_start(&mut self, list: &List, haystack: &[u8]) -> Option<Match> {
        let occurrence = self.occurrences.next(list, haystack, usize::MAX)?;
        let needle = list.needles().get(occurrence.id);
        let end = self.occurrences.end(list, haystack, occurrence, needle.len());
        let end = end.unwrap_or(haystack.len());
        Some(Match { start: occurrence.start, end, needle: needle.index as usize })
    }

    #[inline(always)]
    fn allows_start(&self, list: &List, haystack: &[u8], start: usize) -> bool {
        list.options.boundary.allows_start(haystack, start) && !self.splits_str(haystack, start)
    }

    #[inline(always)]
    fn splits_str(&self, haystack: &[u8], at: usize) -> bool {
        self.whole_chars && splits_char(haystack, at)
    }

    /// The match of the needle `id`, which must be a prefix of the one that occurs, if it ends well.
    #[inline(always)]
    pub fn matching(
        &mut self,
        list: &List,
        haystack: &[u8],
        at: Occurrence,
        id: Id,
    ) -> Option<Match> {
        let needle = list.needles().get(id);
        let end = self.occurrences.end(list, haystack, at, needle.len())?;
        (list.options.boundary.allows_end(haystack, end) && !self.splits_str(haystack, end))
            .then_some(Match { start: at.start, end, needle: needle.index as usize })
    }

    /// The longest of the needle that occurs and its prefixes that ends well.
    ///
    /// The links already skip the ends that a needle's own bytes rule out, so few steps are taken.
    #[inline(always)]
    fn longest(
        &mut self,
        list: &List,
        haystack: &[u8],
        at: Occurrence,
    ) -> Option<(Match, Occurrence)> {
        let mut id = at.id;
        while id != NO_NEEDLE {
            if let Some(found) = self.matching(list, haystack, at, id) {
                return Some((found, at.with_id(id)));
            }
            id = list.needles().get(id).shorter;
        }
        None
    }

    /// The same, but the earliest in the list.
    #[inline]
    fn earliest(&mut self, list: &List, haystack: &[u8], at: Occurrence) -> Option<Match> {
        let earlier = |a: Option<Match>, b: Option<Match>| {
            a.into_iter().chain(b).min_by_key(|found| found.needle)
        };
        let (mut id, mut best) = (at.id, None);
        while id != NO_NEEDLE {
            // Nearly always the earliest of all ends well, and the rest need no look.
            if let found @ Some(_) = self.matching(list, haystack, at, list.earliest[id as usize]) {
                return earlier(best, found);
            }
            best = earlier(best, self.matching(list, haystack, at, id));
            id = list.needles().get(id).shorter;
        }
        best
    }
}
