//! The forms of a pattern that another encoding is likely to hold.

use scout_search::fold_case;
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
    // Rust's tables only suggest a form. Whether it matches is for `fold_case` to say.
    let folded: String = word.chars().map(fold_case).collect();
    let lower = word.to_lowercase();
    let lower = if lower.chars().map(fold_case).eq(folded.chars()) { lower } else { folded };
    let upper = word.chars().map(capital).collect();
    let title = word.chars().take(1).map(capital).chain(lower.chars().skip(1)).collect();
    vec![lower, upper, title, word]
}

/// The upper case, if that is one character which ignoring case would match: `ß` stays as it is.
fn capital(letter: char) -> char {
    letter.to_uppercase().find(|&upper| fold_case(upper) == fold_case(letter)).unwrap_or(letter)
}
