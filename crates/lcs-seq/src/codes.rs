//! Residues as dense codes, in a type that letters cannot be mistaken for.

use crate::Alphabet;
use std::borrow::Cow;

/// The residues of one sequence, each as its place in [`Alphabet::letters`].
///
/// They come from [`Sequence::coded`](crate::Sequence::coded) or [`Alphabet::encode`], never from
/// raw bytes, so whatever takes `Codes` cannot be given letters.
///
/// ```
/// let codes = lcs_seq::Alphabet::Dna.encode("gau-uaca")?;
/// assert_eq!(codes.letters(), b"GATTACA");
/// assert_eq!(codes.as_bytes(), [2, 0, 3, 3, 0, 1, 0]);
/// assert_eq!(codes.reverse_complement().unwrap().letters(), b"TGTAATC");
/// # Ok::<(), lcs_seq::Error>(())
/// ```
///
/// # Two alphabets
///
/// The same code is G in DNA and C in protein, so a comparison across alphabets has no right
/// answer. Every function that would make one panics instead, and names both alphabets. All the
/// sequences of one call to [`load`](crate::load), [`from_texts`](crate::Sequence::from_texts) or
/// [`from_sources`](crate::Sequence::from_sources) have the same alphabet. For others, check
/// [`alphabet`](Self::alphabet).
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Codes<'a> {
    alphabet: Alphabet,
    codes: Cow<'a, [u8]>,
}

impl<'a> Codes<'a> {
    /// Each of `codes` must be a code of `alphabet`.
    pub(crate) fn new(alphabet: Alphabet, codes: impl Into<Cow<'a, [u8]>>) -> Self {
        Self { alphabet, codes: codes.into() }
    }

    /// The alphabet that gives the codes their meaning.
    pub fn alphabet(&self) -> Alphabet {
        self.alphabet
    }

    /// The number of residues.
    pub fn len(&self) -> usize {
        self.codes.len()
    }

    /// Whether there is no residue.
    pub fn is_empty(&self) -> bool {
        self.codes.is_empty()
    }

    /// The bare codes, for [`lcs_core::Batch`] and the like. Compare them only with the bare codes
    /// of the same alphabet.
    pub fn as_bytes(&self) -> &[u8] {
        &self.codes
    }

    /// The bare codes, to be compared with those of `alphabet`.
    #[track_caller]
    pub(crate) fn bytes_in(&self, alphabet: Alphabet) -> &[u8] {
        assert!(
            self.alphabet == alphabet,
            "{} codes where {} codes are expected; code all sequences in one alphabet",
            self.alphabet.name(),
            alphabet.name()
        );
        &self.codes
    }

    /// The residues as upper-case letters.
    pub fn letters(&self) -> Vec<u8> {
        let letters = self.alphabet.letters();
        self.codes.iter().map(|&code| letters[usize::from(code)]).collect()
    }

    /// The opposite strand. Only DNA has one.
    pub fn reverse_complement(&self) -> Option<Codes<'static>> {
        Some(Codes::new(self.alphabet, self.alphabet.opposite_strand(&self.codes)?))
    }

    /// The same codes, copied if they were borrowed from a [`Sequence`](crate::Sequence).
    pub fn into_owned(self) -> Codes<'static> {
        Codes::new(self.alphabet, self.codes.into_owned())
    }
}
