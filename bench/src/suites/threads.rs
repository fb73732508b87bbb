//! The speed-up on all threads, beside that of a bare read.

use std::sync::Mutex;

use anyhow::Result;
use scout_search::Finder;

use crate::race::{Race, digest};
use crate::report::Report;
use crate::{Options, corpus, peers};

const TITLE: &str = "all threads, against one";
const MEGABYTES: [usize; 2] = [20, 600];
const READ_PIECE_BYTES: usize = 1 << 20;

pub fn run(options: &Options, report: &mut Report) -> Result<()> {
    let all = corpus::load("gcide")?.repeat(16);
    let [absent, rare, common] =
        ["zyzzyvas", "Jerusalem", "the"].map(|needle| Finder::new(needle.as_bytes()));
    for megabytes in MEGABYTES {
        let text = &all[..megabytes * 1_000_000];
        let mut add = |row: &str, one: &dyn Fn() -> u64, many: &dyn Fn() -> u64| -> Result<()> {
            let speeds =
                Race::new(text.len()).enter("one", one).enter("all", many).run(options.rounds)?;
            report.add(row, format!("{megabytes} MB"), &speeds, &[(TITLE, "all", &["one"])]);
            Ok(())
        };
        add("bare read", &|| read(text), &|| read_on_threads(text))?;
        add("find, absent", &|| digest(absent.find(text)), &|| digest(absent.par_find(text)))?;
        for (name, finder) in [("rare", &rare), ("common", &common)] {
            let (one, many) = (|| finder.count(text) as u64, || finder.par_count(text) as u64);
            add(&format!("count, {name}"), &one, &many)?;
            let one = || digest(Vec::from_iter(finder.find_iter(text)));
            add(&format!("all, {name}"), &one, &|| digest(finder.par_find_all(text)))?;
        }
    }
    Ok(())
}

fn read(text: &[u8]) -> u64 {
    peers::bare_read(text);
    text.len() as u64
}

/// Shares out the work as the searches do: the caller and the pool take pieces in turn.
fn read_on_threads(text: &[u8]) -> u64 {
    let pieces = Mutex::new(text.chunks(READ_PIECE_BYTES));
    let work = || std::iter::from_fn(|| pieces.lock().ok()?.next()).for_each(peers::bare_read);
    rayon::in_place_scope(|scope| {
        (1..rayon::current_num_threads()).for_each(|_| scope.spawn(|_| work()));
        work();
    });
    text.len() as u64
}
