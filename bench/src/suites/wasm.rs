//! The suites that run on WebAssembly, in place of `mod.rs`. Of the peers, only memchr runs there.

mod first;
mod many;

use anyhow::Result;

use crate::Options;
use crate::report::Report;

type Suite = fn(&Options, &mut Report) -> Result<()>;

pub const ALL: &[(&str, Suite)] = &[("first", first::first), ("count", many::count)];

const ONE_SHOT_PEERS: &[&str] = &["memchr"];
const PREBUILT_PEERS: &[&str] = &["memchr prebuilt"];
