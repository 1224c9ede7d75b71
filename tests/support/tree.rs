//! A tree against a comparison sort, and against the trie that follows from it.

use std::collections::HashSet;
use std::ops::Range;

use sparsix::{Error, Node, Sst};

use super::texts::Rng;
use super::{Sample, common_prefix};

/// Checks the suffix and LCP arrays, and returns the former.
pub fn check_arrays(text: &[u64], positions: &[usize], tree: &Sst) -> Vec<usize> {
    let mut order = positions.to_vec();
    order.sort_by_key(|&position| &text[position..]);
    order.dedup();
    assert!(tree.suffixes().eq(order.iter().copied()), "wrong order: {tree:?}");
    let lcp = |rank: usize| {
        rank.checked_sub(1).map_or(0, |before| common_prefix(&text[order[before]..], &text[order[rank]..]))
    };
    assert!(tree.lcps().eq((0..order.len()).map(lcp)), "wrong LCP: {tree:?}");
    order
}

pub fn check(rng: &mut Rng, sample: &Sample, positions: &[usize], tree: &Sst) {
    let order = check_arrays(&sample.symbols, positions, tree);
    check_nodes(rng, &sample.symbols, &order, tree);
    check_search(rng, sample, &order, tree);
    let indexed: HashSet<usize> = order.iter().copied().collect();
    for position in (0..sample.symbols.len()).filter(|position| !indexed.contains(position)) {
        assert_eq!(tree.position_leaf(position), Err(Error::NotIndexed));
    }
}

fn check_nodes(rng: &mut Rng, text: &[u64], order: &[usize], tree: &Sst) {
    // Each node with its ranks, its depth, and its parent's place in this list.
    let mut nodes: Vec<(Node, Range<usize>, usize, usize)> = vec![(tree.root(), 0..order.len(), 0, 0)];
    assert_eq!((tree.parent(tree.root()), tree.edge(tree.root())), (Ok(None), Ok(0..0)));
    assert_eq!(tree.next_sibling(tree.root()), Ok(None));
    let mut at = 0;
    while let Some((node, ranks, depth, _)) = nodes.get(at).cloned() {
        let is_leaf = at > 0 && ranks.len() == 1;
        assert_eq!(
            (tree.leaves(node), tree.depth(node), tree.is_leaf(node)),
            (Ok(ranks.clone()), Ok(depth), Ok(is_leaf))
        );
        let mut children = tree.children(node).unwrap();
        if is_leaf {
            let position = order[ranks.start];
            assert_eq!((tree.leaf(ranks.start), tree.position_leaf(position)), (Ok(node), Ok(node)));
            assert_eq!((tree.leaf_position(node), tree.child(node, 0)), (Ok(position), Ok(None)));
        } else {
            assert_eq!(tree.leaf_position(node), Err(Error::NotALeaf));
            let (mut start, next) = (ranks.start, |position: &usize| text.get(position + depth).copied());
            for group in order[ranks.clone()].chunk_by(|a, b| next(a) == next(b)) {
                let (child, first) = (children.next().unwrap(), group[0]);
                let child_depth = common_prefix(&text[first..], &text[group[group.len() - 1]..]);
                assert_eq!(tree.parent(child), Ok(Some(node)));
                assert_eq!(text[tree.edge(child).unwrap()], text[first + depth..first + child_depth]);
                if let Some(symbol) = next(&first) {
                    assert_eq!(tree.child(node, symbol), Ok(Some(child)));
                    let absent = order[ranks.clone()].iter().all(|other| next(other) != Some(symbol ^ 1));
                    assert_eq!(tree.child(node, symbol ^ 1) == Ok(None), absent);
                }
                nodes.push((child, start..start + group.len(), child_depth, at));
                start += group.len();
            }
        }
        assert_eq!(children.next(), None);
        at += 1;
    }

    let ids: HashSet<usize> = nodes.iter().map(|node| node.0.id()).collect();
    assert_eq!(ids.len(), nodes.len());
    for id in (0..2 * order.len() + 3).chain([usize::MAX]).filter(|id| !ids.contains(id)) {
        assert_eq!(tree.depth(Node::from_id(id)), Err(Error::Node));
    }
    for _ in 0..100 {
        let pair = [rng.below(nodes.len()), rng.below(nodes.len())];
        // Parents come before their children in the list.
        let [mut a, mut b] = pair;
        while a != b {
            (a, b) = (nodes[a.max(b)].3, a.min(b));
        }
        assert_eq!(tree.lca(nodes[pair[0]].0, nodes[pair[1]].0), Ok(nodes[a].0));
    }
}

/// A piece of the text, often changed at its end or run past the text's.
pub fn pattern(rng: &mut Rng, sample: &Sample, start: usize) -> Sample {
    let rest = &sample.symbols[start..];
    let mut symbols = rest[..rng.pick(&[0, 1, 2, 7, 8, 15, 16, 17, 40, 700]).min(rest.len())].to_vec();
    for _ in 0..rng.pick(&[0, 0, 1, 3]) {
        symbols.push(rng.pick(&[0, 0, 1, u64::MAX, rest.first().copied().unwrap_or(0)]));
    }
    Sample::new(&symbols, sample.size)
}

fn check_search(rng: &mut Rng, sample: &Sample, order: &[usize], tree: &Sst) {
    let text = &sample.symbols;
    let ranks = |pattern: &[u64]| {
        let first = order.iter().filter(|&&position| text[position..] < *pattern).count();
        first..first + order.iter().filter(|&&position| text[position..].starts_with(pattern)).count()
    };
    let mut patterns = Vec::new();
    for _ in 0..40 {
        let start =
            if order.is_empty() || rng.below(4) == 0 { rng.below(text.len() + 1) } else { rng.pick(order) };
        patterns.push(pattern(rng, sample, start));
    }
    let (mut firsts, mut counts) = ([0; 40], [0; 40]);
    tree.find_batch(&patterns.iter().map(Sample::text).collect::<Vec<_>>(), &mut firsts, &mut counts)
        .unwrap();
    for (at, pattern) in patterns.iter().enumerate() {
        let expected = ranks(&pattern.symbols);
        assert_eq!(firsts[at]..firsts[at] + counts[at], expected, "batch, {:?}", pattern.symbols);
        assert_eq!(tree.find(pattern.text()), Ok(expected));
        let longest = order
            .iter()
            .map(|&position| common_prefix(&text[position..], &pattern.symbols))
            .max()
            .unwrap_or(0);
        assert_eq!(tree.longest_prefix(pattern.text()), Ok((longest, ranks(&pattern.symbols[..longest]))));
    }
}
