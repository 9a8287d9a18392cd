//! `lcs merge` refuses or merges any parts, without a panic.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| lcs_cli::fuzz::parts(bytes));
