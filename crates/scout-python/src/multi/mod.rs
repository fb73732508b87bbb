//! The `MultiFinder` class, and the `Replacer` that it makes.

mod class;
mod haystack;
mod needles;
mod options;
mod replacements;
mod replacer;
mod unspaced;

pub use class::MultiFinder;
pub use replacer::Replacer;
