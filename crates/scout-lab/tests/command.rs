//! The `scout-lab` command, as a user runs it.

use std::fs;
use std::process::{Command, Output, Stdio};

use scout_lab::Algorithm;
use tempfile::TempDir;

/// A folder of the user's files, in which the command runs.
struct Lab(TempDir);

impl Lab {
    fn with_files(files: &[(&str, &[u8])]) -> Self {
        let folder = TempDir::new().unwrap();
        for (name, contents) in files {
            fs::write(folder.path().join(name), contents).unwrap();
        }
        Self(folder)
    }

    fn new() -> Self {
        Self::with_files(&[])
    }

    /// `line` is split at spaces.
    fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_scout-lab"));
        command.args(line.split(' ')).current_dir(self.0.path());
        command
    }

    fn run(&self, line: &str) -> Output {
        self.command(line).output().unwrap()
    }

    fn stdout(&self, line: &str) -> String {
        let output = self.run(line);
        assert!(output.status.success(), "{line}: {}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    }

    fn error(&self, line: &str) -> String {
        let output = self.run(line);
        assert_eq!((output.status.code(), output.stdout.len()), (Some(2), 0), "{line}");
        String::from_utf8(output.stderr).unwrap()
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }
}

/// The name of everything that can be timed.
fn contenders() -> Vec<&'static str> {
    Algorithm::all().iter().map(Algorithm::name).chain(["aho-corasick", "scout-search"]).collect()
}

fn column(csv: &str, name: &str) -> Vec<String> {
    let mut reader = csv::Reader::from_reader(csv.as_bytes());
    let index = reader.headers().unwrap().iter().position(|header| header == name).unwrap();
    reader.records().map(|record| record.unwrap()[index].to_owned()).collect()
}

#[test]
fn hamlet_counts_have_ten_rows_an_algorithm_in_order_of_depth() {
    let csv = Lab::new().stdout("counts --testbed hamlet --csv");
    assert!(csv.starts_with("algorithm,needle,comparisons,lookups,arithmetic\n"));
    let names = Algorithm::all().iter().flat_map(|algorithm| [algorithm.name(); 10]);
    assert_eq!(column(&csv, "algorithm"), names.collect::<Vec<_>>());
    let needles: Vec<&str> = include_str!("../data/hamlet-needles.txt").lines().collect();
    assert_eq!(column(&csv, "needle"), needles.repeat(Algorithm::all().len()));
    assert!(csv.contains("\nbrute-force,Be all my sins remember'd.,1498,2996,0\n"));
    assert!(csv.contains("\nscout-published,Be all my sins remember'd.,1501,1534,0\n"));
}

#[test]
fn synthetic_counts_say_which_case_is_which() {
    let csv = Lab::new().stdout("counts --testbed depth -a brute-force --csv");
    assert_eq!(column(&csv, "depth")[3], "30");
    assert_eq!(column(&csv, "comparisons")[3], "35");
}

#[test]
fn the_published_scout_is_marked_wherever_it_shows() {
    let lab = Lab::with_files(&[("text", b"aabaabaaa")]);
    let own = "--text text --needle aabaaa -a scout-published";
    for line in ["list".into(), format!("counts {own}"), format!("time {own} --rounds 1")] {
        assert!(lab.stdout(&line).contains("scout-published (unsound)"), "{line}");
    }
    assert!(lab.stdout(&format!("time {own} --rounds 1")).contains("(wrong)"));
    assert!(lab.stdout(&format!("time {own} --rounds 1 --csv")).ends_with(",false,false\n"));
    let note = lab.run(&format!("counts {own} --csv")).stderr;
    assert!(String::from_utf8(note).unwrap().contains("unsound"));
}

#[test]
fn own_text_is_timed_in_each_width_of_unit() {
    let needles = "\u{FEFF}быть\r\n\r\nabsent\r\n";
    let lab =
        Lab::with_files(&[("text", "🎭 не быть".as_bytes()), ("needles", needles.as_bytes())]);
    for (units, offset) in [("bytes", "10"), ("utf16", "6"), ("utf32", "5")] {
        let csv = lab.stdout(&format!(
            "time --text text --needles needles --units {units} --rounds 1 --csv"
        ));
        assert_eq!(column(&csv, "found"), [offset, ""].repeat(contenders().len()));
        assert!(column(&csv, "nanoseconds").iter().all(|time| time.parse::<f64>().unwrap() > 0.0));
    }
}

#[test]
fn needles_stay_text() {
    let lab = Lab::with_files(&[("text", b"abc"), ("needles", b"=1+1\n\"a\",b\n\x1b[2J\xFF")]);
    let line = "counts --text text --needles needles -a scout";
    let csv = lab.stdout(&format!("{line} --csv"));
    assert_eq!(column(&csv, "needle"), ["'=1+1", "\"a\",b", "\x1b[2J\\xff"]);
    assert!(!lab.stdout(line).contains('\x1b'));
}

#[test]
fn no_argument_drives_the_terminal() {
    let lab = Lab::new();
    assert!(lab.error("counts --text no\x1b[2J --needle a").contains(r"read no\u{1b}[2J"));
    assert!(lab.stdout("trace \u{202E} a\u{202E}").contains(r"p[0] = \u{202e} mismatches"));
}

#[test]
fn an_unknown_algorithm_gets_the_list_of_names() {
    let error = Lab::new().error("time -a scout,boyer");
    for name in contenders() {
        assert!(error.contains(name), "{error}");
    }
}

