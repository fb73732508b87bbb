//! Inputs that are larger than the memory that the command may use.

use std::fs::File;
use std::os::unix::fs::FileExt;

use crate::pack::{Zip, gzip};
use crate::support::{Ran, Sandbox};

/// A sparse file of zeros, and then `key`.
fn zeros_then_key(size: u64) -> Sandbox {
    let sandbox = Sandbox::new();
    File::create(sandbox.path("f")).unwrap().write_all_at(b"key", size).unwrap();
    sandbox
}

/// Runs the command with 64 MB for its heap and its threads' stacks together.
fn within_64_mb(sandbox: &Sandbox, arguments: &str) -> Ran {
    sandbox.shell(&format!("ulimit -d 62500 && \"$0\" -j4 {arguments}"))
}

#[test]
fn a_file_with_no_line_ends_takes_little_memory() {
    let sandbox = zeros_then_key(200_000_000);
    let cases = [
        ("--offsets key f", "200000000\n"),
        ("--offsets key - <f", "200000000\n"),
        ("--offsets --hex 006b f", "199999999\n"),
        ("--offsets --encoding=utf-16le 敫 f", "200000000\n"),
        ("--count-matches -i -e KEY -e other f", "1\n"),
        ("-c key f", "1\n"),
        ("-ac --and ey --not other ke f", "1\n"),
        ("--passthru --replace=lock key f | tail -c5", "\0lock"),
        ("-acw key f", "1\n"),
        ("-acvx key f", "1\n"),
        ("-al key f", "f\n"),
        ("-a --around=2 key f", "\0\0key\n"),
    ];
    for (arguments, expected) in cases {
        within_64_mb(&sandbox, arguments).prints(expected);
    }
    for arguments in ["key f", "--hex 006b f"] {
        within_64_mb(&sandbox, arguments).gives(0, "").says("binary file matches");
    }
    // The cap is real: holding the line breaks it.
    within_64_mb(&sandbox, "-a key f").gives(2, "").says("f: out of memory");
}

/// The limit above does not count mapped pages, so the command is made to print its own peak.
#[test]
#[cfg(target_os = "linux")]
fn a_mapped_file_takes_little_memory() {
    let sandbox = Sandbox::new();
    sandbox.file("f", ("x".repeat(199_997) + "key").repeat(600));
    for threads in [1, 64] {
        let flags = format!("-j{threads} -h --around=12 -e key -e VmHWM:");
        let ran = sandbox.shell(&format!("exec \"$0\" {flags} f - </proc/self/status"));
        let output = String::from_utf8(ran.stdout).unwrap();
        let (matches, peak) = output.split_once("VmHWM:").unwrap();
        assert_eq!(matches.lines().count(), 600);
        let peak_kib: u32 = peak.split_whitespace().next().unwrap().parse().unwrap();
        assert!(peak_kib < 62_500, "{peak_kib} KiB on {threads} threads");
    }
}

#[test]
#[ignore = "reads 8 GiB"]
fn offsets_past_4_gib() {
    within_64_mb(&zeros_then_key(8 << 30), "--offsets key f").prints("8589934592\n");
}

#[test]
fn a_huge_compressed_text_takes_little_memory() {
    let sandbox = Sandbox::new();
    sandbox.file("f", [gzip(&vec![b'\n'; 1 << 20]).repeat(100), gzip(b"key")].concat());
    let ran = sandbox.shell("ulimit -d 62500 && \"$0\" --decompress --offsets key f");
    ran.prints(format!("{}\n", 100 << 20));
    let member = std::fs::read(sandbox.path("f")).unwrap();
    sandbox.file("f", Zip::DEFLATED.of(&[("m", &member)]));
    within_64_mb(&sandbox, "--archives -h --offsets key f").prints(format!("{}\n", 100 << 20));
}

#[test]
#[cfg(target_os = "linux")]
fn a_list_that_does_not_fit_is_an_error() {
    let sandbox = Sandbox::new();
    sandbox.file("list", (0..1_000_000).map(|n| format!("{n:032x}\n")).collect::<String>());
    for limit in [20_000, 60_000, 100_000, 140_000] {
        let ran = sandbox.shell(&format!("ulimit -d {limit} && \"$0\" -cf list list"));
        ran.gives(2, "").says("out of memory");
    }
}

/// The time is the processor's, so that a busy machine does not matter.
#[test]
fn nested_and_accented_lists_take_little_time_and_memory() {
    let sandbox = Sandbox::new();
    sandbox.file("nested", (1..=800).map(|n| "a".repeat(n) + "\n").collect::<String>());
    sandbox.file("accented", (0..100_000).map(|n| format!("été{n}élève\n")).collect::<String>());
    sandbox.file("f", "a".repeat(800_000) + "\ne\u{301}té7éle\u{300}ve\n");
    sandbox.file("long", "A".repeat(20_000));
    let scout = |flags| sandbox.shell(&format!("ulimit -d 62500 && ulimit -t 5 && \"$0\" {flags}"));
    scout("--count-per-pattern -f nested f | sed -n '1s/a*$//p;$s/a*$//p'")
        .prints("800000:\n1000:\n");
    scout("--normalize -cf accented f").prints("1\n");
    scout("-i --overlapping --count-matches -f long f").prints("780001\n");
}

/// The time is the processor's, so that a busy machine does not matter.
#[test]
fn long_patterns_among_several_take_little_time_and_memory() {
    let (sandbox, mut rng) = (Sandbox::new(), fastrand::Rng::with_seed(0));
    let mut line = || (0..10_000).map(|_| rng.alphanumeric()).chain(['\n']).collect::<String>();
    let list: String = (0..100).map(|_| line()).collect();
    sandbox.file("many", &list).file("runs", "a".repeat(40_000) + "b\nxyz\n");
    sandbox.file("accents", "a".repeat(16_000) + "ée\u{301}\n");
    sandbox.file("f", [&"a".repeat(200_000), "\nxyz\ne\u{301}\n", &list[..10_001]].concat());
    sandbox.file("legacy", [&[b'a'; 200_000][..], b"\xE9\n"].concat());
    let cases = [
        ("many f", 0, "1\n"),
        ("runs f", 0, "1\n"),
        ("accents f", 1, "0\n"),
        ("accents legacy", 1, "0\n"),
    ];
    for (files, status, count) in cases {
        let script = format!("ulimit -d 62500 && ulimit -t 3 && \"$0\" -c -f {files}");
        sandbox.shell(&script).gives(status, count);
    }
}
