//! Which starts of a stream are *open*: those at which later text can still change what matches.

use super::fold::{Fold, Hint, Piece};
use super::list::List;
use super::memory::OutOfMemory;
use crate::meter::{self, Stage};

/// Bytes that are compared for a credit of 1.
const COMPARED_BYTES: usize = 16;

/// Whether no start is open in a text that ends with `byte`. That takes no search.
#[inline]
pub fn closes_all(list: &List, byte: u8) -> bool {
    let is_whole = byte.is_ascii() || list.is_plain;
    is_whole && !list.has_byte(byte) && !list.options.boundary.is_mid_word(byte)
}

/// The first open start of `text` from `from` on, or else its end. The bytes that this compares are
/// taken from `credit`. If that runs out, it gives the first start that it has not looked at.
pub fn first_open(list: &List, text: &[u8], from: usize, credit: &mut isize) -> usize {
    let known = if list.is_plain { text } else { without_partial_char(text) };
    let Some(fold) = &list.options.fold else {
        let allows_start = |start: usize| list.options.boundary.allows_start(text, start);
        return first_prefix(list, known, from, credit, allows_start).max(from);
    };
    // Without memory to fold the end, all is held. The next chunk will not fit either.
    first_open_folded(list, fold, known, from, credit).map_or(from, |open| open.max(from))
}

fn first_open_folded(
    list: &List,
    fold: &Fold,
    text: &[u8],
    from: usize,
    credit: &mut isize,
) -> Result<usize, OutOfMemory> {
    if from >= text.len() {
        return Ok(from);
    }
    // An open start is within the longest needle of the end, once folded.
    let (longest, mut piece, hint) = (list.needles().longest, Piece::new(), &mut Hint::default());
    let mut back = longest + 16;
    let stable = loop {
        let start = fold.cluster_start(text, from.max(text.len().saturating_sub(back)));
        piece.reset(start..start);
        piece.extend(fold, list.searcher.cpu, text, text.len())?;
        let last = piece.folded_offset(fold.cluster_start(text, text.len() - 1), hint);
        let stable = &piece.text(text)[..last + fold.stable_len(&piece.text(text)[last..])];
        if stable.len() > longest || start <= from {
            break stable;
        }
        back = back.saturating_mul(4);
    };
    let folded_from = piece.folded_offset(from, hint);
    let allows_start = |start: usize| {
        let start = piece.original_offset(start, hint);
        start.is_some_and(|start| list.options.boundary.allows_start(text, start))
    };
    let open = first_prefix(list, stable, folded_from, credit, allows_start);
    Ok(piece.original_offset(open, hint).unwrap_or(text.len()))
}

/// `text` without the first bytes of a character that it ends in the middle of.
fn without_partial_char(text: &[u8]) -> &[u8] {
    match text {
        [whole @ .., 0xC2..0xF5]
        | [whole @ .., 0xE0..0xF5, 0x80..0xC0]
        | [whole @ .., 0xF0..0xF5, 0x80..0xC0, 0x80..0xC0] => whole,
        _ => text,
    }
}

/// The first start from `from` on at which the rest of `text`, which is folded, begins a needle that
/// may yet be a match. Otherwise the end.
fn first_prefix(
    list: &List,
    text: &[u8],
    from: usize,
    credit: &mut isize,
    mut allows_start: impl FnMut(usize) -> bool,
) -> usize {
    let (needles, options) = (list.needles(), &list.options);
    // Whether a whole needle is a match may depend on the character after it, and on one more after
    // one of `mid_word`.
    let awaits_next = !options.boundary.is_free() || options.fold.is_some_and(|it| it.normalizes());
    let word_end =
        text.len() - usize::from(text.last().is_some_and(|&it| options.boundary.is_mid_word(it)));
    let least = from.max(word_end.saturating_sub(needles.longest)).min(word_end);
    let listed = text[least..word_end].iter().rev().take_while(|&&byte| list.has_byte(byte));
    for start in from.max(word_end - listed.count())..text.len() {
        let word = text.get(start..word_end).unwrap_or_default();
        if needles.may_start_with(word) && allows_start(start) {
            let mut has = |rest: &[u8], len: usize| first_len_from(list, rest, credit, len);
            let rest = &text[start..];
            let is_open = has(rest, rest.len() + usize::from(!awaits_next)).is_some()
                || (word.len() < rest.len() && has(word, word.len()) == Some(word.len()));
            if is_open || *credit < 0 {
                return start;
            }
        }
    }
    text.len()
}

/// The length of the first needle that starts with `prefix` and has at least `len` bytes, which
/// must be the prefix's length or one more.
fn first_len_from(list: &List, prefix: &[u8], credit: &mut isize, len: usize) -> Option<usize> {
    let needles = list.needles();
    let mut compare = |id| {
        let (shared, is_no_later) = needles.compare(id, prefix);
        meter::record(Stage::Compare, shared / COMPARED_BYTES);
        *credit -= (shared / COMPARED_BYTES) as isize;
        (shared == prefix.len() && needles.get(id).len() >= len, is_no_later)
    };
    let first = needles.partition(needles.ids(), |id| compare(id) == (false, true));
    (needles.ids().contains(&first) && compare(first).0).then(|| needles.get(first).len())
}
