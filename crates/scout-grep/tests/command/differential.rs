//! Random flags, patterns and files, against GNU grep itself.

use std::ffi::OsString;
use std::fs::File;
use std::os::unix::ffi::OsStringExt;

use fastrand::Rng;

use crate::support::{Ran, SCOUT, Sandbox};

/// The last is a symbol: a character of several bytes that is no letter or digit.
const PIECES: [&str; 22] = [
    "a", "a", "a", "b", "b", "ab", "A", "B", " ", " ", "-", "_", ".", "=", "1", "é", "É", "ж", "Ж",
    "永", "\t", "²",
];
/// Each is chosen with the odds of one in the number, and then one of its spellings.
const FLAGS: [(u32, &[&str]); 26] = [
    (4, &["-i", "--ignore-case", "-y", "-i --no-ignore-case", "--no-ignore-case -i"]),
    (4, &["-v", "--invert-match", "--inv"]),
    (4, &["-w", "--word-regexp"]),
    (7, &["-x", "--line-regexp"]),
    (7, &["-c", "--count", "--cou"]),
    (12, &["-l", "--files-with-matches"]),
    (12, &["-L", "--files-without-match"]),
    (4, &["-m1", "-m 2", "--max-count=3", "--max-count 700", "--max=4", "-m0"]),
    (4, &["-o", "--only-matching"]),
    (25, &["-q", "--quiet", "--silent"]),
    (6, &["-s", "--no-messages"]),
    (3, &["-b", "--byte-offset"]),
    (2, &["-n", "--line-number", "-nb"]),
    (8, &["-T", "--initial-tab", "--ini"]),
    (6, &["-H", "--with-filename"]),
    (6, &["-h", "--no-filename"]),
    (8, &["-Z", "--null"]),
    (8, &["-z", "--null-data"]),
    (6, &["-a", "--text", "--binary-files=text"]),
    (8, &["-I", "--binary-files=without-match", "--binary-files binary"]),
    (4, &["--color=always", "--colour=always", "--color", "--color=never"]),
    (6, &["--label=in", "--label -"]),
    (8, &["--line-buffered", "--fixed-strings", "-U", "-r", "-R"]),
    (10, &["--include=*.c", "--include f[12]*", "--include=?3.h"]),
    (10, &["--exclude=*.c", "--exclude=f1*", "--exclude=*.{c,h}"]),
    (10, &["--group-separator=::", "--no-group-separator", "--group-separator="]),
];
const CONTEXT: [&str; 10] = [
    "-A1",
    "-A 3",
    "-B1",
    "--before-context=2",
    "-C1",
    "--context 2",
    "-C0",
    "-2",
    "-n1",
    "--after-context=0",
];
const FILES: [&str; 8] = ["f1.c", "f1.c", "f2.c", "f2.c", "f3.h", "./f3.h", "-", "missing"];
const COLORS: [&str; 5] =
    ["", "", "sl=1:cx=2:rv", "mt=4:fn=:ne", "ms=:mc=33:ln=1;32:bn=7:se=:sl=5"];

fn pick<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())]
}

fn pieces(rng: &mut Rng, count: usize, has_symbols: bool) -> Vec<u8> {
    let variety = pick(rng, &[6, 10, PIECES.len() - usize::from(!has_symbols)]);
    (0..count).flat_map(|_| pick(rng, &PIECES[..variety]).bytes()).collect()
}

/// `stray` bytes make a file binary. The first NUL is within grep's first read, whose size then
/// cannot matter, in a line that no one could take for UTF-16.
fn contents(rng: &mut Rng, lines: usize, stray: &[u8], has_symbols: bool) -> Vec<u8> {
    let mut text = Vec::new();
    if stray.contains(&0) {
        text.extend(b"\x01\0\0\x01\n");
    }
    for _ in 0..lines {
        let count = pick(rng, &[0, 1, 1, 2, 3, 5, 8, 20]);
        text.extend(pieces(rng, count, has_symbols));
        if !stray.is_empty() && rng.u32(..4) == 0 {
            text.push(pick(rng, stray));
            text.extend(pieces(rng, count / 2, has_symbols));
        }
        text.push(b'\n');
    }
    if rng.u32(..4) == 0 {
        text.pop();
    }
    text
}

