//! Lists of patterns, as people save them.

use crate::support::{Ran, Sandbox, utf16};

fn with_list(flags: &str, list: impl AsRef<[u8]>) -> Ran {
    let sandbox = Sandbox::new();
    sandbox.file("list", list).file("f", "id1,x\nid2\nid3\n");
    sandbox.scout(&[flags, "-f", "list", "f"])
}

#[test]
fn joined_lists_keep_all_their_patterns() {
    for list in
        ["\u{FEFF}id1\r\n\u{FEFF}id3\r\n", "id1\u{FEFF}id3", "id1\n\u{FEFF}\u{FEFF}id3\n\u{FEFF}"]
    {
        with_list("-F", list).prints("id1,x\nid3\n");
        with_list("-F", utf16(&format!("\u{FEFF}{list}"), u16::to_le_bytes)).prints("id1,x\nid3\n");
    }
}

#[test]
fn lists_joined_from_two_encodings_get_a_note() {
    let (narrow, wide) = (b"id1\r\n".to_vec(), utf16("\u{FEFF}id3\r\n", u16::to_le_bytes));
    for list in [[&narrow[..], &wide], [&wide[..], &narrow], [&narrow[..], &wide[2..]]] {
        with_list("-c", list.concat()).says("note: list: only a part of the list is in UTF-16");
    }
}

#[test]
fn space_around_a_pattern_is_sought_and_gets_a_note() {
    for line in ["id1 ", "id1\t\r", " id1", "id1\u{A0}"] {
        let ran = with_list("-F", format!("id3\n{line}\n"));
        ran.gives(0, "id3\n").says("note: list: line 2 starts or ends with a space");
    }
    with_list("-x", "id3\n  indented\n").prints("id3\n");
}

#[test]
fn a_blank_line_gets_a_note_where_it_matches_every_line() {
    with_list("-c", "xx\r\n\r\n").gives(0, "3\n").says("note: list: line 2 is blank");
    with_list("-cv", "\nxx\n").gives(1, "0\n").says("note: list: line 1 is blank");
    with_list("-cv", "\n").gives(1, "").says("note: list: line 1 is blank");
    with_list("-x", "id2\n\n").prints("id2\n");
    with_list("-cs", "xx\n\n").prints("3\n");
}

#[test]
fn cells_of_a_spreadsheet_get_a_note_if_they_miss() {
    for list in ["\"id2\"\r\n\"id3\"\r\n", "id2;\nid3;\n", "id2,Ann\nid3,Bob\n"] {
        with_list("-F", list).gives(1, "").says("as in CSV");
    }
    with_list("-F", "id1,\nid9,\n").prints("id1,x\n");
}
