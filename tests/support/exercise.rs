//! Loads bytes that may hold anything, and runs every query on what opens. Answers may be wrong, but no
//! call may panic or go on without end.

use std::ops::ControlFlow::Continue;

use sparsix::{Lce, MatchKind, Matcher, Node, Options, Partition, Sst, Text};

use super::Sample;
use super::texts::Rng;

pub const HEADER_BYTES: usize = 96;

/// CRC-64/NVME, a bit at a time.
pub fn crc(bytes: &[u8]) -> u64 {
    let step = |crc: u64, _| crc >> 1 ^ ((crc & 1) * 0x9A6C_9329_AC4B_C9B5);
    !bytes.iter().fold(!0, |crc, &byte| (0..8).fold(crc ^ u64::from(byte), step))
}

/// Makes the checksums of stored data right again.
pub fn reseal(words: &mut [u64]) {
    if words.len() >= HEADER_BYTES / 8 {
        words[10] = crc(bytemuck::cast_slice(&words[12..]));
        words[11] = crc(bytemuck::cast_slice(&words[..11]));
    }
}

/// Returns whether anything opened.
pub fn load_and_query(text: &Text, stored: &[u8], options: &Options) -> bool {
    let set = Partition::load_from_buffer(text, stored, options).map(|set| query_set(&set));
    let index = Lce::load_from_buffer(text, stored, options).map(|index| query_index(&index));
    let tree = Sst::load_from_buffer(text, stored, options).map(|tree| query_tree(&tree));
    let matcher = Matcher::load_from_buffer(text, stored, options).map(|matcher| query_matcher(&matcher));
    set.or(index).or(tree).or(matcher).is_ok()
}

/// A random piece of the text, in the plain storage of patterns, and where it starts.
fn piece(rng: &mut Rng, text: &Text) -> (usize, Sample) {
    let start = rng.below(text.len() + 1);
    let length = rng.pick(&[1, 9, 40, 500]);
    let symbols = Vec::from_iter((start..start + length).map_while(|at| text.get(at)));
    (start, Sample::new(&symbols, text.symbol_size()))
}

fn query_set(set: &Partition) {
    for position in 0..=set.text().len() {
        set.successor(position).unwrap();
    }
    assert_eq!(set.iter().count(), set.len());
    if let Ok(index) = Lce::from_partition(set, &Options::new()) {
        query_index(&index);
    }
}

fn query_index(index: &Lce) {
    let (n, mut rng) = (index.text().len(), Rng(1));
    let i: Vec<usize> = (0..60).map(|_| rng.below(n + 1)).collect();
    let j: Vec<usize> = i.iter().map(|i| (i + rng.pick(&[1, 3, 100, 200, 400])) % (n + 1)).collect();
    index.query_batch(&i, &j, &mut [0; 60]).unwrap();
    for (&i, &j) in i.iter().zip(&j) {
        assert!(index.query(i, j).unwrap() <= n - i.max(j));
        assert!(index.query_left(i, j).unwrap() <= i.min(j));
        assert!(index.query_with_mismatches(i, j, 3).unwrap() <= n - i.max(j));
        index.compare(i..n, j..n).unwrap();
    }
}

fn query_tree(tree: &Sst) {
    let (text, mut rng) = (tree.text(), Rng(2));
    let most = 2 * tree.len() + 1;
    for node in (0..60).map(|_| Node::from_id(rng.below(most))).chain([tree.root()]) {
        let Ok(edge) = tree.edge(node) else { continue };
        assert!(edge.start <= edge.end && edge.end <= text.len());
        assert!(tree.children(node).unwrap().take(most).count() < most);
        let ancestors = std::iter::successors(Some(node), |&node| tree.parent(node).unwrap());
        assert!(ancestors.take(most + 1).count() <= most);
        if let Ok(Some(parent)) = tree.parent(node) {
            let (inner, outer) = (tree.leaves(node).unwrap(), tree.leaves(parent).unwrap());
            assert!(outer.start <= inner.start && inner.end <= outer.end);
        }
        let descendants = std::iter::successors(Some(node), |&node| tree.first_child(node).unwrap());
        assert!(descendants.take(most + 1).count() <= most);
        let _ =
            (tree.child(node, 97), tree.leaf_position(node), tree.lca(node, Node::from_id(node.id() / 2)));
    }
    let (starts, samples): (Vec<usize>, Vec<Sample>) = (0..8).map(|_| piece(&mut rng, text)).unzip();
    let pieces = Vec::from_iter(samples.iter().map(Sample::text));
    tree.find_batch(&pieces, &mut [0; 8], &mut [0; 8]).unwrap();
    for (start, piece) in starts.into_iter().zip(&pieces) {
        assert!(tree.find(piece).unwrap().end <= tree.len());
        assert!(tree.longest_prefix(piece).unwrap().0 <= piece.len());
        let _ = (tree.position_leaf(start), tree.occurrences(piece, |_| Continue(())));
        let _ = tree.mems(piece, 30, |mem| {
            assert!(mem.text + mem.length <= text.len() && mem.query + mem.length <= piece.len());
            Continue(())
        });
    }
}

fn query_matcher(matcher: &Matcher) {
    let text = matcher.text();
    let mut rng = Rng(3);
    let kinds = [MatchKind::Maximal, MatchKind::SuperMaximal, MatchKind::UniqueInText, MatchKind::Unique];
    for kind in kinds.repeat(3) {
        let (_, query) = piece(&mut rng, text);
        let _ = matcher.find(query.text(), kind, &Options::new(), |mem| {
            assert!(mem.text + mem.length <= text.len() && mem.query + mem.length <= query.symbols.len());
            Continue(())
        });
    }
}
