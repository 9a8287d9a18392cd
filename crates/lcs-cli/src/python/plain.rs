//! Texts that the reader would not change. It must stay stricter than lcs-seq's choice of an
//! alphabet, which `test_command.py` checks.

use wide::u8x16;

/// Whether the letters of two texts match as their codes would, and reading them would warn of
/// nothing. They are then spared the reader, which takes longer than comparing them.
#[inline]
pub fn are_plain(a: &[u8], b: &[u8]) -> bool {
    are_bases(a, b) || (is_protein(a) && is_protein(b))
}

/// Whether `text` is all capitals, with far too many that DNA lacks for it to be mistyped DNA.
fn is_protein(text: &[u8]) -> bool {
    /// These five make up over a quarter of a real protein. The reader asks for one letter in ten.
    /// I is not among them, as it may be inosine.
    const TELLING: &[u8; 5] = b"EFLPQ";
    const TELLING_ONE_IN: usize = 8;
    /// Counting in bytes lets the compiler take 16 letters at a time. This many cannot overflow one.
    const COUNTED_AT_ONCE: usize = 240;
    let is_telling = |letter: &u8| TELLING.iter().fold(false, |any, one| any | (one == letter));
    let count = |some: &[u8]| some.iter().map(|one| u8::from(is_telling(one))).sum::<u8>();
    let telling: usize = text.chunks(COUNTED_AT_ONCE).map(|some| usize::from(count(some))).sum();
    telling > text.len() / TELLING_ONE_IN
        && text.iter().fold(true, |all, letter| all & letter.is_ascii_uppercase())
}

/// Whether both texts have only A, C, G, T and N, all in one case.
fn are_bases(a: &[u8], b: &[u8]) -> bool {
    let bases = if a.first().is_some_and(u8::is_ascii_lowercase) { b"acgtn" } else { b"ACGTN" };
    let vectors = bases.map(u8x16::splat);
    let is_base = |letters: &[u8; 16]| {
        vectors.iter().fold(u8x16::splat(0), |any, &base| any | u8x16::from(*letters).simd_eq(base))
    };
    let is_plain = |text: &[u8]| match text.last_chunk() {
        Some(last) => {
            text.as_chunks().0.iter().fold(is_base(last), |all, some| all & is_base(some)).all()
        }
        None => !text.is_empty() && text.iter().all(|letter| bases.contains(letter)),
    };
    is_plain(a) && is_plain(b)
}
