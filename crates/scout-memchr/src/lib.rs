//! **This is not memchr.** It is the interface of memchr 2.8 on [`scout_search`], so that two lines
//! in a workspace's root manifest move a program and all its dependencies to Scout:
//!
//! ```toml
//! [patch.crates-io]
//! memchr = { path = "scout/crates/scout-memchr" }
//! ```
//!
//! If Cargo warns that the patch was not used, run `cargo update memchr` once.
//!
//! It has everything at memchr's root and in [`memmem`], and a part of [`arch`]. Report its faults to
//! Scout, and not to memchr's authors.
//!
//! ```
//! assert_eq!(memchr::memchr(b',', b"a,b;c"), Some(1));
//! assert!(memchr::memrchr2_iter(b',', b';', b"a,b;c").eq([3, 1]));
//! assert_eq!(memchr::memmem::find(b"to be", b"be"), Some(3));
//! ```
#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;

pub mod arch;
mod bytes;
pub mod memmem;

pub use bytes::{
    Memchr, Memchr2, Memchr3, memchr, memchr_iter, memchr2, memchr2_iter, memchr3, memchr3_iter,
    memrchr, memrchr_iter, memrchr2, memrchr2_iter, memrchr3, memrchr3_iter,
};
