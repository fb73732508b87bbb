//! `--archives`.

use crate::pack::{Sizes, Zip, gzip, tar, zip};
use crate::support::{Sandbox, native, search, utf16};

const MEMBERS: &[(&str, &[u8])] =
    &[("a.log", b"one key\n"), ("d/", b""), ("d/empty", b""), ("d/b.txt", b"other\nkey two")];
const FOUND: &str = "f{a.log}:1:one key\nf{d/b.txt}:2:key two\n";

fn archives() -> Vec<Vec<u8>> {
    let zips = Zip::every_layout().into_iter().map(|layout| layout.of(MEMBERS));
    zips.chain([tar(MEMBERS), gzip(&tar(MEMBERS)), gzip(&Zip::STORED.of(MEMBERS))]).collect()
}

#[test]
fn each_member_is_a_file_of_its_own() {
    for archive in archives() {
        search(&["--archives", "-n", "key"], &archive).prints(FOUND);
    }
    for archive in [Zip::DEFLATED.of(MEMBERS), tar(MEMBERS)] {
        let scout = |flags: &[&str]| search(&[&["--archives", "key"], flags].concat(), &archive);
        scout(&["-c"]).prints("f{a.log}:1\nf{d/empty}:0\nf{d/b.txt}:1\n");
        scout(&["-L"]).prints("f{d/empty}\n");
        scout(&["-hbm1"]).prints("0:one key\n6:key two\n");
        scout(&["-c", "--total"]).prints("2\n");
        scout(&["-q"]).prints("");
        scout(&["-B1"]).prints("f{a.log}:one key\n--\nf{d/b.txt}-other\nf{d/b.txt}:key two\n");
        scout(&["--json", "-l", "--include=*.log"])
            .prints("{\"type\":\"file\",\"path\":\"f\",\"member\":\"a.log\"}\n");
        search(&["--archives", "-n", "key"], archive.repeat(2)).prints(FOUND.repeat(2));
    }
    search(&["--archives", "key"], gzip(b"a key\n")).prints("a key\n");
}

#[test]
fn an_archive_that_is_not_opened_gets_a_note() {
    for archive in [Zip::DEFLATED.of(MEMBERS), tar(MEMBERS), gzip(&tar(MEMBERS))] {
        for flag in ["--decompress", "-F"] {
            search(&[flag, "absent"], &archive).gives(1, "").says("; try --archives");
        }
    }
    let foreign: [(&[u8], _); 3] = [
        (b"7z\xBC\xAF\x27\x1C\0\x04", "7z"),
        (b"Rar!\x1A\x07\x01\0", "rar"),
        (b"\x1F\x9D\x90k", ".Z"),
    ];
    for (start, name) in foreign {
        search(&["key"], start).gives(1, "").says(name);
        search(&["--archives", "key"], tar(&[("m", start)])).gives(1, "").says("f{m}").says(name);
    }
    search(&["--hex", "0badf00d"], Zip::DEFLATED.of(MEMBERS)).gives(1, "").says("; try --archives");
    let sandbox = Sandbox::new();
    sandbox.file("a.JAR", [&b"#!/bin/sh\n"[..], &Zip::DEFLATED.of(MEMBERS)].concat());
    sandbox.file("empty.zip", Zip::STORED.of(&[])).file("empty.tar.gz", gzip(&tar(&[])));
    sandbox.scout(&["--archives", "absent", "a.JAR"]).gives(1, "").says("does not start as one");
    sandbox.scout(&["--archives", "absent", "empty.zip", "empty.tar.gz"]).finds_nothing();
    let text = format!("{}mustard key\n{}", " ".repeat(256), "\n".repeat(300));
    search(&["--archives", "-c", "key"], text).prints("1\n");
}

