//! `--decompress`.

use std::io::Write;

use crate::pack::{all, gzip};
use crate::support::{Ran, Sandbox, search, utf16, without_hanging};

fn lz4(text: &[u8]) -> Vec<u8> {
    use lz4_flex::frame::{BlockSize, FrameEncoder, FrameInfo};
    let frame = FrameInfo::new().block_size(BlockSize::Max64KB).content_checksum(true);
    let mut encoder = FrameEncoder::with_frame_info(frame, Vec::new());
    encoder.write_all(text).unwrap();
    encoder.finish().unwrap()
}

#[cfg(feature = "zstd")]
fn zstd(text: &[u8]) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(zstd_safe::compress_bound(text.len()));
    let mut encoder = zstd_safe::CCtx::create();
    encoder.set_parameter(zstd_safe::CParameter::ChecksumFlag(true)).unwrap();
    encoder.compress2(&mut bytes, text).unwrap();
    bytes
}

type Compress = fn(&[u8]) -> Vec<u8>;

const FORMATS: &[(&str, Compress)] = &[
    ("gzip", gzip),
    ("lz4", lz4),
    ("bzip2", |text| all(bzip2::read::BzEncoder::new(text, bzip2::Compression::fast()))),
    #[cfg(feature = "xz")]
    ("xz", |text| all(liblzma::read::XzEncoder::new(text, 0))),
    #[cfg(feature = "zstd")]
    ("zstd", zstd),
];

fn log() -> Vec<u8> {
    let lines: String = (0..100_000).map(|n| format!("line {n}\n")).collect();
    format!("first key\n{lines}last key\n").into()
}

#[test]
fn every_member_is_searched_at_its_decoded_offsets() {
    let log = log();
    let expected = format!("1:0:first key\n100002:{}:last key\n", log.len() - 9);
    for (name, compress) in FORMATS {
        let members = [compress(&log[..7]), compress(b""), compress(&log[7..]), vec![0; 512]];
        search(&["--decompress", "-nb", "key"], members.concat()).prints(&expected);
        search(&["--decompress", "key"], compress(b"")).finds_nothing();
        let wide = compress(&utf16("\u{FEFF}a key\n", u16::to_le_bytes));
        search(&["--decompress", "--offsets", "key"], wide).prints("6\n");
        search(&["absent"], &members[0]).gives(1, "").says(name).says("try --decompress");
    }
    search(&["--decompress", "key"], "BZh9 key\n").prints("BZh9 key\n");
    search(&["--decompress", "absent"], gzip(&gzip(b"a\n"))).gives(1, "").says("compressed twice");
}

#[test]
fn damage_gives_the_matches_before_it_and_an_error() {
    for (name, compress) in FORMATS {
        let whole = compress(&log());
        let ran = search(&["--decompress", "key"], &whole[..whole.len() * 2 / 3]);
        ran.gives(2, "first key\n").says(&format!("f: the {name} data is truncated"));
        // The last bytes hold a check, so all the text comes before the damage.
        for mut spoilt in [whole.clone(), compress(b"first key\nlast key\n")] {
            let place = spoilt.len() - 3;
            spoilt[place] ^= 0xFF;
            let ran = search(&["--decompress", "key"], spoilt);
            assert!(ran.status == 2 && ran.stdout.starts_with(b"first key\n"), "{name}");
            ran.says(&format!("f: the {name} data is corrupt"));
        }
        let ran = search(&["--decompress", "-c", "key"], [&whole[..], b"text\n"].concat());
        ran.gives(2, "2\n").says("other bytes follow");
    }
}

#[test]
#[cfg(feature = "zstd")]
fn a_zstd_frame_may_be_skipped_and_a_huge_window_is_refused() {
    let skipped = b"\x50\x2A\x4D\x18\x02\0\0\0ab";
    search(&["--decompress", "key"], [&skipped[..], &zstd(b"key\n")].concat()).prints("key\n");
    let frame = |window_bits: u8| {
        [&b"\x28\xB5\x2F\xFD\0"[..], &[(window_bits - 10) << 3], b"\x21\0\0key\n"].concat()
    };
    search(&["--decompress", "key"], frame(27)).prints("key\n");
    search(&["--decompress", "key"], frame(31))
        .gives(2, "")
        .says("128 MiB; try --max-window-bytes 4G");
    search(&["--decompress", "--max-window-bytes", "4G", "key"], frame(31)).prints("key\n");
    #[cfg(target_os = "linux")]
    Sandbox::new()
        .file("f", frame(31))
        .shell("ulimit -v 500000 && \"$0\" --decompress --max-window-bytes 4G key f")
        .gives(2, "")
        .says("f: out of memory");
}

#[test]
#[cfg(feature = "xz")]
fn a_huge_xz_window_is_refused() {
    let mut file = all(liblzma::read::XzEncoder::new(&b"key\n"[..], 0));
    // The block's header has the size of the window, and then its own check.
    file[16] = 32;
    let mut check = flate2::Crc::new();
    check.update(&file[12..20]);
    file[20..24].copy_from_slice(&check.sum().to_le_bytes());
    search(&["--decompress", "key"], &file).gives(2, "").says("window of more than 128 MiB");
    search(&["--decompress", "--max-window-bytes=4G", "key"], file).prints("key\n");
}

#[test]
#[cfg(feature = "xz")]
fn lzma_is_known_by_its_fields() {
    use liblzma::stream::{LzmaOptions, Stream};
    let stream = Stream::new_lzma_encoder(&LzmaOptions::new_preset(0).unwrap()).unwrap();
    let file = all(liblzma::read::XzEncoder::new_stream(&log()[..], stream));
    search(&["--decompress", "key"], &file).prints("first key\nlast key\n");
    search(&["absent"], &file).gives(1, "").says("lzma");
    search(&["--decompress", "-c", "]"], crate::support::utf32("] [", u32::to_le_bytes))
        .prints("1\n");
}

#[test]
fn a_legacy_lz4_frame_ends_where_another_starts() {
    let block = lz4_flex::block::compress(b"a key\n");
    let legacy = [&b"\x02\x21\x4C\x18"[..], &(block.len() as u32).to_le_bytes(), &block].concat();
    let file = [&legacy[..], &legacy, &lz4(b"key\n"), &legacy].concat();
    search(&["--decompress", "-c", "key"], file).prints("4\n");
}

#[test]
fn lz4_that_is_cut_between_blocks_is_truncated() {
    let whole = lz4(b"a key\n");
    let ran = search(&["--decompress", "key"], &whole[..whole.len() - 8]);
    ran.gives(2, "a key\n").says("lz4 data is truncated");
}

#[test]
fn a_live_pipe_is_answered_and_left_while_it_is_open() {
    for (_, compress) in FORMATS {
        let mut child = Sandbox::new().start(&["--decompress", "-m1", "key"]);
        let mut stdin = child.stdin.take().unwrap();
        for byte in compress(b"a key\n") {
            // The command may have its answer before the last bytes.
            let _ = stdin.write_all(&[byte]);
        }
        without_hanging(|| Ran::of(child)).prints("a key\n");
    }
}
