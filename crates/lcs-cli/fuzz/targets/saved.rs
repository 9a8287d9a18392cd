//! `lcs tree` and `lcs heatmap` refuse or draw any saved matrix, without a panic.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| lcs_cli::fuzz::saved(bytes));