#[test]
fn bad_input_gets_an_error_that_names_the_cause() {
    let lab = Lab::with_files(&[("empty", b""), ("latin1", b"caf\xE9"), ("blank", b"\n\n")]);
    for (line, cause) in [
        ("time --text empty --needle a", "the text empty is empty"),
        ("counts --text missing --needle a", "cannot read missing"),
        ("counts --text . --needle a", "cannot read ."),
        ("time --text latin1 --needle a --units utf16", "not UTF-8"),
        ("time --text latin1 --needles blank", "blank holds no needles"),
        ("time --text latin1 --needle=", "--needle is empty"),
        ("time --text latin1", "--needle"),
        ("time --needle a", "--text"),
        ("time --testbed depth --text latin1 --needle a", "cannot be used with"),
        ("time --rounds 0", "--rounds"),
        ("counts -a aho-corasick", "timed, but not counted"),
        ("trace a ", "the haystack is empty"),
        ("report --out empty", "cannot create the folder empty"),
        ("report --markdown .", "but . is a folder"),
        ("report --markdown new/", "but new/ is a folder"),
    ] {
        let error = lab.error(line);
        assert!(error.contains(cause), "{line}: {error}");
    }
}

#[test]
fn a_huge_needle_is_refused_only_by_costly_preprocessing() {
    let lab = Lab::with_files(&[("long", &[b'a'; 70_000])]);
    let line = "counts --text long --needles long --csv";
    let costly = "scout-twin, finite-automaton, maximal-shift, optimal-mismatch, reverse-colussi:";
    assert!(lab.error(line).contains(costly));
    assert!(lab.error("time --text long --needles long").contains(", aho-corasick:"));
    assert_eq!(column(&lab.stdout(&format!("{line} -a horspool")), "comparisons"), ["70000"]);
}

#[test]
fn a_closed_pipe_is_not_an_error() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let output = Lab::new().command("list").stdout(writer).stderr(Stdio::piped()).output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn trace_follows_section_2() {
    let windows = |trace: &str| -> Vec<usize> {
        let headings = trace.lines().filter(|line| line.starts_with("Alignment"));
        headings.map(|line| line.rsplit(' ').next().unwrap().parse().unwrap()).collect()
    };
    let lab = Lab::new();
    let published = lab.stdout("trace --published aaba aaacbabaaabcbaabcaabacab");
    assert_eq!(windows(&published), [0, 2, 4, 5, 6, 7, 8, 10, 13, 14, 17]);
    let sound = lab.stdout("trace aaba aaacbabaaabcbaabcaabacab");
    assert_eq!(windows(&sound), [0, 2, 4, 5, 6, 7, 8, 10, 13, 14, 16, 17]);
    assert!(published.ends_with("Found at 17.\n") && sound.ends_with("Found at 17.\n"));
}

#[test]
fn trace_draws_scouts_and_twins() {
    let expected = "\
Alignment 1, at 0
     0
t =  a  x  x  a  a
p =  a [a]
        >  >  ^
p[1] = a mismatches t[1] = x, and as the scout marches to t[3]: slide by 2.

Alignment 2, at 2
     0
t =  a  x  x  a  a
p =       (a) a
           -  ^
p[0] = a is the scout's twin on scouted ground, so it moves to t[3]: slide by 1.

Alignment 3, at 3
     0
t =  a  x  x  a  a
p =           a  a
Every character matches.

Found at 3.
";
    assert_eq!(Lab::new().stdout("trace aa axxaa"), expected);
}

#[test]
fn trace_shows_misses() {
    let lab = Lab::new();
    assert!(lab.stdout("trace ab 永aa").ends_with("past the last window.\n\nNot found.\n"));
    assert!(lab.stdout("trace abc ab").contains("longer than the haystack"));
    assert!(lab.stdout("trace --published aabaaa aabaabaaa").ends_with("past the match at 3.\n"));
}

#[test]
fn trace_draws_the_worst_case_up_to_its_limit() {
    let broken_run = |len: usize| format!("trace {} {1}b{1}", "a".repeat(len), "a".repeat(len - 1));
    let lab = Lab::new();
    assert!(lab.stdout(&broken_run(256)).ends_with("Not found.\n"));
    assert!(lab.error(&broken_run(2_000)).contains("2,000 characters is too long to draw"));
}

#[test]
fn the_report_is_one_page_with_csv_beside_it() {
    let lab = Lab::new();
    lab.stdout("report --rounds 1 --markdown docs/claims.md --machine <b>&*[a]*\r#\n#");
    let page = lab.read("scout-report/index.html");
    assert_eq!(page.matches("<svg").count(), 5);
    for part in ["Figure 5.", "Table 1.", "Table 2.", "Table 3.", "Appendix C", "&lt;b&gt;&amp;"] {
        assert!(page.contains(part), "{part}");
    }
    for stray in ["src=", "href=", "url(", "NaN", "<b>"] {
        assert!(!page.contains(stray), "{stray}");
    }
    assert_eq!(
        column(&lab.read("scout-report/timings.csv"), "right"),
        vec!["true"; contenders().len() * (11 + 17 + 10)]
    );
    assert_eq!(lab.read("scout-report/counts.csv"), lab.stdout("counts --csv"));

    let markdown = lab.read("docs/claims.md");
    assert!(markdown.contains(r"Machine: &lt;b&gt;&amp;\*\[a\]\* # #. "));
    assert!(markdown.contains("--machine '<b>&*[a]*\n    #\n    #'\n"));
    assert!(markdown.contains("\n| brute-force | 7,146 | 7,162 | 14,292 | 14,324 | 0 |\n"));
    assert!(markdown.contains("\n| horspool | 817 | 816 | 5,752 | 5,760 | 1 |\n"));
    let images: Vec<&str> =
        markdown.split("](").skip(1).map(|rest| rest.split(')').next().unwrap()).collect();
    assert_eq!(images.len(), 3);
    for image in images {
        assert!(lab.read(&format!("docs/{image}")).starts_with("<svg"));
    }
}
