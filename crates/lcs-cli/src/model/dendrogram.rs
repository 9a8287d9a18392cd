//! Hierarchical clustering. As in SciPy, the leaves are nodes 0 to n − 1, and merge k is node n + k.

/// The distance between two clusters.
#[derive(Clone, Copy)]
pub enum Linkage {
    /// The mean over their pairs (UPGMA).
    Average,
    /// That of their closest pair.
    Single,
    /// That of their farthest pair.
    Complete,
}

impl Linkage {
    pub fn name(self) -> &'static str {
        match self {
            Self::Average => "average",
            Self::Single => "single",
            Self::Complete => "complete",
        }
    }
}

pub struct Dendrogram(kodama::Dendrogram<f64>);

impl Dendrogram {
    /// Clusters `count` items, one or more, and uses up their `condensed` distances in doing so.
    pub fn new(mut condensed: Vec<f64>, count: usize, linkage: Linkage) -> Self {
        let method = match linkage {
            Linkage::Average => kodama::Method::Average,
            Linkage::Single => kodama::Method::Single,
            Linkage::Complete => kodama::Method::Complete,
        };
        Self(if count > 1 {
            kodama::linkage(&mut condensed, count, method)
        } else {
            kodama::Dendrogram::new(1)
        })
    }

    pub fn root(&self) -> usize {
        2 * self.0.len()
    }

    fn step(&self, node: usize) -> Option<&kodama::Step<f64>> {
        self.0.steps().get(node.checked_sub(self.0.len() + 1)?)
    }

    pub fn children(&self, node: usize) -> Option<[usize; 2]> {
        self.step(node).map(|step| [step.cluster1, step.cluster2])
    }

    /// The distance at which a node's children merge, or 0 for a leaf.
    pub fn distance(&self, node: usize) -> f64 {
        self.step(node).map_or(0.0, |step| step.dissimilarity)
    }

    /// The leaves from left to right.
    pub fn leaves(&self) -> Vec<usize> {
        let (mut leaves, mut stack) = (Vec::new(), vec![self.root()]);
        while let Some(node) = stack.pop() {
            match self.children(node) {
                Some([first, second]) => stack.extend([second, first]),
                None => leaves.push(node),
            }
        }
        leaves
    }
}
