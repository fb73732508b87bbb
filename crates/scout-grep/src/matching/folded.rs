//! A case-folded copy of some text, with the way back to the original's positions.

use super::utf8;

pub struct Folded {
    text: Vec<u8>,
    /// A pair of equal positions after each character whose length folding changed.
    anchors: Vec<Anchor>,
}

#[derive(Clone, Copy, Default)]
struct Anchor {
    original: usize,
    folded: usize,
}

/// Folds the characters of `text`, and keeps the bytes that are not UTF-8.
pub fn fold(text: &[u8]) -> Vec<u8> {
    Folded::new(text).text
}

impl Folded {
    pub fn new(original: &[u8]) -> Self {
        let mut text = Vec::with_capacity(original.len());
        let mut anchors = Vec::new();
        let mut rest = original;
        while let Some(&byte) = rest.first() {
            if byte.is_ascii() {
                let (ascii, others) = rest.split_at(encoding_rs::Encoding::ascii_valid_up_to(rest));
                text.extend(ascii.iter().map(u8::to_ascii_lowercase));
                rest = others;
            } else if let Some(c) = utf8::first_char(rest) {
                let folded = scout_search::fold_case(c);
                text.extend_from_slice(folded.encode_utf8(&mut [0; 4]).as_bytes());
                rest = &rest[c.len_utf8()..];
                if folded.len_utf8() != c.len_utf8() {
                    anchors
                        .push(Anchor { original: original.len() - rest.len(), folded: text.len() });
                }
            } else {
                text.push(byte);
                rest = &rest[1..];
            }
        }
        Self { text, anchors }
    }

    pub fn text(&self) -> &[u8] {
        &self.text
    }

    pub fn original_position(&self, folded: usize) -> usize {
        self.translate(folded, |anchor| (anchor.folded, anchor.original))
    }

    pub fn folded_position(&self, original: usize) -> usize {
        self.translate(original, |anchor| (anchor.original, anchor.folded))
    }

    /// `sides` gives an anchor's position on the side translated from, and then on the other.
    fn translate(&self, at: usize, sides: impl Fn(&Anchor) -> (usize, usize)) -> usize {
        let passed = self.anchors.partition_point(|anchor| sides(anchor).0 <= at);
        let (from, to) = self.anchors[..passed].last().map_or((0, 0), &sides);
        // A position inside a character must stay short of its end, even if it is shorter there.
        let limit = self.anchors.get(passed).map_or(usize::MAX, |a| sides(a).1 - 1);
        (to + at - from).min(limit)
    }
}
