//! What each *cluster* of a text folds to.
//!
//! A cluster is folded as a whole, and no match starts or ends inside one. It is one character, or
//! one invalid byte. Where text is normalised, it also has the marks that follow, and any character
//! that composes with it, as a Hangul vowel does with its consonant.

use core::iter;

use super::normal::{self, AFFECTED_PAIRS, CASED_PAIRS};
use super::tables::EXPANSIONS;
use crate::caseless::fold::fold as fold_case;
use crate::caseless::symbol::{INVALID, character, code_at, symbol_start};
use crate::caseless::table::RUNS;
use crate::multi::kernel::PairSet;
use crate::multi::strings::Strings;

/// The one mark that has a case: it folds to the letter ι.
const IOTA_SUBSCRIPT: u32 = 0x345;

/// How case is folded beyond ASCII. ASCII's own is left to the search, which is quicker at it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Case {
    Kept,
    Simple,
    Full,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Marks {
    Kept,
    /// Decomposed, and in canonical order.
    Normalized,
    /// The same, and without accents and strokes.
    Unaccented,
}

#[derive(Clone, Copy, Debug)]
pub struct Fold {
    pub case: Case,
    pub marks: Marks,
    /// Has the first character of each cluster that changes, or else its second.
    pub(super) suspects: PairSet,
}

impl Fold {
    /// `None` if nothing would change.
    pub fn new(case: Case, marks: Marks) -> Option<Self> {
        let cased = if case == Case::Kept { PairSet::EMPTY } else { CASED_PAIRS };
        let suspects = if marks == Marks::Kept { cased } else { cased.union(AFFECTED_PAIRS) };
        (suspects != PairSet::EMPTY).then_some(Self { case, marks, suspects })
    }

    /// A fold that gives the same matches for `needles`, which must be folded and valid UTF-8, but
    /// changes fewer characters, or none. It leaves alone those whose other case no needle can have.
    pub fn narrowed_to(self, needles: &Strings) -> Option<Self> {
        if self.normalizes() {
            return Some(self);
        }
        let mut listed = [false; 256];
        needles.all_bytes().iter().for_each(|&byte| listed[usize::from(byte)] = true);
        let is_listed = |bytes: &[u8]| bytes.iter().all(|&byte| listed[usize::from(byte)]);
        let (mut suspects, mut case) = (PairSet::EMPTY, Case::Simple);
        for &(first, last, _, folded) in &RUNS[1..] {
            let [low, high] = [folded, folded + (last - first)].map(|code| utf8(code).0[0]);
            if (low..=high).any(|lead| is_listed(&[lead])) {
                suspects.insert(first, last);
            }
        }
        for &(code, first, second, third) in EXPANSIONS.iter().filter(|_| self.case == Case::Full) {
            let (mut bytes, mut len) = ([0; 12], 0);
            for (part, part_len) in
                [first, second, third].into_iter().filter(|&it| it != 0).map(utf8)
            {
                bytes[len..len + 4].copy_from_slice(&part);
                len += part_len;
            }
            if is_listed(&bytes[..len]) && crate::contains(needles.all_bytes(), &bytes[..len]) {
                suspects.insert(code, code);
                case = Case::Full;
            }
        }
        (suspects != PairSet::EMPTY).then_some(Self { case, suspects, ..self })
    }

    /// Whether a later character can still change what the last one folds to.
    #[inline(always)]
    pub fn normalizes(&self) -> bool {
        self.marks != Marks::Kept
    }

    /// The one character that `code` folds to, if that is quick to tell, and if no mark follows.
    #[inline(always)]
    pub(super) fn quickly(&self, mut code: u32) -> Option<u32> {
        if self.normalizes() && normal::may_be_affected(code) {
            code = normal::plain_letter(code).filter(|_| self.marks == Marks::Unaccented)?;
        }
        match self.case {
            Case::Kept => Some(code),
            Case::Full if normal::expansion(code).is_some() => None,
            // The scripts of China, Japan and Korea have no case.
            _ if matches!(code, 0x3000..0xA000 | 0xAC00..0xFB00) => Some(code),
            _ => Some(fold_case(code)),
        }
    }

    /// Whether the character at `at`, which must be inside `text`, is in the cluster before it.
    #[inline]
    fn attaches(&self, text: &[u8], at: usize) -> bool {
        // U+0300 is the first such.
        self.normalizes() && text[at] >= 0xCC && at > 0 && self.attaches_by_tables(text, at)
    }

    /// Whether the character at `at` of a folded needle is in the cluster before it in any text that
    /// folds to that. A dropped accent may have stood between two letters that compose.
    pub fn always_attaches(&self, needle: &[u8], at: usize) -> bool {
        self.attaches(needle, at)
            && (self.marks == Marks::Normalized || normal::class(code_at(needle, at).0) != 0)
    }

    fn attaches_by_tables(&self, text: &[u8], at: usize) -> bool {
        let code = code_at(text, at).0;
        if code >= INVALID || !normal::may_be_affected(code) {
            return false;
        }
        let first = normal::decomposed(code).as_slice()[0];
        let is_joined = || {
            let before = normal::decomposed(code_at(text, symbol_start(text, at - 1)).0);
            before.as_slice().last().is_some_and(|&last| normal::are_joined(last, first))
        };
        self.drops(first) || normal::class(first) != 0 || is_joined()
    }

