//! A red-black tree in an arena: every operation is O(log L).
//!
//! `Update` never changes the order of the members, so it overwrites a key in place and the tree
//! needs no deletion.

use super::set::OrderedSet;

/// The index of the black sentinel, whose key 0 is the set's "none".
const NIL: u32 = 0;
const LEFT: usize = 0;
const RIGHT: usize = 1;

#[derive(Clone, Copy, Default)]
struct Node {
    key: u32,
    parent: u32,
    children: [u32; 2],
    red: bool,
}

#[derive(Default)]
pub(super) struct RedBlackTree {
    nodes: Vec<Node>,
    root: u32,
    /// The node that `succ` found last.
    found: u32,
}

impl RedBlackTree {
    fn node(&self, index: u32) -> Node {
        self.nodes[index as usize]
    }

    fn node_mut(&mut self, index: u32) -> &mut Node {
        &mut self.nodes[index as usize]
    }

    /// Which child of its parent a node is.
    fn side(&self, index: u32) -> usize {
        usize::from(self.node(self.node(index).parent).children[RIGHT] == index)
    }

    /// The last node with a key of at most `x`, and the first with a greater one.
    #[inline]
    fn neighbours(&self, x: u32) -> [u32; 2] {
        let (mut neighbours, mut at) = ([NIL; 2], self.root);
        while at != NIL {
            let node = &self.nodes[at as usize];
            if node.key > x {
                (neighbours[RIGHT], at) = (at, node.children[LEFT]);
            } else {
                (neighbours[LEFT], at) = (at, node.children[RIGHT]);
            }
        }
        neighbours
    }

    fn attach(&mut self, parent: u32, side: usize, child: u32) {
        match parent {
            NIL => self.root = child,
            _ => self.node_mut(parent).children[side] = child,
        }
        if child != NIL {
            self.node_mut(child).parent = parent;
        }
    }

    /// Rotates a node into its parent's place.
    fn lift(&mut self, index: u32) {
        let (parent, side) = (self.node(index).parent, self.side(index));
        self.attach(self.node(parent).parent, self.side(parent), index);
        self.attach(parent, side, self.node(index).children[1 - side]);
        self.attach(index, 1 - side, parent);
    }

    /// Adds a key that is not yet a member.
    fn insert(&mut self, key: u32) {
        let index = self.nodes.len() as u32;
        self.nodes.push(Node { key, red: true, ..Node::default() });
        // One of the two neighbours has no child on the side that faces the key.
        match self.neighbours(key) {
            [below, _] if below != NIL && self.node(below).children[RIGHT] == NIL => {
                self.attach(below, RIGHT, index);
            }
            [_, above] => self.attach(above, LEFT, index),
        }
        self.rebalance(index);
    }

    /// Restores the rule that a red node, here `at`, has no red parent.
    fn rebalance(&mut self, mut at: u32) {
        while self.node(self.node(at).parent).red {
            let mut parent = self.node(at).parent;
            let grandparent = self.node(parent).parent;
            let uncle = self.node(grandparent).children[1 - self.side(parent)];
            self.node_mut(grandparent).red = true;
            if self.node(uncle).red {
                self.node_mut(parent).red = false;
                self.node_mut(uncle).red = false;
                at = grandparent;
            } else {
                if self.side(at) != self.side(parent) {
                    self.lift(at);
                    parent = at;
                }
                self.node_mut(parent).red = false;
                self.lift(parent);
                break;
            }
        }
        self.node_mut(self.root).red = false;
    }
}

impl OrderedSet for RedBlackTree {
    fn reset(&mut self, _: u32) {
        self.nodes.clear();
        self.nodes.push(Node::default());
        self.root = NIL;
    }

    fn size(&self) -> usize {
        self.nodes.len() - 1
    }

    #[inline]
    fn succ(&mut self, x: u32) -> u32 {
        self.found = self.neighbours(x)[RIGHT];
        self.node(self.found).key
    }

    #[inline]
    fn pred(&self, x: u32) -> u32 {
        self.node(self.neighbours(x - 1)[LEFT]).key
    }

    fn append(&mut self, j: u32) {
        self.insert(j);
    }

    #[inline]
    fn replace(&mut self, _: u32, j: u32) {
        self.node_mut(self.found).key = j;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::collections::BTreeSet;

    /// Checks the links and colours of a subtree, lists its keys, and returns its black height.
    fn check(tree: &RedBlackTree, at: u32, parent: u32, keys: &mut Vec<u32>) -> usize {
        let node = tree.node(at);
        if at == NIL {
            assert!(!node.red);
            return 1;
        }
        assert_eq!(node.parent, parent);
        assert!(!(node.red && (parent == NIL || tree.node(parent).red)));
        let left = check(tree, node.children[LEFT], at, keys);
        keys.push(node.key);
        assert_eq!(left, check(tree, node.children[RIGHT], at, keys));
        left + usize::from(!node.red)
    }

    #[test]
    fn stays_a_red_black_tree_equal_to_btree_set() {
        let mut rng = fastrand::Rng::with_seed(2);
        let random: Vec<u32> = (0..600).map(|_| rng.u32(1..2000)).collect();
        for keys in [random, (1..600).collect(), (1..600).rev().collect()] {
            let (mut tree, mut model) = (RedBlackTree::default(), BTreeSet::new());
            tree.reset(2000);
            for key in keys {
                if model.insert(key) {
                    tree.insert(key);
                }
                let mut in_order = Vec::new();
                check(&tree, tree.root, NIL, &mut in_order);
                assert!(in_order.iter().eq(&model));
                let x = rng.u32(1..2000);
                assert_eq!(tree.succ(x), *model.range(x + 1..).next().unwrap_or(&0));
                assert_eq!(tree.pred(x), *model.range(..x).next_back().unwrap_or(&0));
            }
        }
    }
}
