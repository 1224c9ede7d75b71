//! The text of a summary.

use std::cmp::Reverse;
use std::fmt::{self, Display, Formatter};
use std::path::Path;

use sparsix::{Alphabet, Genome, Strand};

use super::blocks::{Block, Place, weight};
use super::differences::{Differences, MIN_LARGE_INDEL, base_of};
use crate::failure::Result;
use crate::numbers::{counted, with_commas};

/// The most rows of a table.
const MAX_ROWS: usize = 10;

pub struct Report<'a> {
    pub genome: &'a Genome,
    pub reference_path: &'a Path,
    pub reference_size: Size,
    pub query_path: &'a Path,
    pub query_size: Size,
    pub query_names: Vec<&'a [u8]>,
    pub min_length: usize,
    pub mum_count: usize,
    /// In the order of the query.
    pub blocks: Vec<Block>,
    pub differences: Differences,
}

pub struct Size {
    sequences: usize,
    letters: usize,
    /// The letters that are A, C, G or T.
    bases: usize,
}

fn count_bases(letters: &[u8], alphabet: Alphabet) -> usize {
    let is_base: [bool; 256] = std::array::from_fn(|letter| base_of(letter as u8, alphabet).is_some());
    letters.iter().filter(|&&letter| is_base[usize::from(letter)]).count()
}

impl Size {
    pub fn of_sequences(sequences: &[&[u8]], alphabet: Alphabet) -> Self {
        Self {
            sequences: sequences.len(),
            letters: sequences.iter().map(|letters| letters.len()).sum(),
            bases: sequences.iter().map(|letters| count_bases(letters, alphabet)).sum(),
        }
    }

    pub fn of_genome(genome: &Genome) -> Result<Self> {
        const PIECE: usize = 1 << 16;
        let mut buffer = vec![0; PIECE];
        let mut bases = 0;
        for sequence in 0..genome.sequence_count() {
            let length = genome.sequence(sequence)?.len();
            for start in (0..length).step_by(PIECE) {
                let piece = &mut buffer[..PIECE.min(length - start)];
                genome.read_letters(sequence, start, piece)?;
                bases += count_bases(piece, genome.alphabet());
            }
        }
        Ok(Self { sequences: genome.sequence_count(), letters: genome.total_length(), bases })
    }
}

impl Display for Size {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        write!(f, "{} in {}", counted(self.bases, "base"), counted(self.sequences, "sequence"))?;
        match self.letters - self.bases {
            0 => Ok(()),
            unknown => write!(f, ", and {} unknown", with_commas(unknown)),
        }
    }
}

impl Display for Report<'_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let covered: usize = self.blocks.iter().map(|block| weight(block)).sum();
        let percent_of = |size: &Size| 100.0 * covered as f64 / size.bases.max(1) as f64;
        let (of_query, of_reference) = (percent_of(&self.query_size), percent_of(&self.reference_size));
        let substitutions = counted(self.differences.substitutions, "substitution");
        let indels = with_commas(self.differences.small_indels);

        writeln!(f, "Reference {}: {}", self.reference_path.display(), self.reference_size)?;
        writeln!(f, "Query {}: {}\n", self.query_path.display(), self.query_size)?;
        writeln!(
            f,
            "Unique matches (MUMs) of {} bases or more: {}",
            self.min_length,
            with_commas(self.mum_count)
        )?;
        writeln!(
            f,
            "Those that line up cover {of_query:.1}% of the query and {of_reference:.1}% of the reference."
        )?;
        writeln!(
            f,
            "Between them lie {substitutions}, and {indels} insertions or deletions of under {MIN_LARGE_INDEL} bases."
        )?;
        self.write_blocks(f)?;
        self.write_large_indels(f)
    }
}

impl Report<'_> {
    fn write_blocks(&self, f: &mut Formatter) -> fmt::Result {
        write_heading(f, "Blocks in which the genomes line up", self.blocks.len())?;
        if self.blocks.is_empty() {
            return Ok(());
        }
        let mut largest: Vec<_> = self.blocks.iter().collect();
        largest.sort_by_cached_key(|block| Reverse(weight(block)));
        largest.truncate(MAX_ROWS);
        largest.sort_by_key(|block| block[0].query);

        let mut rows = vec![["Query", "Strand", "Reference"].map(String::from)];
        rows.extend(largest.into_iter().map(|block| self.row_of(block)));
        let width = rows.iter().map(|[query, ..]| query.chars().count()).max().unwrap_or(0);
        for [query, strand, reference] in rows {
            // A name can be longer than the widths that a format takes.
            let padding = " ".repeat(width - query.chars().count());
            writeln!(f, "  {query}{padding}  {strand:8}  {reference}")?;
        }
        Ok(())
    }

    fn row_of(&self, block: &Block) -> [String; 3] {
        let range =
            |start: Place, end: Place| format!("{}-{}", with_commas(start.start + 1), with_commas(end.start));
        let (first, last) = (block[0], block[block.len() - 1]);
        let (low, high) = first.along_reference(last);
        let query_name = printable(self.query_names[first.query.sequence]);
        [
            format!("{query_name}:{}", range(first.query, last.query.plus(last.length))),
            if first.strand == Strand::Forward { "same" } else { "inverted" }.into(),
            format!(
                "{}:{}",
                self.name_at(low.reference),
                range(low.reference, high.reference.plus(high.length))
            ),
        ]
    }

    fn write_large_indels(&self, f: &mut Formatter) -> fmt::Result {
        let mut indels: Vec<_> = self.differences.large_indels.iter().collect();
        write_heading(f, "Large insertions and deletions in the query", indels.len())?;
        indels.sort_by_key(|indel| (Reverse(indel.length), indel.place));
        for indel in indels.into_iter().take(MAX_ROWS) {
            let length = with_commas(indel.length);
            let kind = if indel.is_insertion { "inserted" } else { "deleted" };
            // Counted from 1, this is the base before the gap.
            let position = with_commas(indel.place.start);
            writeln!(
                f,
                "  {length:>6} bases {kind:8} near {}:{position} of the reference",
                self.name_at(indel.place)
            )?;
        }
        Ok(())
    }

    fn name_at(&self, place: Place) -> String {
        printable(self.genome.name(place.sequence).unwrap_or_default())
    }
}

fn write_heading(f: &mut Formatter, title: &str, count: usize) -> fmt::Result {
    write!(f, "\n{title}: {}", with_commas(count))?;
    if count > MAX_ROWS {
        write!(f, ", of which these are the largest {MAX_ROWS}")?;
    }
    writeln!(f)
}

/// The report is read on a terminal, which a name must not control.
fn printable(name: &[u8]) -> String {
    String::from_utf8_lossy(name).replace(char::is_control, "?")
}
