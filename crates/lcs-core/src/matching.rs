//! Which symbols match which.

use std::fmt::Debug;
use std::sync::Arc;

/// What the kernels compare: a byte, or the dense code of a larger symbol.
pub(crate) trait Code:
    Copy + Default + Debug + Eq + Into<u32> + Send + Sync + 'static
{
    const IS_BYTE: bool = size_of::<Self>() == 1;
}
impl Code for u8 {}
impl Code for u32 {}

/// The relation that says which bytes match. The default is equality.
///
/// ```
/// use lcs_core::{Matching, Options, Prepared, Workspace};
///
/// let wildcard = Matching::from_fn(|a, b| a == b || a == b'N');
/// let prepared = Prepared::new(b"ACGT", &Options::new().matching(wildcard));
/// assert_eq!(prepared.length(b"ACNT", &mut Workspace::new()), 4);
/// ```
#[derive(Clone, Debug, Default)]
pub struct Matching {
    /// For each byte, the bytes that it matches, ascending. `None` is equality.
    partners: Option<Arc<[Vec<u8>]>>,
}

impl Matching {
    /// Two bytes match when `matches` holds for them in either order.
    ///
    /// The relation need not be transitive, and a byte need not match itself.
    pub fn from_fn(matches: impl Fn(u8, u8) -> bool) -> Self {
        let partners_of = |a| (0..=255).filter(|&b| matches(a, b) || matches(b, a)).collect();
        Self { partners: Some((0..=255).map(partners_of).collect()) }
    }

    pub(crate) fn is_equality(&self) -> bool {
        self.partners.is_none()
    }

    #[inline]
    pub(crate) fn matches<C: Code>(&self, a: C, b: C) -> bool {
        match &self.partners {
            None => a == b,
            Some(partners) => partners[a.into() as usize].contains(&(b.into() as u8)),
        }
    }

    /// Calls `visit` with every code that matches `code`.
    #[inline(always)]
    pub(crate) fn for_each_partner(&self, code: u32, mut visit: impl FnMut(u32)) {
        match &self.partners {
            None => visit(code),
            Some(partners) => partners[code as usize].iter().for_each(|&b| visit(b.into())),
        }
    }

    /// The lengths of the matching prefix, and of the matching suffix of what remains.
    ///
    /// Under any relation some longest common subsequence includes both.
    #[inline]
    pub(crate) fn affixes<C: Code>(&self, x: &[C], y: &[C]) -> (usize, usize) {
        let same = |(a, b): &(&C, &C)| self.matches(**a, **b);
        let prefix = x.iter().zip(y).take_while(same).count();
        let (x, y) = (&x[prefix..], &y[prefix..]);
        (prefix, x.iter().rev().zip(y.iter().rev()).take_while(same).count())
    }
}
