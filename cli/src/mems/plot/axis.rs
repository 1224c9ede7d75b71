//! One axis of a dot plot: records end to end, of which it keeps those that are wide enough to mark.

/// A record is kept while it is at least this fraction of the whole, so memory is bounded.
const MOST_MARKS: usize = 200;
const MOST_NAME_BYTES: usize = 256;

pub struct Mark {
    pub name: Vec<u8>,
    pub start: usize,
    pub length: usize,
}

pub struct Axis {
    pub title: Vec<u8>,
    pub length: usize,
    pub record_count: usize,
    /// In the order of the records.
    pub marks: Vec<Mark>,
}

impl Axis {
    pub fn new(title: Vec<u8>) -> Self {
        Self { title, length: 0, record_count: 0, marks: Vec::new() }
    }

    /// Appends records, each with its name and length, that have `total_length` letters together.
    pub fn append<'a>(&mut self, total_length: usize, records: impl Iterator<Item = (&'a [u8], usize)>) {
        let mut start = self.length;
        self.length += total_length;
        let least = self.length.div_ceil(MOST_MARKS).max(1);
        self.marks.retain(|mark| mark.length >= least);
        for (name, length) in records {
            if length >= least {
                self.marks.push(Mark {
                    name: name[..name.len().min(MOST_NAME_BYTES)].to_vec(),
                    start,
                    length,
                });
            }
            start += length;
            self.record_count += 1;
        }
    }
}
