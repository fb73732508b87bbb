//! The forms of a pattern that another encoding is likely to hold.

use unicode_normalization::UnicodeNormalization;

/// The pattern composed. Case cannot be ignored in another encoding but for ASCII, so if it is to
/// be, the usual cases are spelt out.
pub fn usual_forms(pattern: &str, ignore_case: bool) -> Vec<String> {
    if pattern.is_ascii() {
        return vec![pattern.into()];
    }
    let word: String = pattern.nfc().collect();
    if !ignore_case {
        return vec![word];
    }
    let (first, rest) = word.split_at(word.chars().next().map_or(0, char::len_utf8));
    let title = first.to_uppercase() + &rest.to_lowercase();
    vec![word.to_lowercase(), word.to_uppercase(), title, word]
}
