//! `scout-search` as it was released. The build script unpacks its source.

// Its tests ran when it was released.
#![cfg(not(test))]
#![no_std]
// The source is frozen, so no lint can be acted on.
#![allow(warnings, clippy::all)]

include!(concat!(env!("OUT_DIR"), "/lib.rs"));