    #[inline]
    fn drops(&self, code: u32) -> bool {
        self.marks == Marks::Unaccented && normal::is_accent(code)
    }

    /// Where the cluster that holds the byte at `at` starts. The end of the text is its own start.
    #[inline]
    pub fn cluster_start(&self, text: &[u8], mut at: usize) -> usize {
        if text.get(at).is_none_or(u8::is_ascii) {
            return at;
        }
        at = symbol_start(text, at);
        while self.attaches(text, at) {
            at = symbol_start(text, at - 1);
        }
        at
    }

    /// The first offset from `at` on at which a cluster starts, or else the end of the text.
    #[inline]
    pub fn next_cluster(&self, text: &[u8], mut at: usize) -> usize {
        if text.get(at).is_none_or(u8::is_ascii) {
            return at.min(text.len());
        }
        let start = symbol_start(text, at);
        if start < at {
            at = start + code_at(text, start).1;
        }
        while at < text.len() && self.attaches(text, at) {
            at += code_at(text, at).1;
        }
        at
    }

    /// How many bytes at the start of a folded cluster stay as they are, whatever is added to it.
    pub fn stable_len(&self, folded: &[u8]) -> usize {
        if !self.normalizes() || folded.is_empty() {
            return folded.len();
        }
        // A later mark can be sorted before any of those that are there.
        let (first, len) = code_at(folded, 0);
        if normal::class(first) == 0 && first != fold_case(IOTA_SUBSCRIPT) { len } else { 0 }
    }

    /// Gives `emit` the bytes of each character that `cluster` folds to. It allocates nothing.
    pub fn fold_cluster(&self, cluster: &[u8], mut emit: impl FnMut(&[u8])) {
        let mut emit_code = |code: u32| match character(code) {
            Ok(character) => emit(character.encode_utf8(&mut [0; 4]).as_bytes()),
            Err(byte) => emit(&[byte]),
        };
        let mut emit_folded = |code: u32| match (self.case, normal::expansion(code)) {
            (Case::Full, Some(codes)) => {
                codes.into_iter().filter(|&code| code != 0).for_each(&mut emit_code)
            }
            (Case::Kept, _) => emit_code(code),
            _ => emit_code(fold_case(code)),
        };
        let (first, first_len) = code_at(cluster, 0);
        if !self.normalizes() {
            return emit_folded(first);
        }
        // An invalid byte keeps its accents. Without them it could make a character with the next.
        let is_kept = |&code: &u32| first >= INVALID || !self.drops(code);
        let mut emit_part = |code: u32| match self.marks {
            Marks::Unaccented => emit_folded(normal::without_stroke(code)),
            _ => emit_folded(code),
        };
        if first_len == cluster.len() {
            return normal::decomposed(first).into_codes().filter(is_kept).for_each(emit_part);
        }
        let parts = codes(cluster).flat_map(|code| normal::decomposed(code).into_codes());
        in_canonical_order(parts.filter(is_kept), &mut emit_part);
    }

    /// Gives `emit` all of `text`, folded.
    pub fn fold_all(&self, text: &[u8], mut emit: impl FnMut(&[u8])) {
        if text.is_ascii() {
            return emit(text);
        }
        let mut start = 0;
        while start < text.len() {
            let end = self.next_cluster(text, start + 1);
            self.fold_cluster(&text[start..end], &mut emit);
            start = end;
        }
    }

    /// Where the clusters from `start` end that fold to `len` bytes, if any do.
    pub fn end_after(&self, text: &[u8], mut start: usize, len: usize) -> Option<usize> {
        let mut folded = 0;
        while folded < len && start < text.len() {
            let end = self.next_cluster(text, start + 1);
            self.fold_cluster(&text[start..end], |bytes| folded += bytes.len());
            start = end;
        }
        (folded == len).then_some(start)
    }
}

/// A character in UTF-8, and its length there.
#[inline]
fn utf8(code: u32) -> ([u8; 4], usize) {
    let mut bytes = [0; 4];
    let len = char::from_u32(code).unwrap_or_default().encode_utf8(&mut bytes).len();
    (bytes, len)
}

fn codes(mut text: &[u8]) -> impl Iterator<Item = u32> + Clone {
    iter::from_fn(move || {
        let (code, len) = (!text.is_empty()).then(|| code_at(text, 0))?;
        text = &text[len..];
        Some(code)
    })
}

/// Gives `emit` the `codes`, with each run of marks sorted by class. It reads a run once for each
/// class in it, of which Unicode has a few dozen, and so needs no memory however long the run is.
fn in_canonical_order(codes: impl Iterator<Item = u32> + Clone, emit: &mut dyn FnMut(u32)) {
    let mut rest = codes.map(|code| (code, normal::class(code))).peekable();
    while let Some(&(code, class)) = rest.peek() {
        if class == 0 {
            emit(code);
            rest.next();
            continue;
        }
        let run = rest.clone().take_while(|&(_, class)| class != 0);
        let mut current = 0;
        while current != u32::MAX {
            let mut next = u32::MAX;
            for (code, class) in run.clone() {
                if class == current {
                    emit(code);
                } else if class > current {
                    next = next.min(class);
                }
            }
            current = next;
        }
        while rest.next_if(|&(_, class)| class != 0).is_some() {}
    }
}
