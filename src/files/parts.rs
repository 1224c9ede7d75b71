//! A genome as it is read part by part, with all that another program's index keeps of it.

/// What [`Reader::read_parts`](super::Reader::read_parts) meets next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Part<'a> {
    /// A record starts.
    Header {
        /// The first word of its header.
        name: &'a [u8],
        /// The rest of that line, after the one blank that ends the name.
        comment: &'a [u8],
    },
    /// The next letters of the record, as the file has them.
    Letters(&'a [u8]),
    /// The file has something that a parser of plain or gzipped FASTA and FASTQ would misread. Only the first such
    /// thing is told.
    Oddity {
        /// Its line, from 1.
        line: usize,
        /// What it is, such as "white space in a sequence".
        what: &'static str,
    },
}
