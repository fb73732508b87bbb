//! Ignoring Unicode case: in valid and invalid UTF-8 on every back end, and in code points.
#![no_main]

use scout_fuzz::{Choices, Texts, oracle};
use scout_search::{Backend, CaselessFinder, CodePointFinder, Unit, fold_case};

/// Mostly characters whose variants differ in length or lead byte, or number more than two.
const CHARACTERS: &str = "kK\u{212A}sSſßẞåÅ\u{212B}σΣςωΩ\u{2126}ιΙ\u{345}\u{1FBE}µμΜθϑϴ\
    оОᲂтТᲄᲅрРёЁꙋꙊᲈⱥȺɐⱯɥꞍǄǅǆ𐐀𐐨İı永’š";

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let mut choices = Choices(input);
    let (spells_characters, misalignment) = (choices.flag(), choices.size(6));
    let code_point_bytes = choices.one_of(&[0, 0, 0, 0, 0, 1, 2, 4]);
    let mut texts = Texts::new(&mut choices);
    if let width @ 1.. = code_point_bytes {
        // The bytes left over stand for surrogates, and then for Latin-1.
        let codes: Vec<u32> = CHARACTERS.chars().map(u32::from).chain(0xD800..0xD804).collect();
        let texts = texts.spelled(|byte| [*codes.get(usize::from(byte)).unwrap_or(&byte.into())]);
        return match width {
            1 => check_code_points::<u8>(&texts),
            2 => check_code_points::<u16>(&texts),
            _ => check_code_points::<u32>(&texts),
        };
    }
    if spells_characters {
        let characters: Vec<&str> = CHARACTERS.split_inclusive(|_| true).collect();
        let bytes: Vec<u8> = (0..=u8::MAX).collect();
        // The bytes left over stand for themselves, so stray ones still occur.
        texts = texts.spelled(|byte| {
            let character = characters.get(usize::from(byte)).map(|it| it.as_bytes());
            character.unwrap_or(&bytes[usize::from(byte)..][..1]).iter().copied()
        });
    }
    let haystack = texts.haystack.get(misalignment..).unwrap_or(&[]);
    let expected = oracle::caseless_matches(haystack, &texts.needle);
    for backend in Backend::available() {
        let finder = CaselessFinder::new(&texts.needle).with_backend(backend).unwrap();
        assert_eq!(finder.find_iter(haystack).collect::<Vec<_>>(), expected, "{backend}");
        assert_eq!(finder.find(haystack).as_ref(), expected.first(), "{backend}");
        assert_eq!(finder.count(haystack), expected.len(), "{backend}");
    }
});

/// The haystack loses the code points that do not fit a `T`. The needle keeps them.
fn check_code_points<T: Unit + Into<u32> + TryFrom<u32>>(texts: &Texts<u32>) {
    let fold = |code| char::from_u32(code).map_or(code, |character| fold_case(character).into());
    let haystack: Box<[T]> = texts.haystack.iter().filter_map(|&it| it.try_into().ok()).collect();
    let text: Vec<u32> = haystack.iter().map(|&unit| fold(unit.into())).collect();
    let word: Vec<u32> = texts.needle.iter().map(|&code| fold(code)).collect();
    let [all, apart] = [true, false].map(|overlapping| oracle::matches(&text, &word, overlapping));

    let finder = CodePointFinder::<T>::new(&texts.needle);
    assert_eq!(finder.find_overlapping_iter(&haystack).collect::<Vec<_>>(), all);
    assert_eq!(finder.find_iter(&haystack).collect::<Vec<_>>(), apart);
    assert_eq!(finder.count(&haystack), apart.len());
    assert_eq!(finder.find(&haystack).as_ref(), all.first());
    assert_eq!(finder.rfind(&haystack).as_ref(), all.last());
}