/// All but the files. Also returns whether an empty word may be sought.
fn arguments(rng: &mut Rng, sandbox: &Sandbox, has_context: bool) -> (Vec<OsString>, bool) {
    let mut groups: Vec<Vec<Vec<u8>>> = Vec::new();
    let words = |text: &str| text.split(' ').map(Vec::from).collect();
    for (odds, spellings) in FLAGS {
        if rng.u32(..odds) == 0 {
            groups.push(words(pick(rng, spellings)));
        }
    }
    for _ in 0..usize::from(has_context) * rng.usize(1..3) {
        groups.push(words(pick(rng, &CONTEXT)));
    }
    let has = |flags: &[&str]| groups.iter().any(|g| flags.iter().any(|f| f.as_bytes() == g[0]));
    let is_by_word = has(&["-w", "--word-regexp"]);
    let shows_matches = has(&["-o", "--only-matching", "--color=always", "--colour=always"]);
    let mut pattern = || {
        let count = pick(rng, &[0, 1, 1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 4]);
        let pattern = pieces(rng, count, true);
        // grep takes the end of one match for the boundary that the next needs.
        let may_abut = pattern.first().is_some_and(|byte| !byte.is_ascii_alphanumeric());
        let start: &[u8] = if is_by_word && shows_matches && may_abut { b"b" } else { b"" };
        [start, &pattern].concat()
    };
    let (first, second, third) = (pattern(), pattern(), pattern());
    let (mut operands, way) = (Vec::new(), rng.u32(..8));
    let has_empty_pattern = way == 3 || [&first, &second, &third].iter().any(|p| p.is_empty());
    match way {
        0 => groups.extend([first, second, third].map(|pattern| vec!["-e".into(), pattern])),
        1 => groups.push(vec!["--regexp".into(), [first, second].join(&b'\n')]),
        2 => groups.push(vec![[b"-e".as_slice(), &first, b"a"].concat()]),
        3 => {
            let list = [first, second, third][..rng.usize(..4)].join(&b'\n');
            sandbox.file("patterns", [list.as_slice(), pick(rng, &[b"", b"\n"])].concat());
            groups.push(words(pick(rng, &["-f patterns", "--file=patterns"])));
        }
        _ => operands.push(first),
    }
    rng.shuffle(&mut groups);
    let all = groups.concat().into_iter().chain(["--".into()]).chain(operands);
    (all.map(OsString::from_vec).collect(), is_by_word && has_empty_pattern)
}

fn run(sandbox: &Sandbox, program: &str, arguments: &[OsString], colors: &str) -> Ran {
    let mut command = sandbox.program(program, &["-F"]);
    command.args(arguments).env("GREP_COLORS", colors);
    command.stdin(File::open(sandbox.path("f2.c")).unwrap());
    Ran::of(command.spawn().unwrap())
}

fn compare(seeds: std::ops::Range<u64>, lines: std::ops::Range<usize>) {
    let sandbox = Sandbox::new();
    let version = Ran::of(sandbox.program("grep", &["--version"]).spawn().unwrap());
    assert!(version.stdout.starts_with(b"grep (GNU grep)"), "this test needs GNU grep");
    for seed in seeds {
        let rng = &mut Rng::with_seed(seed);
        let has_context = rng.u32(..3) == 0;
        // grep loses its place in the context around a line that it withholds.
        let strays: &[&[u8]] = &[b"", b"", b"", b"\0", b"\xFF", b"\0\xE9"];
        let strays = &strays[..if has_context { 4 } else { 6 }];
        let (mut arguments, seeks_empty_word) = arguments(rng, &sandbox, has_context);
        let mut files: Vec<_> =
            (0..pick(rng, &[1, 1, 1, 2, 3])).map(|_| pick(rng, &FILES)).collect();
        for name in ["f1.c", "f2.c", "f3.h"] {
            let (lines, stray) = (rng.usize(lines.clone()), pick(rng, strays));
            // grep finds an empty word between the bytes of a symbol.
            sandbox.file(name, contents(rng, lines, stray, !seeks_empty_word));
            if name == "f2.c" && stray.contains(&0) {
                // Where grep leaves a binary standard input depends on how it batches lines.
                files.sort();
                files.dedup();
            }
        }
        arguments.extend(files.into_iter().map(OsString::from));
        let colors = pick(rng, &COLORS);
        assert_same(&sandbox, &arguments, colors, seed);
    }
}

fn assert_same(sandbox: &Sandbox, arguments: &[OsString], colors: &str, seed: u64) {
    let [grep, scout] = ["grep", SCOUT].map(|program| run(sandbox, program, arguments, colors));
    let messages = scout.stderr.lines().filter(|line| !line.starts_with("scout: note:"));
    let messages: String = messages.map(|line| line.replacen("scout", "grep", 1) + "\n").collect();
    if (scout.status, &scout.stdout, &messages) != (grep.status, &grep.stdout, &grep.stderr) {
        let shown = |bytes: &[u8]| bytes[..bytes.len().min(600)].escape_ascii().to_string();
        let file = |name| shown(&std::fs::read(sandbox.path(name)).unwrap_or_default());
        panic!(
            "seed {seed}: GREP_COLORS={colors} {arguments:?}\nfiles {:#?}\n\
                 grep  {} {} {:?}\nscout {} {} {:?}",
            ["f1.c", "f2.c", "f3.h", "patterns"].map(file),
            grep.status,
            shown(&grep.stdout),
            grep.stderr,
            scout.status,
            shown(&scout.stdout),
            scout.stderr,
        );
    }
}

