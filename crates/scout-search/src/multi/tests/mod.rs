//! Tests of the search for many needles.

mod bounds;
mod cases;
mod oracle;
mod properties;
