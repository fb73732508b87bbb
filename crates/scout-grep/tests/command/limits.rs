//! Long lines, long needles and large files.

use std::io::Write;

use crate::support::{Sandbox, search};

#[test]
fn a_line_past_the_limit_is_an_error_that_names_the_way_out() {
    let line = format!("{}key\n", "x".repeat(1 << 20));
    let file = format!("first key\n{line}");
    let ran = search(&["--max-line-bytes=1M", "key"], &file);
    ran.gives(2, "first key\n").says("--around").says("--max-line-bytes");
    search(&["--max-line-bytes=1048579", "key"], &file).prints(&file);
    #[cfg(unix)]
    Sandbox::new().scout(&["-a", "key", "/dev/zero"]).gives(2, "").says("--around");
}

#[test]
fn a_needle_may_be_longer_than_many_blocks() {
    let mut rng = fastrand::Rng::with_seed(0);
    let needle: String = (0..700_000).map(|_| ['a', 'b', 'c', '\n'][rng.usize(..4)]).collect();
    let almost = &needle[..needle.len() - 1];
    let sandbox = Sandbox::new();
    sandbox.file("needle", &needle).file("f", [almost, "x", &needle, "x", &needle].concat());
    sandbox.scout(&["--offsets", "--needle-file=needle", "f"]).prints("700000\n1400001\n");
}

/// A pipe is searched block after block, and a large file in stretches that are partly copied.
#[test]
fn a_large_file_gives_what_a_pipe_gives_on_any_number_of_threads() {
    let line = |n: usize| if n % 10_009 == 7 { "key\n".into() } else { format!("line {n}\n") };
    let text: String = (0..1_200_000).map(line).collect();
    let sandbox = Sandbox::new();
    sandbox.file("f", &text);
    let modes = ["-nb", "-nC3", "-c", "-cv", "-nm99", "--offsets", "--count-matches", "--around=9"];
    for flags in modes {
        let text = text.clone();
        let piped =
            sandbox.scout_on_pipe(&[flags, "key"], move |mut it| it.write_all(text.as_bytes()));
        for threads in ["-j1", "-j5"] {
            sandbox.scout(&[threads, flags, "key", "f"]).prints(&piped.stdout);
        }
    }
    sandbox.scout(&["-j5", "-c", "key", "f"]).prints("120\n");
}
