//! A list of needles with its options, and a text to search, for the targets of `MultiFinder`.

use std::iter::repeat_with;

use fastrand::Rng;
use scout_search::multi::{Builder, MatchKind, WordRule, is_word_char};
use scout_search::{Match, MultiFinder, fold_case};

use self::oracle::Options;
use crate::{Choices, Texts};

#[path = "../../crates/scout-search/src/multi/tests/oracle.rs"]
pub mod oracle;

/// The oracle knows only some scripts. So where an option reads UTF-8, texts are spelt from these.
const ALPHABETS: [&str; 6] = [
    "kK\u{212a}sſȺⱥ ßẞﬁfi",
    "аА σςΣ𐐀𐐨-ᾳαι;\u{37e}ǰj",
    "eéÉẹệ øOłxİi",
    "a1.-_ ⚠é",
    "a.華為かがก ",
    "가각\u{1100}\u{1161}\u{11a8}কa",
];
const MARKS: &str = "\u{301}\u{323}\u{302}\u{34f}\u{345}\u{fe0f}\u{200d}\u{3099}\u{e35}\u{e48}\u{9c7}\u{9be}\u{9cb}\u{9cd}";
/// Bytes that are no character, unless they meet as U+0301 or `十`.
const STRAYS: [&[u8]; 4] = [b"\xFF", b"\xCC", b"\x81", b"\xE5\x8D"];
/// The oracle looks back over only so many marks.
const MOST_MARKS: usize = 150;
/// The most chunks or rows. The last takes what is left.
const MAX_PIECES: usize = 200;
/// The most needles times bytes of haystack.
const ORACLE_BUDGET: usize = 30_000;

pub struct Case {
    /// Those that may occur. The finder can have others after them.
    pub needles: Vec<Vec<u8>>,
    pub options: Options,
    pub finder: MultiFinder,
    pub haystack: Box<[u8]>,
    /// Offsets from 0 to the haystack's end, which cut it into chunks or rows.
    pub cuts: Vec<usize>,
    /// One for each of the finder's needles, some empty and some long.
    pub replacements: Vec<String>,
}

impl Case {
    pub fn new(input: &[u8]) -> Self {
        let choices = &mut Choices(input);
        let (options, backend) = (Options::chosen(|odds| choices.below(odds)), choices.backend());
        let (lengths, alphabet) = (choices.lengths(), choices.one_of(&ALPHABETS));
        let (count, shortest) = (choices.size(7), 1 + choices.size(6));
        let (rng, decoys) = (&mut Rng::with_seed(choices.byte().into()), Decoys::new(choices));
        // The oracle is slow, so few texts are longer than a span or a folded piece.
        let (needle_bits, haystack_bits) = match choices.below(256) {
            ..160 => (3, 6),
            160..250 => (6, 9),
            _ => (9, 14),
        };
        let mut texts = Texts::with_bits(choices, needle_bits, haystack_bits);
        let Options { case, full_case, normalize, accents, words, .. } = options;
        if case || full_case || normalize || accents || words.is_some() {
            texts.needle = spelt(&texts.needle, alphabet);
            texts.haystack = spelt(&texts.haystack, alphabet);
        }
        let haystack = texts.haystack;

        // The haystack holds likenesses of one needle. The others are pieces of either.
        let mut needles = vec![texts.needle.to_vec()];
        for _ in 0..count.min(ORACLE_BUDGET / (haystack.len() + 1)) {
            let source = if rng.bool() { &texts.needle } else { &haystack };
            let start = if rng.bool() { 0 } else { rng.usize(..=source.len()) };
            let most = shortest << rng.u8(..3);
            let len = rng.usize(shortest..=most);
            needles.push(source[start..].iter().take(len).copied().collect());
        }
        needles.retain(|needle| options.accepts(needle));
        let finder = options.builder().build(needles.iter().chain(&decoys.needles)).unwrap();
        let finder = finder.with_backend(backend).unwrap();
        // What counts is what this search leaves behind.
        finder.count(&decoys.text);

        let mut cuts = vec![0];
        for length in lengths.iter().cycle().take(MAX_PIECES - 1) {
            // Most lengths would otherwise pass the end of a short haystack.
            let cut = cuts[cuts.len() - 1] + length % (1 + haystack.len() / 2);
            if cut >= haystack.len() {
                break;
            }
            cuts.push(cut);
        }
        cuts.push(haystack.len());
        let replacement = |index: usize| format!("<{index}>").repeat(index * index % 15);
        let replacements = (0..finder.patterns_len()).map(|index| replacement(index + 1)).collect();
        Self { needles, options, finder, haystack, cuts, replacements }
    }

    /// The oracle's list of all occurrences in `text`.
    pub fn occurrences(&self, text: &[u8]) -> Vec<Match> {
        oracle::occurrences(&self.needles, self.options, text)
    }

    /// The haystack between its cuts.
    pub fn pieces(&self) -> impl Iterator<Item = &[u8]> {
        self.cuts.windows(2).map(|ends| &self.haystack[ends[0]..ends[1]])
    }
}

/// `text` with a letter of `alphabet`, a mark or stray bytes in place of each byte.
fn spelt(text: &[u8], alphabet: &str) -> Box<[u8]> {
    let each = |text: &str| text.chars().map(|it| it.to_string().into_bytes()).collect::<Vec<_>>();
    let (letters, others) = (each(alphabet), [each(MARKS), STRAYS.map(Vec::from).into()].concat());
    let (mut spelt, mut marks) = (Vec::new(), 0);
    for byte in text.iter().map(|&byte| usize::from(byte)) {
        marks = if byte < 0xC0 || marks == MOST_MARKS { 0 } else { marks + 1 };
        let symbols = if marks == 0 { &letters } else { &others };
        spelt.extend(&symbols[byte % symbols.len()]);
    }
    spelt.into()
}

/// Needles that never occur, and a text that nearly holds one everywhere. A search of that text makes
/// the finder build an automaton, which its later searches start with.
#[derive(Default)]
struct Decoys {
    needles: Vec<Vec<u8>>,
    text: Vec<u8>,
}

impl Decoys {
    fn new(choices: &mut Choices) -> Self {
        let (run, innocent) = match choices.below(256) {
            // An automaton for all needles.
            1..32 => (300, 0),
            // A split: an automaton for the needle that is to blame, and filters for the rest.
            32..56 => (300, 150),
            // An automaton with too many states for a table.
            56 => (66_000, 0),
            _ => return Self::default(),
        };
        let mut rng = Rng::with_seed(u64::MAX);
        let mut noise = || repeat_with(|| rng.alphanumeric() as u8).take(128).collect::<Vec<_>>();
        let mut needles = vec![[b"=~".repeat(run / 2), noise()].concat()];
        needles.extend(repeat_with(noise).take(innocent));
        Self { needles, text: b"=~".repeat(run / 2 + 4000) }
    }
}