/// `SCOUT_TEST_CASES` makes the run longer.
fn cases() -> u64 {
    std::env::var("SCOUT_TEST_CASES").map_or(1500, |count| count.parse().unwrap())
}

#[test]
fn small_files() {
    compare(0..cases(), 0..14);
}

#[test]
fn files_of_several_blocks() {
    compare(1 << 32..(1 << 32) + cases() / 40, 20_000..40_000);
}

/// Large enough to be mapped and shared among threads, with few lines that match.
#[test]
fn large_files() {
    let sandbox = Sandbox::new();
    let rng = &mut Rng::with_seed(0);
    let filler = "0123456789 0123456789 0123456789\n".repeat(9_000);
    let mut text = Vec::new();
    while text.len() < 9 << 20 {
        text.extend(contents(rng, 6, b"", false));
        text.extend(&filler.as_bytes()[rng.usize(..filler.len())..]);
    }
    sandbox.file("f1.c", text).file("f2.c", "");
    for seed in 0..cases() / 40 {
        let rng = &mut Rng::with_seed(seed);
        let has_context = rng.bool();
        let (mut arguments, _) = arguments(rng, &sandbox, has_context);
        arguments.push("f1.c".into());
        assert_same(&sandbox, &arguments, "", seed);
    }
}

/// The order of a directory is the one deliberate difference here, so lines are sorted.
#[test]
fn trees() {
    let sandbox = Sandbox::new();
    let rng = &mut Rng::with_seed(0);
    for name in
        ["f1.c", "f2.c", ".hidden", "d/f1.h", "d/.git/x.c", "d/e/f3.h", "d/e/{a}.c", "e/d/f2"]
    {
        sandbox.file(name, contents(rng, 12, b"", true));
    }
    std::os::unix::fs::symlink("../e", sandbox.path("d/to-dir")).unwrap();
    std::os::unix::fs::symlink("../f1.c", sandbox.path("d/to-file.c")).unwrap();
    let filters = [
        "-s",
        "-l",
        "-L",
        "-c",
        "-h",
        "-n",
        "-D skip",
        "-d skip",
        "-d sk -R",
        "-d read -r",
        "--include=*.c",
        "--include=f[!1]*",
        "--include={a}*",
        "--include=*[[:digit:]]",
        "--exclude=*.h",
        "--exclude=f1.*",
        "--exclude=.*",
        "--exclude=**.c",
        "--exclude-dir=e",
        "--exclude-dir=d/",
        "--exclude-dir=.git",
        "--exclude-dir=to-*",
    ];
    let operands = [
        "",
        ".",
        "d",
        "d/",
        "d//",
        "./d e",
        "d/e f1.c",
        "d/to-dir",
        "d/e/f3.h",
        "d/to-file.c f2.c",
    ];
    for _ in 0..cases() / 5 {
        let mut words = vec![pick(rng, &["-r", "-R", "--recursive", "-d recurse"]), "a"];
        words.extend((0..rng.usize(..4)).map(|_| pick(rng, &filters)));
        words.push(pick(rng, &operands));
        let arguments: Vec<OsString> =
            words.join(" ").split_whitespace().map(OsString::from).collect();
        let [grep, scout] = ["grep", SCOUT].map(|program| {
            let ran = run(&sandbox, program, &arguments, "");
            let mut lines: Vec<String> =
                String::from_utf8(ran.stdout).unwrap().lines().map(Into::into).collect();
            lines.sort();
            (ran.status, lines)
        });
        assert_eq!(scout, grep, "{arguments:?}");
    }
}

#[test]
fn globs() {
    let sandbox = Sandbox::new();
    let names = ["-x", "1", "[a", "]x", "_.c", "a b", "a.c", "a\\b", "abab.c", "é.c", "Ж.c"];
    for name in names {
        sandbox.file(name, "key\n");
    }
    let globs = r"?.c [é].c [!a].c [^a]* [a-cЖ].c []]x [\]]x [!]]x [a [a-]* [--1]* a\b a\\b a\ \[a
        *ab.c a*b*c *a*b **?c *x* [:alpha:]* [[:alpha:]].c [[:upper:][:digit:]]* [![:alnum:]].c
        [[:punct:]]* *[[:blank:]]* [[:lower:]-]*";
    for glob in globs.split_whitespace() {
        let filter = format!("--include={glob}");
        let arguments = [&["-l", &filter, "--", "key"][..], &names].concat();
        let [grep, scout] = ["grep", SCOUT]
            .map(|program| Ran::of(sandbox.program(program, &arguments).spawn().unwrap()));
        assert!(scout == grep, "{glob}: {}", scout.stdout.escape_ascii());
    }
}
