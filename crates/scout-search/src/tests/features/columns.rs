use fastrand::Rng;
use scout_search::{Backend, Finder, Offset};

use super::{oracle, texts};
use crate::meter::{self, Stage};

fn rows<O: Offset + TryFrom<usize>>(finder: &Finder, values: &[u8], at: &[usize]) -> Vec<usize> {
    let offsets: Vec<O> = at.iter().map(|&offset| O::try_from(offset).ok().unwrap()).collect();
    finder.rows_containing(values, &offsets).unwrap().collect()
}

#[test]
fn a_match_never_spans_rows_or_hides_one_that_it_overlaps() {
    let found = |needle: &[u8], at: &[usize]| rows::<i32>(&Finder::new(needle), b"aaaaab", at);
    assert_eq!(found(b"aa", &[0, 1, 3, 4, 4, 6]), [1]);
    assert_eq!(found(b"ab", &[0, 5, 6]), []);
    assert_eq!(found(b"ab", &[0, 5]), [], "the match ends after the last row");
    assert_eq!(found(b"aa", &[4, 6]), [], "the matches start before the first row");
    assert_eq!(found(b"", &[2, 2, 6, 6]), [0, 1, 2]);
    assert_eq!(found(b"", &[3]), []);
    assert_eq!(found(b"", &[]), []);
}

#[test]
fn wide_units_have_columns_too() {
    let finder = Finder::new(&['é', 'a']);
    assert!(finder.rows_containing(&['é', 'a', 'é', 'a'], &[0, 1, 4]).unwrap().eq([1]));
}

#[test]
fn bad_offsets_are_named() {
    fn error<O: Offset>(offsets: &[O]) -> String {
        let error = Finder::new(b"a").rows_containing(b"abcde", offsets).unwrap_err();
        let message = error.to_string();
        assert!(message.starts_with(&format!("offsets[{}] ", error.index())));
        message
    }
    assert_eq!(error(&[-1, 2]), "offsets[0] is -1, which is negative");
    assert_eq!(error(&[0, 6]), "offsets[1] is 6, which is past the end of the values at 5");
    assert_eq!(error(&[0, 3, 2, 5]), "offsets[2] is 2, which is less than the offset before it");
    assert!(error(&[6u32]).starts_with("offsets[0] is 6,"));
    assert!(error(&[0, u32::MAX, 5]).starts_with("offsets[1] is 4294967295,"));
    assert!(error(&[0, (1i64 << 32) + 1, 5]).starts_with("offsets[1] is 4294967297,"));
    // Each step of these is small or wraps round to something positive.
    assert!(error(&[0, i64::MAX, -2, 5]).starts_with("offsets[1]"));
    assert!(error(&[0, u64::MAX / 2, u64::MAX - 1, 5]).starts_with("offsets[1]"));
    for index in 1..100 {
        let mut offsets = [3; 100];
        offsets[index] = 2;
        let start = format!("offsets[{index}] is 2,");
        assert!(error(&offsets).starts_with(&start));
        assert!(error(&offsets.map(i64::from)).starts_with(&start));
    }
}

#[test]
fn random_columns_agree_with_the_oracle() {
    let mut rng = Rng::with_seed(2);
    for round in 0..3000 {
        let max_len = if round % 10 == 0 { 100_000 } else { 2000 };
        let (values, needle) = texts::haystack_and_needle(&mut rng, max_len);
        let cuts = texts::cuts(&mut rng, values.len());
        let offsets =
            &cuts[rng.usize(..=cuts.len() / 8)..cuts.len() - rng.usize(..=cuts.len() / 8)];
        let backend = rng.choice(Backend::available().collect::<Vec<_>>()).unwrap();
        let mut finder = Finder::new(&needle).with_backend(backend).unwrap();
        let expected = if rng.bool() {
            finder = finder.ignore_ascii_case();
            oracle::rows_containing(
                &values.to_ascii_lowercase(),
                offsets,
                &needle.to_ascii_lowercase(),
            )
        } else {
            oracle::rows_containing(&values, offsets, &needle)
        };
        for rows in [rows::<i32>, rows::<u32>, rows::<i64>, rows::<u64>, rows::<usize>] {
            assert_eq!(rows(&finder, &values, offsets), expected, "round {round}");
        }
    }
}

#[test]
fn dense_rows_with_near_misses_agree_with_the_oracle() {
    let rows_to_pick = ["", "needles", "ne", "edles", "nxedlxs needles", "nxedlxs", "a needles b"];
    let mut rng = Rng::with_seed(7);
    for longest_padding in [1, 50, 500, 700] {
        let (mut values, mut offsets) = (Vec::new(), vec![0]);
        for _ in 0..2000 {
            values.resize(values.len() + rng.usize(..longest_padding), b' ');
            values.extend(rng.choice(rows_to_pick).unwrap().bytes());
            offsets.push(values.len());
        }
        let wide: Vec<u16> = values.iter().map(|&byte| byte.into()).collect();
        for (len, backend) in (1..=7).flat_map(|len| Backend::available().map(move |it| (len, it)))
        {
            let needle = &b"needles"[..len];
            let expected = oracle::rows_containing(&values, &offsets, needle);
            let finder = Finder::new(needle).with_backend(backend).unwrap();
            assert_eq!(rows::<i32>(&finder, &values, &offsets), expected);
            let needle: Vec<u16> = needle.iter().map(|&byte| byte.into()).collect();
            let finder = Finder::new(&needle).with_backend(backend).unwrap();
            assert!(finder.rows_containing(&wide, &offsets).unwrap().eq(expected));
        }
    }
}

/// Comparing the needle once a row would take hours.
#[test]
fn short_rows_under_a_long_needle_take_linear_time() {
    let (values, len) = (vec![b'a'; 20_000_000], 5_000_000);
    let offsets: Vec<usize> = (0..=values.len() - len).step_by(5).chain([values.len()]).collect();
    assert_eq!(rows::<u32>(&Finder::new(&values[..len]), &values, &offsets), [offsets.len() - 2]);
}

/// A column of 20-byte rows, in which those that `is_match` picks hold `needle`.
fn column(rows: usize, is_match: impl Fn(usize) -> bool) -> (Vec<u8>, Vec<usize>) {
    let row = |index| if is_match(index) { *b"it holds the needle." } else { [b' '; 20] };
    ((0..rows).flat_map(row).collect(), (0..=rows).map(|index| 20 * index).collect())
}

#[test]
fn rows_are_decided_in_groups_only_where_matches_are_dense() {
    let (values, offsets) =
        column(30_000, |row| row % 500 == 0 || row / 10_000 == 1 && row % 9 == 0);
    meter::take();
    let found = rows::<i32>(&Finder::new(b"needle"), &values, &offsets);
    let grouped = meter::take()[Stage::Rows as usize];
    assert_eq!(found, oracle::rows_containing(&values, &offsets, b"needle"));
    assert!((9_900..11_000).contains(&grouped), "{grouped}");
}

#[test]
fn size_hints_bound_the_rows_that_are_left() {
    for (step, is_tight) in [(1, true), (3, false), (200, false)] {
        let ((values, offsets), finder) = (column(1000, |row| row % step == 0), Finder::new(b"le"));
        let mut found = finder.rows_containing(&values, &offsets).unwrap();
        for left in (0..=1000usize.div_ceil(step)).rev() {
            let (least, most) = found.size_hint();
            assert!(least <= left && Some(left) <= most && (!is_tight || Some(left) == most));
            assert_eq!(found.next().is_some(), left > 0);
        }
        assert_eq!(found.size_hint(), (0, Some(0)));
    }
}
