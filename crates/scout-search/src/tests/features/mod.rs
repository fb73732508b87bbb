//! Tests of what is built on the engine, through the public API and the work meter.

#[allow(unsafe_code)]
mod allocation;
mod caseless;
mod code_points;
mod columns;
#[cfg(feature = "multi")]
mod list_memory;
mod oracle;
#[cfg(feature = "rayon")]
mod parallel;
mod split;
mod streams;
mod texts;
