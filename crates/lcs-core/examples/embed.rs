//! Finds the references that a read resembles. Run it with `cargo run --example embed`.

use lcs_core::{Batch, Measure, Options, Threshold};

fn main() -> Result<(), lcs_core::Error> {
    let references: [&[u8]; 3] = [b"GATTACAGATTACA", b"CCCCCCGGGGGG", b"GATTACAGGTTACA"];
    let read = b"GATTACAGATACA";
    assert_eq!(lcs_core::length(read, references[0]), 13);

    let batch = Batch::new(references, &Options::new());
    let threshold = Threshold::parse(Measure::Dice, "0.85")?;
    for hit in batch.scanner().at_least(read, threshold) {
        let cigar = lcs_core::align(read, references[hit.index]).cigar();
        println!("reference {}: L = {}, {cigar}", hit.index, hit.length);
    }
    Ok(())
}
