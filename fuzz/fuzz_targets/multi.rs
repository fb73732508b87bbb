//! Many needles at once, with every option: in a slice, from an offset, in a `str`, in a column and in a tally.
#![no_main]

use scout_fuzz::lists::Case;
use scout_fuzz::lists::oracle::{disjoint, first, replaced, starting_from, tallied};
use scout_search::Match;

/// A search from an offset may read all the rest, so only this many are tried.
const MOST_STARTS: usize = 16;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let case = Case::new(input);
    let all = case.occurrences(&case.haystack);
    check_slice(&case, &all);
    check_starts(&case, &all);
    check_str(&case, &all);
    check_rows(&case);
    check_tally(&case);
});

fn check_slice(Case { finder, haystack, options, .. }: &Case, all: &[Match]) {
    let apart = disjoint(all, options.kind);
    assert_eq!(finder.find(haystack), apart.first().copied());
    assert_eq!(finder.contains(haystack), !all.is_empty());
    assert_eq!(finder.find_overlapping_iter(haystack).collect::<Vec<_>>(), all);
    assert_eq!(finder.find_iter(haystack).collect::<Vec<_>>(), apart);
    assert_eq!(finder.count(haystack), apart.len());
}

fn check_starts(Case { finder, haystack, options, cuts, .. }: &Case, all: &[Match]) {
    let of_matches = all.iter().step_by(1 + all.len() / MOST_STARTS).map(|found| found.start);
    for start in cuts.iter().copied().take(MOST_STARTS).chain(of_matches) {
        let expected = first(starting_from(all, start), options.kind);
        assert_eq!(finder.find_at(haystack, start), expected);
        assert_eq!(finder.find_anchored(haystack, start), expected.filter(|it| it.start == start));
    }
    let (mut matches, mut from) = (finder.find_iter(haystack), 0);
    for &cut in cuts {
        matches.skip_to(cut);
        let expected = first(starting_from(all, from.max(cut)), options.kind);
        assert_eq!(matches.next(), expected);
        from = expected.map_or(usize::MAX, |found| found.end);
    }
}

fn check_str(Case { finder, haystack, options, replacements, .. }: &Case, all: &[Match]) {
    let Ok(text) = str::from_utf8(haystack) else { return };
    let all: Vec<_> = all.iter().copied().filter(|it| text.get(it.range()).is_some()).collect();
    let apart = disjoint(&all, options.kind);
    assert_eq!(finder.find_str(text), apart.first().copied());
    assert_eq!(finder.find_overlapping_iter_str(text).collect::<Vec<_>>(), all);
    let output = finder.replace_all(text, replacements).unwrap();
    assert_eq!(output.as_bytes(), replaced(haystack, &apart, replacements));
}

fn check_tally(Case { finder, needles, options, haystack, cuts, .. }: &Case) {
    let overlapping = cuts.len() % 2 == 0;
    let mut tally = finder.tally(overlapping);
    cuts.windows(2).for_each(|ends| tally.add(haystack, ends[0]..ends[1], 0));
    let mut counts: Vec<_> = tally.drain().collect();
    counts.sort_unstable();
    assert_eq!(counts, tallied(needles, *options, haystack, overlapping));
}

/// The oracle would fold the needles again for each row, so rows are compared with searches of slices.
fn check_rows(case @ Case { finder, haystack, cuts, replacements, .. }: &Case) {
    let column = finder.by_row(haystack, cuts).unwrap();
    let apart: Vec<Vec<_>> = case.pieces().map(|row| finder.find_iter(row).collect()).collect();
    let (mut contains, mut counts, mut firsts) = (Vec::new(), Vec::new(), Vec::new());
    column.contains(&mut contains).unwrap();
    column.count(&mut counts).unwrap();
    column.find(&mut firsts).unwrap();
    assert!(apart.iter().map(|matches| !matches.is_empty()).eq(contains));
    assert!(apart.iter().map(Vec::len).eq(counts));
    assert!((0..apart.len()).filter_map(|row| Some((row, *apart[row].first()?))).eq(firsts));
    let matching = (0..apart.len()).filter(|&row| !apart[row].is_empty());
    assert!(finder.rows_containing(haystack, cuts).unwrap().eq(matching));

    let (mut matches, mut ends) = (Vec::new(), vec![0]);
    column.find_all(&mut matches, &mut ends).unwrap();
    column.find_all_overlapping(&mut matches, &mut ends).unwrap();
    let all = case.pieces().map(|row| finder.find_overlapping_iter(row).collect());
    assert!(apart.iter().cloned().chain(all).eq(between(&matches, &ends)));

    let (mut values, mut ends) = (Vec::new(), vec![0]);
    column.replace(replacements, &mut values, &mut ends).unwrap();
    let rows = case.pieces().zip(&apart).map(|(row, matches)| replaced(row, matches, replacements));
    assert!(rows.eq(between(&values, &ends)));
}

fn between<'a, T>(items: &'a [T], ends: &'a [usize]) -> impl Iterator<Item = &'a [T]> {
    ends.windows(2).map(|ends| &items[ends[0]..ends[1]])
}
