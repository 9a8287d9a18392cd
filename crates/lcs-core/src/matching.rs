//! Which symbols match which.

use std::fmt::Debug;
use std::sync::Arc;

/// What the kernels compare: a byte, or the dense code of a larger symbol.
pub(crate) trait Code:
    Copy + Default + Debug + Eq + Into<u32> + Send + Sync + 'static
{
    const IS_BYTE: bool = size_of::<Self>() == 1;

    /// The same codes, if they are bytes.
    #[inline(always)]
    fn as_bytes(_codes: &[Self]) -> Option<&[u8]> {
        None
    }
}

impl Code for u8 {
    #[inline(always)]
    fn as_bytes(codes: &[u8]) -> Option<&[u8]> {
        Some(codes)
    }
}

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
    /// `None` is equality.
    relation: Option<Arc<Relation>>,
}

struct Relation {
    /// For each byte, the bytes that it matches, ascending.
    partners: Vec<Vec<u8>>,
    /// The same as a table, for the loops that compare symbol by symbol.
    table: Box<[[bool; 256]; 256]>,
}

impl Debug for Relation {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.partners.fmt(f)
    }
}

impl Relation {
    #[inline(always)]
    fn holds<C: Code>(&self, a: C, b: C) -> bool {
        self.table[a.into() as usize][b.into() as usize]
    }
}

impl Matching {
    /// Two bytes match when `matches` holds for them in either order.
    ///
    /// The relation need not be transitive, and a byte need not match itself.
    pub fn from_fn(matches: impl Fn(u8, u8) -> bool) -> Self {
        let partners_of = |a| (0..=255).filter(|&b| matches(a, b) || matches(b, a)).collect();
        let partners: Vec<Vec<u8>> = (0..=255).map(partners_of).collect();
        let mut table = vec![[false; 256]; 256];
        for (row, partners) in table.iter_mut().zip(&partners) {
            partners.iter().for_each(|&partner| row[usize::from(partner)] = true);
        }
        let table = table.try_into().expect("the table has a row for each byte");
        Self { relation: Some(Arc::new(Relation { partners, table })) }
    }

    #[inline]
    pub(crate) fn is_equality(&self) -> bool {
        self.relation.is_none()
    }

    #[inline]
    pub(crate) fn matches<C: Code>(&self, a: C, b: C) -> bool {
        match &self.relation {
            None => a == b,
            Some(relation) => relation.holds(a, b),
        }
    }

    /// The length of the matching prefix.
    #[inline]
    pub(crate) fn run<C: Code>(&self, x: &[C], y: &[C]) -> usize {
        x.iter().zip(y).take_while(|&(&a, &b)| self.matches(a, b)).count()
    }

    /// Calls `visit` with every code that matches `code`.
    #[inline(always)]
    pub(crate) fn for_each_partner(&self, code: u32, mut visit: impl FnMut(u32)) {
        match &self.relation {
            None => visit(code),
            Some(relation) => {
                relation.partners[code as usize].iter().for_each(|&b| visit(b.into()))
            }
        }
    }

    /// The lengths of the matching prefix, and of the matching suffix of what remains.
    ///
    /// Under any relation some longest common subsequence includes both, and so does some
    /// alignment with the fewest edits.
    #[inline]
    pub(crate) fn affixes<C: Code>(&self, x: &[C], y: &[C]) -> (usize, usize) {
        let same = |(a, b): &(&C, &C)| self.matches(**a, **b);
        let prefix = self.run(x, y);
        let (x, y) = (&x[prefix..], &y[prefix..]);
        (prefix, x.iter().rev().zip(y.iter().rev()).take_while(same).count())
    }
}
