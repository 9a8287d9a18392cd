//! Neighbour joining (Saitou and Nei, 1987), exactly.
//!
//! With n nodes left, and u(i) the sum of i's distances over n − 2, the next two to be joined are
//! those with the least d(i, j) − u(i) − u(j). Looking at all pairs each time would take O(n³).
//!
//! So each row i keeps a *floor* under its d(i, j) − u(j). From one join to the next that falls by
//! no more than the most that any u rises, which is little. Only a row whose floor could beat the
//! best pair so far is looked at, and that makes its floor exact again.

use crate::model::distances::condensed_index;
use crate::model::tree::{Branch, Tree};

/// Each node that is left stands in the place of one of its leaves.
struct Joiner {
    condensed: Vec<f64>,
    /// The places in use, ascending.
    places: Vec<usize>,
    nodes: Vec<usize>,
    sums: Vec<f64>,
    /// In a place that is not in use it is minus infinity, so that no pair with it is ever best.
    u: Vec<f64>,
    floors: Vec<f64>,
    tree: Tree,
}

/// The root has three children, as the tree is unrooted.
pub fn join(condensed: Vec<f64>, count: usize) -> Tree {
    let mut joiner = Joiner::new(condensed, count);
    while joiner.places.len() > 3 {
        let (a, b) = joiner.best_pair();
        joiner.join(a, b);
    }
    joiner.finish()
}

impl Joiner {
    fn new(condensed: Vec<f64>, count: usize) -> Self {
        let mut sums = vec![0.0; count];
        let pairs = (0..count).flat_map(|a| (a + 1..count).map(move |b| (a, b)));
        for ((a, b), distance) in pairs.zip(&condensed) {
            sums[a] += distance;
            sums[b] += distance;
        }
        Self {
            condensed,
            places: (0..count).collect(),
            nodes: (0..count).collect(),
            u: sums.iter().map(|sum| sum / (count as f64 - 2.0)).collect(),
            sums,
            floors: vec![f64::NEG_INFINITY; count],
            tree: Tree { children: vec![Vec::new(); count] },
        }
    }

    fn index(&self, a: usize, b: usize) -> usize {
        condensed_index(self.nodes.len(), a.min(b), a.max(b))
    }

    fn distance(&self, a: usize, b: usize) -> f64 {
        self.condensed[self.index(a, b)]
    }

    /// d(a, j) − u(j), for each later place j.
    fn row(&self, a: usize) -> impl Iterator<Item = f64> {
        let u = &self.u[a + 1..];
        self.condensed[self.index(a, a + 1)..].iter().zip(u).map(|(distance, u)| distance - u)
    }

    fn best_pair(&mut self) -> (usize, usize) {
        // The last place has no later one, and so no row.
        let rows = self.places[..self.places.len() - 1].to_vec();
        let hope = |joiner: &Self, a: usize| joiner.floors[a] - joiner.u[a];
        let likeliest =
            rows.iter().copied().min_by(|&a, &b| hope(self, a).total_cmp(&hope(self, b)));
        let (mut a, mut best) = (rows[0], f64::INFINITY);
        for row in likeliest.into_iter().chain(rows) {
            if hope(self, row) < best {
                self.floors[row] = least(self.row(row));
                if hope(self, row) < best {
                    (a, best) = (row, hope(self, row));
                }
            }
        }
        let b = self.row(a).position(|value| value == self.floors[a]).expect("the floor is exact");
        (a, a + 1 + b)
    }

    /// The new node takes the place of `a`.
    fn join(&mut self, a: usize, b: usize) {
        let between = self.distance(a, b);
        let to_a = (between + self.u[a] - self.u[b]) / 2.0;
        // A branch below 0 gives its shortfall to its sister, which keeps the path between them.
        let to_a = to_a.min(between).max(0.0);
        self.nodes[a] = self.add_node(&[(a, to_a), (b, between - to_a)]);
        self.places.retain(|&place| place != b);
        (self.u[b], self.sums[a]) = (f64::NEG_INFINITY, 0.0);

        let (others, mut rise) = (self.places.len() as f64 - 2.0, f64::NEG_INFINITY);
        for &place in self.places.iter().filter(|&&place| place != a) {
            let (from_a, from_b) = (self.distance(place, a), self.distance(place, b));
            let (index, distance) = (self.index(place, a), (from_a + from_b - between) / 2.0);
            self.condensed[index] = distance;
            self.sums[a] += distance;
            self.sums[place] += distance - from_a - from_b;
            let u = self.sums[place] / others;
            rise = rise.max(u - std::mem::replace(&mut self.u[place], u));
        }
        self.u[a] = self.sums[a] / others;
        for &place in &self.places {
            self.floors[place] -= rise;
            if place < a {
                self.floors[place] = self.floors[place].min(self.distance(place, a) - self.u[a]);
            }
        }
        self.floors[a] = f64::NEG_INFINITY;
    }

    /// Adds the parent of the nodes in these places, each at its length.
    fn add_node(&mut self, children: &[(usize, f64)]) -> usize {
        let branch = |&(place, length): &(usize, f64)| Branch { node: self.nodes[place], length };
        self.tree.children.push(children.iter().map(branch).collect());
        self.tree.children.len() - 1
    }

    fn finish(mut self) -> Tree {
        let length =
            |a, b, c| (self.distance(a, b) + self.distance(a, c) - self.distance(b, c)) / 2.0;
        let children = match self.places[..] {
            [a, b, c] => vec![(a, length(a, b, c)), (b, length(b, a, c)), (c, length(c, a, b))],
            [a, b] => [a, b].map(|place| (place, self.distance(a, b) / 2.0)).into(),
            _ => return self.tree,
        };
        self.add_node(&children);
        self.tree
    }
}

/// None of the `values` is NaN, so a plain comparison will do, which is faster than `f64::min`.
fn least(values: impl Iterator<Item = f64>) -> f64 {
    values.fold(f64::INFINITY, |least, value| if value < least { value } else { least })
}

#[test]
fn each_join_is_the_best_of_all_pairs() {
    let mut rng = fastrand::Rng::with_seed(150);
    for count in [4, 5, 30, 120] {
        let condensed = (0..count * (count - 1) / 2).map(|_| rng.f64()).collect();
        let mut joiner = Joiner::new(condensed, count);
        while joiner.places.len() > 3 {
            let (a, b) = joiner.best_pair();
            let places = &joiner.places;
            let others = |a: usize| places.iter().copied().filter(move |&b| b != a);
            let u = |a| {
                others(a).map(|b| joiner.distance(a, b)).sum::<f64>() / (places.len() - 2) as f64
            };
            let us: Vec<f64> = (0..count).map(u).collect();
            let value = |a: usize, b: usize| joiner.distance(a, b) - us[a] - us[b];
            let best = least(places.iter().flat_map(|&a| others(a).map(move |b| value(a, b))));
            assert!(value(a, b) < best + 1e-12);
            joiner.join(a, b);
        }
    }
}