#[test]
fn members_are_decompressed_decoded_and_opened_in_turn() {
    let wide = utf16("\u{FEFF}wide key\r\n", u16::to_le_bytes);
    let inner = Zip { sizes: Sizes::After, ..Zip::STORED }.of(&[("w.txt", &wide)]);
    let outer = Zip { sizes: Sizes::After, ..Zip::STORED }.of(&[("in.jar", &inner)]);
    let file = gzip(&tar(&[("a.gz", &gzip(&gzip(b"key\n"))), ("b.zip", &outer)]));
    search(&["--archives", "key"], file)
        .prints("f{a.gz}:key\nf{b.zip{in.jar{w.txt}}}:wide key\r\n");
    let legacy = zip(&[(Zip::STORED, b"caf\x82", b"caf\xE9\n")]);
    search(&["--archives", "café"], legacy).gives(1, "").says("f{café}").says("--encoding");
}

#[test]
fn other_methods_of_zip_are_read() {
    let bzip2 =
        |text: &[u8]| crate::pack::all(bzip2::read::BzEncoder::new(text, Default::default()));
    // Short text is the same in Deflate64.
    for layout in
        [Zip { method: 9, ..Zip::DEFLATED }, Zip { method: 12, compress: bzip2, ..Zip::STORED }]
    {
        search(&["--archives", "-n", "key"], layout.of(MEMBERS)).prints(FOUND);
    }
}

#[test]
fn filters_choose_among_members_and_hide_no_archive() {
    let sandbox = Sandbox::new();
    let inner = Zip::DEFLATED.of(&[("c.log", b"key\n"), ("old\\d.log", b"key\n"), ("e", b"key\n")]);
    sandbox.file("d/a.tgz", gzip(&tar(&[("b.zip", &inner), ("f.txt", b"key\n")])));
    sandbox.file("d/g.log", "key\n").file("d/h.txt", "key\n").file("d/i.gz", gzip(b"key\n"));
    let scout = |flags: &[&str]| sandbox.scout(&[&["--archives", "-l", "key"], flags].concat());
    scout(&["--include=*.log", "--exclude-dir=old", "d"])
        .prints(native("d/a.tgz{b.zip{c.log}}\nd/g.log\n"));
    scout(&["--exclude=*.*", "d/a.tgz", "d/h.txt"]).prints("d/a.tgz{b.zip{e}}\n");
}

#[test]
fn a_bad_member_is_named_and_the_others_are_searched() {
    let others = "f{a}:key\nf{c}:key\n";
    let members: [(&str, &[u8]); 3] =
        [("a", b"key\n"), ("bad", b"some other text\n"), ("c", b"key\n")];
    let place = |file: &[u8], bytes: &[u8]| scout_search::find(file, bytes).unwrap();
    for layout in Zip::every_layout() {
        let with = |bad: Zip| {
            let layout_of = |name| if name == "bad" { bad } else { layout };
            zip(&members.map(|(name, text)| (layout_of(name), name.as_bytes(), text)))
        };
        let ran = search(&["--archives", "key"], with(Zip { flags: 1, ..layout }));
        ran.gives(2, others).says("f{bad}: it is encrypted");
        search(&["--archives", "--exclude=bad", "key"], with(Zip { flags: 1, ..layout }))
            .prints(others);
        search(&["--archives", "key"], with(Zip { method: 98, ..layout }))
            .gives(2, others)
            .says("f{bad}");
        let name = place(&with(layout), b"bad");
        let (signature, data) = (name - 30, name + 8 + if layout.is_zip64 { 20 } else { 0 });
        // In a pipe, only that signature may tell where the member before it ends.
        let is_needed = layout.sizes == Sizes::AfterWithoutSignature;
        for at in [data, if is_needed { data + 1 } else { signature }] {
            let mut file = with(layout);
            file[at] ^= 0x10;
            search(&["--archives", "key"], file).gives(2, others).says("f{bad}");
        }
    }
    let mut file = tar(&members);
    let name = place(&file, b"bad");
    file[name + 130] ^= 1;
    search(&["--archives", "key"], file).gives(2, others).says("f{bad}: its header");
    let file = tar(&[members[0], ("bad", &gzip(b"text")[..12]), members[2]]);
    search(&["--archives", "key"], file)
        .gives(2, others)
        .says("f{bad}: the gzip data is truncated");
}

