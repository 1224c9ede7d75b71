//! What each kind of structure stores.
//!
//! Invariant: `assemble` reads the arrays in the order in which `describe` lists them, and takes their lengths from
//! the header, or from the last word of an earlier array. Both take O(1) time.

use bytemuck::{Pod, Zeroable, cast_slice};

use super::header::{Header, Kind, WITH_FLANKS, WITH_MATCHER, WITH_RECORDS, WITH_SOURCES};
use super::{Arrays, Reader, Stored, arrays};
use crate::base::{Options, Uint, each_width, with_width};
use crate::error::{Error, Result, ensure};
use crate::lce::sources::{Sources, page_count};
use crate::lce::{Index, Lce};
use crate::matches::Matcher;
use crate::matches::flanks::{self, Flanks};
use crate::matches::index::{MOST_LIGHT, SeedIndex};
use crate::matches::left::LeftOrder;
use crate::matches::sampling::{LIGHT, MOST_SPACING, Sampling, are_coprime};
use crate::matches::table::{SeedTable, bucket_count};
use crate::matches::wavelet::{Wavelet, level_len};
use crate::partition::positions::{Positions, directory_len};
use crate::partition::{LEAST_VALID_TAU, Partition};
use crate::rmq::{RangeMin, table_len};
use crate::sort::Ranked;
use crate::sst::directory::{BYTE_VALUES, Directory, MOST_DEPTH, starts_len};
use crate::sst::{Sst, Tree};
use crate::text::Text;

impl Header {
    fn describe<P: Uint>(&mut self, positions: &[P], spacing: usize) {
        (self.word_size, self.count, self.spacing) = (size_of::<P>() as u32, positions.len(), spacing);
    }

    fn describe_set<'s, P: Uint>(&mut self, set: &'s Positions<P>, tau: usize) -> [&'s [u8]; 2] {
        self.describe(&set.values, tau);
        self.directory_shift = set.shift.into();
        [cast_slice(&set.values), cast_slice(&set.directory)]
    }

    fn describe_sources<'s, P: Uint>(&mut self, sources: &'s Sources<P>) -> &'s [u8] {
        if !sources.pages.is_empty() {
            self.version = self.version.max(WITH_SOURCES);
            self.extra[0] = sources.shift as usize;
        }
        cast_slice(&sources.pages)
    }

    fn describe_index<'s, P: Uint>(&mut self, index: &'s Index<P>) -> Arrays<'s> {
        let [positions, directory] = self.describe_set(&index.set, index.tau);
        let [ranks, lcps, minima] =
            [&*index.ranked.ranks, &index.ranked.lcps.values, &index.ranked.lcps.table].map(cast_slice);
        let sources = self.describe_sources(&index.sources);
        arrays(&[positions, directory, ranks, lcps, minima, sources])
    }

    fn describe_tree<'s, P: Uint>(&mut self, tree: &'s Tree<P>, step: usize) -> [&'s [u8]; 4] {
        self.describe(&tree.suffixes, step);
        [&*tree.suffixes, &tree.ranks, &tree.lcps.values, &tree.lcps.table].map(cast_slice)
    }

    fn is_wide(&self) -> bool {
        self.word_size == 8
    }
}

