//! All-vs-all from Rust. Run it from the top of the repository.

use lcs_cli::{Comparison, Selection, Settings, lcs_seq};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let genes = lcs_seq::load("data/16s.fa")?.sequences;
    let comparison = Comparison::new(&genes, &Settings::new())?;
    for pair in comparison.pairs(&Selection::new().min(0.95))? {
        let (a, b) = (genes[pair.a()].id(), genes[pair.b()].id());
        println!("{a} {b} {:.3}", comparison.similarity(pair));
    }
    Ok(())
}
