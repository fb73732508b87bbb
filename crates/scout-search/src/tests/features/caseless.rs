use std::collections::BTreeMap;

use fastrand::Rng;
use scout_search::{Backend, CaselessFinder, fold_case};

use super::oracle::caseless_matches;

#[track_caller]
fn check(haystack: &[u8], needle: &[u8]) {
    let expected = caseless_matches(haystack, needle);
    for backend in Backend::available() {
        let finder = CaselessFinder::new(needle).with_backend(backend).unwrap();
        assert_eq!(finder.backend(), backend);
        let found = (
            finder.find_iter(haystack).collect::<Vec<_>>(),
            finder.find(haystack),
            finder.count(haystack),
        );
        assert_eq!(
            found,
            (expected.clone(), expected.first().cloned(), expected.len()),
            "{backend}: {} in {}",
            needle.escape_ascii(),
            haystack.escape_ascii()
        );
    }
}

/// The sets of two or more characters that fold to the same one.
fn classes() -> Vec<Vec<char>> {
    let mut classes = BTreeMap::new();
    for character in ('\0'..=char::MAX).filter(|&it| fold_case(it) != it) {
        let folded = fold_case(character);
        classes.entry(folded).or_insert_with(|| vec![folded]).push(character);
    }
    classes.into_values().collect()
}

#[test]
fn known_answers() {
    for (haystack, needle, expected) in [
        ("STRAẞE", "straße", Some(0..8)),
        ("straße", "STRAẞE", Some(0..7)),
        ("STRASSE", "straße", None),
        ("3 \u{212A}m", "KM", Some(2..6)),
        ("3 km", "\u{212A}M", Some(2..4)),
        ("Congreſs", "SS", Some(6..9)),
        ("ΟΔΥΣΣΕΥΣ", "οδυσσευς", Some(0..16)),
        ("Ёжик", "ёЖ", Some(0..4)),
        ("xȺ", "ⱥ", Some(1..3)),
        ("xꟋ", "ɤ", Some(1..4)),
        ("xɤ", "Ɤ", Some(1..3)),
        ("xꟜ", "ƛ", Some(1..4)),
        ("xƛ", "Ƛ", Some(1..3)),
        // New in Unicode 17 and in 18.
        ("\u{16EA0}", "\u{16EBB}", Some(0..4)),
        ("\u{1DF40}", "\u{1DF41}", Some(0..4)),
        ("Ma\u{1DF95}", "maß", Some(0..6)),
        ("İı", "i", None),
        ("𐐀", "𐐨", Some(0..4)),
        ("@[", "`{", None),
        ("永A", "永a", Some(0..4)),
    ] {
        let finder = CaselessFinder::new(needle.as_bytes()).into_owned();
        assert_eq!(finder.find(haystack.as_bytes()), expected, "{needle} in {haystack}");
        assert_eq!(finder.contains(haystack.as_bytes()), expected.is_some());
    }
}

#[test]
fn invalid_bytes_match_only_themselves() {
    let find = |haystack: &[u8], needle: &[u8]| CaselessFinder::new(needle).find(haystack);
    assert_eq!(find(b"CAF\xC9 CAF\xE9", b"caf\xE9"), Some(5..9));
    assert_eq!(find(b"\xFF", "\u{FFFD}".as_bytes()), None);
    assert_eq!(find(b"\xC1\x8B \xE0\x81\x8B", b"k"), None, "overlong forms of K");
    assert_eq!(find(b"\xD0\xB6\xB6", b"\xB6"), Some(2..3));
    assert_eq!(find(b"\xD0\xB6\xD0", b"\xD0"), Some(2..3));
}

#[test]
fn an_empty_needle_matches_between_characters() {
    let finder = CaselessFinder::new(b"");
    assert!(finder.find_iter(b"\xD0\xB6\xFFa").eq([0..0, 2..2, 3..3, 4..4]));
    assert_eq!(finder.count(b""), 1);
}

/// The package in `against-icu` checks each mapping.
#[test]
fn the_table_is_whole_and_folding_twice_changes_nothing() {
    let classes = classes();
    let changed: usize = classes.iter().map(|class| class.len() - 1).sum();
    assert_eq!(changed, 1533, "the mappings of status C or S in Unicode 18.0");
    assert!(classes.iter().all(|class| fold_case(class[0]) == class[0]));
}

#[test]
fn every_character_finds_its_variants_and_no_other() {
    let classes = classes();
    let text: String = classes.iter().flatten().collect();
    for class in &classes {
        for needle in class.iter().map(char::to_string) {
            let finder = CaselessFinder::new(needle.as_bytes());
            let found: String = finder.find_iter(text.as_bytes()).map(|it| &text[it]).collect();
            assert_eq!(found, String::from_iter(class));
        }
    }
}

#[test]
fn random_texts_agree_with_the_oracle() {
    let classes = classes();
    let is_odd = |class: &&Vec<char>| class.len() > 2 || class[0].len_utf8() != class[1].len_utf8();
    let odd: Vec<_> = classes.iter().filter(is_odd).collect();
    let strays: [&[u8]; 9] =
        [b"\xFF", b"\xE2", b"\x84", b"\xAA", b"\xC5", b"\xED\xA0", b"\xF4\x90", b"\0", b" "];
    let mut rng = Rng::with_seed(1);
    for _ in 0..6000 {
        let spell = |class: &[char]| class.iter().map(|it| it.to_string().into_bytes()).collect();
        let alphabet: Vec<Vec<Vec<u8>>> = (0..rng.usize(1..6))
            .map(|_| match rng.u8(..5) {
                0 => vec![rng.choice(strays).unwrap().to_vec()],
                1 => spell(rng.choice(&classes).unwrap()),
                2 => spell(&classes[rng.usize(..26)]),
                3 => spell(odd[rng.usize(..2)]),
                _ => spell(rng.choice(&odd).unwrap()),
            })
            .collect();
        let longest = rng.choice([4, 8, 50]).unwrap();
        let word: Vec<_> = (0..rng.usize(..longest)).map(|_| rng.usize(..alphabet.len())).collect();
        let mut letters = Vec::new();
        for _ in 0..rng.usize(..40) {
            letters.extend(&word[..rng.usize(..=2 * word.len()).min(word.len())]);
            letters.extend((0..rng.usize(..3)).map(|_| rng.usize(..alphabet.len())));
        }
        let rarity = rng.choice([1, 4, 40]).unwrap();
        let mut write = |letters: &[usize]| -> Vec<u8> {
            let variant = |&letter: &usize| {
                let choices = if rng.u8(..rarity) == 0 { alphabet[letter].len() } else { 1 };
                &alphabet[letter][rng.usize(..choices)]
            };
            letters.iter().flat_map(variant).copied().collect()
        };
        check(&write(&letters), &write(&word));
    }
}

/// A quadratic search would take hours over any of these.
#[test]
fn repetitive_texts_take_linear_time() {
    for (unit, variant) in [("s", "S"), ("s", "ſ"), ("о", "О"), ("о", "ᲂ")] {
        let side = unit.repeat(200_000);
        let needle = format!("{side}b{side}");
        let mut haystack = variant.repeat(2_000_000);
        let finder = CaselessFinder::new(needle.as_bytes());
        assert_eq!(finder.find(haystack.as_bytes()), None);
        let start = 1_800_000 * variant.len();
        haystack = format!("{haystack}B{side}");
        assert_eq!(finder.find(haystack.as_bytes()), Some(start..haystack.len()));
    }
}
