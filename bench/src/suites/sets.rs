//! Sets of bytes, in the three ways that programs use them.

use std::hint::black_box;
use std::iter::successors;

use anyhow::Result;
use scout_search::{Backend, ByteSet};
use stringzilla::stringzilla::{Byteset, find_byteset};

use super::avx2;
use crate::race::{Race, digest};
use crate::report::Report;
use crate::{Options, corpus};

const CORPORA: &[&str] = &["bible", "russian", "csv", "log"];
const SIZES: &[usize] = &[1, 2, 3, 5, 10, 12];
/// A set is the start of one of these.
const MEMBERS: [(&str, &[u8]); 3] = [
    ("separators", b" ,\n.;:\"()-!?"),
    ("line ends", b"\n\r\"\\\t<>&'[]{"),
    ("rare", b"\0\x7F\x1B`^\x01\x02\x03\x04\xFE\xFF\x0C"),
];
const TEXT_BYTES: usize = 200_000;
const FIELD_BYTES: usize = 24;

#[derive(Clone, Copy, PartialEq)]
enum Use {
    /// `find` again and again, from just past the last hit.
    Parse,
    /// `find` on each of many short fields.
    Fields,
    Iterate,
}

impl Use {
    /// The job of using `find`, where there is no iterator.
    fn job<'a>(
        self,
        text: &'a [u8],
        find: impl Fn(&[u8]) -> Option<usize> + 'a,
    ) -> impl FnMut() -> u64 + 'a {
        move || match (self, black_box(text)) {
            (Self::Fields, text) => {
                digest(text.chunks(FIELD_BYTES).map(|field| find(field).unwrap_or(usize::MAX)))
            }
            (_, text) => digest(successors(find(text), |at| Some(at + 1 + find(&text[at + 1..])?))),
        }
    }

    fn enter<'a, I: Iterator<Item = usize>>(
        self,
        race: &mut Race<'a>,
        (name, text): (&'static str, &'a [u8]),
        find: impl Fn(&[u8]) -> Option<usize> + 'a,
        iterate: impl Fn(&'a [u8]) -> I + 'a,
    ) {
        match self {
            Self::Iterate => race.enter(name, move || digest(iterate(black_box(text)))),
            _ => race.enter(name, self.job(text, find)),
        };
    }
}

pub fn run(options: &Options, report: &mut Report) -> Result<()> {
    for name in options.corpora(CORPORA) {
        let text = &corpus::sample(name)?[..TEXT_BYTES];
        for (way, way_name) in
            [(Use::Parse, "parse"), (Use::Fields, "fields"), (Use::Iterate, "iterate")]
        {
            for (kind, members) in MEMBERS {
                for len in options.lengths(SIZES).into_iter().filter(|&len| len <= members.len()) {
                    let mut comparisons =
                        vec![("byte sets", "scout", &["memchr", "stringzilla"][..])];
                    if len <= 3 && avx2::is_available() {
                        comparisons.push((
                            "byte sets on AVX2, against memchr",
                            "scout avx2",
                            &["memchr"],
                        ));
                    }
                    if len == 1 {
                        comparisons.push((
                            "one byte, against memchr::memchr",
                            "scout plain",
                            &["memchr"],
                        ));
                    }
                    let speeds = race(text, black_box(&members[..len]), way).run(options.rounds)?;
                    report.add(&format!("{way_name}, {name}, {kind}"), len, &speeds, &comparisons);
                }
            }
        }
    }
    Ok(())
}

fn race<'a>(text: &'a [u8], members: &'a [u8], way: Use) -> Race<'a> {
    let (mut race, set) = (Race::new(text.len()), ByteSet::new(members));
    for (name, set) in [("scout", Some(set)), ("scout avx2", set.with_backend(Backend::Avx2).ok())]
    {
        if let Some(set) = set {
            way.enter(
                &mut race,
                (name, text),
                move |text| set.find(text),
                move |text| set.find_iter(text),
            );
        }
    }
    let theirs = Byteset::from_bytes(members);
    race.enter("stringzilla", way.job(text, move |text| find_byteset(text, theirs)));
    macro_rules! memchr {
        ($find:ident, $iterate:ident, $($byte:ident),*) => {
            way.enter(&mut race, ("memchr", text), move |text| memchr::$find($($byte,)* text), move |text| {
                memchr::$iterate($($byte,)* text)
            })
        };
    }
    match *members {
        [a] => {
            memchr!(memchr, memchr_iter, a);
            let find = move |text: &[u8]| scout_search::find(text, &[a]);
            way.enter(&mut race, ("scout plain", text), find, |text| {
                scout_search::find_iter(text, members)
            });
        }
        [a, b] => memchr!(memchr2, memchr2_iter, a, b),
        [a, b, c] => memchr!(memchr3, memchr3_iter, a, b, c),
        _ => {}
    }
    race
}
