//! Each algorithm does the work that it is known for, and not its neighbour's.

use std::collections::HashMap;

use scout_lab::{Algorithm, Counts};

fn counts(name: &str, haystack: &str, needle: &str) -> Counts {
    let algorithm = Algorithm::named(name).unwrap();
    algorithm.find_counted(haystack.as_bytes(), needle.as_bytes()).1
}

/// The comparisons of a failed search, less those of preprocessing and one matching window.
fn search_comparisons(name: &str, haystack: &str, needle: &str) -> u64 {
    assert!(!haystack.contains(needle));
    let preprocessing =
        counts(name, needle, needle).comparisons.saturating_sub(needle.len() as u64);
    counts(name, haystack, needle).comparisons - preprocessing
}

/// Inputs of about 4,000 units that make one algorithm or another quadratic.
fn hard_inputs() -> Vec<(String, String)> {
    let run = "a".repeat(39);
    vec![
        (format!("{run}b").repeat(100), format!("{run}a")),
        ("a".repeat(4_000), format!("{run}b")),
        ("a".repeat(4_000), format!("b{run}")),
        ("a".repeat(4_000), format!("{run}b{run}")),
        (format!("{run}ab").repeat(100), format!("b{run}b{run}")),
        ("ab".repeat(2_000), format!("aa{}", "ab".repeat(20))),
    ]
}

#[test]
fn linear_algorithms_keep_their_published_bounds() {
    for (name, per_unit) in [
        ("finite-automaton", 0.0),
        ("apostolico-giancarlo", 1.5),
        ("morris-pratt", 2.0),
        ("knuth-morris-pratt", 2.0),
        ("turbo-boyer-moore", 2.0),
        ("reverse-colussi", 2.0),
        ("kmp-skip", 2.0),
        ("boyer-moore", 3.0),
    ] {
        for (haystack, needle) in hard_inputs() {
            let comparisons = search_comparisons(name, &haystack, &needle);
            let bound = per_unit * haystack.len() as f64;
            assert!(comparisons as f64 <= bound, "{name}: {comparisons} for {needle}");
        }
    }
}

#[test]
fn scout_is_quadratic_on_broken_runs() {
    let (haystack, needle) = &hard_inputs()[0];
    let comparisons = search_comparisons("scout", haystack, needle);
    assert!(comparisons > (haystack.len() * needle.len() / 3) as u64, "{comparisons}");
}

#[test]
fn the_scout_is_read_once_a_march() {
    let counts = counts("scout", "axxaa", "aa");
    // Five verifications of two reads, one recruit, two steps and one twin test.
    assert_eq!((counts.comparisons, counts.lookups), (8, 14));
}

#[test]
fn each_shift_rule_has_its_own_stride_over_foreign_text() {
    // No unit of the haystack is in the needle, so each window costs one comparison.
    let comparisons = |name, len| counts(name, &"x".repeat(len), "abcd").comparisons;
    for (name, windows) in [
        ("brute-force", 60),
        ("horspool", 60 / 4),
        ("raita", 60 / 4),
        ("boyer-moore", 60 / 4),
        ("zhu-takaoka", 60 / 4),
        ("sunday-quick", 60 / 5),
        ("smith", 60 / 5),
        ("python-fast", 60 / 5),
        ("berry-ravindran", 60 / 6),
        ("tuned-boyer-moore", 0),
        ("skip", 0),
        ("rolling-sum", 0),
    ] {
        assert_eq!(comparisons(name, 120) - comparisons(name, 60), windows, "{name}");
    }
}

#[test]
fn python_shifts_a_whole_needle_past_a_last_unit_that_does_not_recur() {
    // Each window costs two comparisons. The older `fastsearch` would try one window in three.
    let comparisons = |len| counts("python-fast", &"d".repeat(len), "abcd").comparisons;
    assert_eq!(comparisons(120) - comparisons(60), 2 * 60 / 4);
}

#[test]
fn no_two_algorithms_do_the_same_work() {
    let mut rng = fastrand::Rng::with_seed(7);
    let text: String = (0..2_000).map(|_| rng.char('a'..='c')).collect();
    let mut seen = HashMap::new();
    for name in Algorithm::all().iter().map(Algorithm::name) {
        // Less the search of the needle itself, so that preprocessing alone makes no difference.
        let work = [6, 12, 30].map(|len| {
            let needle = &text[text.len() - len..];
            let (all, setup) = (counts(name, &text, needle), counts(name, needle, needle));
            (
                all.comparisons - setup.comparisons,
                all.lookups - setup.lookups,
                all.arithmetic - setup.arithmetic,
            )
        });
        assert_eq!(seen.insert(work, name), None, "{name}");
    }
}

#[test]
fn karp_rabin_pays_three_heavy_operations_a_window() {
    let arithmetic = |name, haystack| counts(name, haystack, "ab").arithmetic;
    assert_eq!(arithmetic("karp-rabin", "xxxxxab") - arithmetic("karp-rabin", "ab"), 3 * 5);
    assert_eq!(arithmetic("rolling-xor", "xxxxxab"), 0);
}

#[test]
fn tables_are_measured() {
    let bytes = |name| counts(name, "haystack", "st").table_bytes;
    assert_eq!(bytes("scout"), 0);
    assert_eq!(bytes("sunday-quick"), 256 * 4);
    assert_eq!(bytes("berry-ravindran"), 256 * 256 * 4);
}