impl<'a> Reader<'a> {
    fn set<P: Uint>(&mut self, header: &Header) -> Result<Positions<'a, P>> {
        ensure(header.spacing >= LEAST_VALID_TAU && header.directory_shift < 64, Error::Damaged)?;
        let shift = header.directory_shift as u32;
        let values = self.array(header.count)?;
        Ok(Positions { values, directory: self.array(directory_len(header.text_length, shift))?, shift })
    }

    fn sources<P: Uint>(&mut self, header: &Header) -> Result<Sources<'a, P>> {
        // From version 3 on, a page shift of 0 stands for no sources. No build has pages that small.
        if header.version < WITH_SOURCES || header.version >= WITH_RECORDS && header.extra[0] == 0 {
            return Ok(Sources::none());
        }
        ensure(header.extra[0] < 64, Error::Damaged)?;
        let shift = header.extra[0] as u32;
        Ok(Sources { pages: self.array(page_count(header.text_length, shift))?, shift })
    }

    fn range_min<P: Uint>(&mut self, len: usize) -> Result<RangeMin<'a, P>> {
        Ok(RangeMin { values: self.array(len)?, table: self.array(table_len(len))? })
    }

    fn index<P: Uint>(&mut self, header: &Header) -> Result<Index<'a, P>> {
        Ok(Index {
            tau: header.spacing,
            set: self.set(header)?,
            ranked: Ranked { ranks: self.array(header.count)?, lcps: self.range_min(header.count)? },
            sources: self.sources(header)?,
        })
    }

    fn tree<P: Uint>(&mut self, count: usize, places: usize) -> Result<Tree<'a, P>> {
        Ok(Tree { suffixes: self.array(count)?, ranks: self.array(places)?, lcps: self.range_min(count)? })
    }

    fn directory(&mut self, header: &Header) -> Result<Directory<'a>> {
        if header.version < WITH_MATCHER {
            return Ok(Directory::none(header.count));
        }
        let depth = header.directory_shift as usize;
        ensure((1..=MOST_DEPTH).contains(&depth), Error::Damaged)?;
        let model = self.array(BYTE_VALUES)?;
        Ok(Directory::new(model, self.array(starts_len(header.count))?, depth, header.count))
    }

    fn flanks<P: Uint>(&mut self, buckets: usize) -> Result<Flanks<'a, P>> {
        let directory = self.array::<P>(flanks::directory_len(buckets))?;
        let values = self.array(directory[directory.len() - 1].get())?;
        Ok(Flanks { directory, values })
    }

    fn seed_index<P: Uint>(
        &mut self,
        header: &Header,
        samples: usize,
        shape: Shape,
    ) -> Result<SeedIndex<'a, P>> {
        let buckets = self.array(bucket_count(samples) + 1)?;
        let table = SeedTable::new(buckets, self.array(header.extra[1])?, samples);
        let len = header.count;
        let tree = self.tree(len, len)?;
        let levels = shape.levels as usize;
        let left = LeftOrder {
            ranks: self.array(len)?,
            lcps: self.range_min(len)?,
            wavelet: Wavelet { cells: self.array(levels * level_len(len))?, levels, len },
        };
        let flanks = if shape.has_flanks == 0 { Flanks::none() } else { self.flanks(bucket_count(samples))? };
        Ok(SeedIndex {
            table,
            flanks,
            light: LIGHT << shape.light_shift,
            tree,
            left,
            code_bits: shape.code_bits.into(),
        })
    }
}

impl<'a> Stored<'a> for Partition<'a> {
    const KIND: Kind = Kind::Partition;

    fn offset_in_file(&self) -> Option<usize> {
        each_width!(&self.set, set => set.values.offset_in_file())
    }

    fn describe(&self, header: &mut Header) -> Arrays<'_> {
        header.extra = self.earlier_lens;
        let [positions, directory] = each_width!(&self.set, set => header.describe_set(set, self.tau));
        arrays(&[positions, directory])
    }

    fn assemble(text: &Text<'a>, header: &Header, reader: &mut Reader<'a>, _: &Options) -> Result<Self> {
        let set = with_width!(header.is_wide(), P => reader.set::<P>(header)?);
        Ok(Self { text: text.clone(), tau: header.spacing, set, earlier_lens: header.extra })
    }
}

impl<'a> Stored<'a> for Lce<'a> {
    const KIND: Kind = Kind::Lce;

    fn offset_in_file(&self) -> Option<usize> {
        each_width!(&self.index, index => index.set.values.offset_in_file())
    }

    fn describe(&self, header: &mut Header) -> Arrays<'_> {
        each_width!(&self.index, index => header.describe_index(index))
    }

    fn assemble(
        text: &Text<'a>,
        header: &Header,
        reader: &mut Reader<'a>,
        options: &Options,
    ) -> Result<Self> {
        let index = with_width!(header.is_wide(), P => reader.index::<P>(header)?);
        Ok(Self::new(text, index, options))
    }
}

impl<'a> Stored<'a> for Sst<'a> {
    const KIND: Kind = Kind::Sst;

    fn offset_in_file(&self) -> Option<usize> {
        each_width!(&self.tree, tree => tree.suffixes.offset_in_file())
    }

    fn describe(&self, header: &mut Header) -> Arrays<'_> {
        let [suffixes, ranks, lcps, minima] =
            each_width!(&self.tree, tree => header.describe_tree(tree, self.step));
        let Directory { model, starts, depth, .. } = &self.directory;
        if *depth > 0 {
            header.version = WITH_MATCHER;
            header.directory_shift = *depth as u64;
        }
        arrays(&[suffixes, ranks, lcps, minima, cast_slice(model), cast_slice(starts)])
    }

    fn assemble(
        text: &Text<'a>,
        header: &Header,
        reader: &mut Reader<'a>,
        options: &Options,
    ) -> Result<Self> {
        let Header { count, spacing: step, .. } = *header;
        // A strided tree has an entry in `ranks` also for the positions that lie in no record.
        let places = if step == 0 { count } else { text.len().div_ceil(step) };
        ensure(count == places || count < places && header.version >= WITH_RECORDS, Error::Damaged)?;
        ensure(count == places || text.has_records(), Error::TextMismatch)?;
        let tree = with_width!(header.is_wide(), P => reader.tree::<P>(count, places)?);
        Ok(Self { directory: reader.directory(header)?, ..Self::new(text, tree, step, options) })
    }
}

