//! One suite for every back end, width and direction. It is inside the crate so that it can read
//! the work meter, and so that the kernels are compiled once for all of it.

mod cases;
mod economy;
mod exhaustive;
#[cfg(feature = "std")]
mod features;
#[cfg(unix)]
#[allow(unsafe_code)]
mod guard_pages;
mod linear;
pub mod oracle;
mod properties;
mod sets;
pub mod texts;
