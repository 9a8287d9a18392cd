//! Any bytes are refused or read, with and without `--lines`, and what is read comes back the same
//! from its own tidy text.
#![no_main]

use lcs_seq::{Alphabet, Error, Reader, Sequence, Warnings};

fn load(bytes: &[u8], lines: bool) -> Result<Vec<Sequence>, Error> {
    let reader = Reader::new().memory(1 << 24).keep_text(true).lenient(true);
    let source =
        if lines { reader.read_lines("fuzz", bytes, "") } else { reader.read("fuzz", bytes) }?;
    let mut warnings = Warnings::default();
    let alphabet = Alphabet::detect([&source], &mut warnings);
    Sequence::from_sources(vec![source], alphabet, &mut warnings)
}

fn check(first: &[Sequence]) {
    let text: Vec<u8> = first.iter().flat_map(Sequence::text).copied().collect();
    let again = load(&text, false).unwrap();
    assert!(
        first
            .iter()
            .map(|one| (one.id(), one.coded()))
            .eq(again.iter().map(|one| (one.id(), one.coded())))
    );
    for one in first {
        // A protein loses one final stop, which must not be one of its residues.
        let stop: &[u8] = if one.alphabet() == Alphabet::Protein { b"*" } else { b"" };
        let text = [&one.coded().letters(), stop].concat();
        assert_eq!(one.alphabet().encode(text).unwrap(), one.coded());
    }
    let ids: std::collections::HashSet<_> = first.iter().map(Sequence::id).collect();
    assert!(ids.len() == first.len() && !ids.contains(""));
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for lines in [false, true] {
        match load(bytes, lines) {
            Ok(sequences) => check(&sequences),
            Err(error) => assert!(!error.to_string().contains('\n')),
        }
    }
});