/// The small numbers of a matcher, which share one field of the header.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Shape {
    skip: u16,
    code_bits: u16,
    levels: u16,
    /// The logarithm of the limit of a light bucket, over the least such limit. This and the next are 0 in version 4.
    light_shift: u8,
    has_flanks: u8,
}

impl Shape {
    /// The first version that can hold it.
    fn version(self) -> u32 {
        if self.light_shift == 0 && self.has_flanks == 0 { WITH_MATCHER } else { WITH_FLANKS }
    }
}

impl Header {
    fn describe_matcher<'s, P: Uint>(&mut self, index: &'s SeedIndex<P>, sampling: Sampling) -> Arrays<'s> {
        let SeedIndex { table, flanks, light, tree, left, code_bits } = index;
        let [suffixes, ranks, lcps, minima] = self.describe_tree(tree, sampling.step);
        let shape = Shape {
            skip: sampling.skip as u16,
            code_bits: *code_bits as u16,
            levels: left.wavelet.levels as u16,
            light_shift: (light / LIGHT).ilog2() as u8,
            has_flanks: u8::from(!flanks.directory.is_empty()),
        };
        self.version = shape.version();
        self.directory_shift = bytemuck::cast(shape);
        self.extra = [sampling.min_length, table.entries.len()];
        [
            cast_slice(&table.buckets),
            cast_slice(&table.entries),
            suffixes,
            ranks,
            lcps,
            minima,
            cast_slice(&left.ranks),
            cast_slice(&left.lcps.values),
            cast_slice(&left.lcps.table),
            cast_slice(&left.wavelet.cells),
            cast_slice(&flanks.directory),
            cast_slice(&flanks.values),
        ]
    }

    /// The sampling and the shape of a matcher, if they are possible.
    fn matcher(&self) -> Option<(Sampling, Shape)> {
        let shape: Shape = bytemuck::cast(self.directory_shift);
        let [step, skip] = [self.spacing, shape.skip.into()];
        let min_length = self.extra[0];
        let is_spacing = |spacing: usize| (1..=MOST_SPACING).contains(&spacing);
        let samples_fit =
            is_spacing(step) && is_spacing(skip) && are_coprime(step, skip) && step * skip <= min_length;
        let is_packed = self.symbol_size == 1 && matches!(shape.code_bits, 2 | 4);
        let codes_fit = is_packed || u32::from(shape.code_bits) == 8 * self.symbol_size;
        let levels_fit = u32::from(shape.levels) <= self.count.next_power_of_two().ilog2();
        let light_fits = u32::from(shape.light_shift) <= (MOST_LIGHT / LIGHT).ilog2();
        let flanks_fit = shape.has_flanks <= u8::from(shape.code_bits == 2);
        let shape_fits = codes_fit && levels_fit && light_fits && flanks_fit;
        let fits = self.version >= shape.version() && samples_fit && shape_fits;
        fits.then(|| (Sampling::new(min_length, step, skip), shape))
    }
}

impl<'a> Stored<'a> for Matcher<'a> {
    const KIND: Kind = Kind::Matcher;

    fn offset_in_file(&self) -> Option<usize> {
        each_width!(&self.index, index => index.table.buckets.offset_in_file())
    }

    fn describe(&self, header: &mut Header) -> Arrays<'_> {
        each_width!(&self.index, index => header.describe_matcher(index, self.sampling))
    }

    fn assemble(
        text: &Text<'a>,
        header: &Header,
        reader: &mut Reader<'a>,
        options: &Options,
    ) -> Result<Self> {
        let (sampling, shape) = header.matcher().ok_or(Error::Damaged)?;
        let samples = sampling.count(text.len(), sampling.step);
        let index = with_width!(header.is_wide(), P => reader.seed_index::<P>(header, samples, shape)?);
        Ok(Self { text: text.clone(), sampling, index, isa: options.isa() })
    }
}
