//! Searching directories.

use crate::support::{Sandbox, native};

#[test]
fn nothing_is_ignored_unless_asked() {
    let sandbox = Sandbox::new();
    for name in ["d/.hidden", "d/build/out", "d/kept", "d/skipped.log"] {
        sandbox.file(name, "key\n");
    }
    sandbox.file("d/.gitignore", "*.log\nbuild/\n");
    sandbox
        .scout(&["-l", "key", "d"])
        .prints(native("d/.hidden\nd/build/out\nd/kept\nd/skipped.log\n"));
    sandbox.scout(&["--gitignore", "key", "d"]).prints(native("d/kept:key\n"));
    sandbox.scout(&["--gitignore", "key", "d/skipped.log"]).prints("key\n");
    sandbox.scout(&["-d", "skip", "key", "d"]).finds_nothing();
}

#[test]
#[cfg(unix)]
fn links_and_special_files_are_not_passed_over_silently() {
    let sandbox = Sandbox::new();
    sandbox.file("d/a", "key\n").fifo("d/fifo");
    std::os::unix::fs::symlink("a", sandbox.path("d/link")).unwrap();
    sandbox.scout(&["key", "d"]).gives(0, "d/a:key\n").says("not searched: 2; -R");
    sandbox.scout(&["-s", "key", "d"]).prints("d/a:key\n");
    sandbox.scout(&["-R", "-D", "skip", "key", "d"]).prints("d/a:key\nd/link:key\n");
}

#[test]
fn output_is_in_name_order_whatever_the_threads_do() {
    let (sandbox, mut expected) = (Sandbox::new(), Vec::new());
    for number in 0..400 {
        let name = native(format!("{:02}/{number:03}", number / 20));
        // Some files print more than a thread may hold, and one is large enough to be shared.
        let lines = [30_000, 0, 1, 2, 0, 30][if number % 97 == 0 { 0 } else { 1 + number % 5 }];
        let filler = "other\n".repeat(if number == 202 { 6_000_000 } else { 0 });
        sandbox.file(&name, filler + &"key\n".repeat(lines));
        expected.extend((lines > 0).then(|| format!("{name}:key\n").repeat(lines)));
    }
    for threads in ["-j1", "-j2", "-j7"] {
        sandbox.scout(&[threads, "-r", "key"]).prints(expected.concat());
        sandbox.scout(&[threads, "-rC0", "key"]).prints(expected.join("--\n"));
    }
}

#[test]
fn exclusions_may_come_from_a_file() {
    let sandbox = Sandbox::new();
    sandbox
        .file("list", "*.h \r\n\r\nb*\r\n")
        .file("d/a.c", "key")
        .file("d/a.h", "key")
        .file("d/b.c", "key");
    sandbox.scout(&["--exclude-from=list", "-l", "key", "d"]).prints(native("d/a.c\n"));
}

#[test]
#[cfg(target_os = "linux")]
fn names_need_not_be_utf8() {
    use std::ffi::OsStr;
    use std::os::unix::ffi::OsStrExt;
    let sandbox = Sandbox::new();
    sandbox.file(OsStr::from_bytes(b"caf\xE9"), "key\n");
    sandbox.scout(&["-r", "key"]).prints(b"caf\xE9:key\n");
    let object = "{\"type\":\"file\",\"path\":\"caf\u{FFFD}\",\"path_base64\":\"Y2Fm6Q==\"}\n";
    sandbox.scout(&["-rl", "--json", "key"]).prints(object);
}

#[test]
fn a_repository_is_not_ruled_from_outside() {
    let sandbox = Sandbox::new();
    sandbox.file(".gitignore", "*\n").file("repo/.git/info/exclude", "/src/own\n");
    sandbox.file("repo/.gitignore", "*.log\n/src/out/\n").file("repo/src/.gitignore", "!kept.log");
    sandbox.file("repo/src/inner/.git", "gitdir: ../../.git/modules/inner\n");
    sandbox.file("repo/.git/modules/inner/info/exclude", "hidden");
    for name in ["a", "b.log", "kept.log", "out/c", "own", "inner/d.log", "inner/hidden"] {
        sandbox.file(format!("repo/src/{name}"), "key\n");
    }
    let kept = "repo/src/a\nrepo/src/inner/d.log\nrepo/src/kept.log\n";
    for root in ["repo", "repo/src/"] {
        sandbox.scout(&["--gitignore", "-l", "key", &native(root)]).prints(native(kept));
    }
    sandbox
        .scout_with(&["--gitignore", "-rl", "key"], |it| it.current_dir(sandbox.path("repo/src")))
        .prints(native(kept.replace("repo/src/", "")));
}

#[test]
fn an_ignore_file_is_read_as_git_reads_it() {
    let sandbox = Sandbox::new();
    sandbox
        .file("d/.gitignore", "\u{FEFF}a{b\r\n{c,e}\n[z-a]\nf\\}\n")
        .file("d/.ignore", "g{\n{h,i}");
    for name in ["a{b", "{c,e}", "c", "f}", "g{", "h", "z"] {
        sandbox.file(format!("d/{name}"), "key\n");
    }
    sandbox.scout(&["--gitignore", "-l", "key", "d"]).prints(native("d/c\nd/z\n"));
}

#[test]
fn outside_a_repository_no_rule_of_gits_comes_from_above() {
    let sandbox = Sandbox::new();
    sandbox.file(".gitignore", "*\n").file(".config/git/ignore", "*\n").file("d/a", "key\n");
    let ran = sandbox
        .scout_with(&["--gitignore", "-l", "key", "d"], |it| it.env("HOME", sandbox.path("")));
    ran.prints(native("d/a\n"));
}

#[test]
fn a_repository_is_read_as_git_reads_it() {
    let sandbox = Sandbox::new();
    let many: String = (0..16_000).map(|n| format!("data/run{n}/*\n")).collect();
    sandbox.file(".git/config", "[Core]\n\texcludesFile = \"my rules\" # key\n");
    sandbox.file("my rules", "*.log\n").file("all", "*\n");
    sandbox.file(".gitignore", many + "!*/\n!data/run1/kept\n");
    for name in ["a.log", "b", "data/run1/kept", "data/run1/x", "data/run15999/x", "linked/c"] {
        sandbox.file(name, "key\n");
    }
    #[cfg(unix)]
    std::os::unix::fs::symlink("../all", sandbox.path("linked/.gitignore")).unwrap();
    sandbox.scout(&["--gitignore", "-rl", "key"]).prints(native("b\ndata/run1/kept\nlinked/c\n"));
}

/// Windows has a test of its own.
#[test]
#[cfg(unix)]
fn a_path_may_be_longer_than_the_system_accepts() {
    let (sandbox, step) = (Sandbox::new(), "d/".repeat(400));
    sandbox.file("top/f", "key\n");
    for _ in 0..6 {
        sandbox.file(format!("next/{step}g"), "other\n");
        std::fs::rename(sandbox.path("top"), sandbox.path(format!("next/{step}d"))).unwrap();
        std::fs::rename(sandbox.path("next"), sandbox.path("top")).unwrap();
    }
    for flags in ["-r", "-R", "--gitignore"] {
        let ran = sandbox.shell(&format!("ulimit -n 64 && \"$0\" {flags} key top"));
        ran.prints(format!("top/{}f:key\n", "d/".repeat(6 * 401)));
    }
    sandbox.shell("rm -r top").prints("");
}
