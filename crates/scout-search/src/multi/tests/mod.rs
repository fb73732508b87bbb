//! Tests of the search for many needles.

mod oracle;
mod properties;
