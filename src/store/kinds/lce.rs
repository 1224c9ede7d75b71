//! A stored LCE index.

use bytemuck::{Pod, Zeroable, cast_slice};

use super::set::SetFields;
use crate::base::{Options, Uint, each_width, with_width};
use crate::error::{Error, Result, ensure};
use crate::lce::sources::{Sources, page_count};
use crate::lce::{Index, Lce};
use crate::sort::Ranked;
use crate::store::header::{Header, Kind, WITH_RECORDS, WITH_SOURCES};
use crate::store::{Arrays, Reader, Stored, arrays};
use crate::text::Text;

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Fields {
    set: SetFields,
    /// The logarithm of the symbols in a page of the sources. From version 3 on, 0 stands for no sources: no build has
    /// pages that small.
    page_shift: u64,
    unused: u64,
}

fn describe<'s, P: Uint>(index: &'s Index<P>, header: &mut Header) -> Arrays<'s> {
    let Index { tau, set, ranked, sources } = index;
    let has_sources = !sources.pages.is_empty();
    if has_sources {
        header.version = header.version.max(WITH_SOURCES);
    }
    header.count_positions(&set.values);
    header.set_fields(Fields {
        set: SetFields { tau: *tau, directory_shift: set.shift.into() },
        page_shift: if has_sources { sources.shift.into() } else { 0 },
        unused: 0,
    });
    arrays(&[
        cast_slice(&set.values),
        cast_slice(&set.directory),
        cast_slice(&ranked.ranks),
        cast_slice(&ranked.lcps.values),
        cast_slice(&ranked.lcps.table),
        cast_slice(&sources.pages),
    ])
}

impl<'a> Reader<'a> {
    fn sources<P: Uint>(&mut self, header: &Header, page_shift: u64) -> Result<Sources<'a, P>> {
        if header.version < WITH_SOURCES || header.version >= WITH_RECORDS && page_shift == 0 {
            return Ok(Sources::none());
        }
        ensure(page_shift < 64, Error::Damaged)?;
        let shift = page_shift as u32;
        Ok(Sources { pages: self.array(page_count(header.text_length, shift))?, shift })
    }

    fn index<P: Uint>(&mut self, header: &Header) -> Result<Index<'a, P>> {
        let fields: Fields = header.fields();
        Ok(Index {
            tau: fields.set.tau,
            set: self.set(header, fields.set)?,
            ranked: Ranked { ranks: self.array(header.count)?, lcps: self.range_min(header.count)? },
            sources: self.sources(header, fields.page_shift)?,
        })
    }
}

impl<'a> Stored<'a> for Lce<'a> {
    const KIND: Kind = Kind::Lce;

    fn offset_in_file(&self) -> Option<usize> {
        each_width!(&self.index, index => index.set.values.offset_in_file())
    }

    fn describe(&self, header: &mut Header) -> Arrays<'_> {
        each_width!(&self.index, index => describe(index, header))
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
