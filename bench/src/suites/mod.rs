//! The suites. Each measures its cells and files them in the report.

mod avx2;
mod case;
mod columns;
mod first;
mod hostile;
mod many;
mod multi;
mod multi_folding;
mod multi_memory;
mod multi_options;
mod multi_replace;
mod multi_shapes;
mod release;
mod scale;
mod scan;
mod sets;
mod short;
mod split;
mod streams;
mod sweep;
mod threads;
mod wide;
mod words;

use anyhow::Result;

use crate::Options;
use crate::report::Report;

type Suite = fn(&Options, &mut Report) -> Result<()>;

pub const ALL: &[(&str, Suite)] = &[
    ("first", first::first),
    ("last", first::last),
    ("count", many::count),
    ("iter", many::iter),
    ("long", first::long),
    ("short", short::haystacks),
    ("short-iter", short::iterating),
    ("paper", short::testbeds),
    ("sweep", sweep::run),
    ("release", release::run),
    ("wide", wide::run),
    ("avx2", avx2::run),
    ("words", words::run),
    ("scan", scan::in_cache),
    ("memory", scan::in_memory),
    ("hostile", hostile::run),
    ("scale", scale::run),
    ("sets", sets::run),
    ("ascii-case", case::ascii),
    ("unicode-case", case::unicode),
    ("streams", streams::run),
    ("columns", columns::run),
    ("split", split::run),
    ("threads", threads::run),
    ("multi", multi::search),
    ("multi-build", multi::build),
    ("multi-release", multi::release),
    ("multi-simple", multi::simple),
    ("multi-dense", multi_shapes::dense),
    ("multi-rows", multi_shapes::rows),
    ("multi-hostile", multi_shapes::hostile),
    ("multi-replace", multi_replace::run),
    ("multi-dictionary", multi_folding::dictionaries),
    ("multi-accents", multi_folding::accents),
    ("multi-full-case", multi_folding::full_case),
    ("multi-memory", multi_memory::run),
    ("multi-mixed", multi::mixed),
    ("multi-million", multi::million),
    ("multi-options", multi_options::case_and_words),
    ("multi-layouts", multi_options::streams_and_columns),
];

/// The peers of a one-shot call.
const ONE_SHOT_PEERS: &[&str] = &["memchr", "stringzilla", "glibc"];
/// The peers of a prebuilt finder. Those that have none still compete.
const PREBUILT_PEERS: &[&str] = &["memchr prebuilt", "stringzilla", "glibc"];
