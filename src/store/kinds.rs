//! What each kind of structure stores.

use bytemuck::cast_slice;

use super::header::{Header, Kind, WITH_RECORDS, WITH_SOURCES};
use super::{Arrays, Reader, Stored};
use crate::base::{Options, Word, each_width, with_word};
use crate::error::{Error, Result, ensure};
use crate::lce::sources::{Sources, page_count};
use crate::lce::{Index, Lce};
use crate::partition::Partition;
use crate::partition::positions::{Positions, directory_len};
use crate::rmq::{RangeMin, table_len};
use crate::sort::Ranked;
use crate::sst::{Sst, Tree};
use crate::text::Text;

impl Header {
    fn describe<P: Word>(&mut self, positions: &[P], spacing: usize) {
        (self.word_size, self.count, self.spacing) = (size_of::<P>() as u32, positions.len(), spacing);
    }

    fn describe_set<'s, P: Word>(&mut self, set: &'s Positions<P>, tau: usize) -> [&'s [u8]; 2] {
        self.describe(&set.values, tau);
        self.directory_shift = set.shift.into();
        [cast_slice(&set.values), cast_slice(&set.directory)]
    }

    fn describe_sources<'s, P: Word>(&mut self, sources: &'s Sources<P>) -> &'s [u8] {
        if !sources.pages.is_empty() {
            self.version = self.version.max(WITH_SOURCES);
            self.extra[0] = sources.shift as usize;
        }
        cast_slice(&sources.pages)
    }

    fn is_wide(&self) -> bool {
        self.word_size == 8
    }
}

impl<'a> Reader<'a> {
    fn set<P: Word>(&mut self, header: &Header) -> Result<Positions<'a, P>> {
        ensure(header.spacing >= 4 && header.directory_shift < 64, Error::Damaged)?;
        let shift = header.directory_shift as u32;
        let values = self.array(header.count)?;
        Ok(Positions { values, directory: self.array(directory_len(header.text_length, shift))?, shift })
    }

    fn sources<P: Word>(&mut self, header: &Header) -> Result<Sources<'a, P>> {
        // From version 3 on, a page shift of 0 stands for no sources. No build has pages that small.
        if header.version < WITH_SOURCES || header.version >= WITH_RECORDS && header.extra[0] == 0 {
            return Ok(Sources::none());
        }
        ensure(header.extra[0] < 64, Error::Damaged)?;
        let shift = header.extra[0] as u32;
        Ok(Sources { pages: self.array(page_count(header.text_length, shift))?, shift })
    }

    fn range_min<P: Word>(&mut self, len: usize) -> Result<RangeMin<'a, P>> {
        Ok(RangeMin { values: self.array(len)?, table: self.array(table_len(len))? })
    }
}

impl<'a> Stored<'a> for Partition<'a> {
    const KIND: Kind = Kind::Partition;

    fn describe(&self, header: &mut Header) -> Arrays<'_> {
        header.extra = self.earlier_lens;
        let [positions, directory] = each_width!(&self.set, set => header.describe_set(set, self.tau));
        [positions, directory, &[], &[], &[], &[]]
    }

    fn assemble(text: &Text<'a>, header: &Header, reader: &mut Reader<'a>, _: &Options) -> Result<Self> {
        let set = with_word!(header.is_wide(), P => reader.set::<P>(header)?);
        Ok(Self { text: text.clone(), tau: header.spacing, set, earlier_lens: header.extra })
    }
}

impl<'a> Stored<'a> for Lce<'a> {
    const KIND: Kind = Kind::Lce;

    fn describe(&self, header: &mut Header) -> Arrays<'_> {
        each_width!(&self.index, index => {
            let ([positions, directory], Ranked { ranks, lcps }) = (header.describe_set(&index.set, index.tau), &index.ranked);
            let sources = header.describe_sources(&index.sources);
            [positions, directory, cast_slice(ranks), cast_slice(&lcps.values), cast_slice(&lcps.table), sources]
        })
    }

    fn assemble(
        text: &Text<'a>,
        header: &Header,
        reader: &mut Reader<'a>,
        options: &Options,
    ) -> Result<Self> {
        let index = with_word!(header.is_wide(), P => Index::<P> {
            tau: header.spacing,
            set: reader.set(header)?,
            ranked: Ranked { ranks: reader.array(header.count)?, lcps: reader.range_min(header.count)? },
            sources: reader.sources(header)?,
        });
        Ok(Self::new(text, index, options))
    }
}

impl<'a> Stored<'a> for Sst<'a> {
    const KIND: Kind = Kind::Sst;

    fn describe(&self, header: &mut Header) -> Arrays<'_> {
        each_width!(&self.tree, tree => {
            let Tree { suffixes, ranks, lcps } = tree;
            header.describe(suffixes, self.step);
            [cast_slice(suffixes), cast_slice(ranks), cast_slice(&lcps.values), cast_slice(&lcps.table), &[], &[]]
        })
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
        ensure(count == places || count < places && text.has_records(), Error::Damaged)?;
        let tree = with_word!(header.is_wide(), P => Tree::<P> {
            suffixes: reader.array(count)?,
            ranks: reader.array(places)?,
            lcps: reader.range_min(count)?,
        });
        Ok(Self::new(text, tree, step, options))
    }
}
