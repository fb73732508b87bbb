//! Preprocessing and inner loops that several algorithms share.

pub mod bad_character;
pub mod borders;
pub mod good_suffix;
pub mod occurrences;
pub mod rolling;
pub mod scan_order;
pub mod window;
