//! A stored matcher.

use bytemuck::{Pod, Zeroable, cast_slice};

use super::tree::describe_tree;
use crate::base::{Options, Uint, each_width, with_width};
use crate::error::{Error, Result, ensure};
use crate::matches::Matcher;
use crate::matches::flanks::{self, Flanks};
use crate::matches::index::{MOST_LIGHT, SeedIndex};
use crate::matches::left::LeftOrder;
use crate::matches::sampling::{LIGHT, MOST_SPACING, Sampling, are_coprime};
use crate::matches::table::{SeedTable, bucket_count};
use crate::matches::wavelet::{Wavelet, level_len};
use crate::store::header::{Header, Kind, WITH_FLANKS, WITH_MATCHER};
use crate::store::{Arrays, Reader, Stored};
use crate::text::Text;

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Fields {
    step: usize,
    skip: u16,
    code_bits: u16,
    wavelet_levels: u16,
    /// The logarithm of the limit of a light bucket, over the least such limit. This and the next are 0 in version 4.
    light_shift: u8,
    has_flanks: u8,
    min_length: usize,
    /// The length of the table's entries.
    entry_count: usize,
}

impl Fields {
    /// The first version that can hold them.
    fn version(self) -> u32 {
        if self.light_shift == 0 && self.has_flanks == 0 { WITH_MATCHER } else { WITH_FLANKS }
    }

    /// Whether a build can have given these fields with this header.
    fn are_possible(self, header: &Header) -> bool {
        let (step, skip) = (self.step, usize::from(self.skip));
        let is_spacing = |spacing: usize| (1..=MOST_SPACING).contains(&spacing);
        let samples_fit =
            is_spacing(step) && is_spacing(skip) && are_coprime(step, skip) && step * skip <= self.min_length;
        let is_packed = header.symbol_size == 1 && matches!(self.code_bits, 2 | 4);
        let codes_fit = is_packed || u32::from(self.code_bits) == 8 * header.symbol_size;
        let levels_fit = u32::from(self.wavelet_levels) <= header.count.next_power_of_two().ilog2();
        let light_fits = u32::from(self.light_shift) <= (MOST_LIGHT / LIGHT).ilog2();
        let flanks_fit = self.has_flanks == 0 || self.has_flanks == 1 && self.code_bits == 2;
        header.version >= self.version() && samples_fit && codes_fit && levels_fit && light_fits && flanks_fit
    }
}

fn describe<'s, P: Uint>(index: &'s SeedIndex<P>, sampling: Sampling, header: &mut Header) -> Arrays<'s> {
    let SeedIndex { table, flanks, light, tree, left, code_bits } = index;
    let [suffixes, ranks, lcps, minima] = describe_tree(tree, header);
    let fields = Fields {
        step: sampling.step,
        skip: sampling.skip as u16,
        code_bits: *code_bits as u16,
        wavelet_levels: left.wavelet.levels as u16,
        light_shift: (light / LIGHT).ilog2() as u8,
        has_flanks: u8::from(!flanks.directory.is_empty()),
        min_length: sampling.min_length,
        entry_count: table.entries.len(),
    };
    header.version = fields.version();
    header.set_fields(fields);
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

impl<'a> Reader<'a> {
    fn flanks<P: Uint>(&mut self, buckets: usize) -> Result<Flanks<'a, P>> {
        let directory = self.array::<P>(flanks::directory_len(buckets))?;
        let values = self.array(directory[directory.len() - 1].get())?;
        Ok(Flanks { directory, values })
    }

    /// For a text with this many `samples`, of which `heavy` are in the tree.
    fn seed_index<P: Uint>(
        &mut self,
        fields: Fields,
        samples: usize,
        heavy: usize,
    ) -> Result<SeedIndex<'a, P>> {
        let buckets = self.array(bucket_count(samples) + 1)?;
        let table = SeedTable::new(buckets, self.array(fields.entry_count)?, samples);
        let tree = self.tree(heavy, heavy)?;
        let levels = usize::from(fields.wavelet_levels);
        let left = LeftOrder {
            ranks: self.array(heavy)?,
            lcps: self.range_min(heavy)?,
            wavelet: Wavelet { cells: self.array(levels * level_len(heavy))?, levels, len: heavy },
        };
        let flanks =
            if fields.has_flanks == 0 { Flanks::none() } else { self.flanks(bucket_count(samples))? };
        let light = LIGHT << fields.light_shift;
        Ok(SeedIndex { table, flanks, light, tree, left, code_bits: fields.code_bits.into() })
    }
}

impl<'a> Stored<'a> for Matcher<'a> {
    const KIND: Kind = Kind::Matcher;

    fn offset_in_file(&self) -> Option<usize> {
        each_width!(&self.index, index => index.table.buckets.offset_in_file())
    }

    fn describe(&self, header: &mut Header) -> Arrays<'_> {
        each_width!(&self.index, index => describe(index, self.sampling, header))
    }

    fn assemble(
        text: &Text<'a>,
        header: &Header,
        reader: &mut Reader<'a>,
        options: &Options,
    ) -> Result<Self> {
        let fields: Fields = header.fields();
        ensure(fields.are_possible(header), Error::Damaged)?;
        let sampling = Sampling::new(fields.min_length, fields.step, fields.skip.into());
        let samples = sampling.count(text.len(), sampling.step);
        let index =
            with_width!(header.is_wide(), P => reader.seed_index::<P>(fields, samples, header.count)?);
        Ok(Self { text: text.clone(), sampling, index, isa: options.isa() })
    }
}