#[test]
fn a_cut_archive_gives_what_it_has_and_an_error() {
    let long: String = (0..40_000).map(|n| format!("line {n}\n")).collect();
    let members: [(&str, &[u8]); 2] = [("a", b"key\n"), ("b", long.as_bytes())];
    let streamed = Zip { sizes: Sizes::After, ..Zip::DEFLATED };
    for file in
        [Zip::STORED.of(&members), streamed.of(&members), tar(&members), gzip(&tar(&members))]
    {
        let ran = search(&["--archives", "key"], &file[..file.len() * 2 / 3]);
        ran.gives(2, "f{a}:key\n").says("f{b}: the").says("truncated");
    }
    let mut file = gzip(&tar(&members));
    *file.last_mut().unwrap() ^= 1;
    search(&["--archives", "key"], file).gives(2, "f{a}:key\n").says("gzip data is corrupt");
}

#[test]
fn a_size_that_swallows_later_members_is_an_error() {
    let mut file = Zip::DEFLATED.of(MEMBERS);
    let last_listing = scout_search::rfind(&file, b"PK\x01\x02").unwrap();
    file[18..22].copy_from_slice(&(last_listing as u32 - 35).to_le_bytes());
    let ran = search(&["--archives", "key"], gzip(&file));
    ran.gives(2, "f{a.log}:one key\n").says("members are lost");
}

#[test]
fn the_label_of_a_tar_is_no_member() {
    let mut label = ::tar::Header::new_old();
    label.set_path("label").unwrap();
    label.as_old_mut().linkflag = *b"V";
    label.set_cksum();
    search(&["--archives", "-n", "key"], [label.as_bytes(), &tar(MEMBERS)[..]].concat())
        .prints(FOUND);
}

#[test]
fn nesting_has_a_limit() {
    let nested =
        |depth| (0..depth).fold(b"key\n".to_vec(), |file, _| Zip::STORED.of(&[("m", &file)]));
    search(&["--archives", "-h", "key"], nested(8)).prints("key\n");
    let file = tar(&[("deep", &nested(8)), ("z", b"key\n")]);
    search(&["--archives", "key"], file)
        .gives(2, "f{z}:key\n")
        .says("f{deep{m{")
        .says("too deeply");
}

#[test]
fn many_archives_keep_their_order_on_any_threads() {
    let (sandbox, mut expected) = (Sandbox::new(), String::new());
    for number in 0..12 {
        let text = "key\n".repeat([30_000, 1, 3][number % 3]);
        let file = format!("{number:02}.zip");
        sandbox
            .file(&file, Zip::DEFLATED.of(&[("a", b"key"), ("b", text.as_bytes()), ("c", b"key")]));
        expected +=
            &format!("{file}{{a}}:key\n{}", text.replace("key", &format!("{file}{{b}}:key")));
        expected += &format!("{file}{{c}}:key\n");
    }
    for threads in ["-j1", "-j5"] {
        sandbox.scout(&[threads, "--archives", "-r", "key"]).prints(&expected);
    }
}

#[test]
fn a_list_may_be_packed() {
    let (sandbox, list) = (Sandbox::new(), utf16("\u{FEFF}one\r\ntwo", u16::to_le_bytes));
    sandbox.file("f", "one\ntwo\nthree\nfour\n").file("ids.gz", gzip(&list));
    sandbox.file("ids.zip", Zip::DEFLATED.of(&[("a", &list), ("b", b"three")]));
    sandbox.file("ids.xlsx", Zip::DEFLATED.of(&[("[Content_Types].xml", b"<Types/>")]));
    sandbox.scout(&["--decompress", "-f", "ids.gz", "f"]).prints("one\ntwo\n");
    sandbox.scout(&["--archives", "-f", "ids.zip", "f"]).prints("one\ntwo\nthree\n");
    sandbox.scout(&["-f", "ids.gz", "f"]).says("ids.gz: compressed by gzip");
    sandbox.scout(&["--archives", "-f", "ids.xlsx", "f"]).gives(2, "").says("plain text");
}
