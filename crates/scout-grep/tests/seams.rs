//! Block splitting and decoding, with blocks so small that every seam is met.

mod oracle;

#[test]
fn tiny_blocks_give_what_a_plain_reading_gives() {
    let cases = std::env::var("SCOUT_TEST_CASES").map_or(15_000, |n| n.parse().unwrap());
    for seed in 0..cases {
        let mut rng = fastrand::Rng::with_seed(seed);
        let length = 30 + [rng.usize(..20), rng.usize(..300)][rng.usize(..2)];
        let data: Vec<u8> = (0..length).map(|_| rng.u8(..)).collect();
        oracle::check(&data);
    }
}

#[test]
fn ignoring_case_a_stray_byte_never_matches_part_of_a_character() {
    // Folded, the first letter ends in A9, and the second grows by a byte to end in A5.
    let file = ["ÉȺ é¥ ".as_bytes(), b"\xA9\xA5 \xC3"].concat();
    for (pattern, offset) in [("a9", "10\n"), ("a5", "11\n"), ("a520", "11\n"), ("c3", "13\n")] {
        for (block_size, other) in (1..16).flat_map(|size| [(size, pattern), (size, "01")]) {
            let arguments =
                ["-i", "--hex", "--offsets", "-e", pattern, "-e", other].map(Into::into);
            let found = scout_grep::search_memory(arguments, &file, block_size, false);
            assert_eq!(found, Ok((offset.into(), 0)), "{pattern}, {other}, blocks of {block_size}");
        }
    }
}
