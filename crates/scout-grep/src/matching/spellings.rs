//! `--normalize`: the ways in which the accents of a pattern may be stored.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::canonical_combining_class;

/// A pattern with more spellings than this is sought only wholly composed and wholly decomposed.
const MOST_SPELLINGS: usize = 64;

/// The pattern as given, and with each accented letter either composed or decomposed.
pub fn spellings(pattern: &[u8]) -> Vec<Vec<u8>> {
    let Ok(text) = str::from_utf8(pattern) else {
        return vec![pattern.to_vec()];
    };
    let composed: String = text.nfc().collect();
    let mut spellings = vec![String::new()];
    let mut rest = composed.as_str();
    while !rest.is_empty() {
        let mut later = rest.char_indices().skip(1);
        let next_letter = later.find(|&(_, c)| canonical_combining_class(c) == 0);
        let letter;
        (letter, rest) = rest.split_at(next_letter.map_or(rest.len(), |(at, _)| at));
        let decomposed: String = letter.nfd().collect();
        let mut others = Vec::new();
        if decomposed != letter {
            others.extend(spellings.iter().map(|start| start.clone() + &decomposed));
        }
        spellings.iter_mut().for_each(|start| start.push_str(letter));
        spellings.append(&mut others);
        if spellings.len() > MOST_SPELLINGS {
            spellings = vec![composed.clone(), composed.nfd().collect()];
            break;
        }
    }
    spellings.into_iter().map(String::into_bytes).chain([pattern.to_vec()]).collect()
}
