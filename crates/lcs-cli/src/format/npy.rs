//! NumPy's `.npy`, version 1.0.

use super::Style;

/// `shape` is the inside of a Python tuple, such as `3, 3` or `6,`.
pub fn header(style: Style, shape: &str) -> Vec<u8> {
    let kind = if style.is_ratio() { "<f4" } else { "<u4" };
    let fields = format!("{{'descr': '{kind}', 'fortran_order': False, 'shape': ({shape}), }}");
    // With the ten bytes before it and its newline, the header fills a multiple of 64 bytes.
    let width = (fields.len() + 11).next_multiple_of(64) - 11;
    [
        b"\x93NUMPY\x01\x00",
        &(width as u16 + 1).to_le_bytes()[..],
        format!("{fields:width$}\n").as_bytes(),
    ]
    .concat()
}

pub fn write_row(style: Style, m: u32, lengths: &[u32], scores: &[u32], bytes: &mut Vec<u8>) {
    let start = bytes.len();
    bytes.resize(start + 4 * scores.len(), 0);
    for ((cell, &score), &n) in bytes[start..].as_chunks_mut().0.iter_mut().zip(scores).zip(lengths)
    {
        let value = style.value(score, m, n);
        *cell = match style.is_ratio() {
            false => (value.numerator() as u32).to_le_bytes(),
            true => (value.to_f64() as f32).to_le_bytes(),
        };
    }
}
