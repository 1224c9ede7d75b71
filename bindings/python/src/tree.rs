//! The sparse suffix tree. A node goes by its id, and a range by its start and its end.

use std::ops::ControlFlow::Break;
use std::ops::Range;
use std::path::PathBuf;

use pyo3::prelude::*;
use sparsix::{Node, Queries, Sst};

use crate::call::Call;
use crate::failure::{Failure, Result};
use crate::rows::{Rows, with_capacity};
use crate::sys::{Block, Borrowing, Loan, Output};
use crate::text::Text;

/// The patterns that are found, or the occurrences that are listed, between two looks at the signals.
const SHARE: usize = 1 << 16;

fn ends(range: Range<usize>) -> (usize, usize) {
    (range.start, range.end)
}

#[pyclass(frozen, module = "sparsix._native")]
pub struct Tree(Borrowing<Sst<'static>>);

#[pymethods]
impl Tree {
    /// Over `positions`, or else over every `step`-th one.
    #[new]
    fn new(py: Python<'_>, text: &Text, step: usize, positions: Option<Loan>, call: Call) -> Result<Self> {
        let positions = positions.as_ref().map(Loan::as_slice).transpose()?;
        call.run(py, |options, _| {
            Ok(Self(text.0.derive(|text| match positions {
                Some(positions) => Sst::build(text, positions, options),
                None => Sst::build_strided(text, step, options),
            })?))
        })
    }

    #[staticmethod]
    fn load(py: Python<'_>, text: &Text, path: PathBuf, verify: bool, call: Call) -> Result<Self> {
        call.run(py, |options, _| text.0.load(Sst::load_mapped, &path, &options.verify(verify)).map(Self))
    }

    fn save(&self, py: Python<'_>, path: PathBuf) -> Result<()> {
        py.detach(|| self.0.save(&path).map_err(|error| Failure::at(&path, error)))
    }

    fn bytes(&self) -> usize {
        self.0.bytes()
    }

    fn count(&self) -> usize {
        self.0.len()
    }

    fn step(&self) -> Option<usize> {
        self.0.step()
    }

    fn read_suffixes(&self, py: Python<'_>, first: usize, mut out: Output) -> Result<()> {
        let out = out.as_mut_slice()?;
        Ok(py.detach(|| self.0.read_suffixes(first, out))?)
    }

    fn read_lcps(&self, py: Python<'_>, first: usize, mut out: Output) -> Result<()> {
        let out = out.as_mut_slice()?;
        Ok(py.detach(|| self.0.read_lcps(first, out))?)
    }

    fn find(&self, pattern: &Text) -> Result<(usize, usize)> {
        Ok(ends(self.0.find(&*pattern.0)?))
    }

    /// Finds each record of `patterns`.
    fn find_many(
        &self,
        py: Python<'_>,
        patterns: &Text,
        mut firsts: Output,
        mut counts: Output,
    ) -> Result<()> {
        let (firsts, counts) = (firsts.as_mut_slice()?, counts.as_mut_slice()?);
        Call::SILENT.run(py, |_, watch| {
            let mut texts = with_capacity(SHARE.min(firsts.len()))?;
            watch.in_shares(firsts.len(), SHARE, |share| {
                texts.clear();
                for record in share.clone() {
                    texts.push(sparsix::Text::from_bytes(patterns.query(record), patterns.0.symbol_size())?);
                }
                self.0.find_batch(&texts, &mut firsts[share.clone()], &mut counts[share])
            })
        })
    }

    fn longest_prefix(&self, pattern: &Text) -> Result<(usize, (usize, usize))> {
        let (length, ranks) = self.0.longest_prefix(&*pattern.0)?;
        Ok((length, ends(ranks)))
    }

    /// In no particular order.
    fn occurrences(&self, py: Python<'_>, pattern: &Text) -> Result<Block> {
        Call::SILENT.run(py, |_, watch| {
            let mut rows = Rows::new();
            self.0.occurrences(&*pattern.0, |position| {
                if rows.len() % SHARE == 0 && watch.poll().is_err() { Break(()) } else { rows.push(position) }
            })?;
            Ok(rows.into_block()?)
        })
    }

    fn root(&self) -> usize {
        self.0.root().id()
    }

    fn position_leaf(&self, position: usize) -> Result<usize> {
        Ok(self.0.position_leaf(position)?.id())
    }

    fn lca(&self, one: usize, other: usize) -> Result<usize> {
        Ok(self.0.lca(Node::from_id(one), Node::from_id(other))?.id())
    }

    fn is_leaf(&self, node: usize) -> Result<bool> {
        Ok(self.0.is_leaf(Node::from_id(node))?)
    }

    fn leaves(&self, node: usize) -> Result<(usize, usize)> {
        Ok(ends(self.0.leaves(Node::from_id(node))?))
    }

    fn depth(&self, node: usize) -> Result<usize> {
        Ok(self.0.depth(Node::from_id(node))?)
    }

    fn edge(&self, node: usize) -> Result<(usize, usize)> {
        Ok(ends(self.0.edge(Node::from_id(node))?))
    }

    fn parent(&self, node: usize) -> Result<Option<usize>> {
        Ok(self.0.parent(Node::from_id(node))?.map(Node::id))
    }

    fn first_child(&self, node: usize) -> Result<Option<usize>> {
        Ok(self.0.first_child(Node::from_id(node))?.map(Node::id))
    }

    fn next_sibling(&self, node: usize) -> Result<Option<usize>> {
        Ok(self.0.next_sibling(Node::from_id(node))?.map(Node::id))
    }

    fn child(&self, node: usize, symbol: u64) -> Result<Option<usize>> {
        Ok(self.0.child(Node::from_id(node), symbol)?.map(Node::id))
    }
}
