//! Queries made of plain ones: to the left, with mismatches, and three-way comparison.
//!
//! They read the index only through `query` and `query_capped`. Each states its time.

use std::{cmp::Ordering, ops::Range};

use super::Lce;
use crate::error::{Error, Result, ensure};
use crate::simd::dispatch;

impl Lce<'_> {
    /// How many symbols before `i` agree with those before `j`: the longest common suffix of `text[..i]`
    /// and `text[..j]`, within the records of their last symbols. Time: O(tau log(2 + answer / tau)).
    pub fn query_left(&self, i: usize, j: usize) -> Result<usize> {
        self.check(i, j)?;
        let text = self.text.symbols();
        let most = self.text.cut_left(j, self.text.cut_left(i, i));
        let near = self.tau().min(most).max(1);
        let scan = |known: usize| {
            let before = |end: usize| text.until(end - known).from(end - most.min(known + near));
            known + dispatch!(self.isa, cpu => before(i).common_suffix(cpu, before(j)))
        };
        let mut known = scan(0);
        if known < near {
            return Ok(known);
        }
        // Forward queries test whole steps: doubling them while they agree, and then halving.
        let mut advance = |step: usize| {
            let agrees = step <= most - known
                && self.query_capped(i - known - step, j - known - step, step) == Ok(step);
            known += if agrees { step } else { 0 };
            agrees
        };
        let mut step = near;
        while advance(step) {
            step *= 2;
        }
        while step > near {
            step /= 2;
            advance(step);
        }
        Ok(scan(known))
    }

    /// The greatest length for which the text from `i` and from `j` differs in at most `mismatches` places,
    /// within their records. Time: O(tau) for each mismatch.
    pub fn query_with_mismatches(&self, i: usize, j: usize, mismatches: usize) -> Result<usize> {
        let mut length = self.query(i, j)?;
        let most = self.within_records(i, j, self.text.len() - i.max(j));
        for _ in 0..mismatches {
            if length == most {
                break;
            }
            length += 1 + self.query_capped(i + length + 1, j + length + 1, most - length - 1)?;
        }
        Ok(length)
    }

    /// Compares two substrings, each cut at the end of the record that it starts in.
    /// A proper prefix is less. Time: O(tau).
    pub fn compare(&self, a: Range<usize>, b: Range<usize>) -> Result<Ordering> {
        self.check(a.start, b.start)?;
        ensure(
            [&a, &b].iter().all(|range| range.start <= range.end && range.end <= self.text.len()),
            Error::Range,
        )?;
        let common = self.query_capped(a.start, b.start, a.len().min(b.len()))?;
        let next = |range: Range<usize>| self.text.suffix(range.start).until(range.len()).get(common);
        Ok(next(a).cmp(&next(b)))
    }
}
